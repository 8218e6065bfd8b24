"""`verify --deep`: prove the counts and the completeness again, on another solver."""

from collections.abc import Callable, Iterator
from functools import partial

from ...generator import Rhythm, count_complements
from ...generator.internal import Split, new_witnesses
from ..record.contents import contents, kind_of
from ..record.manifest import Count, Origin, Period, SolvedSplit


def _other_solver(origin: Origin) -> str:
    return "maplesat" if origin.solver.startswith("cadical") else "cadical195"


def _split_faults(n: int, solved: SolvedSplit) -> list[str]:
    known = [(Rhythm(n, a.onsets), Rhythm(n, b.onsets)) for a, b in solved.witnesses]
    for a, b in new_witnesses(Split(n, solved.inner), _other_solver(solved.origin), known):
        return [
            f"Period {n} is not complete: no stored witness accounts for the canon "
            f"{list(a.onsets)}, {list(b.onsets)}."
        ]
    return []


def _count_faults(rhythm: Rhythm, count: Count) -> list[str]:
    if count_complements(rhythm, solver=_other_solver(count.origin)) == count.value:
        return []
    return [
        f"Period {rhythm.period}: {rhythm.label} does not have {count.complements} complements."
    ]


def proof_tasks(period: Period) -> Iterator[Callable[[], list[str]]]:
    """Each gives the faults that it finds.

    With its witnesses' clauses a split must be unsatisfiable. And each voice must have as many
    complements as recorded, which the plain checks have compared with the rows.
    """
    n, held = period.period, contents(period)
    for solved in period.census or ():
        yield partial(_split_faults, n, solved)
    claims = [(source.rhythm, source.count) for source in (*held.constructions, *held.voices)]
    claims += ((Rhythm(n, listing.source), listing.count) for listing in period.listings)
    by_kind = {(kind_of(rhythm), count.complements): (rhythm, count) for rhythm, count in claims}
    for rhythm, count in by_kind.values():
        yield partial(_count_faults, rhythm, count)
