"""Decide which lists a build makes, cut them into shards, and see that the disk can hold them.

The plan depends only on the request and the catalog, never on the workers, and an interrupted
build has committed a prefix of it. So the bytes are the same however a build is run.
"""

import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from ...generator import InputError, Rhythm
from ...generator.internal import Solved
from ..record.contents import kind_of
from ..record.manifest import Kind, Period
from ..storage.files import human_bytes
from .tasks import Shard

# A shard is big enough to be worth a task, and its file stays well under the limit of 128 MB.
_FEWEST_ONSETS, _MOST_ONSETS, _MOST_ROWS = 1 << 21, 1 << 25, 2_000_000
_SHARDS_WANTED = 64
_MOST_FILES = 150_000  # each takes 160 bytes of the manifest


@dataclass(frozen=True)
class Job:
    """One listing to make."""

    solved: Solved
    earlier: tuple[Kind, ...] = ()
    only: tuple[Kind, ...] | None = None

    @property
    def size(self) -> int:
        return self.solved.rhythm.period // self.solved.rhythm.size

    @property
    def estimated_bytes(self) -> int:
        """On the high side: docs/performance.md has the measured bytes a row."""
        return 10_000 + self.solved.count * (14 + self.size // 2)

    @property
    def files(self) -> int:
        count = self.solved.count
        rows = max(count // _SHARDS_WANTED, _FEWEST_ONSETS // self.size)
        return -(-count // min(rows, _MOST_ONSETS // self.size, _MOST_ROWS))

    def shards(self, divisible: bool) -> list[Shard]:
        """Only `auto` can start from any rank. Other methods write all the files in one task."""
        count, parts = self.solved.count, self.files
        ranges = tuple(pairwise(count * i // parts for i in range(parts + 1)))
        groups = [(one,) for one in ranges] if divisible else [ranges]
        return [Shard(self.solved, group, self.earlier, self.only) for group in groups]


def new_jobs(period: Period, wanted: Iterable[Solved]) -> Iterator[Job]:
    """The longest lists first, since they often contain the others."""
    earlier = [kind_of(Rhythm(period.period, listing.source)) for listing in period.listings]
    for solved in sorted(wanted, key=lambda solved: (-solved.count, solved.rhythm)):
        kind = kind_of(solved.rhythm)
        rivals = tuple(other for other in earlier if other.size == kind.size)
        # By Sands, a rhythm with more divisors has fewer complements.
        if not any(set(other.divisors) <= set(kind.divisors) for other in rivals):
            yield Job(solved, rivals)
            earlier.append(kind)


def repair_job(period: Period, solved: Solved) -> Job:
    """Make one of the period's listings again."""
    listing = next(one for one in period.listings if one.source == solved.rhythm.onsets)
    return Job(solved, only=tuple(stored.kind for stored in listing.kinds))


def human_count(count: int) -> str:
    """
    >>> human_count(9035712), human_count(10**35)
    ('9,035,712', '1.0e+35')
    """
    return f"{count:,}" if count < 10**15 else f"{Decimal(count):.1e}"


def estimate(jobs: list[Job], partial: Path) -> str:
    """What the jobs will write, in words. If it cannot be stored, they are refused."""
    rows = sum(job.solved.count for job in jobs)
    size = sum(job.estimated_bytes for job in jobs)
    done = sum(path.stat().st_size for path in partial.glob("*/*.parquet"))
    free = shutil.disk_usage(partial).free
    words = f"{human_count(rows)} complements, about {human_bytes(size)}"
    if size - done > free:
        raise InputError(
            f"This build would list {words}, but the disk has {human_bytes(free)} free. "
            "Lower --max-rows, or put --catalog on a larger disk."
        )
    if sum(job.files for job in jobs) > _MOST_FILES:
        raise InputError(
            f"This build would list {words}, in more than the {_MOST_FILES:,} files that a "
            "manifest can name. Lower --max-rows."
        )
    return words
