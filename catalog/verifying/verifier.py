"""Verify a catalog: its hashes, every row, and that the counts agree."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from ...generator import InputError
from ...generator.workers.progress import Progress
from ...generator.workers.running import Workers, start_workers
from ..building.builder import DEFAULT_BUDGET, check_budget
from ..record.manifest import File, Work
from ..record.period import Period
from ..record.settling import kinds_by_listing, singles
from ..storage.folder import Location, Opened, as_stored, folder_to_read, in_this_format
from ..storage.parquet import mismatch, read_table
from ..storage.tables import by_period
from .count_checks import listed_class_faults, period_faults
from .file_checks import Found, check_file, repeated_labels


@dataclass(frozen=True)
class Verification:
    """What was checked, and what is wrong with it. Only a deep run agrees or gives up."""

    files: int
    rhythms: int
    complete_periods: tuple[int, ...]  # those that are listed
    faults: tuple[str, ...]
    families: int = 0
    unchecked: tuple[str, ...] = ()  # families that there was no time to count without the counter
    kinds: int = 0
    totals_only: tuple[int, ...] = ()  # periods that have totals, and no families to check them by
    with_classes: tuple[int, ...] = ()  # only those that are listed have rows to check them by
    # For each count that was made again: the periods that agreed, and those past the budget.
    agreed: dict[Work, tuple[int, ...]] = field(default_factory=dict)
    given_up: dict[Work, tuple[int, ...]] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.ok


def verify(
    catalog: Location = None,
    *,
    deep: bool = False,
    budget: float = DEFAULT_BUDGET,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Check every file and row. `deep` also searches and counts again.

    Then the plain search, the counts of kinds and classes, and the counter where there are no
    families, give a period up once a split of it takes more nodes than `budget`.
    """
    nodes = check_budget(budget, "--budget")
    if not deep and nodes != DEFAULT_BUDGET:
        raise InputError("--budget needs --deep. Add it.")
    folder = folder_to_read(catalog)
    return verify_catalog(folder, progress or Progress(), jobs, nodes if deep else None)[1]


def verify_catalog(
    folder: Path, progress: Progress, jobs: int | None = None, budget: int | None = None
) -> tuple[Opened, Verification]:
    """The catalog that was verified, and the outcome. Only a deep run has a budget."""
    while True:
        stored = as_stored(folder)
        try:
            # Without its tables a catalog says nothing. If it has them, the workers hash the lists.
            if _damage(stored, [file for file in stored.files() if not file.is_list]):
                opened, result = stored, Verification(0, 0, (), _damage(stored, stored.files()))
            else:
                with start_workers(jobs, progress) as workers:
                    result = _outcome(opened := in_this_format(stored), budget, workers)
            if result or not stored.outdated():
                return opened, result if result else replace(result, complete_periods=())
        except OSError:
            if not stored.outdated():  # else a build has replaced the file
                raise


def _damage(opened: Opened, files: list[File]) -> tuple[str, ...]:
    faults = ((f, f.damage(opened.path(f)) or mismatch(opened.path(f), f)) for f in files)
    return tuple(f"{file.path} {fault}." for file, fault in faults if fault)


def _outcome(opened: Opened, budget: int | None, workers: Workers) -> Verification:
    periods = list(map(opened.period, opened.periods))
    rows = Counter({name: file.rows for name, file in opened.tables.items()})
    result = Verification(
        files=len(opened.files()),
        rhythms=sum(file.rows for x in opened.manifest.listings for file in x.files),
        complete_periods=tuple(one.period for one in periods if one.complete),
        faults=tuple(_faults(opened, periods, workers)),
        families=rows["families"],
        kinds=rows["kind_totals"],
        totals_only=tuple(one.period for one in periods if one.ways and not one.has("families")),
        with_classes=tuple(one.period for one in periods if one.has("class_totals")),
    )
    if budget is None or not result:
        return result
    from .recounts import recounted  # which loads the counter

    return replace(result, **recounted([p.in_memory() for p in periods], budget, workers))


def _faults(opened: Opened, periods: list[Period], workers: Workers) -> Iterator[str]:
    for name, file in opened.tables.items():
        if strays := by_period(opened.path(file)).keys() - set(opened.periods):
            yield f"The table {name} has period {min(strays)}, and the manifest does not."
    files = [(listing, file) for listing in opened.manifest.listings for file in listing.files]
    classed = {one.period for one in periods if one.complete and one.has("class_totals")}
    workers.progress.stage("Checking rows", sum(file.rows for _, file in files))
    tasks = (partial(check_file, opened.path(f), f, x, x.period in classed) for x, f in files)
    found: dict[File, Found] = {}
    for (_, file), (faults, held) in zip(files, workers.map(tasks), strict=True):
        yield from faults
        found |= {} if faults else {file: held}
        workers.progress.advance(file.rows)
    records = [partial(period_faults, period) for period in periods]
    answers = workers.stage("Checking families, kinds and counts", records)
    for period, faults in zip(periods, answers, strict=True):
        faults = faults or list(_held_faults(opened, period, found, period.period in classed))
        yield from (f"Period {period.period}: {fault}" for fault in faults)
    # The labels were checked against the normal forms, so they repeat if a rhythm does.
    repeated = repeated_labels(list(map(opened.path, found))) if found else ()
    yield from (f"{label} is stored more than once." for label in repeated)


def _held_faults(
    opened: Opened, period: Period, found: dict[File, Found], classes: bool
) -> Iterator[str]:
    """Compare the tables with what the files of rhythms hold, if all of those are sound."""
    if not period.listings or any(f not in found for x in period.listings for f in x.files):
        return
    held = {x: sum((found[file] for file in x.files), Found()) for x in period.listings}
    for listing, kinds in kinds_by_listing(period).items():
        if held[listing].rhythms != kinds:
            yield f"the complements of {list(listing.rhythm or ())} are not of the kinds recorded."
    paths = [opened.path(file) for x in period.listings if not x.rhythm for file in x.files]
    stored = [label for path in paths for label in read_table(path)["label"].to_pylist()]
    if sorted(stored) != sorted(row["label"] for row in singles(period)):
        yield "the singles are not the rhythms whose complements are listed."
    if classes:
        yield from listed_class_faults(period, sum(held.values(), Found()))
