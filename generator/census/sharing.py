"""Share periods out among workers: by split, or by pattern, whose splits share a search."""

import gc
import logging
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import cache, partial
from itertools import chain, starmap
from typing import TypeVar

from ..counting.counter.classes import Classes
from ..counting.shapes.counting import Counts
from ..evidence import several
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import divisors, least_period, signature
from ..workers.running import Workers
from .patterns import placed
from .split import Split, splits

T = TypeVar("T")
Task = Callable[[Split, Counts], T]  # it is given an empty counter, which has the deadline

LONG_SECONDS = 10.0  # a split that takes longer is named
_BAND = 5000  # large primes can make a pattern slow, and must not hold up its short periods


@cache
def _number_of_splits(exponents: tuple[int, ...]) -> int:
    return len(splits(least_period(exponents)))


def share_out(
    stage: str, periods: Iterable[int], task: Task[T | None], workers: Workers, by_pattern: bool
) -> Iterator[tuple[int, list[T]]]:
    """Each period as it finishes, with the task's result for each split, in their order.

    A task that gives None gives its period up: that has no results, and starts no more tasks.
    Periods with many divisors take longest, so on several workers they go first, unless there is a
    deadline, which might then find none finished. With `by_pattern`, one worker has all the splits
    of a pattern instead. `stage` has a `{}` for the periods.
    """
    due, deadline = {n: _number_of_splits(signature(n)) for n in periods}, workers.deadline
    workers.progress.stage(stage.format(several(len(due), "period")), sum(due.values()))
    order, found = list(due), {n: dict[Split, T]() for n in due}
    if workers.width > 1 and not deadline.is_set:
        order.sort(key=lambda n: (len(divisors(n)), n), reverse=True)
    alone = ([split] for n in order for split in splits(n) if n in found)
    shares = _patterns(due, deadline) if by_pattern else alone
    finished = workers.as_finished((own, partial(_each, task, own, deadline)) for own in shares)
    for split, result in chain.from_iterable(starmap(zip, finished)):
        if (n := split.period) not in found:
            continue
        workers.progress.advance(due[n] - len(found[n]) if result is None else 1)
        if result is None:
            del found[n]
            yield n, []
            continue
        found[n][split] = result
        if len(found[n]) == due[n]:
            yield n, [one for _, one in sorted(found.pop(n).items())]


def _patterns(periods: Iterable[int], deadline: Deadline) -> Iterator[list[Split]]:
    """The splits of each, planned a signature at a time, and in the order of their periods."""
    alike = defaultdict[object, list[int]](list)
    for n in sorted(periods):
        alike[(n - 1) // _BAND, signature(n)].append(n)
    for group in alike.values():
        by_pattern = defaultdict[object, list[Split]](list)
        for split in (split for n in group for split in splits(n)):
            deadline.check()
            by_pattern[placed(split).pattern.owns].append(split)
        yield from by_pattern.values()


def _each(task: Task[T], splits: list[Split], deadline: Deadline) -> list[T]:
    results, over = list[T](), threading.Event()

    def watch() -> None:
        while not over.wait(LONG_SECONDS):
            split = splits[min(len(results), len(splits) - 1)]
            sizes = f"{split.size(0)} and {split.size(1)} onsets"
            logging.getLogger("vuza").info(f"  At work on a split of {split.period}, with {sizes}")

    with ExitStack() as after:
        after.callback(over.set)
        threading.Thread(target=watch, daemon=True).start()
        # A derivation is many small objects and no garbage, which collections would walk in vain.
        if splits[1:] and gc.isenabled():
            after.callback(gc.enable)
            gc.disable()
        results.extend(task(split, Counts(Classes(deadline))) for split in splits)
    return results
