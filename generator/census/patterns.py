"""A pattern is a split without its primes: which levels of each a side owns.

The order and the rules see nothing else, so all the splits of a pattern share one search.
"""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

from ..counting.rules.clauses import Clause, Terms
from ..counting.rules.voices import Owns, Parting, Voice
from ..rhythms.arithmetic import FIRST_PRIMES, exponent, members, primes
from .split import Split


@dataclass(frozen=True)
class Pattern:
    """Side 0 owns the levels that `owns` says. Its primes come by exponent, largest first."""

    owns: Owns
    _terms: dict[tuple[int, int], Terms] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def model(self) -> Split:
        """The pattern at the least primes. Its free divisors number the bits of a share."""
        trees = list(zip(FIRST_PRIMES, self.owns, strict=False))
        inner = (p ** (v + 1) for p, owns in trees for v, own in enumerate(owns) if own)
        return Split(prod(p ** len(owns) for p, owns in trees), tuple(sorted(inner)))

    @cached_property
    def partings(self) -> list[Parting]:
        """The free divisors, as exponents."""
        own = FIRST_PRIMES[: len(self.owns)]
        return [tuple(exponent(p, d) for p in own) for d in self.model.free_divisors]

    @cached_property
    def voices(self) -> tuple[Voice, Voice]:
        return Voice(self.owns), Voice(_reversed(self.owns))

    @cached_property
    def _barring(self) -> list[list[list[Clause]]]:
        return [list(map(voice.barring, self.partings)) for voice in self.voices]

    def clauses(self, side: int, allowed: int) -> list[Clause]:
        """Those of each least free divisor that is not allowed."""
        below, barring = self.model.below[side], self._barring[side]
        barred = (1 << len(below)) - 1 & ~allowed
        return [c for i in members(barred) if below[i] & barred == 1 << i for c in barring[i]]

    def within(self, side: int, allowed: int) -> Terms:
        """The side's aperiodic sets that use no free divisor outside an ideal."""
        if (terms := self._terms.get((side, allowed))) is None:
            terms = self.voices[side].aperiodic(self.clauses(side, allowed))
            self._terms[side, allowed] = terms
        return terms


_pattern = lru_cache(maxsize=1 << 8)(Pattern)


class Placed(NamedTuple):
    """A split, as a pattern at some primes. If `swapped`, the pattern's side 0 is the outer."""

    pattern: Pattern
    primes: tuple[int, ...]
    swapped: bool

    def divisors(self) -> list[int]:
        """The split's free divisors, in the pattern's order."""
        return [prod(map(pow, self.primes, parting)) for parting in self.pattern.partings]


def placed(split: Split) -> Placed:
    """Side 0 of the pattern is the one with fewer levels, which tends to have fewer families."""
    n = split.period
    inner = Voice.owning(n, split.inner).owns
    ways = []
    for swapped, owns in ((False, inner), (True, _reversed(inner))):
        trees = sorted(zip(owns, primes(n), strict=True), key=lambda t: (-len(t[0]), t))
        ranked, at = tuple(own for own, _ in trees), tuple(p for _, p in trees)
        ways.append((sum(map(sum, owns)), ranked, at, swapped))
    _, owns, at, swapped = min(ways)
    return Placed(_pattern(owns), at, swapped)


def _reversed(owns: Owns) -> Owns:
    return tuple(tuple(not own for own in levels) for levels in owns)
