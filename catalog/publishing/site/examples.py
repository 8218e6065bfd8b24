"""The canons that a site offers: uniform samples of a counted period, and else listed ones."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from operator import attrgetter
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from ....generator import Rhythm
from ....generator.census import draw_canons, totals_of
from ...progress import Progress
from ...record.contents import contents, kind_number, tile
from ...record.manifest import Kind, Manifest, Period
from ...record.tally import split_counts
from ...workers import start_workers
from .links import fits_a_link

EXAMPLES = 3  # for each number of voices
SEED = 1  # fixed, so that publishing again sends nothing new
_FEW_PERIODS = 8  # these take less time than starting workers

Pair = tuple[Rhythm, Rhythm]


@dataclass(frozen=True)
class Examples:
    """Different canons that have the same period and the same number of voices."""

    period: int
    voices: int
    canons: tuple[Pair, ...]
    draws: int = 0  # how many it took to sample them. It is 0 if they are from the lists

    @property
    def command(self) -> str | None:
        options = f"--voices {self.voices} --count {self.draws} --seed {SEED}"
        return f"vuza sample {self.period} {options}" if self.draws else None


def choose_examples(folder: Path, manifest: Manifest, progress: Progress) -> list[list[Examples]]:
    """For each period in turn, from the fewest voices."""
    tasks = [partial(_examples, folder, period) for period in manifest.periods]
    progress.stage("Drawing examples", len(tasks))
    # The first are done here, so that numba compiles once and not in every worker.
    found = [task() for task in tasks[:_FEW_PERIODS]]
    progress.advance(len(found))
    with start_workers(None if tasks[_FEW_PERIODS:] else 1) as workers:
        for examples in workers.map(tasks[_FEW_PERIODS:]):
            found.append(examples)
            progress.advance(1)
    return found


def _examples(folder: Path, period: Period) -> list[Examples]:
    found = _sampled(period) if period.tally else _listed(folder, period)
    return sorted((one for one in found if fits_a_link(*one.canons[0])), key=attrgetter("voices"))


def _sampled(period: Period) -> Iterator[Examples]:
    n, counts = period.period, split_counts(period)
    for one in totals_of(counts).by_size:
        if one.size > one.voices:
            break
        drawn, run = list[Pair](), draw_canons(counts, one.voices, SEED)
        while len(set(drawn)) < min(EXAMPLES, one.canon_total):
            drawn.append(next(run))
        canons = tuple(dict.fromkeys(drawn))
        yield Examples(n, one.voices, canons, len(drawn))
        if one.size < one.voices:  # the same seed draws these for that many voices
            yield Examples(n, one.size, tuple((b, a) for a, b in canons), len(drawn))


def _listed(folder: Path, period: Period) -> Iterator[Examples]:
    """As varied in their kinds as the period allows."""
    kinds, pairs = contents(period).kinds, defaultdict[int, list[tuple[Kind, Kind]]](list)
    for a, b in product(kinds, repeat=2):
        if tile(period.period, a, b) and len(pairs[b.size]) < EXAMPLES:
            pairs[b.size].append((a, b))
    rows = _first_rows(folder, period, {k for some in pairs.values() for p in some for k in p})
    for voices, some in pairs.items():
        canons = [
            (rows[a][i % len(rows[a])], rows[b][i % len(rows[b])])
            for i in range(EXAMPLES)
            for a, b in some
            if i < max(len(rows[a]), len(rows[b]))
        ]
        yield Examples(period.period, voices, tuple(canons[:EXAMPLES]))


def _first_rows(folder: Path, period: Period, kinds: set[Kind]) -> dict[Kind, list[Rhythm]]:
    """A few rhythms of each of the kinds."""
    n, found = period.period, dict[Kind, list[Rhythm]]()
    for file in [*period.listed_files(), *filter(None, [period.seeds])]:
        with (folder / file.path).open("rb") as stream:
            parquet = pq.ParquetFile(stream)
            for group in range(parquet.num_row_groups if kinds - found.keys() else 0):
                numbers = parquet.read_row_group(group, ["kind"])["kind"].to_numpy()
                for kind in kinds - found.keys():
                    if len(rows := np.flatnonzero(numbers == kind_number(n, kind))):
                        onsets = parquet.read_row_group(group, ["onsets"])["onsets"]
                        first = onsets.take(rows[:EXAMPLES]).to_pylist()
                        found[kind] = [Rhythm(n, row) for row in first]
    return found
