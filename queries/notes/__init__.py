"""Notes on answers that may mislead, from the plan by which DuckDB runs a query."""
