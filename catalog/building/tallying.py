"""The stages of a build that count all of a period: its families, their check, and its kinds."""

from functools import partial

from msgspec.structs import replace

from ...generator import VuzaError
from ...generator.census import splits
from ..record.evidence import periods_named, several
from ..record.manifest import Tally
from ..record.tally import joined_kinds, split_counts, sums
from .counting import counting_stage
from .run import Run
from .tasks import kinds_task, plain_task, tally_task


def add_tallies(run: Run, periods: list[int]) -> None:
    task = partial(tally_task, run.setting)
    work = {n: [partial(task, s) for s in splits(n)] for n in periods if not run.period(n).tally}
    origin = run.setting.origin("families", "regions", run.setting.solver)
    for n, counted in run.workers.by_period(counting_stage(work), work, run.progress):
        run.change(n, tally=Tally(tuple(counted), origin, ideals=True))
        run.commit_if_due()


def add_plain_checks(run: Run, periods: list[int], budget: int) -> None:
    task = partial(plain_task, run.setting, budget)
    due = [n for n in periods if not (t := _tally(run, n)).plain and t.plain_budget < budget]
    work = {n: [partial(task, split) for split in splits(n)] for n in due}
    stage = f"Checking {several(len(due), 'period')} by the plain search"
    for n, found in run.workers.by_period(stage, work, run.progress):
        if not found:
            run.change(n, tally=replace(_tally(run, n), plain_budget=budget))
        elif found == list(map(sums, split_counts(run.period(n)))):
            run.change(n, tally=replace(_tally(run, n), confirmed=True, plain_budget=0))
        else:
            raise VuzaError(
                f"The plain search does not give the totals that this catalog has for period {n}. "
                "Run `vuza verify --deep`, and if the catalog is sound, please report this fault."
            )
        run.commit_if_due()
    if budget and (passed := [n for n in periods if not _tally(run, n).plain]):
        run.progress.note(_passed("The plain search", passed, budget, "--plain-budget"))


def add_kinds(run: Run, periods: list[int], budget: int) -> None:
    task = partial(kinds_task, run.setting, budget)
    due = [n for n in periods if not (t := _tally(run, n)).kinds and t.kind_budget < budget]
    work = {n: [partial(task, c) for c in split_counts(run.period(n)) if c.families] for n in due}
    stage = f"Counting the kinds of {several(len(due), 'period')}"
    for n, found in run.workers.by_period(stage, work, run.progress):
        kinds = joined_kinds(found)
        run.change(
            n, tally=replace(_tally(run, n), kinds=kinds, kind_budget=0 if kinds else budget)
        )
        run.commit_if_due()
    if budget and (passed := [n for n in periods if not _tally(run, n).kinds]):
        run.progress.note(_passed("Counting kinds", passed, budget, "--kind-budget"))


def _tally(run: Run, n: int) -> Tally:
    tally = run.period(n).tally
    assert tally
    return tally


def _passed(work: str, periods: list[int], budget: int, option: str) -> str:
    return (
        f"{work} passed the budget of {several(budget, 'node')} a split at "
        f"{periods_named(periods, None)}, and was given up there. Raise {option} to finish it."
    )
