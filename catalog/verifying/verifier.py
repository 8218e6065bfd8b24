"""Verify a catalog: its hashes, every row, and that the counts agree."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ..progress import Progress, listener
from ..record.contents import contents
from ..record.manifest import File, Kind, Manifest, Period
from ..record.tally import stored_families
from ..storage.files import damage
from ..storage.folder import Location, Opened, folder_to_read, read_manifest
from ..storage.parquet import mismatch
from ..storage.tables import small_tables
from ..workers import Workers, start_workers
from .claim_checks import claim_faults
from .file_checks import check_file
from .proofs import proof_tasks
from .repeats import repeated_labels


@dataclass(frozen=True)
class Verification:
    """What was checked, and what is wrong with it."""

    files: int
    rhythms: int
    complete_periods: tuple[int, ...]  # proved again if the verification was deep
    faults: tuple[str, ...]
    families: int = 0
    unchecked: tuple[str, ...] = ()  # families that a deep verification had no time to count

    @property
    def ok(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.ok


def verify(
    catalog: Location = None,
    *,
    deep: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Check every file and row. `deep` also proves the counts and completeness again."""
    return verify_folder(folder_to_read(catalog), deep, jobs, listener(progress))[1]


def verify_folder(
    folder: Path, deep: bool, jobs: int | None, progress: Progress
) -> tuple[Manifest, Verification]:
    """The manifest that was verified, and the outcome."""
    while True:
        opened = Opened(folder, manifest := read_manifest(folder))
        with start_workers(jobs) as workers:
            faults = list(_stored_faults(folder, manifest, workers, progress))
            unchecked: list[str] = []
            if deep and not faults:
                tasks = [task for period in manifest.periods for task in proof_tasks(period)]
                progress.stage("Proving counts and completeness again", len(tasks))
                for found in workers.map(tasks):
                    faults += found.faults
                    unchecked += found.unchecked
                    progress.advance(1)
        if not (faults and opened.outdated()):
            break
    complete = (p.period for p in manifest.periods if contents(p).complete and not faults)
    rhythms = sum(file.rows for period in manifest.periods for file in period.files())
    families = sum(1 for period in manifest.periods for _ in stored_families(period))
    return manifest, Verification(
        len(manifest.files()), rhythms, tuple(complete), tuple(faults), families, tuple(unchecked)
    )


def _stored_faults(
    folder: Path, manifest: Manifest, workers: Workers, progress: Progress
) -> Iterator[str]:
    work: list[tuple[File, int, tuple[int, ...] | None]] = []
    for period in manifest.periods:
        work += ((f, period.period, one.source) for one in period.listings for f in one.files)
        work += [(period.seeds, period.period, None)] if period.seeds else []
    progress.stage("Checking rows", sum(file.rows for file, _, _ in work))
    kinds: dict[File, Counter[Kind]] = {}
    results = workers.map(partial(check_file, folder, *item) for item in work)
    for (file, _, _), findings in zip(work, results, strict=True):
        yield from findings.faults
        if not findings.faults:
            kinds[file] = findings.kinds
        progress.advance(file.rows)
    yield from _table_faults(folder, manifest)
    progress.stage("Checking families and counts", len(manifest.periods))
    for period in manifest.periods:
        progress.advance(1)
        if all(file in kinds for file in period.files()):
            yield from (
                f"Period {period.period}: {f}" for f in _record_faults(folder, period, kinds)
            )
    # The labels were checked against the normal forms, so they repeat if a rhythm does.
    for label in islice(repeated_labels(folder, list(kinds)), 10):
        yield f"{label} is stored more than once."


def _table_faults(folder: Path, manifest: Manifest) -> Iterator[str]:
    for file, (_, table) in zip(manifest.tables, small_tables(manifest.periods), strict=False):
        if fault := damage(folder / file.path, file) or mismatch(folder / file.path, file):
            yield f"{file.path} {fault}."
        elif not _read(folder, file).equals(table):
            yield f"{file.path} does not agree with the manifest."


def _read(folder: Path, file: File) -> pa.Table:
    with (folder / file.path).open("rb") as stream:
        parquet = pq.ParquetFile(stream)
        # PyArrow 19 cannot read a file that has no row group.
        return parquet.read() if parquet.num_row_groups else parquet.schema_arrow.empty_table()


def _record_faults(folder: Path, period: Period, kinds: dict[File, Counter[Kind]]) -> Iterator[str]:
    """Compare the manifest's claims with the kinds that the files were found to hold."""
    for listing in period.listings:
        found: Counter[Kind] = sum((kinds[file] for file in listing.files), Counter())
        if found != {stored.kind: stored.rhythms for stored in listing.kinds}:
            yield f"the complements of {list(listing.source)} are not of the kinds recorded."
    yield from claim_faults(period)
    seeds = _read(folder, period.seeds)["onsets"].to_pylist() if period.seeds else []
    if list(map(tuple, seeds)) != [seed.onsets for seed in contents(period).seeds]:
        yield "the seeds are not the rhythms whose complements are listed."
