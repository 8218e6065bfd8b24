"""Say what a catalog holds, what it lacks, and how to get that."""

import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..generator.evidence import accounts, periods_named
from .record.period import Period, State
from .record.rows import PARAMETERS, whole
from .storage.folder import Opened, catalog_option
from .storage.sizes import human_count, obstacle

_CITED = 4  # unlisted constructions, and periods, that get a note of their own


@dataclass(frozen=True)
class PeriodSummary:
    """One period of a catalog. A count is of what is listed, and a total of all that exist."""

    period: int
    complete: bool
    rhythm_count: int
    canon_count: int
    constructions: int
    listed_constructions: int
    bytes: int
    rhythm_total: int | None = None  # None until the period is built with `complete` or `totals`
    canon_total: int | None = None
    state: State = "constructions only"
    checks: tuple[str, ...] = ()  # the ways of `counted_by` that do without the order theorem
    counted_by: tuple[str, ...] = ()  # each way that was run and gave the totals


@dataclass(frozen=True)
class Summary:
    """Periods of a catalog. `notes` say what they lack and rest on, and how to mend that.

    A command that a note suggests stands on a line of its own, indented.
    """

    location: str
    periods: tuple[PeriodSummary, ...]
    notes: tuple[str, ...]


def summarize(opened: Opened, numbers: Iterable[int], published_at: str = "") -> Summary:
    periods = list(map(opened.period, numbers))
    where = "" if published_at else catalog_option(opened.folder)
    free = shutil.disk_usage(opened.folder if where else Path()).free
    summaries = tuple(map(_period_summary, periods))
    grounds = accounts({one.period: totals.evidence for one in periods if (totals := one.totals)})
    if grounds:
        grounds[-1] += " To check one:\n  vuza prove PERIOD --totals --output DIR"
    notes = (
        *_unlisted_constructions(periods, where, free),
        *grounds,
        *_unlisted_periods(periods, where, free),
        *(() if published_at else _fragments(summaries, where)),
    )
    return Summary(published_at or str(opened.folder), summaries, notes)


def _period_summary(period: Period) -> PeriodSummary:
    listed, totals = period.column("constructions", "listed"), period.totals
    return PeriodSummary(
        period=period.period,
        complete=period.complete,
        rhythm_count=sum(period.column("periods", "rhythm_count")),
        canon_count=sum(period.column("periods", "canon_count")),
        constructions=len(listed),
        listed_constructions=sum(listed),
        bytes=sum(file.bytes for listing in period.listings for file in listing.files),
        rhythm_total=totals.rhythm_total if totals else None,
        canon_total=totals.canon_total if totals else None,
        state=period.state,
        checks=totals.checks if totals else (),
        counted_by=totals.counted_by if totals else (),
    )


def _unlisted_constructions(periods: list[Period], where: str, free: int) -> Iterator[str]:
    columns = ("period", *PARAMETERS, "size", "complement_count", "listed")
    rows = [r for one in periods for r in one.rows("constructions", *columns) if not r["listed"]]
    rows.sort(key=lambda row: whole(row["complement_count"]))
    for row in rows[:_CITED]:
        n, count = row["period"], whole(row["complement_count"])
        name = ",".join(str(row[parameter]) for parameter in PARAMETERS)
        fact = f"Construction {name} (period {n}) has {human_count(count)} complements, "
        if obstacle([(count, n // row["size"])], free):
            yield f"{fact}and the list is too long to store here."
        else:
            command = f"vuza build --construction {name} --max-rows {count}{where}"
            yield f"{fact}which are counted but not listed. To list them:\n  {command}"
    if len(rows) > _CITED:
        yield (
            f"{len(rows) - _CITED} more are not listed. For their counts:\n"
            f'  vuza query "from constructions where not listed"{where}'
        )


def _unlisted_periods(periods: list[Period], where: str, free: int) -> Iterator[str]:
    unlisted = [one for one in periods if not all(one.column("witnesses", "listed"))]
    for period in unlisted[:_CITED]:
        n, rows = period.period, period.rows("witnesses", "complement_count", "listed")
        most = max(whole(row["complement_count"]) for row in rows if not row["listed"])
        lists = [(one.rhythm_total, one.size) for one in period.by_size]
        fact = f"Period {n} is {'counted but ' * bool(lists)}not listed"
        if obstacle(lists or [(most, n)], free):
            mend = f"To draw from all its canons:\n  vuza sample {n}"
            yield f"{fact}, and the list is too long to store here. {mend}"
        else:
            yield f"{fact}. To list it all:\n  vuza build {n} --complete --max-rows {most}{where}"
    if len(unlisted) > _CITED:
        yield (
            f"{len(unlisted) - _CITED} more periods are counted but not listed. "
            "To draw from all the canons of any:\n  vuza sample PERIOD"
        )


def _fragments(periods: Iterable[PeriodSummary], where: str) -> Iterator[str]:
    if some := [one.period for one in periods if one.rhythm_count and not one.complete]:
        yield (
            f"The view `canons` holds whole periods only, so it lacks {periods_named(some)}. "
            "To see the constructions' complements, and the canons that are stored:\n"
            f'  vuza query "from complements where period = {some[0]} limit 9"{where}\n'
            f'  vuza query "from partial.canons where period = {some[0]} limit 9"{where}'
        )
