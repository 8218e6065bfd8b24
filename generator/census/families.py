"""Count the canons of a split by families. docs/completeness.md has the argument.

A family is the aperiodic classes of one side whose free divisors generate the same ideal. In the
plain search, which needs no lemma, they use exactly the same ones.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import inf

from ..counter.cycles import members
from ..methods.deadline import Deadline
from ..methods.solvers import Oracle
from ..rhythms.rhythm import Rhythm
from ..shapes.counting import Counts
from .sides import Side, sides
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
    plain: bool

    def family_of(self, side: int, rhythm: Rhythm) -> tuple[int, ...]:
        """The free divisors of the family that a voice is in, recorded or not."""
        return self.split.ideal(side, rhythm.divisors, self.plain)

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


def count_split(
    split: Split,
    solver: str,
    counts: Counts | None = None,
    *,
    plain: bool = False,
    budget: float = inf,
) -> SplitCount:
    """With an empty counter every machine finds the same families, since budgets are in nodes.

    Past the budget it raises `OverBudgetError`.
    """
    both = sides(split, counts or Counts(), plain)
    counter = both[0].counter
    counter.limit = counter.nodes + budget
    families = tuple(sorted(_search(both, solver, plain)))
    rhythms = _rhythms(*both), _rhythms(*reversed(both))
    return SplitCount(split, families, rhythms, counter.nodes, plain)


def _search(sides: tuple[Side, Side], solver: str, plain: bool) -> Iterator[Family]:
    """Record families until every canon has a voice in one."""
    everything = sides[0].everything
    # Variable i + 1 gives free divisor i to the inner voice if true, and to the outer if false.
    with Oracle(solver, Deadline(), tiny=True) as oracle:
        oracle.add([[-(everything.bit_length() + 1)]])  # Maplesat crashes if it has no variable
        for i, below in enumerate(sides[0].below):
            oracle.add([-(i + 1), j + 1] for j in members(below) if j != i)
        while (model := oracle.solve()) is not None:
            inner = sum(1 << literal - 1 for literal in model if literal > 0)
            side, allowed, budget = _easier(sides, (inner, everything & ~inner), plain)
            if side.left(allowed):
                used = _shrunk(side, allowed)
                other, allowed = sides[1 - side.side], everything & ~used
                if complements := other.within(allowed, from_tiles=True):
                    side.recorded[used] = rhythms = side.left(used)
                    yield Family(side.side, side.divisors(used), rhythms, complements)
                    continue
                side = other
            if not (outside := everything & ~_grown(side, allowed, budget)):
                break
            oracle.add([[-(i + 1) if side.side else i + 1 for i in members(outside)]])


def _easier(
    sides: tuple[Side, Side], shares: tuple[int, int], plain: bool
) -> tuple[Side, int, int]:
    """A side that can be counted in its share of the divisors, that share, and the budget.

    The inner voice is the smaller, and has fewer families, so it is the better one to record.
    """
    for budget in _budgets(plain):
        if sides[0].left_within_budget(shares[0], budget) is not None:
            break
        if (left := sides[1].left_within_budget(shares[1], budget)) is not None:
            patience = _PATIENCE * max(budget, _FIRST_BUDGET)
            if left and sides[0].left_within_budget(shares[0], patience) is not None:
                break
            return sides[1], shares[1], budget
    return sides[0], shares[0], budget


def _budgets(plain: bool) -> Iterator[int]:
    if not plain:
        yield 0  # the rules alone
    yield from (_FIRST_BUDGET * 4**k for k in count())


def _grown(side: Side, allowed: int, budget: int) -> int:
    """More divisors within which the side still has nothing left."""
    for i in side.from_lowest(reversed(members(side.everything & ~allowed))):
        more = allowed | 1 << i
        if not side.below[i] & ~more and side.left_within_budget(more, budget) == 0:
            allowed = more
    return allowed


def _shrunk(side: Side, allowed: int) -> int:
    """A least ideal that has classes left, which must then generate it."""
    for i in side.from_lowest(members(allowed)):
        if side.left(allowed & ~side.above[i]):
            allowed &= ~side.above[i]
    return allowed


def _rhythms(side: Side, other: Side) -> int:
    """The side's recorded classes, and the others that tile with a family of the other side."""
    least = [u for u in other.recorded if not any(v != u and not v & ~u for v in other.recorded)]

    def left(avoided: int) -> int:
        return side.left(side.everything & ~avoided, from_tiles=True)

    # Inclusion and exclusion, with the terms that avoid the same divisors gathered.
    signs: defaultdict[int, int] = defaultdict(int)
    for used in least:
        for avoided, sign in [(0, -1), *signs.items()]:
            if sign and left(avoided | used):
                signs[avoided | used] -= sign
    unrecorded = (sign * left(avoided) for avoided, sign in signs.items())
    return sum(side.recorded.values()) + sum(unrecorded)
