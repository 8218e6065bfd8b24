"""Turn normal forms into the columns of the table `rhythms`, with no step a row."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pyarrow as pa

from ...generator.internal import Array, Rows, batch_rows, label_bytes, profiles, shapes, sort_keys
from ..record.contents import kind_number
from ..record.manifest import Kind
from .parquet import schema

_GROUP_ONSETS = 1 << 22  # a row group is the unit of memory here, and of work in DuckDB


def _column(kind: pa.DataType, length: int, *buffers: Array) -> pa.Array:
    """Wrap NumPy's memory as it is. `pa.array` would first import pandas, if it can."""
    wrapped = [pa.py_buffer(np.ascontiguousarray(buffer)) for buffer in buffers]
    return pa.Array.from_buffers(kind, length, [None, *wrapped])


def _integers(values: Array) -> pa.Array:
    return _column(pa.from_numpy_dtype(values.dtype), len(values), values)


def _lists(offsets: Array, values: Array) -> pa.Array:
    kind = schema("rhythms").field("onsets").type
    return pa.ListArray.from_arrays(_integers(offsets), _integers(values), type=kind)


def _sets(sets: list[tuple[int, ...]], index: Array) -> pa.Array:
    """The column whose row i is sets[index[i]]. No set holds 0, which pads them."""
    width = max(map(len, sets))
    padded = np.array([(*members, *[0] * (width - len(members))) for members in sets], np.int32)
    offsets = np.zeros(len(index) + 1, np.int32)
    np.cumsum(np.count_nonzero(padded, axis=1)[index], out=offsets[1:])
    cells = np.take(padded, index, axis=0).ravel()
    return _lists(offsets, cells if len(cells) == offsets[-1] else cells[cells != 0])


def rhythm_batches(
    n: int, batches: Iterable[Rows], wanted: Callable[[Kind], bool], counts: Counter[Kind]
) -> Iterator[pa.RecordBatch]:
    """The normal forms of the wanted kinds with their invariants. `counts` tallies them."""
    for by_row in batches:
        rows = np.asfortranarray(by_row)  # the kernels sweep down the columns
        found, index = profiles(rows, n)
        size = rows.shape[1]
        kinds = [Kind(size, profile.divisors) for profile in found]
        keep = np.array(list(map(wanted, kinds)))
        if not keep.any():
            continue
        if not keep.all():
            by_row, index = by_row[keep[index]], index[keep[index]]
            rows = np.asfortranarray(by_row)
        for i, rhythms in enumerate(np.bincount(index).tolist()):
            if rhythms:
                counts[kinds[i]] += rhythms
        length = len(rows)
        steps = np.arange(length + 1, dtype=np.int32)
        labels = label_bytes(rows, n)
        palindromic, shortest, longest = shapes(rows, n)
        columns = [
            _integers(np.full(length, n, np.int32)),
            _column(pa.string(), length, steps * labels.shape[1], labels),
            _integers(np.full(length, size, np.int32)),
            _lists(steps * size, by_row.ravel()),
            _sets([profile.divisors for profile in found], index),
            _sets([profile.cyclotomic for profile in found], index),
            _column(pa.bool_(), length, np.packbits(palindromic, bitorder="little")),
            _integers(shortest),
            _integers(longest),
            _integers(np.array([kind_number(n, kind) for kind in kinds], np.int64)[index]),
        ]
        yield pa.RecordBatch.from_arrays(columns, schema=schema("rhythms"))


def rhythm_groups(
    n: int, batches: Iterable[Rows], wanted: Callable[[Kind], bool], counts: Counter[Kind]
) -> Iterator[pa.Table]:
    """As `rhythm_batches`, in row groups. Each is sorted, so that it compresses better."""
    stream = iter(batches)
    for first in stream:
        group = [first]
        room = _GROUP_ONSETS - first.size
        while room > 0 and (more := next(stream, None)) is not None:
            group.append(more)
            room -= more.size
        rows = np.empty((sum(map(len, group)), first.shape[1]), np.int32)
        np.concatenate(group, out=rows)
        order, step = np.argsort(sort_keys(rows)), batch_rows(rows.shape[1])
        parts = (rows.take(order[i : i + step], axis=0) for i in range(0, len(rows), step))
        yield pa.Table.from_batches(rhythm_batches(n, parts, wanted, counts), schema("rhythms"))
