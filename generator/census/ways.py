"""Count one split in any of the three ways: its families, its wished-for totals or its classes.

With an empty counter every machine finds the same families, since budgets are in nodes. Past the
counter's limit each of these raises `OverBudgetError`.
"""

from ..counting.shapes.counting import Counts
from ..evidence import Evidence
from ..methods.solvers import DEFAULT_SOLVER
from . import by_counter, by_formula
from .families import SplitCount, Way, canons_of, search, split_count, vuza_rhythms
from .sides import Side
from .split import Split
from .totals import ClassTotals, SizeTotals, Totals, split_totals, summed
from .wished import Selected, Selection

# In the order of the fields of `ClassTotals`.
_CLASSES = (
    Selection(),
    Selection(frozenset(["palindromic"])),
    Selection(frozenset(["primitive"])),
    Selection(affine=True),
)


def count_split(
    split: Split, counts: Counts, way: Way = "formula", solver: str = DEFAULT_SOLVER
) -> SplitCount:
    """Its `nodes` are 0 if the rules did all."""
    return split_count(_covered(split, counts, way, solver), counts.counter, way)


def wished_totals(
    split: Split, counts: Counts, way: Way, solver: str, inner: Selection, outer: Selection
) -> Totals:
    if inner == outer == Selection():
        return split_totals(count_split(split, counts, way, solver))
    sizes = _by_size(_covered(split, counts, way, solver), inner, outer, counts)
    return summed(split.period, sizes, Evidence((way,), split.t2_proved), counts.counter.nodes)


def split_classes(
    split: Split, counts: Counts, way: Way = "formula", solver: str = DEFAULT_SOLVER
) -> tuple[ClassTotals, ...]:
    """A row for each side, or none."""
    sides, rows = _covered(split, counts, way, solver), []
    for own in zip(*(_by_size(sides, one, one, counts) for one in _CLASSES), strict=True):
        totals = (total for one in own for total in (one.rhythm_total, one.canon_total))
        rows.append(ClassTotals(split.period, own[0].size, own[0].voices, *totals))
    return tuple(rows)


def _covered(split: Split, counts: Counts, way: Way, solver: str) -> tuple[Side, Side]:
    """The sides, with every canon's family recorded."""
    if way == "formula":
        return by_formula.covered(split, solver, counts)
    sides = by_counter.sides(split, counts, plain=way == "plain")
    search(sides, solver, counts.counter.deadline)
    return sides


def _by_size(
    sides: tuple[Side, Side], inner: Selection, outer: Selection, counts: Counts
) -> tuple[SizeTotals, ...]:
    """With each side as the inner voice in turn. A split that has no canon has no rows."""
    if not any(any(side.recorded.values()) for side in sides):
        return ()
    chosen = {(side, own): Selected(side, own, counts) for side in sides for own in {inner, outer}}
    return tuple(
        SizeTotals(
            size=side.shape.size,
            voices=other.shape.size,
            rhythm_total=vuza_rhythms(chosen[side, inner], side, other),
            canon_total=canons_of(chosen[side, inner], chosen[other, outer]),
        )
        for side, other in (sides, sides[::-1])
    )
