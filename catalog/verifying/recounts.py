"""`verify --deep`: search and count again, by other means where there are any."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from ...generator import Rhythm, count_complements
from ...generator.census.families import SplitCount
from ...generator.census.split import Split, splits
from ...generator.census.witnesses import new_witnesses
from ...generator.complement_search.search import count_without_counter
from ...generator.drawing.examples import recount
from ...generator.workers.running import Workers
from ..building.builder import NO_LIMIT
from ..building.counting import NAMES, counted
from ..record.manifest import Work
from ..record.period import TABLE_OF, Period
from ..record.rows import Row, counts_in, kind_in, kind_of, tiling_rows, whole
from .count_checks import stored_splits

FAMILY_SECONDS = 1.0  # for counting one family's complements without the counter


class _Unchecked(str):
    """The name of what there was no time to check. Any other text from a task is a fault."""


def recounted(periods: Sequence[Period], budget: int, workers: Workers) -> dict[str, Any]:
    """The fields of a `Verification` that a deep run fills."""
    tasks = [task for period in periods for task in _tasks(period)]
    said = list(filter(None, workers.stage("Searching and counting again", tasks)))
    faults = [text for text in said if not isinstance(text, _Unchecked)]
    unchecked, agreed, given_up = tuple(str(x) for x in said if isinstance(x, _Unchecked)), {}, {}
    for work, name in NAMES.items():
        answers = sorted(_answers(periods, work, budget, workers))
        what = "totals" if TABLE_OF[work] == "totals_by_size" else "figures"
        faults += (f"Period {n}: {name} gives other {what}." for n, x in answers if x is False)
        agreed[work] = tuple(n for n, agrees in answers if agrees)
        given_up[work] = tuple(n for n, agrees in answers if agrees is None)
    return {"faults": tuple(faults), "unchecked": unchecked, "agreed": agreed, "given_up": given_up}


def _other_solver(period: Period) -> str:
    used = {origin.solver for origin in period.origins}
    return "maplesat" if any(solver.startswith("cadical") for solver in used) else "cadical195"


def _answers(
    periods: Sequence[Period], work: Work, budget: int, workers: Workers
) -> Iterator[tuple[int, bool | None]]:
    """Whether each period that has a result of this work agrees: None if it passed the budget."""
    groups = defaultdict[tuple[str, int], dict[int, list[Row]]](dict)
    for period in periods:
        if rows := period.result(work):
            # The counter has finished every period that has families.
            most = NO_LIMIT if work == "counter" and period.has("families") else budget
            groups[_other_solver(period), most][period.period] = counts_in(rows)
    for (solver, most), stored in groups.items():
        for n, rows in counted(work, list(stored), solver, most, workers):
            yield n, counts_in(rows) == stored[n] if rows else None


def _tasks(period: Period) -> Iterator[Callable[[], str | None]]:
    n, solver, voices = period.period, _other_solver(period), period.rows("witnesses")
    pairs = list(zip(voices[::2], voices[1::2], strict=True))
    for split in splits(n) if period.searched else ():
        own = [(a["onsets"], b["onsets"]) for a, b in pairs if tuple(a["split"]) == split.inner]
        yield partial(_witness_fault, split, own, solver)
    # The ordinary checks have compared these counts with the rows.
    rows = (*period.rows("constructions"), *(voices if period.searched else ()))
    claims = {(kind_in(r), whole(r["complement_count"])): Rhythm(n, r["onsets"]) for r in rows}
    for rhythm in (Rhythm(n, listing.rhythm) for listing in period.listings if listing.rhythm):
        claims[kind_of(rhythm), tiling_rows(n, kind_of(rhythm), period.whole_kinds)] = rhythm
    for (_, count), rhythm in claims.items():
        yield partial(_count_fault, rhythm, count, solver)
    counts = {tuple(row["onsets"]): whole(row["complement_count"]) for row in voices}
    for split_count, families in stored_splits(period):
        partners = [Rhythm(n, row["partner_onsets"]) for row in families]
        known = [counts.get(partner.onsets) for partner in partners]
        yield partial(_split_fault, split_count, partners, known)
        yield from (partial(_family_fault, row, solver) for row in families)


def _witness_fault(split: Split, pairs: list[tuple[Any, Any]], solver: str) -> str | None:
    """With its witnesses' clauses a split must be unsatisfiable."""
    n = split.period
    for a, b in new_witnesses(split, solver, [(Rhythm(n, a), Rhythm(n, b)) for a, b in pairs]):
        canon = f"{list(a.onsets)}, {list(b.onsets)}"
        return f"Period {n} is not complete: no stored witness accounts for the canon {canon}."
    return None


def _count_fault(rhythm: Rhythm, count: int, solver: str) -> str | None:
    if count_complements(rhythm, solver=solver) == count:
        return None
    return f"Period {rhythm.period}: {rhythm.label} does not have {count} complements."


def _split_fault(count: SplitCount, partners: list[Rhythm], known: list[int | None]) -> str | None:
    """`known` has the number of complements of each partner that is a witness's voice."""
    for family, theirs, found in zip(count.families, known, recount(count, partners), strict=True):
        if found != (family.rhythms, family.complements, theirs or found[2]):
            where = f"Period {count.split.period}: split {list(count.split.inner)}"
            return f"{where} has wrong counts for the family {list(family.free_divisors)}."
    return None


def _family_fault(row: Row, solver: str) -> str | None:
    n, free = row["period"], row["free_divisors"]
    name = f"Period {n}: the family of split {row['split']} and free divisors {free}"
    count = count_without_counter(Rhythm(n, row["onsets"]), solver, FAMILY_SECONDS)
    if count is None:
        return _Unchecked(name)
    if count == whole(row["complement_total"]):
        return None
    return f"{name} has {count} complements, and not {row['complement_total']}."
