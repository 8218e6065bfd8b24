"""A signature's total as a formula in its primes, for people and programs to read."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .totals import Formula, formula, short_formula
else:
    __getattr__, __dir__ = on_first_use(globals())
