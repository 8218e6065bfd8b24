"""Count a split on the counter: over ideals, or by the plain search."""

from collections.abc import Iterator
from itertools import chain, count
from typing import Self

from ..counting.shapes.counting import Counts
from .sides import Shares, Side
from .split import Split

_FIRST_BUDGET = 3
_PATIENCE = 16


class CounterSide(Side):
    """Budgets are in nodes."""

    def __init__(self, split: Split, side: int, counts: Counts, plain: bool) -> None:
        super().__init__(split, side, ordered=not plain)
        self._counts, self._plain = counts, plain

    def count(self, allowed: int) -> int:
        if self._plain:
            barred = self.divisors(self.everything & ~allowed)
            return self._counts.counter.count(self.shape.tile, barred)
        return self._counts.classes(self.sets(allowed))

    def left_within_budget(self, allowed: int, budget: float) -> int | None:
        return self._counts.counter.attempt(lambda: self.left(allowed), budget)

    def offers(self, other: Self, shares: Shares) -> Iterator[tuple[Self, int]]:
        """The inner voice is the smaller, and has fewer families, so it is the better to record."""
        side, rules_alone = self, [] if self._plain else [0]
        for budget in chain(rules_alone, (_FIRST_BUDGET * 4**k for k in count())):
            if self.left_within_budget(shares[0], budget) is not None:
                break
            if (left := other.left_within_budget(shares[1], budget)) is not None:
                patience = _PATIENCE * max(budget, _FIRST_BUDGET)
                if not left or self.left_within_budget(shares[0], patience) is None:
                    side = other
                break
        yield side, budget


def sides(split: Split, counts: Counts, plain: bool = False) -> tuple[CounterSide, CounterSide]:
    return CounterSide(split, 0, counts, plain), CounterSide(split, 1, counts, plain)
