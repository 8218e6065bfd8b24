"""The SQL functions. Offering them is quick: what does the work loads at the first call."""
