"""Count the canons of a split by families. docs/completeness.md has the argument.

The voices of a split can clash only on its free divisors, so a set of those is the bits of an
integer here. A family is the aperiodic classes of one side that use exactly the same ones.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from math import inf

from ..counter.classes import Classes
from ..counter.cycles import members
from ..counter.tilings import Counter
from ..methods.deadline import Deadline
from ..methods.solvers import Oracle
from ..rhythms.errors import OverBudgetError
from .split import Split

_FIRST_BUDGET = 3
_PATIENCE = 16


@dataclass(frozen=True, order=True)
class Family:
    """`rhythms` classes, each of which has `complements` aperiodic complements."""

    side: int  # 0 for the split's inner voice, and 1 for its outer
    free_divisors: tuple[int, ...]
    rhythms: int
    complements: int


@dataclass(frozen=True)
class SplitCount:
    """Every canon of the split has a voice in one of these families."""

    split: Split
    families: tuple[Family, ...]
    rhythms: tuple[int, int]  # the Vuza rhythms of each side, in a family or not
    nodes: int

    @property
    def canons(self) -> int:
        """With the voices in the split's order. Those with both in families count only once."""
        inner, outer = ([f for f in self.families if f.side == side] for side in (0, 1))
        both = sum(
            a.rhythms * b.rhythms
            for b in outer
            for a in inner
            if set(a.free_divisors).isdisjoint(b.free_divisors)
        )
        return sum(family.rhythms * family.complements for family in self.families) - both


class _Side:
    """One voice of a split, and the families of it that are recorded."""

    def __init__(self, split: Split, side: int, classes: Classes) -> None:
        self.side, self._free, self._classes = side, split.free_divisors, classes
        self._tile = split.standard(1 - side)
        self.everything = (1 << len(self._free)) - 1
        self.recorded: dict[int, int] = {}
        self._within: dict[int, int] = {}

    def divisors(self, chosen: int) -> tuple[int, ...]:
        return tuple(self._free[i] for i in members(chosen))

    def within(self, allowed: int) -> int:
        """The aperiodic classes that use no other free divisor than these."""
        if allowed not in self._within:
            barred = self.divisors(self.everything & ~allowed)
            self._within[allowed] = self._classes.count(self._tile, barred)
        return self._within[allowed]

    def left(self, allowed: int) -> int:
        """Those of them that are in no recorded family."""
        recorded = (rhythms for used, rhythms in self.recorded.items() if not used & ~allowed)
        return self.within(allowed) - sum(recorded)

    def left_within_budget(self, allowed: int, budget: int) -> int | None:
        counter = self._classes.counter
        counter.limit = counter.nodes + budget
        try:
            with suppress(OverBudgetError):
                return self.left(allowed)
            return None
        finally:
            counter.limit = inf


def count_split(split: Split, solver: str, classes: Classes | None = None) -> SplitCount:
    """With an empty counter every machine finds the same families, since budgets are in nodes."""
    classes = classes or Classes(Counter())
    sides = _Side(split, 0, classes), _Side(split, 1, classes)
    everything, families = sides[0].everything, []
    # Variable i + 1 gives free divisor i to the inner voice if true, and to the outer if false.
    with Oracle(solver, Deadline()) as oracle:
        oracle.add([[-(everything.bit_length() + 1)]])  # Maplesat crashes if it has no variable
        while (model := oracle.solve()) is not None:
            inner = sum(1 << literal - 1 for literal in model if literal > 0)
            side, allowed, budget = _easier(sides, (inner, everything & ~inner))
            if side.left(allowed):
                used = _shrunk(side, allowed)
                other, allowed = sides[1 - side.side], everything & ~used
                if complements := other.within(allowed):
                    side.recorded[used] = rhythms = side.left(used)
                    families.append(Family(side.side, side.divisors(used), rhythms, complements))
                    continue
                side = other
            if not (outside := everything & ~_grown(side, allowed, budget)):
                break
            oracle.add([[-(i + 1) if side.side else i + 1 for i in members(outside)]])
    inner_rhythms, outer_rhythms = _rhythms(*sides), _rhythms(*reversed(sides))
    return SplitCount(
        split, tuple(sorted(families)), (inner_rhythms, outer_rhythms), classes.counter.nodes
    )


def _easier(sides: tuple[_Side, _Side], shares: tuple[int, int]) -> tuple[_Side, int, int]:
    """A side that can be counted in its share of the divisors, that share, and the budget.

    The inner voice is the smaller, and has fewer families, so it is the better one to record.
    """
    for budget in _budgets():
        if sides[0].left_within_budget(shares[0], budget) is not None:
            break
        if (left := sides[1].left_within_budget(shares[1], budget)) is not None:
            if left and sides[0].left_within_budget(shares[0], _PATIENCE * budget) is not None:
                break
            return sides[1], shares[1], budget
    return sides[0], shares[0], budget


def _budgets() -> Iterator[int]:
    return (_FIRST_BUDGET * 4**k for k in count())


def _grown(side: _Side, allowed: int, budget: int) -> int:
    """More divisors within which the side still has nothing left."""
    for i in reversed(members(side.everything & ~allowed)):
        if side.left_within_budget(allowed | 1 << i, budget) == 0:
            allowed |= 1 << i
    return allowed


def _shrunk(side: _Side, allowed: int) -> int:
    """A least set of divisors that has classes left, which must then use all of it."""
    for i in members(allowed):
        if side.left(allowed & ~(1 << i)):
            allowed &= ~(1 << i)
    return allowed


def _rhythms(side: _Side, other: _Side) -> int:
    """The side's recorded classes, and the others that tile with a family of the other side."""
    least = [u for u in other.recorded if not any(v != u and not v & ~u for v in other.recorded)]
    # Inclusion and exclusion, with the terms that avoid the same divisors gathered.
    signs: defaultdict[int, int] = defaultdict(int)
    for used in least:
        for avoided, sign in [(0, -1), *signs.items()]:
            if sign and side.left(side.everything & ~(avoided | used)):
                signs[avoided | used] -= sign
    unrecorded = (sign * side.left(side.everything & ~avoided) for avoided, sign in signs.items())
    return sum(side.recorded.values()) + sum(unrecorded)
