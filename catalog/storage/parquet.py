"""Parquet files, each named for its hash."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ...generator.files import delivering, sha256
from ..record.manifest import File, this_release
from .columns import COLUMNS

# Neighbouring rows share runs of onsets. Split into bytes, zstd sees those runs, which a
# dictionary's packed bits would hide. Labels are noise but for the start that they share.
_ENCODINGS = {"onsets.list.element": "BYTE_STREAM_SPLIT", "label": "DELTA_BYTE_ARRAY"}


@cache
def schema(table: str) -> pa.Schema:
    types = {
        "INTEGER": pa.int32(),
        "BIGINT": pa.int64(),
        "DOUBLE": pa.float64(),
        "BOOLEAN": pa.bool_(),
        "VARCHAR": pa.string(),
        "INTEGER[]": pa.list_(pa.field("element", pa.int32(), nullable=False)),
        "VARCHAR[]": pa.list_(pa.field("element", pa.string(), nullable=False)),
    }
    return pa.schema(pa.field(c.name, types[c.type], nullable=False) for c in COLUMNS[table])


def table_of(table: str, columns: Mapping[str, pa.Array]) -> pa.Table:
    """A view of each column says that its lists hold no NULL, where a cast would copy it."""
    own = [columns[field.name].view(field.type) for field in schema(table)]
    return pa.Table.from_arrays(own, schema=schema(table))


def write_parquet(
    table: str, groups: Iterable[pa.Table], stem: str, staging: Path, filtered_rows: int = 0
) -> File:
    """A file in `staging`, whose path will be `stem` and part of its hash.

    Given the most rows in a group, labels get Bloom filters, by which DuckDB skips whole groups.
    """
    paths = [c.name + ".list.element" * c.type.endswith("[]") for c in COLUMNS[table]]
    encodings = _ENCODINGS if table == "rhythms" else {}
    filters = {"label": {"ndv": filtered_rows, "fpp": 0.02}} if filtered_rows else None
    how = {
        "compression": "zstd",
        "column_encoding": encodings,
        "use_dictionary": [path for path in paths if "." not in path and path not in encodings],
        "data_page_version": "1.0",  # the later one leaves the bounds of lists uncompressed
        "write_statistics": [path for path in paths if "." not in path],
        "bloom_filter_options": filters,
        "store_schema": False,
        "write_batch_size": 1 << 14,
        "data_page_size": 1 << 17,
    }
    with delivering(staging) as aside:
        new, rows = aside / "new", 0
        # Python's own file, so that a full disk is an ordinary OSError and any name will do.
        with new.open("wb") as stream, pq.ParquetWriter(stream, schema(table), **how) as writer:
            writer.add_key_value_metadata({"written_by": this_release()})
            for group in filter(len, groups):
                writer.write_table(group, row_group_size=len(group))
                rows += len(group)
        digest = sha256(new)
        file = File(f"{stem}{digest[:16]}.parquet", rows, new.stat().st_size, digest)
        new.rename(file.staged(aside))
    return file


def read_table(path: Path) -> pa.Table:
    return pq.ParquetFile(pa.BufferReader(path.read_bytes())).read(use_threads=False)


def row_groups(path: Path, columns: list[str] | None = None) -> Iterator[pa.Table]:
    with path.open("rb") as stream:
        parquet = pq.ParquetFile(stream)
        yield from (parquet.read_row_group(i, columns) for i in range(parquet.num_row_groups))


def mismatch(path: Path, file: File) -> str | None:
    """Why a file with the right hash is still not the table that the manifest says it is."""
    if (table := file.path.partition("/")[0]) not in COLUMNS:  # a tally is checked as it is read
        return None
    try:
        with path.open("rb") as stream:
            parquet = pq.ParquetFile(stream)
            fields = list(parquet.schema_arrow)
            # Older formats had fewer columns of totals.
            if fields != list(schema(table))[: len(fields) if table == "totals" else None]:
                return f"does not have the columns of the table {table}"
            rows = parquet.metadata.num_rows
    except (pa.ArrowException, OSError):
        return "is not a Parquet file"
    return None if rows == file.rows else f"has {rows:,} rows, and the manifest says {file.rows:,}"
