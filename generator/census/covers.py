"""Search a pattern once for all its primes. docs/formulas.md has the argument.

The search counts at large numbers in place of the primes, modulo a prime. So it only suggests a
*cover*, and whoever uses one must check it with `holds`.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import NamedTuple, Self

from ..counting.rules.values import Values
from ..counting.rules.voices import Owns
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import members
from ..rhythms.errors import StuckError
from .families import search
from .patterns import Pattern
from .sides import Shares, Side

_MODULUS = 2**61 - 1
_LARGE = (48_611, 50_023, 55_603, 59_141, 61_657, 64_951)


class RuleSide(Side):
    """A side of a pattern, counted by the rules. One that needs too long a sum is stuck."""

    def __init__(self, pattern: Pattern, side: int, values: Values) -> None:
        super().__init__(pattern.model, side)
        self.pattern, self.values, self.longest_sum = pattern, values, 0

    def count(self, allowed: int) -> int:
        """Of sets, and not of classes."""
        terms = self.pattern.within(self.side, allowed)
        if self.values.longest_sum(terms) > self.longest_sum:
            raise StuckError
        return self.values.total(terms)

    def left_within_budget(self, allowed: int, budget: float) -> int | None:
        """The budget is of terms in a sum."""
        terms = self.pattern.within(self.side, allowed)
        fits = self.values.longest_sum(terms) <= min(budget, self.longest_sum)
        return self.left(allowed) if fits or allowed in self.counted else None

    def offers(self, other: Self, shares: Shares) -> Iterator[tuple[Self, int]]:
        """Side 0 goes first, unless only the other is known to have nothing left."""
        ends = self.left_within_budget(shares[0], inf) != 0
        ends = ends and other.left_within_budget(shares[1], inf) == 0
        yield from ((other, 0), (self, 0)) if ends else ((self, 0), (other, 0))

    def is_least(self, allowed: int) -> bool:
        return not any(self.left(smaller) for smaller in self.just_inside(allowed))

    def just_inside(self, allowed: int) -> list[int]:
        """The ideal without each of its top divisors."""
        return [allowed ^ 1 << i for i in members(allowed) if self.above[i] & allowed == 1 << i]


class AnySide(RuleSide):
    """At any primes. Its counts are known only modulo that of its values."""

    def left(self, allowed: int) -> int:
        assert self.values.modulus
        return super().left(allowed) % self.values.modulus


class Cover(NamedTuple):
    """For each side: its families, each after those inside it, and shares with nothing left."""

    families: tuple[list[int], ...]
    exhausted: tuple[list[int], ...]


_covers: dict[tuple[Owns, str], Cover | None] = {}


def cover_of(pattern: Pattern, solver: str, deadline: Deadline) -> Cover | None:
    """One that needs no sums, if the search finds any."""
    if (key := (pattern.owns, solver)) not in _covers:
        values, cover = Values(_LARGE, deadline, _MODULUS), None
        both = AnySide(pattern, 0, values), AnySide(pattern, 1, values)
        with suppress(StuckError):
            search(both, solver, deadline)
            cover = Cover(tuple(list(s.recorded) for s in both), tuple(s.exhausted for s in both))
        _covers[key] = cover
    return _covers[key]


def holds(cover: Cover, sides: tuple[RuleSide, RuleSide]) -> bool:
    """Record the cover's families in new sides, and say whether each 0 that it claims is 0."""
    for side, families, exhausted in zip(sides, *cover, strict=True):
        for used in families:
            if not side.is_least(used):
                return False
            side.recorded[used] = side.left(used)
        if any(map(side.left, exhausted)):
            return False
        side.exhausted = exhausted
    return True
