"""Count the canons of a split by families. docs/completeness.md has the argument.

A family is the aperiodic classes of one side whose free divisors generate the same ideal. In the
plain search, which needs no order theorem, they use exactly the same ones.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Literal, TypeVar

from ..counting.counter.tilings import Counter
from ..methods.deadline import Deadline
from ..methods.solvers import Oracle
from ..rhythms.arithmetic import members
from ..rhythms.errors import StuckError
from ..rhythms.rhythm import Rhythm
from .sides import Ledger, Shares, Side
from .split import Split

Way = Literal["formula", "counter", "plain"]
S = TypeVar("S", bound=Side)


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
    way: Way

    @property
    def plain(self) -> bool:
        return self.way == "plain"

    def family_of(self, side: int, rhythm: Rhythm) -> tuple[int, ...]:
        """The free divisors of the family that a voice is in, recorded or not."""
        return self.split.ideal(side, rhythm.divisors, self.plain)

    @cached_property
    def canons(self) -> int:
        """With the voices in the split's order. Those with both in families count only once."""
        inner = [(set(f.free_divisors), f.rhythms) for f in self.families if not f.side]
        both = sum(
            b.rhythms * sum([a for used, a in inner if used.isdisjoint(b.free_divisors)])
            for b in self.families
            if b.side
        )
        return sum(family.rhythms * family.complements for family in self.families) - both


def search(sides: tuple[S, S], solver: str, deadline: Deadline) -> None:
    """Record families until every canon has a voice in one."""
    everything = sides[0].everything
    # Variable i + 1 gives free divisor i to the inner voice if true, and to the outer if false.
    with Oracle(solver, deadline, tiny=True) as oracle:
        oracle.add([[-(everything.bit_length() + 1)]])  # Maplesat crashes if it has no variable
        for i, below in enumerate(sides[0].below):
            oracle.add([-(i + 1), j + 1] for j in members(below) if j != i)
        while (model := oracle.solve()) is not None:
            inner = sum(1 << literal - 1 for literal in model if literal > 0)
            if exhausted := _settled(sides, (inner, everything & ~inner)):
                side, allowed = exhausted
                side.exhausted.append(allowed)
                if not (outside := everything & ~allowed):
                    break
                oracle.add([[-(i + 1) if side.side else i + 1 for i in members(outside)]])


def _settled(sides: tuple[S, S], shares: Shares) -> tuple[S, int] | None:
    """Find a side and a share in which it has nothing left, or else record a family."""
    for side, budget in sides[0].offers(sides[1], shares):
        with suppress(StuckError):
            if side.left(allowed := shares[side.side]):
                used, other = _shrunk(side, allowed), sides[1 - side.side]
                if other.avoiding(used):
                    side.recorded[used] = side.left(used)
                    return None
                side, allowed = other, side.everything & ~used
            return side, _grown(side, allowed, budget)
    raise StuckError


def _grown(side: Side, allowed: int, budget: int) -> int:
    """More divisors within which the side still has nothing left."""
    for i in side.from_lowest(reversed(members(side.everything & ~allowed))):
        more = allowed | 1 << i
        if not side.below[i] & ~more and side.left_within_budget(more, budget) == 0:
            allowed = more
    return allowed


def _shrunk(side: Side, allowed: int) -> int:
    """A least ideal that has classes left, which must then generate it."""
    while True:
        for i in side.from_lowest(members(allowed)):
            if side.left_within_budget(allowed & ~side.above[i], inf):
                allowed &= ~side.above[i]
        if side.is_least(allowed):
            return allowed


def split_count(sides: tuple[Side, Side], counter: Counter, way: Way) -> SplitCount:
    """Add up the sides of a finished search. A family is kept if it has rhythms and complements."""
    families, rhythms = [], {}
    for side, other in (sides, sides[::-1]):
        rhythms[side.real] = vuza_rhythms(side, side, other)
        for used, own in side.recorded.items():
            if own and (complements := other.avoiding(used)):
                families.append(Family(side.real, side.divisors(used), own, complements))
    both = rhythms[0], rhythms[1]
    return SplitCount(sides[0].split, tuple(sorted(families)), both, counter.nodes, way)


def vuza_rhythms(some: Ledger, side: Side, other: Side) -> int:
    """Of some of a side's rhythms, those that have an aperiodic complement.

    Each is in a recorded family that tiles, or else tiles with one of the other side's.
    """
    recorded = sum(a for used, a in some.recorded.items() if a and other.avoiding(used))
    terms = unrecorded_terms(side, other).items()
    return recorded + sum(sign * some.left(allowed) for allowed, sign in terms)


def canons_of(first: Ledger, second: Ledger) -> int:
    """A canon has its first voice in a recorded family, or else its second."""
    firsts = [a * second.avoiding(used) for used, a in first.recorded.items() if a]
    rest = [(b, first.everything & ~used) for used, b in second.recorded.items() if b]
    return sum(firsts) + sum(b * first.left(allowed) for b, allowed in rest)


def unrecorded_terms(side: Side, other: Side) -> dict[int, int]:
    """Signed shares whose `left` adds up to the unrecorded classes that tile with the other's.

    A class tiles with a family if it avoids that family's divisors, and the least are enough. Each
    in turn adds the classes that avoid it, and takes away those of them that are counted already.
    """
    signs: defaultdict[int, int] = defaultdict(int)
    for used in other.least_families():
        counted = [(allowed & ~used, -sign) for allowed, sign in signs.items() if sign]
        for allowed, sign in [(side.everything & ~used, 1), *counted]:
            if side.left(allowed):
                signs[allowed] += sign
    return {allowed: sign for allowed, sign in signs.items() if sign}
