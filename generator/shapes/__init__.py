"""Count and draw sets by their shape and their allowed divisors, with the counter as last resort."""
