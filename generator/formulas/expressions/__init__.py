"""Counts as expressions in the primes: expanding, tidying, naming and printing them."""
