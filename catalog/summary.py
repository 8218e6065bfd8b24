"""Say what a catalog holds, what it lacks, and how to get that."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .record.contents import Contents, PeriodSummary, contents
from .record.manifest import MANIFEST, Period
from .storage.folder import Location, catalog_option, open_catalog

_CITED = 8  # unlisted constructions that get a note of their own


@dataclass(frozen=True)
class Summary:
    """Periods of a catalog. `notes` say what is counted but not listed, and how to list it."""

    location: str
    periods: tuple[PeriodSummary, ...]
    notes: tuple[str, ...]


def info(source: Location = None) -> Summary:
    """What a catalog holds: a local one, or one published at a URL."""
    if source is not None and "://" in os.fspath(source):
        from .hosts.remote import open_remote

        remote = open_remote(source)
        return summarize(remote.location, remote.manifest().periods)
    opened = open_catalog(source and os.fspath(source).removesuffix(f"/{MANIFEST}"))
    return summarize(opened.folder, opened.manifest.periods)


def summarize(location: Path | str, periods: Iterable[Period]) -> Summary:
    held = list(map(contents, periods))
    where = catalog_option(location) if isinstance(location, Path) else ""
    notes = [*_unlisted_constructions(held, where)]
    notes += (note for one in held for note in _census_gaps(one, where))
    return Summary(str(location), tuple(one.summary() for one in held), tuple(notes))


def _unlisted_constructions(held: list[Contents], where: str) -> Iterator[str]:
    unlisted = [
        (source.count, counted.construction)
        for one in held
        for counted, source in zip(one.period.constructions, one.constructions, strict=True)
        if not source.listed
    ]
    unlisted.sort(key=lambda entry: entry[0].value)
    for count, construction in unlisted[:_CITED]:
        yield (
            f"Construction {construction} (period {construction.period}) is counted but not "
            f"listed. To list it: vuza build --construction {construction} "
            f"--max-rows {count.complements}{where}"
        )
    if len(unlisted) > _CITED:
        yield (
            f"{len(unlisted) - _CITED} more are not listed. For their counts: "
            f'vuza query "from constructions where not listed"{where}'
        )


def _census_gaps(one: Contents, where: str) -> Iterator[str]:
    n = one.period.period
    if unlisted := [voice.count for voice in one.voices if not voice.listed]:
        most = max(unlisted, key=lambda count: count.value).complements
        yield (
            f"Period {n} is not complete: a witness has {most} complements. "
            f"To list them all: vuza build {n} --complete --max-rows {most}{where}"
        )
    if not one.t2_proved:
        yield (
            f"Period {n} cannot be called complete: T2 is not proved for all of its splits, "
            "and the census finds only the canons that have T2."
        )
