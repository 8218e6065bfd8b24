"""Count a split by formula. docs/formulas.md has the argument.

Its pattern's cover is checked, exactly, at the split's own primes. If there is no cover, or it
fails there, the split is searched by itself. Only then may it need sums, or the counter.
"""

from collections.abc import Iterator
from itertools import chain, count
from math import inf
from typing import Self

from ..counting.inversion import aperiodic_classes
from ..counting.rules.values import LONGEST_SUM, Values
from ..counting.shapes.counting import Counts
from ..rhythms.errors import StuckError
from .covers import RuleSide, cover_of, holds
from .families import search
from .patterns import Placed, placed
from .sides import Shares
from .split import Split

_SUMS = (0, 2_000, 50_000, LONGEST_SUM)
_FIRST_BUDGET = 30  # nodes


class ExactSide(RuleSide):
    """A side of a pattern at a split's primes. It counts classes, on the counter if it must."""

    def __init__(self, split: Split, place: Placed, side: int, values: Values, counts: Counts):
        super().__init__(place.pattern, side, values)
        self.split, self.real, self.free = split, side ^ place.swapped, place.divisors()
        self.stuck: set[int] = set()  # the shares that were counted on the counter
        self._counts, self._nodes = counts, 0.0

    def count(self, allowed: int) -> int:
        try:
            return aperiodic_classes(iter([super().count(allowed)]), self.split.period)
        except StuckError:
            if not self._nodes:
                raise
        sets, counts = self.sets(allowed), self._counts
        if (classes := counts.counter.attempt(lambda: counts.classes(sets), self._nodes)) is None:
            raise StuckError
        self.stuck.add(allowed)
        return classes

    def offers(self, other: Self, shares: Shares) -> Iterator[tuple[Self, int]]:
        """Formulas first, then longer and longer sums, and only then the counter."""
        sums = ((longest, 0) for longest in _SUMS)
        for effort in chain(sums, ((LONGEST_SUM, _FIRST_BUDGET * 4**k) for k in count())):
            self.allow(*effort)
            other.allow(*effort)
            yield from super().offers(other, shares)

    def allow(self, longest_sum: int, nodes: float) -> None:
        """The effort that one count may take."""
        self.longest_sum, self._nodes = longest_sum, nodes


def covered(split: Split, solver: str, counts: Counts) -> tuple[ExactSide, ExactSide]:
    """The sides, in their pattern's order, with every canon's family recorded."""
    place, deadline = placed(split), counts.counter.deadline
    values = Values(place.primes, deadline)

    def new_sides() -> tuple[ExactSide, ExactSide]:
        first, second = (ExactSide(split, place, side, values, counts) for side in (0, 1))
        return first, second

    both, cover = new_sides(), cover_of(place.pattern, solver, deadline)
    if not cover or not holds(cover, both):
        search(both := new_sides(), solver, deadline)
    for side in both:
        side.allow(LONGEST_SUM, inf)
    return both
