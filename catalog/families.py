"""Find a period's families: in a catalog if one has them, and else by counting."""

from ..generator.census import SplitCount, check_vuza_period
from ..generator.methods import DEFAULT_SOLVER
from .building.counting import count_periods, note_unproved
from .progress import Progress
from .record.tally import split_counts
from .storage.folder import Location, folders_to_search, read_manifest


def find_families(n: int, catalog: Location, progress: Progress) -> list[SplitCount]:
    n = check_vuza_period(n)
    for folder in folders_to_search(catalog):
        for period in read_manifest(folder).periods:
            if period.period == n and period.tally:
                note_unproved([n], progress)
                return split_counts(period)
    progress.note(f"No catalog has the families of {n}. `vuza build {n} --complete` stores them.")
    (counts,) = count_periods([n], DEFAULT_SOLVER, None, None, progress)
    return counts
