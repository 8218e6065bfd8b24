"""Count the constructions of periods, or all their canons, on all cores, and store nothing."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, tee
from typing import TypeVar

from ..complement_search.search import count_complements
from ..evidence import several
from ..methods.deadline import Deadline
from ..methods.solvers import DEFAULT_SOLVER, solver_name
from ..rhythms.construction import Construction, check_vuza_periods, constructions, is_vuza_period
from ..rhythms.errors import CUT_SHORT, InputError
from ..workers.progress import Progress
from ..workers.running import start_workers
from .families import Way
from .reach import warn_if_far
from .sharing import Task, share_out
from .totals import ClassTotals, Totals, added, added_by_size
from .ways import split_classes, wished_totals
from .wished import Selection

T = TypeVar("T")


def count_constructions(
    periods: Iterable[int], *, jobs: int | None = None
) -> Iterator[tuple[Construction, int]]:
    """Each construction of the periods, in order, with its exact number of complements."""
    chosen, due = tee(c for n in check_vuza_periods(periods) for c in constructions(n))
    with start_workers(jobs, Progress()) as workers:
        counts = workers.map(partial(count_complements, c.rhythm) for c in due)
        yield from zip(chosen, counts, strict=True)


class Census:
    """Each method gives the periods in order, each as soon as those before it are given.

    If the run is cut short, all that finished are given, and the error names the rest.
    """

    def __init__(
        self,
        periods: Iterable[int],
        plain: bool,
        counter: bool,
        solver: str = DEFAULT_SOLVER,
        jobs: int | None = None,
        scheduler: str | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.deadline, self.solver = Deadline(timeout), solver_name(solver)
        if plain and counter:
            raise InputError("A census is counted in one way. Drop --counter or --plain.")
        self.way: Way = "plain" if plain else "counter" if counter else "formula"
        self.periods, self.progress = check_vuza_periods(periods), progress or Progress()
        self.jobs, self.scheduler = jobs, scheduler

    def totals(self, inner: Selection, outer: Selection) -> Iterator[Totals]:
        task = partial(wished_totals, way=self.way, solver=self.solver, inner=inner, outer=outer)
        classes = inner.needs_counter or outer.needs_counter
        reach = "classes" if classes and self.way == "formula" else self.way
        return map(added, self.in_order("Counting the canons of {}", reach, task))

    def classes(self) -> Iterator[tuple[ClassTotals, ...]]:
        task = partial(split_classes, solver=self.solver, way=self.way)
        reach = "classes" if self.way == "formula" else self.way
        return map(added_by_size, self.in_order("Counting the classes of {}", reach, task))

    def in_order(self, stage: str, reach: str, task: Task[T]) -> Iterator[list[T]]:
        """The task's result for each split. `reach` names the work, as `warn_if_far` does."""
        warn_if_far(self.progress, self.periods, reach)
        due, ready = deque(self.periods), dict[int, list[T]]()
        try:
            with start_workers(self.jobs, self.progress, self.deadline, self.scheduler) as workers:
                # A formula is nearly all derivation, which a pattern's splits share.
                for n, parts in share_out(stage, self.periods, task, workers, reach == "formula"):
                    ready[n] = parts
                    while due and due[0] in ready:
                        yield ready.pop(due.popleft())
        except CUT_SHORT as stop:
            yield from (ready[n] for n in sorted(ready))
            if lacking := [n for n in due if n not in ready]:
                loss = (
                    f"with {len(self.periods) - len(lacking):,} of "
                    f"{several(len(self.periods), 'period')} counted. "
                    f"The census lacks {_runs(lacking)}"
                )
                raise self.deadline.cut_short(stop, loss) from None
            if isinstance(stop, KeyboardInterrupt):
                raise


def _runs(some: list[int]) -> str:
    """All of them, as words for the next command. A range holds no other Vuza period.

    >>> _runs([108, 120, 144, 180])
    'periods 108-144 180'
    """
    between = filter(is_vuza_period, range(some[0], some[-1] + 1))
    runs = [list(run) for inside, run in groupby(between, set(some).__contains__) if inside]
    words = (f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"period{'s' * (len(some) > 1)} {' '.join(words)}"
