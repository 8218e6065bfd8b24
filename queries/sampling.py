"""Draw canons from all that exist, listed or not. A catalog only checks their totals."""

import json
from collections.abc import Callable, Generator
from functools import cache
from operator import index
from typing import Any

import pyarrow as pa

from ..catalog.building.confirming import Stored
from ..catalog.record.manifest import this_release
from ..catalog.storage.folder import Location, folders_to_search
from ..generator import InputError, Rhythm
from ..generator.census.totals import Totals, totals_of
from ..generator.drawing.canons import draw_batches, pairings
from ..generator.drawing.columns import ROLES, Columns
from ..generator.drawing.families import check_voices, work_out
from ..generator.evidence import Evidence, accounts
from ..generator.methods.deadline import Deadline
from ..generator.notation.voice import Notation
from ..generator.rhythms.construction import check_vuza_period
from ..generator.workers.progress import Progress
from ..generator.workers.running import start_workers

MAX_CANONS = 100_000_000
_FEW = 4000  # so many are drawn before workers could start


def sample_canons(
    period: int,
    count: int = 1,
    *,
    voices: int | None = None,
    seed: int = 0,
    timeout: float | None = None,
    catalog: Location = None,
    progress: Progress | None = None,
) -> list[tuple[Rhythm, Rhythm]]:
    """The inner and outer voices of Vuza canons, each drawn uniformly and independently.

    A seed's first canons are the same for any count. The catalog only checks the period's totals.
    If time runs out, this raises `IncompleteError`: the draws made by then favour quick ones.

    >>> [(inner.size, outer.size) for inner, outer in sample_canons(900, 2, voices=50)]
    [(18, 50), (18, 50)]
    """
    how: Any = {"timeout": timeout, "catalog": catalog, "progress": progress}
    batches = sample_canon_batches(period, count, voices=voices, seed=seed, jobs=1, **how)
    both = ([batch[f"{role}_onsets"].to_pylist() for role in ROLES] for batch in batches)
    rows = (row for inner, outer in both for row in zip(inner, outer, strict=True))
    return [(Rhythm(period, a), Rhythm(period, b)) for a, b in rows]


def sample_canon_batches(
    period: int,
    count: int = 1,
    *,
    voices: int | None = None,
    seed: int = 0,
    codes: bool = False,
    notation: Notation | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    catalog: Location = None,
    progress: Progress | None = None,
) -> Generator[pa.RecordBatch, None, None]:
    """The canons of `sample_canons` as they are drawn, on all cores, and far more quickly.

    The batches have the columns of the view `canons`, and with `codes` each voice's code. There is
    always one, and its schema's metadata has the seed, the request and the release.

    >>> sum(map(len, sample_canon_batches(360, 1000)))
    1000
    """
    n, count, seed = check_vuza_period(period), index(count), index(seed)
    check_voices(n, voices := None if voices is None else index(voices))
    if not 0 <= count <= MAX_CANONS:
        raise InputError(f"--count must be between 0 and {MAX_CANONS:,}, not {count}.")
    deadline, progress = Deadline(timeout, "before the draw was complete"), progress or Progress()
    vouch, columns = vouching(catalog), Columns(codes, notation)
    counts = work_out(n, jobs, progress, deadline, voices)
    for note in accounts({n: vouch(totals_of(counts), voices)}):
        progress.note(note)
    request = json.dumps({"period": n, "voices": voices, "count": count})
    record = {"seed": str(seed), "request": request, "release": this_release()}
    jobs = 1 if jobs is None and count <= _FEW else jobs
    with start_workers(jobs, progress, deadline) as workers:
        progress.stage(f"Drawing {count:,} canons", count)
        batches = draw_batches(pairings(counts, voices), count, seed, columns, workers)
        for batch in batches if count else [pa.RecordBatch.from_pylist([], columns.schema)]:
            progress.advance(len(batch))
            yield batch.replace_schema_metadata(record)


def vouching(catalog: Location) -> Callable[[Totals, int | None], Evidence]:
    """From the totals of some families, and any number of voices: why they hold every such canon.

    By Sands they hold only canons. So any way that gave a catalog equal totals vouches for them.
    The catalogs are read on first use, and once.
    """
    folders, stored = folders_to_search(catalog), cache(Stored)

    def vouch(totals: Totals, voices: int | None = None) -> Evidence:
        def is_counted(size: int) -> bool:
            return voices in (None, size, totals.period // size)

        for folder in folders:
            totals = stored(folder).joined(totals, is_counted)
        return totals.evidence

    return vouch
