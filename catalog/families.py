"""Find a period's families: in a catalog if one has them, and else by counting."""

from ..generator.census import SplitCount, check_vuza_period
from .progress import Progress
from .record.contents import contents
from .record.evidence import evidence_notes
from .record.manifest import CatalogError, Period
from .record.tally import split_counts
from .storage.folder import Location, Opened, folders_to_search, read_manifest, whole_period


def find_families(n: int, catalog: Location, progress: Progress) -> list[SplitCount]:
    """`progress` is told if they rest on the fibre lemma alone, or if T2 is not proved."""
    if period := _counted(n := check_vuza_period(n), catalog):
        for note in evidence_notes([contents(period).totals]):
            progress.note(note)
        return split_counts(period)
    from .building.counting import count_period

    progress.note(f"No catalog has the families of {n}. `vuza build {n} --complete` stores them.")
    return count_period(n, progress)


def find_checks(n: int, catalog: Location) -> tuple[str, ...]:
    """Of the families that `find_families` gives."""
    period = _counted(check_vuza_period(n), catalog)
    return totals.checks if period and (totals := contents(period).totals) else ()


def _counted(n: int, catalog: Location) -> Period | None:
    for folder in folders_to_search(catalog):
        manifest = read_manifest(folder)
        for period in manifest.periods:
            if period.period == n and (period.tally or period.abstract):
                try:
                    return whole_period(folder, manifest, period)
                except (CatalogError, FileNotFoundError):
                    if not Opened(folder, manifest).outdated():
                        raise
                    return _counted(n, catalog)
    return None
