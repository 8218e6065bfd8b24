"""A Parquet file as a table, whose rows are numbered from 1."""

from ...rhythms.errors import InputError
from .columns import Table
from .json_text import cell_text


def parquet_table(data: bytes, limit: int) -> Table:
    """`limit` is on its size as text, which compression can hide."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    rows: list[tuple[int, list[str]]] = []
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        # As text a value takes two characters at least, so most that are too long stop here.
        least = sum(max(2 * c.num_values, c.total_uncompressed_size // 8) for c in chunks)
        _check_size(least, limit)
        size = 0
        for batch in file.iter_batches(256, use_threads=False):
            columns = [list(map(cell_text, column.to_pylist())) for column in batch.columns]
            _check_size(size := size + sum(sum(map(len, column)) for column in columns), limit)
            rows += enumerate(map(list, zip(*columns, strict=True)), len(rows) + 1)
        return Table(1, tuple(file.schema_arrow.names), rows)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError):
        raise InputError("The Parquet file is damaged or cut short. Export it again.") from None


def _check_size(characters: int, limit: int) -> None:
    if characters > limit:
        raise InputError(
            f"As text, the Parquet file is past the limit of {limit >> 20} MB. "
            "Export fewer rows at a time."
        )
