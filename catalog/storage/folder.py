"""Find a catalog on disk and open it. Readers take no lock: a manifest is replaced in one step.

PyArrow loads only when a row is asked for, since a query needs no more than the files' names.
"""

import atexit
import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import msgspec

from ...generator import InputError
from ...generator.files import local_folder
from ..record.decoding import decode
from ..record.manifest import MANIFEST, MAX_MANIFEST_BYTES, CatalogError, File, Manifest
from ..record.migration import OlderManifest, migrated
from ..record.period import Period
from ..record.rows import Row

if TYPE_CHECKING:
    import pyarrow as pa

T = TypeVar("T")
Location = str | os.PathLike[str] | None

# Opening checks every file's size, and hashes the smallest for as long as that goes unnoticed.
_HASHED_ON_OPENING = 32 << 20
_REMADE = ("rhythms", "periods", "kinds", "totals", "tallies")  # the other files are enough


def shipped_folder() -> Path:
    return Path(__file__).parents[2] / "datasets" / "reference"


def folder_to_write(catalog: Location) -> Path:
    if catalog is None:
        catalog = os.environ.get("VUZA_CATALOG") or "vuza-catalog"
    return local_folder(catalog, "A catalog", " `vuza download` fetches a published one.")


def folder_to_read(catalog: Location) -> Path:
    """The catalog named, else the default one if it holds anything, else the shipped one."""
    folder = folder_to_write(catalog)
    is_idle = catalog is None and (not folder.exists() or not as_stored(folder).periods)
    return shipped_folder() if is_idle else folder


def folders_to_search(catalog: Location) -> list[Path]:
    """For what is the same in every catalog: the one to read, and then the shipped one."""
    return list(dict.fromkeys([folder_to_read(catalog), shipped_folder()]))


def as_stored(folder: Path) -> "Opened":
    """In the format that it has on disk, with no file checked."""
    path = folder / MANIFEST
    if not folder.exists():
        raise InputError(
            f"There is no catalog at {folder}. Check the path, or make one with `vuza build 72`."
        )
    if not path.is_file():
        raise InputError(f"{folder} is not a catalog: it has no {MANIFEST}. Name another folder.")
    with path.open("rb") as stream:
        return Opened(folder, decode(text := stream.read(MAX_MANIFEST_BYTES + 1), str(path)), text)


def catalog_option(folder: Path) -> str:
    """What a suggested command needs, to act on this catalog."""
    implied = folder in (folder_to_write(None), shipped_folder())
    path = folder.relative_to(Path.cwd()) if folder.parent.is_relative_to(Path.cwd()) else folder
    # cmd.exe knows only double quotes, which no path on Windows can hold.
    quoted = f'"{path}"' if sys.platform == "win32" else shlex.quote(str(path))
    return "" if implied else f" --catalog {quoted}"


def _damage_report(opened: "Opened", path: str, fault: str) -> str:
    if (folder := opened.folder) == shipped_folder():
        return f"{folder / path} {fault}. Install vuza again."
    table, name = path.split("/")[:2]
    # Any build mends the tables. This one has nothing to add.
    totals = bool(opened.period(first := opened.periods[0]).ways)
    period = name if table == "rhythms" else f"{first}{' --totals' * totals}"
    command = f"`vuza build {period} --max-rows 0{catalog_option(folder)}`"
    delete = "Delete it, then run" if (folder / path).exists() else "Run"
    if table in _REMADE:
        return f"{folder / path} {fault}. {delete} {command} to make it again."
    return (
        f"{folder / path} {fault}. Restore it from a copy if you can. Otherwise its rows are lost "
        f"until their periods are built or downloaded again. {delete} {command} to do without it."
    )


def check_files(opened: "Opened", files: list[File]) -> None:
    # Whoever installed the shipped catalog has checked its hashes, and every query opens it.
    room = 0 if opened.folder == shipped_folder() else _HASHED_ON_OPENING
    for file in sorted(files, key=lambda file: file.bytes):
        room -= file.bytes
        if fault := file.damage(opened.path(file), hashed=room >= 0):
            raise CatalogError(_damage_report(opened, file.path, fault))


@dataclass(frozen=True)
class Opened:
    """A catalog as it stood when it was opened."""

    folder: Path
    manifest: Manifest
    text: bytes = b""  # of the manifest in the folder
    stagings: tuple[Path, ...] = ()  # where the files wait that are not in the folder

    def outdated(self) -> bool:
        """Whether a build has committed since, and so may have removed files that it replaced."""
        return (self.folder / MANIFEST).read_bytes() != self.text

    @cached_property
    def periods(self) -> tuple[int, ...]:
        return self.manifest.period_numbers()

    @cached_property
    def tables(self) -> dict[str, File]:
        return {file.path.partition("/")[0]: file for file in self.manifest.tables}

    def files(self) -> list[File]:
        return self.manifest.files()

    def missing(self) -> list[File]:
        return [file for file in self.files() if not self.path(file).exists()]

    def path(self, file: File) -> Path:
        waiting = (file.staged(staging) for staging in self.stagings)
        return next(filter(Path.exists, waiting), self.folder / file.path)

    def table(self, name: str) -> "pa.Table":
        from .parquet import read_table, schema

        file = self.tables.get(name)
        return read_table(self.path(file)) if file else schema(name).empty_table()

    def period(self, n: int) -> Period:
        """It is empty if the catalog lacks it."""
        origins = (one for one in self.manifest.origins if n in one.periods)
        return Period(
            n,
            partial(self._rows, n),
            tuple(listing for listing in self.manifest.listings if listing.period == n),
            frozenset(msgspec.structs.replace(origin, periods=()) for origin in origins),
            {one.work: one.budget for one in self.manifest.given_up if n in one.periods},
        )

    def _rows(self, n: int, table: str, columns: Sequence[str]) -> list[Row]:
        if n not in self.periods or table not in self.tables:
            return []
        from .tables import by_period

        part = by_period(self.path(self.tables[table])).get(n)
        return [] if part is None else (part.select(columns) if columns else part).to_pylist()

    def with_periods(self, changed: Iterable[Period], staging: Path) -> "Opened":
        """With these periods, which are settled. The new tables wait in `staging`."""
        from .tables import assembled

        periods = {one.period: one for one in (*map(self.period, self.periods), *changed)}
        held = {name: (file, self.path(file)) for name, file in self.tables.items()}
        manifest = assembled((p for _, p in sorted(periods.items()) if p.origins), held, staging)
        return replace(self, manifest=manifest, stagings=(staging, *self.stagings))


def in_this_format(stored: Opened) -> Opened:
    """An older catalog may be read-only, so what its migration writes goes to a folder of ours."""
    if not isinstance(stored.manifest, OlderManifest):
        return stored
    from ..record.settling import settled

    manifest, unsettled = migrated(stored.manifest, stored.path)
    opened = replace(stored, manifest=manifest)
    return opened.with_periods((settled(opened.period(n)) for n in unsettled), _scratch())


@cache
def _scratch() -> Path:
    """It lasts as long as the process, since a connection reads files long after it is made."""
    atexit.register(shutil.rmtree, folder := tempfile.mkdtemp(prefix="vuza-"), ignore_errors=True)
    return Path(folder)


def read_catalog(catalog: Location, read: Callable[[Opened], T]) -> T:
    """Open a catalog and read it, and start again if a build replaces its files meanwhile."""
    while True:
        stored = as_stored(folder_to_read(catalog))
        try:
            check_files(stored, stored.files())
            return read(in_this_format(stored))
        except (CatalogError, FileNotFoundError):
            if not stored.outdated():
                raise


def open_catalog(catalog: Location) -> Opened:
    return read_catalog(catalog, lambda opened: opened)
