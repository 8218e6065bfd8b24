"""Download periods of a published catalog into a local one, all of them or nothing."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...generator import InputError, VuzaError
from ..progress import Progress
from ..record.manifest import CatalogError, File, Manifest, Period, new_manifest
from ..storage.files import damage, human_bytes, staged, sync
from ..storage.folder import Location, check_files, folder_to_write
from ..storage.parquet import mismatch
from ..storage.remote import PassingError, Remote, open_remote, retrying
from ..storage.store import LOCK, Store, clear_disk_errors, existing_manifest, locked, writing
from ..summary import Summary, summarize
from .merge import check_claims, merge, needed_listings


def download(
    source: str | os.PathLike[str],
    periods: Iterable[int | range] | None = None,
    *,
    catalog: Location = None,
    progress: Progress | None = None,
) -> Summary:
    """Add the periods, or all that the source has, to a catalog. A range takes those within it.

    The catalog changes only once every file has arrived with the right size and SHA-256.
    What has arrived is kept for the next attempt.
    """
    folder, progress = folder_to_write(catalog), progress or Progress()
    existing_manifest(folder)
    remote = open_remote(source)
    offer = remote.manifest()
    wanted = _choose(offer, periods, remote.location)
    for period in wanted:
        check_claims(period)
    with clear_disk_errors(folder), _staging(folder, progress) as staging:
        # Fetch with no lock on the catalog. A build may change it meanwhile, so look again after.
        before = Store(folder, existing_manifest(folder) or new_manifest())
        _fetch(remote, _needed(before, offer, wanted), before, staging, progress)
        with writing(folder, progress) as store:
            if store.manifest != before.manifest:
                _fetch(remote, _needed(store, offer, wanted), store, staging, progress)
            missing = store.missing()
            merged = [merge(store.period(p.period), p, missing, staging) for p in wanted]
            if missing or any(period != store.period(period.period) for period in merged):
                _commit(store, merged, offer, staging)
            held = [store.period(period.period) for period in wanted]
            check_files(folder, store.manifest, [f for period in held for f in period.files()])
            return summarize(folder, held)


def _choose(offer: Manifest, periods: Iterable[int | range] | None, where: str) -> list[Period]:
    offered = {period.period: period for period in offer.periods}
    if not offered:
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
    return [offered[n] for n in sorted(chosen)]


def _needed(store: Store, offer: Manifest, wanted: list[Period]) -> list[File]:
    files: list[File] = []
    missing = store.missing()
    for theirs in wanted:
        ours = store.period(theirs.period)
        files += (
            file for listing in needed_listings(ours, theirs, missing) for file in listing.files
        )
        files += [theirs.seeds] if theirs.seeds and not ours.listings else []
    # A copy of a whole catalog takes its tables as they are, whatever library wrote them.
    ours_only = {p.period for p in store.manifest.periods} - {p.period for p in wanted}
    whole = len(wanted) == len(offer.periods) and not ours_only
    return [*files, *(offer.tables if whole and (files or not store.manifest.periods) else ())]


def _commit(store: Store, merged: list[Period], offer: Manifest, staging: Path) -> None:
    def content(period: Period) -> object:
        return period.period, period.constructions, period.census, period.listings

    held = {period.period: period for period in (*store.manifest.periods, *merged)}
    same = [content(held[n]) for n in sorted(held)] == list(map(content, offer.periods))
    if same and all(staged(staging, file).exists() for file in offer.files()):
        store.install(offer, staging)
    else:
        store.commit(merged, staging)


@contextmanager
def _staging(folder: Path, progress: Progress) -> Iterator[Path]:
    """A folder on the catalog's file system: beside it, so that a failure leaves it untouched."""
    folder = folder.resolve()
    staging = folder.with_name(f".{folder.name}.download")
    if folder.exists() and (folder.is_mount() or not os.access(folder.parent, os.W_OK)):
        staging = folder / ".download"
    with locked(staging, progress):
        try:
            yield staging
            shutil.rmtree(staging, ignore_errors=True)
        finally:
            with suppress(OSError):
                if not any(path.stat().st_size for path in staging.iterdir() if path.name != LOCK):
                    shutil.rmtree(staging)


def _fetch(
    remote: Remote, files: list[File], store: Store, staging: Path, progress: Progress
) -> None:
    held = set(store.manifest.files())
    for file in files:
        if file in held and not damage(store.folder / file.path, file):
            shutil.copyfile(store.folder / file.path, staged(staging, file))
    files = [file for file in files if damage(staged(staging, file), file)]
    size, free = sum(file.bytes for file in files), shutil.disk_usage(staging).free
    if size > free:
        raise InputError(
            f"The download is {human_bytes(size)}, but the disk has {human_bytes(free)} free. "
            "Choose fewer periods with --period, or put --catalog on a larger disk."
        )
    progress.stage(f"Downloading {human_bytes(size)}", size)
    for file in files:
        _fetch_file(remote, file, staged(staging, file), progress)


def _fetch_file(remote: Remote, file: File, target: Path, progress: Progress) -> None:
    part, where = target.with_suffix(".part"), f"{remote.location}/{file.path}"
    shown = 0

    def attempt() -> None:
        nonlocal shown
        with part.open("ab") as stream:
            for chunk in (
                remote.read(file.path, stream.tell()) if stream.tell() < file.bytes else ()
            ):
                stream.write(chunk)
                if stream.tell() > file.bytes:
                    break
                progress.advance(stream.tell() - shown)
                shown = stream.tell()
        if not (fault := damage(part, file)):
            return
        size = part.stat().st_size
        with part.open("rb") as stream:
            start = stream.read(256)
        if size < file.bytes and start.startswith(b"PAR1"[:size]):
            raise PassingError(f"{where} ended after {size:,} of its {file.bytes:,} bytes.")
        part.unlink()
        if start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise VuzaError(f"{where} is an HTML page, not Parquet. Check the address and access.")
        if size > file.bytes:
            raise VuzaError(
                f"{where} is longer than the {file.bytes:,} bytes that the manifest declares. "
                "Tell its publisher."
            )
        raise PassingError(f"{where} {fault}.")

    retrying(attempt)
    if fault := mismatch(part, file):
        part.unlink()
        raise CatalogError(f"{where} {fault}. Tell its publisher.")
    sync(part)
    part.replace(target)
    progress.advance(file.bytes - shown)
