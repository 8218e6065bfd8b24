"""Count the constructions of periods, or all their canons, on all cores, with no catalog."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

from ...generator import Construction, constructions, count_complements
from ...generator.census import (
    Split,
    SplitCount,
    Totals,
    check_vuza_period,
    count_split,
    splits,
    totals_of,
)
from ...generator.methods import DEFAULT_SOLVER
from ...generator.rhythms.arguments import check_several
from ...generator.search import check_method
from ..progress import Progress, listener
from ..workers import start_workers


def check_periods(periods: Iterable[int]) -> list[int]:
    """In order, each once."""
    return sorted(set(map(check_vuza_period, check_several(periods, "periods", "[72, 108]"))))


def _count(construction: Construction) -> tuple[Construction, int]:
    return construction, count_complements(construction.rhythm)


def count_constructions(
    periods: Iterable[int], *, jobs: int | None = None
) -> Iterator[tuple[Construction, int]]:
    """Each construction of the periods, in order, with its exact number of complements."""
    chosen = (c for n in check_periods(periods) for c in constructions(n))
    with start_workers(jobs) as workers:
        yield from workers.map(partial(_count, construction) for construction in chosen)


def census(
    periods: Iterable[int],
    *,
    solver: str = DEFAULT_SOLVER,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Iterator[Totals]:
    """The exact totals of each period, in order, computed afresh.

    >>> [(totals.rhythm_total, totals.canon_total) for totals in census([72, 108], jobs=1)]
    [(9, 36), (255, 1512)]
    """
    return map(totals_of, count_periods(periods, solver, jobs, scheduler, listener(progress)))


def count_periods(
    periods: Iterable[int], solver: str, jobs: int | None, scheduler: str | None, progress: Progress
) -> Iterator[list[SplitCount]]:
    """A split is a task, whose result does not depend on what else its worker has done."""
    wanted, solver = check_periods(periods), check_method("auto", solver)

    def counted() -> Iterator[list[SplitCount]]:
        by_period = list(map(splits, wanted))
        with start_workers(jobs, scheduler) as workers:
            note_unproved(wanted, progress)
            progress.stage(counting_stage(by_period), sum(map(len, by_period)))
            results = workers.map(partial(count_split, s, solver) for own in by_period for s in own)
            for own in by_period:
                counts = []
                for count in islice(results, len(own)):
                    counts.append(count)
                    progress.advance(1)
                yield counts

    return counted()


def counting_stage(by_period: list[list[Split]]) -> str:
    periods = f"{len(by_period):,} period{'s' * (len(by_period) != 1)}"
    return f"Counting the canons of {periods}, in {sum(map(len, by_period)):,} splits"


def note_unproved(periods: list[int], progress: Progress) -> None:
    if unproved := [n for n in periods if not all(split.t2_proved for split in splits(n))]:
        which = ", ".join(map(str, unproved[:8])) + ", ..." * (len(unproved) > 8)
        progress.note(
            f"T2 is not proved at period{'s' * (len(unproved) > 1)} {which}. "
            "The totals there are of the canons that have T2, which may not be all."
        )
