"""Count all of a period, split by split: its families, witnesses, totals, kinds and classes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import partial
from itertools import chain
from math import inf

from ...generator import Rhythm, VuzaError
from ...generator.census.families import SplitCount
from ...generator.census.sharing import share_out
from ...generator.census.split import Split
from ...generator.census.totals import split_totals
from ...generator.census.ways import count_split, split_classes
from ...generator.census.witnesses import new_witnesses
from ...generator.counting.shapes.counting import Counts
from ...generator.drawing.examples import examples
from ...generator.evidence import periods_named, several
from ...generator.kinds import split_kinds
from ...generator.rhythms.errors import OverBudgetError
from ...generator.workers.running import Workers
from ..record.manifest import Work
from ..record.period import TABLE_OF, Period
from ..record.rows import Row, counted_row, kind_in, kind_row, new_row, sizes_in, whole
from .listing import count_all, least_of_each_kind, list_voices
from .run import Run, Setting

# Up to here the witness search takes seconds, and gives lists that owe nothing to the families.
LAST_SOLVED_PERIOD = 320
LAST_SOLVED_IF_LISTED = 500

_FROM_FAMILIES = ("families", "witnesses", "totals_by_size")
NAMES: dict[Work, str] = {
    "formula": "the count by formula",
    "counter": "the counter",
    "plain": "the plain search",
    "kinds": "the count of the smaller voices' kinds",
    "larger-kinds": "the count of the larger voices' kinds",
    "classes": "the count of classes",
}


def add_families(run: Run, periods: list[int]) -> None:
    """Until the witness search has run, their examples are the witnesses."""
    due = [n for n in periods if not all(map(run.store.period(n).has, _FROM_FAMILIES))]
    origin = run.setting.origin("families", "counter", "regions", run.setting.solver)
    stage = "Sorting the canons of {} into families"
    task = partial(run.setting.once, "families", partial(_families, run.setting.solver))
    for n, parts in share_out(stage, due, task, run.workers, False):
        families, voices, sizes = (list(chain(*rows)) for rows in zip(*parts, strict=True))
        period = _with_result(run, run.store.period(n), "counter", _added_by_size(sizes))
        period = period.without_origins("families").with_rows([origin], families=families)
        witnesses = {} if period.searched else {"witnesses": _numbered(voices)}
        run.store.change(period.with_rows((), **witnesses))
        run.store.commit_if_due()


def _families(solver: str, split: Split, counts: Counts) -> list[list[Row]]:
    """The split's rows of each table of `_FROM_FAMILIES`."""
    count, families, voices = count_split(split, counts, "counter", solver), [], []
    for family, (a, b, of_partner) in zip(count.families, examples(count, counts), strict=True):
        row = new_row(
            period=split.period,
            size=split.size(family.side),
            split=split.powers(family.side),
            free_divisors=family.free_divisors,
            rhythm_total=family.rhythms,
            complement_total=family.complements,
            onsets=a.onsets,
            partner_onsets=b.onsets,
        )
        own, other = _voice_row(split, a, family.complements), _voice_row(split, b, of_partner)
        families.append(row)
        voices += [other, own] if family.side else [own, other]
    return [families, voices, _size_rows(count)]


def add_witnesses(run: Run, periods: list[int]) -> None:
    """Search for them where that is quick, and list the complements of all that fit."""

    def wanted(n: int) -> bool:
        most = max(map(whole, run.store.period(n).column("witnesses", "complement_count")))
        fits = n <= LAST_SOLVED_IF_LISTED and most <= run.max_rows
        return not run.store.period(n).searched and (n <= LAST_SOLVED_PERIOD or fits)

    stage = "Searching {} for canons that lead to all the others"
    task = partial(run.setting.once, "witnesses", partial(_witnesses, run.setting.solver))
    solved = share_out(stage, filter(wanted, periods), task, run.workers, False)
    voices = {n: list(chain(*parts)) for n, parts in solved}
    least = least_of_each_kind(chain(*voices.values()))
    found = count_all(run, sorted(least.values()), run.max_rows)
    for n, rows in voices.items():
        origins = [run.setting.origin("witnesses", "witnesses", run.setting.solver)]
        for row in rows:
            count = found[least[n, kind_in(row)]]
            row |= new_row(complement_count=count.value)
            origins.append(run.setting.origin("witnesses", "auto", *count.engines))
        run.store.change(run.store.period(n).with_rows(origins, witnesses=_numbered(rows)))
    run.store.commit()  # the lists may be refused
    list_voices(run, periods, found)


def _witnesses(solver: str, split: Split, _: Counts) -> list[Row]:
    """The voices in pairs. Their complements are counted later, once for each kind."""
    return [_voice_row(split, x.normal_form(), 0) for x in chain(*new_witnesses(split, solver))]


def _voice_row(split: Split, voice: Rhythm, complements: int) -> Row:
    return counted_row(voice, complements, split=split.inner, t2_proved=split.t2_proved)


def _numbered(voices: list[Row]) -> list[Row]:
    names = ("inner", "outer")
    return [row | {"witness": i // 2 + 1, "voice": names[i % 2]} for i, row in enumerate(voices)]


def add_work(run: Run, periods: list[int], work: Work, budget: int, option: str = "") -> None:
    """Do it where it is not done, unless a budget as large has proved too small."""
    if work == "larger-kinds":
        periods = [n for n in periods if run.store.period(n).has_done("kinds")]
    lacking = [n for n in periods if not run.store.period(n).has_done(work)]
    due = [n for n in lacking if run.store.period(n).given_up.get(work, 0) < budget]
    solver = run.setting.solver
    for n, rows in counted(work, due, solver, budget, run.workers, run.setting):
        if rows:
            lacking.remove(n)
            run.store.change(_with_result(run, run.store.period(n), work, rows))
        else:
            run.store.change(run.store.period(n).with_given_up({work: budget}))
        run.store.commit_if_due()
    if budget and lacking:
        run.workers.progress.note(
            f"{NAMES[work].capitalize()} was given up at {periods_named(lacking, None)}, "
            f"past the budget of {several(budget, 'node')} a split. Raise {option} to finish it."
        )


def _with_result(run: Run, period: Period, work: Work, rows: list[Row]) -> Period:
    """A period's first totals are stored. Whatever is counted later must add up to them."""
    n, table = period.period, TABLE_OF[work]
    stored, found = period.by_size, sizes_in(n, rows)
    if table == "kind_totals":
        stored = tuple(one for one in stored if (one.size > one.voices) == (work != "kinds"))
        rows = [*period.rows(table), *rows]
    if stored and found != stored:
        raise VuzaError(
            f"{NAMES[work].capitalize()} does not give the totals that this catalog has for period "
            f"{n}. Run `vuza verify --deep`, and if the catalog is sound, please report this fault."
        )
    engines = "rules" if work == "formula" else "regions", run.setting.solver
    origin = run.setting.origin(table.removesuffix("_by_size"), work, *engines)
    return period.with_rows([origin], **{table: rows})


def counted(
    work: Work,
    periods: list[int],
    solver: str,
    budget: int,
    workers: Workers,
    setting: Setting | None = None,
) -> Iterator[tuple[int, list[Row]]]:
    """Each period as it finishes, with its rows: none, if a split passed the budget.

    `verify` has no `setting`, which keeps receipts. A formula needs neither them nor a budget.
    """
    stage, task = f"Running {NAMES[work]} on {{}}", partial(_rows, work, solver, budget)
    if setting and work != "formula":
        task = partial(setting.once, (work, budget), task)
    for n, parts in share_out(stage, periods, task, workers, work == "formula"):
        # A kind belongs to one split, so none is added to another.
        rows, are_kinds = chain.from_iterable(parts), TABLE_OF[work] == "kind_totals"
        yield n, sorted(rows, key=kind_in) if are_kinds else _added_by_size(rows)


def _size_rows(count: SplitCount) -> list[Row]:
    return [new_row(period=count.split.period, **asdict(s)) for s in split_totals(count).by_size]


def _rows(work: Work, solver: str, budget: int, split: Split, counts: Counts) -> list[Row] | None:
    """They do not depend on what else the worker has done."""
    counts.counter.limit = inf if work == "formula" else budget
    try:
        if work == "classes":
            return [new_row(**vars(one)) for one in split_classes(split, counts, solver=solver)]
        if work == "kinds" or work == "larger-kinds":
            return list(map(kind_row, split_kinds(split, counts, [work != "kinds"], solver)))
        return _size_rows(count_split(split, counts, work, solver))
    except OverBudgetError:
        return None


def _added_by_size(rows: Iterable[Row]) -> list[Row]:
    """One row for each size that has rhythms, whose totals are the sums of that size's."""
    sums = defaultdict[tuple[int, int], Counter[str]](Counter)
    for row in rows:
        totals = {name: whole(cell) for name, cell in row.items() if name.endswith("_total")}
        sums[row["period"], row["size"]].update(totals)
    return [
        new_row(period=n, size=size, voices=n // size, **totals)
        for (n, size), totals in sorted(sums.items())
        if totals["rhythm_total"]
    ]
