"""A signature's total as a formula in its primes, for people and programs to read."""

from .totals import short_formula
