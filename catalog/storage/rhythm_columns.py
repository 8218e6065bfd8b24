"""Turn a list of normal forms into a file of the table `rhythms`, with no step a row."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa

from ...generator.rhythms.arrow import integers, lists, sets, texts, truths
from ...generator.rhythms.batches import LONG_ONSETS, Described, described
from ...generator.rhythms.labels import spelt
from ...generator.rhythms.rows import Array, Rows
from ..record.manifest import File, Kind, kind_number
from .parquet import table_of, write_parquet

_GROUP_ONSETS = 1 << 20  # in a row group: few enough to stay in the processor's cache
_FILTERED_ROWS = 1_000_000  # a shorter list is searched for a label at once, with no filters


@dataclass
class ListWriter:
    """Writes the wanted kinds of a list of `length` rows, and tallies them."""

    period: int
    size: int
    length: int
    wanted: Callable[[Kind], bool]
    counts: Counter[Kind] = field(default_factory=Counter)

    def write(self, batches: Iterable[Rows], staging: Path) -> File:
        kept = filter(None, map(self._kept, _sorted_groups(batches, self.period)))
        stem = f"rhythms/{self.period}/{self.size}-"
        filtered = max(1, _GROUP_ONSETS // self.size) if self.length > _FILTERED_ROWS else 0
        return write_parquet("rhythms", map(self._table, kept), stem, staging, filtered)

    def _kept(self, rows: Array) -> Described | None:
        group = described(rows, self.period, self.length * self.size > LONG_ONSETS)
        kinds = [Kind(self.size, profile.divisors) for profile in group.profiles]
        keep = np.array(list(map(self.wanted, kinds)))
        for kind, kept, rhythms in zip(kinds, keep, np.bincount(group.profile), strict=True):
            if kept:
                self.counts[kind] += int(rhythms)
        return group if keep.all() else group.only(keep[group.profile]) if keep.any() else None

    def _table(self, group: Described) -> pa.Table:
        n, size, index, rows = self.period, self.size, group.profile, len(group.profile)
        kinds = [kind_number(n, Kind(size, profile.divisors)) for profile in group.profiles]
        columns = {
            "period": integers(np.full(rows, n, np.int32)),
            "label": texts(spelt(group.digests, n, size)),
            "size": integers(np.full(rows, size, np.int32)),
            "onsets": lists(group.onsets),
            "divisors": sets([profile.divisors for profile in group.profiles], index),
            "cyclotomic": sets([profile.cyclotomic for profile in group.profiles], index),
            "palindromic": truths(group.palindromic),
            "shortest": integers(group.onsets[:, 1]),  # a normal form opens with it
            "longest": integers(group.longest),
            "kind": integers(np.take(kinds, index), np.int64),
        }
        return table_of("rhythms", columns)


def _sorted_groups(batches: Iterable[Rows], n: int) -> Iterator[Array]:
    stream = iter(batches)
    for first in stream:
        group, room = [first], _GROUP_ONSETS - first.size
        while room > 0 and (more := next(stream, None)) is not None:
            group.append(more)
            room -= more.size
        rows = np.empty((sum(map(len, group)), first.shape[1]), np.uint16)
        np.concatenate(group, out=rows, casting="unsafe")
        yield rows.take(_order(rows, n), axis=0)


def _order(rows: Array, n: int) -> Array:
    """By their first onsets, which is enough to make rows compress well. Ties keep their order.

    NumPy sorts numbers far faster than it finds an order, so each key ends in its row's place.
    """
    bits, place_bits = n.bit_length(), len(rows).bit_length()
    keys = np.zeros(len(rows), np.int64)
    for onsets in rows[:, 1 : 1 + (63 - place_bits) // bits].T:
        keys = keys << bits | onsets
    return np.sort(keys << place_bits | np.arange(len(rows))) & (1 << place_bits) - 1
