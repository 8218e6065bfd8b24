"""Find the canons that meet wishes, among all that exist, listed or not."""

import time
from collections.abc import Callable, Iterable

from ..catalog import Progress
from ..catalog.internal import Location, find_families, listener
from ..generator import InputError
from ..generator.census import check_vuza_period
from ..generator.finding import Finding, answer, parse_question
from ..generator.methods import Deadline
from ..generator.rhythms.arguments import check_whole
from .sampling import MAX_CANONS

QUIET_SECONDS = 1.0


def find_canons(
    period: int,
    count: int = 1,
    *,
    voices: int | None = None,
    inner: Iterable[str] = (),
    outer: Iterable[str] = (),
    seed: int = 0,
    timeout: float | None = None,
    catalog: Location = None,
    progress: Progress | None = None,
) -> Finding:
    """`count` different Vuza canons whose voices meet the wishes, or all there are.

    If time runs out before any is found, this raises `IncompleteError`.

    >>> find_canons(72, inner=["longest=least"], voices=12).least
    18
    >>> find_canons(72, inner=["primitive"], outer=["primitive"]).canons
    ()
    """
    count, seed = check_whole(count, "count"), check_whole(seed, "seed")
    voices = None if voices is None else check_whole(voices, "voices")
    if not 1 <= count <= MAX_CANONS:
        raise InputError(f"--count must be between 1 and {MAX_CANONS:,}, not {count}.")
    question = parse_question(check_vuza_period(period), voices, inner, outer)
    deadline, progress = Deadline(timeout), listener(progress)
    counts = find_families(question.period, catalog, progress)
    return answer(counts, True, question, count, seed, deadline, _reporter(progress))


def _reporter(progress: Progress) -> Callable[[str, int, int], None]:
    """Most searches and most of their stages end at once, and are not announced."""
    stage, told, due = "", 0, time.monotonic() + QUIET_SECONDS

    def report(name: str, done: int, total: int) -> None:
        nonlocal stage, told, due
        if name != stage and time.monotonic() >= due:
            progress.stage(name, total)
            stage, told, due = name, 0, time.monotonic() + QUIET_SECONDS
        if name == stage and done > told:
            progress.advance(done - told)
            told = done

    return report
