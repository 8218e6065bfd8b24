"""Change a catalog: one writer at a time, and each change whole or not at all.

Files are finished elsewhere, moved in under names that no other content has, and become part of
the catalog when the manifest is replaced.
"""

import errno
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from ...generator import InputError, VuzaError
from ...generator.evidence import periods_named
from ...generator.files import LITTER, clear_leftovers, is_temporary, made, move, replacing
from ...generator.workers.progress import Progress
from ..record.decoding import decode
from ..record.manifest import MANIFEST, OWN_PATH, RELEASE_MARKER, CatalogError, Manifest, encode
from ..record.period import Period
from ..record.settling import settled, with_whole_kinds
from .folder import Opened, as_stored, catalog_option, check_files, in_this_format, shipped_folder
from .tables import kinds_in

LOCK, PARTIAL = ".lock", ".partial"
_CLUTTER = (LOCK, ".download", *LITTER)
_COMMIT_SECONDS = 3.0  # until then, receipts keep the results


def is_catalog(folder: Path) -> bool:
    """False for a folder that a catalog can start in. Any other folder must be a catalog."""
    if folder.resolve() == shipped_folder().resolve() and folder.exists():
        raise InputError("The shipped catalog is read-only. Give --catalog another folder.")
    names = (path.name for path in folder.iterdir()) if folder.is_dir() else ()
    filled = any(name not in _CLUTTER and not is_temporary(name) for name in names)
    return (folder.is_file() or filled) and bool(as_stored(folder))


@contextmanager
def clear_disk_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno is None:  # not the system's: the death of a worker is one
            raise
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        mend = "Free some disk space" if full else "Check the folder and its permissions"
        raise VuzaError(
            f"Cannot write to {folder}: {error.strerror}. What was finished is kept. "
            f"{mend}, then run the same command again."
        ) from error


@contextmanager
def _locked(folder: Path, progress: Progress) -> Iterator[None]:
    """The system lets go when a holder dies, so none goes stale."""
    lock = FileLock(folder / LOCK)  # each try makes the folder, which a holder may remove
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        progress.note(f"Waiting for another command that is writing to {folder}.")
        held = lock.acquire()
    with held:
        yield


@dataclass
class Store:
    """A catalog to change. Until its first commit, one of an older format stays as it is."""

    opened: Opened
    staging: Path  # where the new files wait
    _changed: dict[int, Period] = field(default_factory=dict)
    _due: float = field(default_factory=lambda: time.monotonic() + _COMMIT_SECONDS)

    def period(self, n: int) -> Period:
        """With its changes. Its rows can be read until the next commit."""
        return self._changed.get(n) or self.opened.period(n)

    def change(self, period: Period) -> None:
        self._changed[period.period] = settled(period)

    def commit_if_due(self) -> None:
        """A commit rewrites the small tables, so quick results share one."""
        if self._changed and (start := time.monotonic()) > self._due:
            self.commit()
            self._due = time.monotonic() + max(_COMMIT_SECONDS, 10 * (time.monotonic() - start))

    def commit(self) -> None:
        if self._changed:
            self.install(self.opened.with_periods(self._changed.values(), self.staging))
            self._changed = {}

    def install(self, new: Opened) -> None:
        folder, held = new.folder, {file.path: file for file in self.opened.files()}
        decode(text := encode(new.manifest), "The result")  # never store what cannot be opened
        for file in new.files():
            source, target = new.path(file), folder / file.path
            if held.get(file.path, file) != file:
                raise CatalogError(f"Two different files are both named {file.path}.")
            if file.path not in held or (source != target and not target.exists()):
                target.parent.mkdir(parents=True, exist_ok=True)
                if source.parent == self.staging:
                    move(source, target)
                elif source != target:  # from a migration, perhaps on another disk
                    with replacing(target) as temporary:
                        shutil.copyfile(source, temporary)
                target.stat()  # it must be there before the manifest names it
        with replacing(folder / MANIFEST) as temporary:
            temporary.write_bytes(text)
        self.opened = Opened(folder, new.manifest, text)
        _sweep(folder)


def _sweep(folder: Path) -> None:
    """Remove the files that were replaced, and those that a killed run left."""
    kept = {file.path for file in as_stored(folder).files()}
    for path in [*folder.glob("*/*"), *folder.glob("rhythms/*/*")]:
        name = path.relative_to(folder).as_posix()
        if name not in kept and OWN_PATH.fullmatch(name):
            with suppress(OSError):  # on Windows a reader has it: left for next time
                path.unlink()
                path.parent.rmdir()
    clear_leftovers(folder)


def _mended(stored: Opened, staging: Path, progress: Progress) -> Store:
    """A deleted table has no rows, unless they follow from the other files. The rest is checked."""
    lost = set(stored.missing())
    check_files(stored, [file for file in stored.files() if file not in lost])
    tables = tuple(file for file in stored.manifest.tables if file not in lost)
    manifest = msgspec.structs.replace(stored.manifest, tables=tables)
    store = Store(opened := in_this_format(replace(stored, manifest=manifest)), staging)
    gone = dict[str, list[int]]()
    for period in map(opened.period, opened.periods if any(not f.is_list for f in lost) else ()):
        lists = (x.files for x in period.listings if x.rhythm and lost.isdisjoint(x.files))
        period = with_whole_kinds(period, kinds_in(opened.path(f) for own in lists for f in own))
        for result in {origin.result for origin in period.origins} - {"rhythms"}:
            if not period.has(table := "totals_by_size" if result == "totals" else result):
                period = period.without_origins(result)
                gone.setdefault(table, []).append(period.period)
        store.change(period)
    store.commit()
    for table, some in sorted(gone.items()):
        progress.note(
            f"The table {table} was missing, so its rows of {periods_named(some)} are lost. "
            f"To store them again: vuza build PERIOD --complete{catalog_option(opened.folder)}"
        )
    return store


@contextmanager
def writing(folder: Path, progress: Progress, staging: Path | None = None) -> Iterator[Store]:
    """Lock a catalog, making it if need be. A new one goes again if it gets nothing at all.

    The lock covers `staging` too, which stays only if it holds something to resume from.
    """
    is_catalog(folder)
    is_new, staging = not folder.exists(), staging or folder / PARTIAL
    with clear_disk_errors(folder), made(folder), _locked(folder, progress):
        if not is_catalog(folder):
            with replacing(folder / MANIFEST) as temporary:
                temporary.write_bytes(encode(Manifest()))
        before = as_stored(folder)
        try:
            staging.mkdir(exist_ok=True)
            yield (store := _mended(before, staging, progress))
            shutil.rmtree(staging, ignore_errors=True)  # with what any stopped run left
        finally:
            with suppress(OSError):
                if not any(path.stat().st_size for path in staging.iterdir()):
                    shutil.rmtree(staging)
            if is_new and {path.name for path in folder.iterdir()} <= {LOCK, MANIFEST}:
                shutil.rmtree(folder, ignore_errors=True)
        _sweep(folder)
        try:
            check_files(store.opened, store.opened.missing())
        except CatalogError as error:
            progress.note(str(error))
        if before.outdated() and (folder / RELEASE_MARKER).exists():
            progress.note(
                f"{folder} is a published release, and its page, card and descriptor are now "
                f"out of date. To renew them: vuza publish {folder} --catalog {folder}"
            )
