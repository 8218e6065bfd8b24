"""A period's totals, from the counts of its splits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

from ..evidence import Evidence
from ..rhythms.arithmetic import signature

if TYPE_CHECKING:  # whoever only reads totals need not load NumPy and a solver
    from ..rhythms.rhythm import Rhythm
    from .families import SplitCount


@dataclass(frozen=True)
class SizeTotals:
    """The Vuza rhythms of one size, and the canons that have one as their inner voice."""

    size: int
    voices: int
    rhythm_total: int
    canon_total: int


@dataclass(frozen=True)
class Totals:
    """All the Vuza rhythms and ordered canons of a period, up to translation of each voice.

    `proved` says whether refereed work proves T2 for them all. Elsewhere the order theorem does.
    """

    period: int
    rhythm_total: int
    canon_total: int
    proved: bool
    by_size: tuple[SizeTotals, ...]
    nodes: int  # the regions that the counter branched on
    checks: tuple[str, ...] = ()  # the ways that need no order theorem, were run, and agreed
    counted_by: tuple[str, ...] = ()  # each way that was run and gave these totals

    @property
    def evidence(self) -> Evidence:
        return Evidence(self.counted_by, self.proved)

    @property
    def signature(self) -> tuple[int, ...]:
        """The period's exponents, largest first."""
        return signature(self.period)


@dataclass(frozen=True, order=True)
class KindTotals:
    """The Vuza rhythms of one size and divisor set, each with `complement_total` complements.

    `rhythm` is one of them, and `partner` is one of its complements.
    """

    period: int
    size: int
    voices: int
    divisors: tuple[int, ...]
    rhythm_total: int
    complement_total: int
    canon_total: int
    rhythm: "Rhythm"
    partner: "Rhythm"


@dataclass(frozen=True, order=True)
class ClassTotals:
    """As `SizeTotals`, and then the palindromic ones, the primitive ones and the affine classes.

    A canon is palindromic, or primitive, when both voices are. An affine class of canons is a pair
    of affine classes of rhythms, since each voice may be multiplied by its own unit (Tijdeman).
    """

    period: int
    size: int
    voices: int
    rhythm_total: int
    canon_total: int
    palindromic_rhythm_total: int
    palindromic_canon_total: int
    primitive_rhythm_total: int
    primitive_canon_total: int
    affine_rhythm_total: int
    affine_canon_total: int


Row = TypeVar("Row", SizeTotals, ClassTotals)


def added_by_size(parts: Iterable[Iterable[Row]]) -> tuple[Row, ...]:
    """One row for each size, whose totals are the sums of that size's."""
    sums: dict[int, Row] = {}
    for row in chain.from_iterable(parts):
        if known := sums.get(row.size):
            names = (name for name in vars(row) if name.endswith("_total"))
            row = replace(row, **{name: vars(row)[name] + vars(known)[name] for name in names})
        sums[row.size] = row
    return tuple(sums[size] for size in sorted(sums))


def totals_of(counts: Sequence["SplitCount"]) -> Totals:
    return added(list(map(split_totals, counts)))


def split_totals(count: "SplitCount") -> Totals:
    """One split's part of the totals."""
    split, evidence = count.split, Evidence((count.way,), count.split.t2_proved)
    sides = [(split.size(side), count.rhythms[side], count.canons) for side in (0, 1)]
    sizes = by_size(split.period, sides)
    return summed(split.period, sizes, evidence, count.nodes)


def added(parts: Sequence[Totals]) -> Totals:
    """From those of the splits, which were all counted in one way."""
    n, evidence = parts[0].period, Evidence(parts[0].counted_by, all(x.proved for x in parts))
    sizes = added_by_size(x.by_size for x in parts)
    return summed(n, sizes, evidence, sum(x.nodes for x in parts))


def by_size(n: int, parts: Iterable[tuple[int, int, int]]) -> tuple[SizeTotals, ...]:
    """The sums of some sizes' rhythms and canons, for the sizes that have any."""
    sums = added_by_size([SizeTotals(size, n // size, *own)] for size, *own in parts)
    return tuple(one for one in sums if one.rhythm_total or one.canon_total)


def summed(n: int, sizes: tuple[SizeTotals, ...], evidence: Evidence, nodes: int = 0) -> Totals:
    rhythms, canons = sum(x.rhythm_total for x in sizes), sum(x.canon_total for x in sizes)
    ways = evidence.checks, evidence.counted_by
    return Totals(n, rhythms, canons, evidence.proved, sizes, nodes, *ways)
