"""One voice of a split: the order on its free divisors, and how many rhythms it has within some.

The voices of a split can clash only on its free divisors, so a set of those is the bits of an
integer here. The plain search is the same with the order in which no two divisors compare.
"""

from collections.abc import Iterable

from ..shapes.counting import Counts
from .split import Split


class Side:
    def __init__(self, split: Split, side: int, counts: Counts, plain: bool = False) -> None:
        self.side, self._free, self._plain = side, split.free_divisors, plain
        self._shape, self._counts = split.shape(side), counts
        self.counter = counts.known.counter
        self.everything = (1 << len(self._free)) - 1
        self._places = {d: 1 << i for i, d in enumerate(self._free)}
        # One side's order is the reverse of the other's.
        self.below, self.above = (
            [self.bits(split.ideal(whose, [d], plain)) for d in self._free]
            for whose in (side, 1 - side)
        )
        self.recorded: dict[int, int] = {}  # each family's rhythms
        self._within: dict[int, int] = {}

    def bits(self, some: tuple[int, ...]) -> int:
        return sum(map(self._places.__getitem__, some))

    def divisors(self, chosen: int) -> tuple[int, ...]:
        return tuple([d for d, place in self._places.items() if chosen & place])

    def from_lowest(self, places: Iterable[int]) -> list[int]:
        return sorted(places, key=lambda i: self.below[i].bit_count())

    def within(self, allowed: int, from_tiles: bool = False) -> int:
        """The aperiodic classes that use no other free divisor than these.

        They are `from_tiles` if the others are those of some families of the other side.
        """
        if allowed not in self._within:
            barred = self.divisors(self.everything & ~allowed)
            if self._plain:
                classes = self._counts.known.count(self._shape.tile, barred)
            else:
                counts = self._counts.of_complements if from_tiles else self._counts
                classes = counts.classes(self._shape.avoiding(barred))
            self._within[allowed] = classes
        return self._within[allowed]

    def avoiding(self, family: tuple[int, ...]) -> int:
        """The aperiodic complements of a rhythm of the other side, given its family's divisors."""
        return self.within(self.everything & ~self.bits(family), from_tiles=True)

    def left(self, allowed: int, from_tiles: bool = False) -> int:
        """Those of them that are in no recorded family."""
        recorded = (rhythms for used, rhythms in self.recorded.items() if not used & ~allowed)
        return self.within(allowed, from_tiles) - sum(recorded)

    def left_within_budget(self, allowed: int, budget: int) -> int | None:
        return self.counter.attempt(lambda: self.left(allowed), budget)


def sides(split: Split, counts: Counts, plain: bool = False) -> tuple[Side, Side]:
    return Side(split, 0, counts, plain), Side(split, 1, counts, plain)
