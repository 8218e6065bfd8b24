"""Turn rhythms into Arrow columns, and Arrow tables into Parquet files named for their hash."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..generator.invariants import profiles, shapes
from ..generator.labels import label_bytes
from ..generator.rows import Array, Rows
from .columns import COLUMNS
from .contents import kind_number
from .files import sha256, staged, sync, temporary_in
from .manifest import File, Kind

_GROUP_BYTES = 32 << 20  # of Arrow data: a row group is the unit of memory, and of DuckDB's threads


@cache
def schema(table: str) -> pa.Schema:
    types = {
        "INTEGER": pa.int32(),
        "BIGINT": pa.int64(),
        "DOUBLE": pa.float64(),
        "BOOLEAN": pa.bool_(),
        "VARCHAR": pa.string(),
        "INTEGER[]": pa.list_(pa.field("element", pa.int32(), nullable=False)),
    }
    return pa.schema(pa.field(c.name, types[c.type], nullable=False) for c in COLUMNS[table])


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
    for rows in batches:
        found, index = profiles(rows, n)
        size = rows.shape[1]
        kinds = [Kind(size, profile.divisors) for profile in found]
        keep = np.array(list(map(wanted, kinds)))
        if not keep.any():
            continue
        if not keep.all():
            rows, index = rows.T[:, keep[index]].T, index[keep[index]]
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
            _lists(steps * size, rows.ravel()),
            _sets([profile.divisors for profile in found], index),
            _sets([profile.cyclotomic for profile in found], index),
            _column(pa.bool_(), length, np.packbits(palindromic, bitorder="little")),
            _integers(shortest),
            _integers(longest),
            _integers(np.array([kind_number(n, kind) for kind in kinds], np.int64)[index]),
        ]
        yield pa.RecordBatch.from_arrays(columns, schema=schema("rhythms"))


def write_parquet(table: str, batches: Iterable[pa.RecordBatch], stem: str, staging: Path) -> File:
    """Write a file in `staging`. Its path in the catalog will be `stem` and the start of its hash."""
    temporary, rows = temporary_in(staging), 0
    scalars = [c.name for c in COLUMNS[table] if c.type != "INTEGER[]"]
    lists = [f"{c.name}.list.element" for c in COLUMNS[table] if c.type == "INTEGER[]"]
    try:
        # Python's own file, so that a full disk is an ordinary OSError and any name will do.
        with (
            temporary.open("wb") as stream,
            pq.ParquetWriter(
                stream,
                schema(table),
                compression="zstd",
                compression_level=3,
                use_dictionary=[name for name in (*scalars, *lists) if name != "label"],
                write_statistics=scalars,
                store_schema=False,
            ) as writer,
        ):
            for group in _groups(batches):
                writer.write_table(group, row_group_size=len(group))
                rows += len(group)
        sync(temporary)
        digest = sha256(temporary)
        file = File(f"{stem}{digest[:16]}.parquet", rows, temporary.stat().st_size, digest)
        temporary.replace(staged(staging, file))
        return file
    finally:
        temporary.unlink(missing_ok=True)


def _groups(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    group, size = [], 0
    for batch in filter(len, batches):
        group.append(batch)
        size += batch.nbytes
        if size >= _GROUP_BYTES:
            yield pa.Table.from_batches(group)
            group, size = [], 0
    if group:
        yield pa.Table.from_batches(group)


def mismatch(path: Path, file: File) -> str | None:
    """Why a file with the right hash is still not the table that the manifest says it is."""
    table = file.path.partition("/")[0]
    try:
        with path.open("rb") as stream:
            parquet = pq.ParquetFile(stream)
            if not parquet.schema_arrow.equals(schema(table)):
                return f"does not have the columns of the table {table}"
            rows = parquet.metadata.num_rows
    except (pa.ArrowException, OSError):
        return "is not a Parquet file"
    return None if rows == file.rows else f"has {rows:,} rows, and the manifest says {file.rows:,}"
