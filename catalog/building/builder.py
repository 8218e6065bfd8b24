"""Build a catalog, or add to one: the constructions first, then all the canons if asked."""

import shutil
from collections.abc import Iterable

from ...generator import Construction, InputError, constructions as constructions_of
from ...generator.complement_search.search import Method, check_method
from ...generator.methods.solvers import DEFAULT_SOLVER
from ...generator.rhythms.construction import check_vuza_periods
from ...generator.workers.progress import Progress
from ...generator.workers.running import start_workers
from ..record.manifest import Work
from ..storage.folder import Location, folder_to_write
from ..storage.store import PARTIAL, is_catalog, writing
from ..summary import Summary, summarize
from .listing import add_constructions, repair_lists
from .run import Run, Setting, versions

DEFAULT_MAX_ROWS = 1_000_000
DEFAULT_BUDGET = 10_000  # nodes a split
NO_LIMIT = 10**14  # nodes: years of work
_MOST_CONSTRUCTIONS = 100_000  # all are held in memory, and rewritten at each commit
_OPTIONS: dict[Work, str] = {
    "counter": "--counter-budget",
    "plain": "--plain-budget",
    "kinds": "--kind-budget",
    "larger-kinds": "--larger-kind-budget",
    "classes": "--class-budget",
}


def build(
    periods: Iterable[int] = (),
    *,
    constructions: Iterable[Construction] = (),
    catalog: Location = None,
    complete: bool = False,
    totals: bool = False,
    max_rows: float = DEFAULT_MAX_ROWS,
    kind_budget: float = DEFAULT_BUDGET,
    larger_kind_budget: float = DEFAULT_BUDGET,
    class_budget: float = DEFAULT_BUDGET,
    plain_budget: float = 0,
    counter_budget: float = 0,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Add every construction of the periods, and the constructions named, to a catalog.

    `complete` also counts every Vuza canon of the periods, on the counter and by formula, and
    stores their families, kinds and classes. `totals` stores only the periods' totals, by formula,
    without their constructions. Either may be checked on the counter and by the plain search.
    Those, the kinds and the classes give a period up if a split takes more nodes than their budget.
    A rhythm with more than `max_rows` complements is counted and not listed. What the catalog has
    is skipped, and a run that was cut short resumes. The summary covers the periods asked for.
    """
    whole = check_vuza_periods(periods)
    if totals and complete:
        raise InputError("--complete stores the totals too. Drop it, or drop --totals.")
    chosen = _constructions([] if totals else whole, constructions)
    if not chosen and not whole:
        raise InputError(
            "Nothing to build. Give a period, as in `vuza build 72`, or --construction."
        )
    if (complete or totals) and not whole:
        flag = "--totals" if totals else "--complete"
        raise InputError(f"{flag} needs a period, as in `vuza build 72 {flag}`.")
    if not max_rows >= 0:
        raise InputError(f"--max-rows must be 0 or more, not {max_rows}.")
    given = counter_budget, plain_budget, kind_budget, larger_kind_budget, class_budget
    budgets = _budgets(dict(zip(_OPTIONS, given, strict=True)), complete, totals)
    folder, progress = folder_to_write(catalog), progress or Progress()
    setting = Setting(folder / PARTIAL, method, check_method(method, solver), versions())
    is_catalog(folder)
    touched = sorted({*whole, *(construction.period for construction in chosen)})
    workers = start_workers(jobs, progress, scheduler=scheduler)
    with workers as pool, writing(folder, progress) as store:
        run = Run(store, pool, setting, max_rows)
        resumed = any(store.staging.iterdir())
        try:
            repair_lists(run, touched)
            add_constructions(run, chosen)
            if complete or totals:
                _count(run, whole, complete, budgets)
        except InputError:
            if not resumed:  # refused, so there is nothing to resume
                shutil.rmtree(store.staging)
            raise
        except KeyboardInterrupt:
            store.commit()
            raise
        store.commit()
        return summarize(store.opened, touched)


def _count(run: Run, periods: list[int], complete: bool, budgets: dict[Work, int]) -> None:
    # A build of constructions alone is over in about the time that these take to load.
    from ...generator.census.reach import warn_if_far
    from .counting import add_families, add_witnesses, add_work

    warn_if_far(run.workers.progress, periods, "counter" if complete else "formula", timed=False)
    if complete:
        add_families(run, periods)
    add_work(run, periods, "formula", NO_LIMIT)
    if complete:
        add_witnesses(run, periods)
    for work, budget in budgets.items():
        add_work(run, periods, work, budget, _OPTIONS[work])


def check_budget(nodes: float, option: str) -> int:
    if not nodes >= 0:
        raise InputError(f"{option} must be 0 or more nodes, not {nodes:g}.")
    return int(min(nodes, NO_LIMIT))


def _budgets(given: dict[Work, float], complete: bool, totals: bool) -> dict[Work, int]:
    """Of the work that the build is to do."""
    budgets = {}
    for work, option in _OPTIONS.items():
        budget, is_check = check_budget(given[work], option), work in ("counter", "plain")
        if complete or (totals and is_check):
            budgets[work] = budget
        elif budget and is_check:
            raise InputError(f"{option} needs --complete or --totals. Add one.")
        elif budget not in (0, DEFAULT_BUDGET):
            mend = "Use it in place of --totals" if totals else "Add it"
            raise InputError(f"{option} needs --complete. {mend}.")
    return budgets


def _constructions(periods: list[int], named: Iterable[Construction]) -> list[Construction]:
    chosen = set(named)
    for n in periods:
        chosen.update(constructions_of(n))
        if len(chosen) > _MOST_CONSTRUCTIONS:
            raise InputError(
                f"By period {n} this build has over {_MOST_CONSTRUCTIONS:,} constructions, which "
                "is more than one build may have. Share the periods among several."
            )
    return sorted(chosen)
