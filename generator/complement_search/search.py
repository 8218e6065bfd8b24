"""List and count the complements of any rhythm, by any method."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from math import inf
from operator import index
from typing import Literal, TypedDict, Unpack, get_args

from ..methods.deadline import NEVER, Deadline
from ..methods.exact_cover import fill_out_complements
from ..methods.ilp import ilp_complements, require_highs
from ..methods.sat import sat_complements
from ..methods.solvers import DEFAULT_SOLVER, solver_name
from ..rhythms.conditions import folds
from ..rhythms.errors import IncompleteError, InputError, OverBudgetError, check_choice
from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Rows, cut, merged
from .equivalence import UpTo, affine_classes, answers, are_affine_normal
from .reduction.ranked import Ranked, table
from .reduction.reductions import Reduction, normal_batches

Method = Literal["auto", "sat", "ilp", "fill-out"]

_SHORT_LIST = 100_000  # onsets. So few are read through sooner than the counter loads
_METHODS: dict[Method, Callable[[Rhythm, str, Deadline], Iterator[Rows]]] = {
    "auto": lambda a, solver, deadline: Reduction(a, solver, deadline).batches(),
    "sat": sat_complements,
    "ilp": lambda a, _, deadline: ilp_complements(a, deadline),
    "fill-out": lambda a, _, deadline: fill_out_complements(a, deadline),
}


def check_method(method: str, solver: str) -> str:
    """Refuse a method or solver that cannot run, and return the solver's full name."""
    if check_choice(method, "method", get_args(Method)) == "ilp":
        require_highs()
    return solver_name(solver)


class Options(TypedDict, total=False):
    """Of every search for complements. `Search` has the defaults."""

    periodic: bool
    up_to: UpTo
    method: Method
    solver: str
    timeout: float | None


@dataclass
class Search:
    """Which complements of a rhythm are wanted, and how they are found."""

    rhythm: Rhythm
    periodic: bool = False
    up_to: UpTo = "translation"
    method: Method = "auto"
    solver: str = DEFAULT_SOLVER
    timeout: float | None = None

    def __post_init__(self) -> None:
        self.deadline, self.period = Deadline(self.timeout), self.rhythm.period
        apart = check_choice(self.up_to, "up_to", get_args(UpTo)) == "none"
        self.solver = check_method(self.method, self.solver)
        # A mod d for each least period d that a wanted complement could have, longest first, and
        # how often each of its translation classes counts, before units identify some.
        shorter = reversed(folds(self.rhythm) if self.periodic else [])
        self.folds = {fold: fold.period if apart else 1 for fold in (self.rhythm, *shorter)}

    def batches(self, limit: int | None) -> Iterator[Rows]:
        if limit is not None and index(limit) < 0:
            raise InputError(f"--limit must be 0 or more, not {limit}.")
        found = (
            answers(self._classes(a), a.period, self.period, self.up_to, limit or 0, self.deadline)
            for a in self.folds
        )
        return self._first(chain.from_iterable(found), inf if limit is None else limit)

    def _first(self, batches: Iterator[Rows], left: float) -> Iterator[Rows]:
        while left and (rows := next(batches, None)) is not None:
            yield (rows := rows[: int(min(left, len(rows)))])
            if left := left - len(rows):
                self.deadline.check()

    def _classes(self, a: Rhythm) -> Iterator[Rows]:
        return _METHODS[self.method](a, self.solver, self.deadline)

    def count(self, a: Rhythm) -> int:
        """The translation or affine classes of a fold's aperiodic complements."""
        if self.method == "auto":
            classes = Reduction(a, self.solver, self.deadline, count_only=True).count()
            if self.up_to != "affine":
                return classes
            if classes * a.period // a.size > _SHORT_LIST:
                return affine_classes(a, classes, self.deadline)
        batches = self._classes(a)
        if self.up_to == "affine":
            batches = (rows[are_affine_normal(rows, a.period, self.deadline)] for rows in batches)
        return sum(map(len, batches))


def complement_batches(
    rhythm: Rhythm, *, limit: int | None = None, **options: Unpack[Options]
) -> Iterator[Rows]:
    """The complements as they are found: arrays with one a row.

    They are the aperiodic ones, and with `periodic` the others too. Each class comes once: in
    normal form `up_to` "translation", and in affine normal form `up_to` "affine". With "none"
    every translate comes. `method` and `solver` are as in the command. After `timeout` seconds,
    `IncompleteError` is raised.
    """
    return Search(rhythm, **options).batches(limit)


def complements(
    rhythm: Rhythm, *, limit: int | None = None, **options: Unpack[Options]
) -> Iterator[Rhythm]:
    """As `complement_batches`, a rhythm at a time.

    >>> sorted(b.onsets for b in complements(Rhythm(9, [0, 3, 6])))
    [(0, 1, 2), (0, 1, 5), (0, 2, 4)]
    >>> [b.onsets for b in complements(Rhythm(9, [0, 3, 6]), up_to="affine")]
    [(0, 1, 2)]
    """
    batches = Search(rhythm, **options).batches(limit)
    return (Rhythm(rhythm.period, row) for rows in batches for row in rows.tolist())


def count_complements(rhythm: Rhythm, **options: Unpack[Options]) -> int:
    """How many rows `complement_batches` gives. `auto` counts with no long list.

    A count that rests on the order theorem says so with a `UserWarning`.

    >>> count_complements(Rhythm(900, [0, 18, 100, 118, 200, 218]))
    67783088736
    >>> count_complements(Rhythm(24, [0, 2, 12, 14]), periodic=True, up_to="none")
    256
    """
    search = Search(rhythm, **options)
    return sum(copies * search.count(fold) for fold, copies in search.folds.items())


@dataclass(frozen=True)
class Solved:
    """A rhythm whose complements are counted. It pickles, and lists them by ranges."""

    rhythm: Rhythm
    count: int
    engines: tuple[str, ...]
    ranked: Callable[[], Ranked]
    has_ranks: bool = True  # whether `ranked` can be had at a bearable cost
    is_stream: bool = False  # whether the list can only be read from its start

    def with_cores_listed(self) -> "Solved":
        """Do now the searching that each range would otherwise repeat."""
        if "regions" in self.engines and not self.is_stream:
            self.ranked()
        return self

    def parts(self, ranges: Sequence[tuple[int, int]]) -> Iterator[Iterator[Rows]]:
        """The batches of each range of ranks. A stream's ranges must run on from 0."""
        if self.is_stream:
            return cut(Reduction(self.rhythm).stream(), [stop - start for start, stop in ranges])
        ranked = self.ranked()
        assert ranked.count == self.count, "counting and listing disagree"
        return (normal_batches(ranked, self.rhythm.period, *span) for span in ranges)


def count_without_counter(rhythm: Rhythm, solver: str, seconds: float) -> int | None:
    """By the reductions, the solver and exact cover alone. None if that takes too long."""
    try:
        return Reduction(rhythm, solver, Deadline(seconds), use_counter=False).count()
    except (IncompleteError, OverBudgetError):
        return None


def solve(rhythm: Rhythm, method: Method, solver: str, deadline: Deadline = NEVER) -> Solved:
    if method == "auto":
        whole = Reduction(rhythm, solver, deadline)
        count, engines = whole.count(), ("reductions", *sorted(whole.engines))
        return Solved(rhythm, count, engines, whole.ranked, whole.has_ranks, whole.is_long_core)
    rows = merged(_METHODS[method](rhythm, solver, deadline))
    engine = {"sat": solver, "ilp": "highs", "fill-out": "exact-cover"}[method]
    return Solved(rhythm, len(rows), (engine,), partial(table, rows))
