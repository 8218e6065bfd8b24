"""The files whose addresses are the same in every release: the small tables, and the views."""

from collections.abc import Iterator
from functools import partial
from io import BytesIO
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet as pq

from ..record.manifest import TABLES, Manifest
from ..storage.sql import read_parquet
from ..storage.views import views_sql

TABLE_FOLDER, VIEWS = "tables", "views.sql"
STABLE_PATHS = frozenset(
    [VIEWS, *(f"{TABLE_FOLDER}/{name}.{end}" for name in TABLES for end in ("parquet", "csv"))]
)


def stable_files(folder: Path, manifest: Manifest) -> Iterator[tuple[str, bytes]]:
    for name, file in zip(TABLES, manifest.tables, strict=False):
        data = (folder / file.path).read_bytes()
        yield f"{TABLE_FOLDER}/{name}.parquet", data
        yield f"{TABLE_FOLDER}/{name}.csv", _csv(pq.ParquetFile(BytesIO(data)))
    views = views_sql(manifest, partial(read_parquet, Path()))
    yield VIEWS, f"-- Run this in the release's folder: duckdb -init {VIEWS}\n{views}".encode()


def _csv(parquet: pq.ParquetFile) -> bytes:
    # PyArrow 19 cannot read a file that has no row group.
    table = parquet.read() if parquet.num_row_groups else parquet.schema_arrow.empty_table()
    cells = [_bracketed(c) if pa.types.is_list(c.type) else c for c in table.columns]
    pyarrow.csv.write_csv(pa.table(cells, table.column_names), text := BytesIO())
    return text.getvalue()


def _bracketed(lists: pa.ChunkedArray) -> pa.ChunkedArray:
    """As in `[0,1,4]`, which DuckDB casts back to a list."""
    members = pc.binary_join(lists.cast(pa.list_(pa.string())), ",")
    return pc.binary_join_element_wise("[", members, "]", "")
