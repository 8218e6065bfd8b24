"""The `auto` method: three reductions, which leave the solver only what has no structure.

1. A rhythm in a subgroup is tiled on each coset separately.
2. A periodic rhythm is tiled as its first period is, with each onset lifted in any way.
3. Any other rhythm is a core. Its aperiodic complements are searched for, and its periodic ones
   repeat the complements of a shorter rhythm.

Counting follows these rules with Mobius inversion, and listing with necklaces, so each checks
the other. docs/mathematics.md has the formulas.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from math import gcd

import numpy as np

from ..methods.cover_count import Covers
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import divisors, mobius, primes
from ..rhythms.conditions import cannot_tile
from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Rows, batch_rows, merged, normal_forms
from .cores import check_core_size, is_large_core, search_core, solve_small_core
from .ranked import Family, table
from .strata import Strata, gather, interleave, lift, repeat, single

_REJECTIONS = 100  # periodic draws that a sample may throw away for each one that it keeps


def _from_zero(a: Rhythm) -> Rhythm:
    return Rhythm(a.period, (x - a.onsets[0] for x in a.onsets)) if a.onsets[0] else a


def _grid(a: Rhythm) -> int:
    """The largest g with A, which contains 0, inside g*Z_n."""
    return gcd(a.period, *a.onsets)


def _shrink(a: Rhythm, g: int) -> Rhythm:
    return Rhythm(a.period // g, (x // g for x in a.onsets))


def _first_period(a: Rhythm) -> tuple[Rhythm, int] | None:
    """A's first n/p beats and p, if A repeats after them."""
    for p in primes(a.size):
        m = a.period // p
        if a.period % p == 0 and a.onsets[a.size // p :] == tuple(
            x + m for x in a.onsets[: -(a.size // p)]
        ):
            return Rhythm(m, a.onsets[: a.size // p]), p
    return None


def _fold(a: Rhythm, d: int) -> Rhythm | None:
    """A mod d, if it could have a complement there."""
    if d % a.size:
        return None
    onsets = {x % d for x in a.onsets}
    return Rhythm(d, onsets) if len(onsets) == a.size else None


def _folds(a: Rhythm) -> list[Rhythm]:
    return [folded for d in divisors(a.period)[:-1] if (folded := _fold(a, d))]


def _is_core(a: Rhythm) -> bool:
    return a.period > 1 and _grid(a) == 1 and _first_period(a) is None


@dataclass
class Reduction:
    """The complements of one rhythm. It pickles with its solved cores, for shards to share."""

    rhythm: Rhythm
    solver: str
    deadline: Deadline = field(default_factory=Deadline)
    engines: set[str] = field(default_factory=set)  # the searches that the cores needed
    _cores: dict[Rhythm, Rows] = field(default_factory=dict)
    _core_counts: dict[Rhythm, int] = field(default_factory=dict)
    _totals: dict[Rhythm, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.rhythm = _from_zero(self.rhythm)

    def count(self) -> int:
        """The number of aperiodic complements up to translation."""
        return 0 if cannot_tile(self.rhythm) else self._classes(self.rhythm)

    def family(self) -> Family:
        """One complement from each aperiodic class, not yet in normal form."""
        a = self.rhythm
        nothing = table(np.empty((0, 1), np.int32))
        if cannot_tile(a):
            return nothing
        return table(self._core(a)) if _is_core(a) else self._strata(a, {}).get(a.period, nothing)

    def batches(self) -> Iterator[Rows]:
        """Every class in normal form, without waiting for the end of a core's search."""
        a = self.rhythm
        if not _is_core(a):
            family = self.family()
            yield from normal_batches(family, a.period, 0, family.count)
        elif not cannot_tile(a):
            yield from self._search(a)

    def _classes(self, a: Rhythm) -> int:
        if _is_core(a):
            if a not in self._core_counts:
                self._core_counts[a] = self._count_core(a)
            return self._core_counts[a]
        n = a.period
        return sum(mobius(n // b.period) * self._total(b) for b in [*_folds(a), a]) // n

    def _total(self, a: Rhythm) -> int:
        """N(A, n): all the complements, as sets, periodic ones included."""
        if a not in self._totals:
            n = a.period
            if n % a.size:
                total = 0
            elif n == 1:
                total = 1
            elif (g := _grid(a)) > 1:
                total = self._total(_shrink(a, g)) ** g
            elif periodic := _first_period(a):
                total = self._total(periodic[0]) * periodic[1] ** (n // a.size)
            else:
                total = self._periodic(a) + n * self._classes(a)
            self._totals[a] = total
        return self._totals[a]

    def _strata(self, a: Rhythm, known: dict[Rhythm, Strata]) -> Strata:
        if a not in known:
            n = a.period
            if a.size == 1:
                strata = {1: single(range(n))}
            elif a.size == n:
                strata = {n: single([0])}
            elif (g := _grid(a)) > 1:
                strata = interleave(self._strata(_shrink(a, g), known), g)
            elif periodic := _first_period(a):
                first, p = periodic
                strata = lift(self._strata(first, known), first.period, p)
            else:
                shorter = (
                    (b.period, repeat(family, b.period, n))
                    for b in _folds(a)
                    if (family := self._strata(b, known).get(b.period))
                )
                strata = gather([*shorter, (n, table(self._core(a)))])
            known[a] = strata
        return known[a]

    def _core(self, a: Rhythm) -> Rows:
        """A core's aperiodic complements, sorted so that no solver's order shows."""
        classes = self._classes(a)
        if a not in self._cores:
            check_core_size(a, classes)
            self._cores[a] = merged(self._search(a) if classes else ())
            assert len(self._cores[a]) == classes, "counting and listing a core disagree"
        return self._cores[a]

    def _count_core(self, a: Rhythm) -> int:
        """By the solver if that is quick, else by regions, else by listing."""
        if not is_large_core(a):
            with suppress(OverBudgetError):
                self._cores[a] = merged(
                    solve_small_core(a, self.solver, self.deadline, self.engines)
                )
                return len(self._cores[a])
        try:
            total = Covers(a, self.deadline).count * a.size
        except OverBudgetError:
            self._cores[a] = merged(self._search(a))
            return len(self._cores[a])
        self.engines.add("regions")
        return (total - self._periodic(a)) // a.period

    def _periodic(self, a: Rhythm) -> int:
        """The periodic complements, as sets."""
        return sum(b.period * self._classes(b) for b in _folds(a))

    def _search(self, a: Rhythm) -> Iterator[Rows]:
        return search_core(a, self.solver, self.deadline, partial(self._periodic, a), self.engines)

    def covers(self) -> Covers | None:
        """A way to draw from a core that was counted without its list, if most draws would do."""
        a = self.rhythm
        if a in self._core_counts and a not in self._cores:
            aperiodic = a.period * self._classes(a)
            if self._periodic(a) <= _REJECTIONS * aperiodic:
                return Covers(a, self.deadline)
        return None


def normal_batches(family: Family, n: int, start: int, stop: int) -> Iterator[Rows]:
    """The normal forms of the family's rows from rank `start` up to `stop`."""
    step = batch_rows(family.width)
    for low in range(start, stop, step):
        yield normal_forms(family.take(np.arange(low, min(low + step, stop))), n)
