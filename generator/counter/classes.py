"""Aperiodic classes, from counts of all tilings by Mobius inversion."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import gcd

from ..rhythms.arithmetic import divisors, mobius
from ..rhythms.rhythm import Rhythm
from .cosets import TwoCosets
from .tilings import Counter, Tilings


@dataclass(frozen=True)
class Problem:
    """The sets that tile with `tile` and have no barred divisor. The tile's own are barred.

    A `prime` other than 1 says that two of its cosets may stand for all.
    """

    tile: Rhythm
    barred: frozenset[int]
    prime: int = 1

    @classmethod
    def of(cls, tile: Rhythm, barred: Iterable[int] = ()) -> "Problem":
        return cls(tile, frozenset([*barred, *tile.divisors]))

    def tilings(self, counter: Counter) -> Tilings:
        if self.prime > 1:
            return TwoCosets(counter, self.tile, self.barred, self.prime)
        return Tilings(counter, self.tile, self.barred)


@lru_cache(maxsize=256)
def _folded(tile: Rhythm, m: int) -> Rhythm:
    return Rhythm(m, (onset % m for onset in tile.onsets))


@lru_cache(maxsize=64)
def _shorter(n: int) -> list[tuple[int, int]]:
    return [(mobius(r), n // r) for r in divisors(n) if mobius(r)]


def terms(whole: Problem) -> Iterator[tuple[int, Problem]]:
    """Signed problems whose solutions add up to the aperiodic ones. The first is the whole.

    A solution that repeats after m beats is one of the same problem modulo m.
    """
    tile, barred = whole.tile, whole.barred
    for sign, m in _shorter(tile.period):
        if m % tile.size == 0 and all(d % m for d in barred):
            folded = frozenset(gcd(d, m) for d in barred)
            yield sign, Problem(_folded(tile, m), folded, gcd(whole.prime, m))


class Classes:
    """Counts aperiodic classes on one counter, and solves no problem twice."""

    def __init__(self, counter: Counter) -> None:
        self.counter = counter
        self._known: dict[Problem, int] = {}

    def through_zero(self, problem: Problem) -> int:
        if problem not in self._known:
            tilings = problem.tilings(self.counter)
            self._known[problem] = tilings.count(tilings.through_zero())
        return self._known[problem]

    def count(self, tile: Rhythm, barred: Iterable[int] = ()) -> int:
        """The aperiodic complements of the tile that have no barred divisor, up to translation."""
        total = 0
        for sign, problem in terms(Problem.of(tile, barred)):
            if not (found := self.through_zero(problem)) and problem.tile.period == tile.period:
                return 0
            total += sign * found
        # A class has as many translates through 0 as it has onsets.
        classes, rest = divmod(total * tile.size, tile.period)
        assert classes >= 0 and not rest, "the counts of tilings disagree"
        return classes
