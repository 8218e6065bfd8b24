"""Work out the families that a period's canons are drawn from, or found in."""

from functools import partial
from itertools import chain

from ..census.families import SplitCount
from ..census.reach import warn_if_far
from ..census.sharing import share_out
from ..census.split import Split, splits
from ..census.ways import count_split
from ..counting.counter.classes import Classes
from ..counting.shapes.counting import Counts
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import divisors, primes
from ..rhythms.errors import InputError
from ..workers.progress import Progress
from ..workers.running import start_workers

_QUICK = 2000  # up to this period it takes under a second, and needs no workers


def check_voices(n: int, voices: int | None) -> None:
    """Each voice's size needs two primes (Sands). In a Vuza period a construction has any such."""
    possible = [d for d in divisors(n) if len(primes(d)) > 1 and len(primes(n // d)) > 1]
    if voices not in (None, *possible):
        raise InputError(
            f"No Vuza canon of period {n} has {voices} voices. "
            f"Give --voices one of: {', '.join(map(str, possible))}."
        )


def work_out(
    n: int, jobs: int | None, progress: Progress, deadline: Deadline, voices: int | None = None
) -> list[SplitCount]:
    """Those of each split, or of each that has a side of `voices` onsets.

    They always come by formula, so they depend on the period alone, and a seed's canons with them.
    """
    stage, task = "Counting the canons of {}", partial(_counts, voices)
    if n <= _QUICK:
        return [count for split in splits(n) for count in task(split, Counts(Classes(deadline)))]
    warn_if_far(progress, [n], "formula")
    with start_workers(jobs, progress, deadline) as pool:
        ((_, counts),) = share_out(stage, [n], task, pool, by_pattern=True)
    return list(chain(*counts))


def _counts(voices: int | None, split: Split, counts: Counts) -> list[SplitCount]:
    return [count_split(split, counts)] if voices in (None, split.size(0), split.size(1)) else []
