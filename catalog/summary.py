"""Say what a catalog holds, what it lacks, and how to get that."""

import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path

from .hosts.locations import locate
from .hosts.remote import open_remote
from .progress import Progress, listener
from .record.contents import Contents, PeriodSummary, Source, contents
from .record.manifest import Period
from .storage.folder import Location, catalog_option, open_catalog
from .storage.sizes import MOST_FILES, estimated_bytes, file_count

_CITED = 4  # unlisted constructions, and periods, that get a note of their own
_TOO_LONG = ", and the list is too long to store here."


@dataclass(frozen=True)
class Summary:
    """Periods of a catalog. `notes` say what is counted but not listed, and how to list it."""

    location: str
    periods: tuple[PeriodSummary, ...]
    notes: tuple[str, ...]


def info(source: Location = None, *, progress: Progress | None = None) -> Summary:
    """What a catalog holds: a local one, one published at a URL, or "shipped"."""
    if source is not None:
        source = locate(source, listener(progress))
        if "://" in source:
            remote = open_remote(source, progress)
            return summarize(remote.location, remote.manifest().periods)
    opened = open_catalog(source)
    return summarize(opened.folder, opened.manifest.periods)


def summarize(location: Path | str, periods: Iterable[Period]) -> Summary:
    held = list(map(contents, periods))
    where = catalog_option(location) if isinstance(location, Path) else ""
    free = shutil.disk_usage(location if where else Path()).free
    notes = [*_unlisted_constructions(held, where, free), *_unlisted_periods(held, where, free)]
    notes += (
        f"T2 is not proved for every split of {one.period.period}, so it cannot be called "
        "complete, and its totals are of the canons that have T2."
        for one in held
        if not one.t2_proved
    )
    return Summary(str(location), tuple(one.summary() for one in held), tuple(notes))


def _can_store(sources: Iterable[Source], free: int) -> bool:
    """Whether a build would accept these lists. Rhythms of one kind share a list."""
    lists = {s.kind: (s.count.value, s.rhythm.period // s.kind.size) for s in sources}.values()
    return (
        sum(starmap(file_count, lists)) <= MOST_FILES
        and sum(starmap(estimated_bytes, lists)) <= free
    )


def _unlisted_constructions(held: list[Contents], where: str, free: int) -> Iterator[str]:
    unlisted = [
        (source, counted.construction)
        for one in held
        for counted, source in zip(one.period.constructions, one.constructions, strict=True)
        if not source.listed
    ]
    unlisted.sort(key=lambda entry: entry[0].count.value)
    for source, construction in unlisted[:_CITED]:
        listing = f"vuza build --construction {construction} --max-rows {source.count.complements}"
        yield (
            f"Construction {construction} (period {construction.period}) is counted but not listed"
            + (f". To list it: {listing}{where}" if _can_store([source], free) else _TOO_LONG)
        )
    if len(unlisted) > _CITED:
        yield (
            f"{len(unlisted) - _CITED} more are not listed. For their counts: "
            f'vuza query "from constructions where not listed"{where}'
        )


def _unlisted_periods(held: list[Contents], where: str, free: int) -> Iterator[str]:
    searched = (one for one in held if one.period.census or one.period.tally)
    partial = [one for one in searched if not one.all_listed]
    for one in partial[:_CITED]:
        n, unlisted = one.period.period, [s for s in one.voices if not s.listed]
        most = max((s.count for s in unlisted), key=lambda count: count.value)
        unlisted += (s for s in one.constructions if not s.listed and s.count.value <= most.value)
        listing = f"vuza build {n} --complete --max-rows {most.complements}"
        yield (
            f"Period {n} is not listed in full: a witness has {most.complements} complements"
            + (
                f". To list them all: {listing}{where}"
                if _can_store(unlisted, free)
                else f"{_TOO_LONG} `vuza sample {n}` draws from all its canons."
            )
        )
    if len(partial) > _CITED:
        yield (
            f"{len(partial) - _CITED} more periods are not listed in full. "
            "`vuza sample PERIOD` draws from all the canons of any."
        )
