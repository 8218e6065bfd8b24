"""Look at a published catalog, or download periods of it: all of them or nothing."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ...generator import InputError
from ...generator.files import try_writing
from ...generator.workers.progress import Progress
from ..hosts.locations import locate
from ..hosts.remote import Remote
from ..record.manifest import CatalogError, Manifest
from ..storage.folder import (
    Location,
    Opened,
    check_files,
    folder_to_write,
    in_this_format,
    read_catalog,
)
from ..storage.store import clear_disk_errors, is_catalog, writing
from ..summary import Summary, summarize
from ..verifying.count_checks import count_faults, period_faults
from .fetching import fetch
from .merge import merge, needed_listings


def download(
    source: str | os.PathLike[str],
    periods: Iterable[int | range] | None = None,
    *,
    catalog: Location = None,
    progress: Progress | None = None,
) -> Summary:
    """Add the periods, or all that the source has, to a catalog. A range takes those within it.

    The source is a URL, a folder, or "shipped" for the catalog in the package. The catalog
    changes only once every file has arrived with the right size and SHA-256. What has arrived is
    kept for the next attempt.
    """
    folder, progress = folder_to_write(catalog), progress or Progress()
    is_catalog(folder)
    with clear_disk_errors(folder):
        try_writing(folder)
    remote = Remote(source, progress)
    manifest = remote.manifest()
    numbers = _choose(manifest.period_numbers(), periods, remote.location)
    with writing(folder, progress, staging := _staging(folder.resolve())) as store:
        offer = _offer(remote, manifest, folder, staging)
        progress.stage("Checking the source's counts", len(numbers))
        wanted = [offer.period(n).in_memory() for n in numbers]
        for theirs in wanted:
            _refuse(theirs.period, period_faults(theirs))
            progress.advance(1)
        new = (x for theirs in wanted for x in needed_listings(store.period(theirs.period), theirs))
        lost = set(store.opened.missing()).intersection(offer.files())
        fetch(remote, [*(file for x in new for file in x.files), *lost], folder, staging)
        for theirs in wanted:
            ours = store.period(n := theirs.period)
            if (merged := merge(ours, theirs, staging)) != ours or lost:
                store.change(merged)
                _refuse(n, count_faults(store.period(n)) if ours.origins else ())
        store.commit()
        missing = store.opened.missing()  # only lists can be
        check_files(store.opened, [f for f in missing if int(f.path.split("/")[1]) in numbers])
        return summarize(store.opened, numbers)


def _staging(folder: Path) -> Path:
    """On the catalog's file system: beside it if possible, so a failure leaves it untouched."""
    # Before Python 3.12, Path.is_mount raises on Windows.
    if folder.exists() and (os.path.ismount(folder) or not os.access(folder.parent, os.W_OK)):
        return folder / ".download"
    return folder.with_name(f".{folder.name}.download")


def _choose(offered: Iterable[int], periods: Iterable[int | range] | None, where: str) -> list[int]:
    if not (offered := list(offered)):
        raise InputError(f"The catalog at {where} is empty. Check the location.")
    chosen: set[int] = set()
    for asked in offered if periods is None else periods:
        span = asked if isinstance(asked, range) else range(asked, asked + 1)
        if not (found := [n for n in offered if n in span]):
            which = f"{span.start} to {span.stop - 1}" if len(span) > 1 else span.start
            raise InputError(
                f"{where} has no period {which}. It has: {', '.join(map(str, offered))}."
            )
        chosen.update(found)
    return sorted(chosen)


def _refuse(n: int, faults: Iterable[str]) -> None:
    for fault in faults:
        raise CatalogError(
            f"The source does not agree with this catalog or with itself on period {n}: {fault} "
            "Run `vuza verify --deep` on each."
        )


def info(source: Location = None, *, progress: Progress | None = None) -> Summary:
    """What a catalog holds: a local one, one published at a URL, or "shipped"."""
    progress = progress or Progress()
    if source is None or "://" not in (source := locate(source, progress)):
        return read_catalog(source, lambda opened: summarize(opened, opened.periods))
    remote = Remote(source, progress)
    with tempfile.TemporaryDirectory(prefix="vuza-") as name:
        offer = _offer(remote, remote.manifest(), Path(name), Path(name))
        return summarize(offer, offer.periods, remote.location)


def _offer(remote: Remote, manifest: Manifest, folder: Path, staging: Path) -> Opened:
    """The source's catalog, as if it were ours in `folder`. Its tables say what it holds."""
    small = [file for file in manifest.files() if not file.path.startswith("rhythms/")]
    fetch(remote, small, folder, staging)
    return in_this_format(Opened(folder, manifest, stagings=(staging,)))
