"""Count the constructions of periods on all cores, with no catalog."""

from collections.abc import Iterable, Iterator
from functools import partial

from ...generator import Construction, constructions, count_complements
from ..workers import start_workers


def _count(construction: Construction) -> tuple[Construction, int]:
    return construction, count_complements(construction.rhythm)


def count_constructions(
    periods: Iterable[int], *, jobs: int | None = None
) -> Iterator[tuple[Construction, int]]:
    """Each construction of the periods, in order, with its exact number of complements."""
    chosen = (c for n in sorted(set(periods)) for c in constructions(n))
    with start_workers(jobs) as workers:
        yield from workers.map(partial(_count, construction) for construction in chosen)
