"""Print rows in the layout that was asked for, or write them to a file."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click

from .latex import as_latex
from .layouts import Row, aligned, as_csv, as_json, canons_on_screen, is_batch
from .outputs import check_output, output_file
from .progress import shown

_LAYOUTS = {"table": aligned, "csv": as_csv, "json": as_json, "latex": as_latex}
_ENDINGS = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".tex": "latex", ".txt": "table"}
_CANON = {"inner_label", "outer_label", "inner_onsets", "outer_onsets"}
_GROUP_ROWS = 4096  # of Python's values
_GROUP_BYTES = 32 << 20  # of Arrow's


@dataclass(frozen=True)
class Output:
    layout: str
    path: Path | None
    as_selected: bool = False  # the user chose the columns, so a terminal leaves them be

    @classmethod
    def chosen(cls, layout: str | None, path: Path | None) -> "Output":
        if path is None:
            return cls(layout or "table", None)
        check_output(path)
        by_ending = _ENDINGS.get(path.suffix.lower())
        if layout and by_ending not in (None, "table", layout):
            raise click.UsageError(f"--format {layout} does not suit {path.name}. Drop --format.")
        if not (chosen := layout or by_ending):
            raise click.UsageError(
                f"End --output in one of {', '.join(_ENDINGS)}, or add --format."
            )
        return cls(chosen, path)

    @property
    def is_for_reading(self) -> bool:
        return self.layout == "table" and self.path is None

    def write(self, names: Sequence[str], rows: Iterable[Any]) -> None:
        """Rows, or Arrow's record batches of them, in memory that does not grow with them.

        A Parquet file gets the metadata of the first batch's schema.
        """
        rows = iter(rows)
        first = list(islice(rows, 1))  # fail, if at all, before the header
        rows = chain(first, rows)
        if self.path and self.layout == "parquet":
            batched = first and is_batch(first[0])
            with output_file(self.path) as new:
                _write_parquet(rows if batched else _batches(names, rows, new.parent), new)
        elif self.path:
            with output_file(self.path) as new, new.open("w", encoding="utf-8", newline="") as out:
                out.writelines(_LAYOUTS[self.layout](names, rows))
        else:
            canons = self.is_for_reading and not self.as_selected and _CANON.issubset(names)
            layout = canons_on_screen if canons and sys.stdout.isatty() else _LAYOUTS[self.layout]
            texts = layout(names, rows)
            opening = next(texts)
            shown.give_way()
            sys.stdout.writelines(chain([opening], texts))


def _write_parquet(batches: Iterator[Any], path: Path) -> None:
    """Small batches are gathered, since a long row group compresses better."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    group, size = [next(batches)], 0
    try:
        writer = pq.ParquetWriter(path, group[0].schema, compression="zstd")
    except pa.ArrowNotImplementedError as error:
        raise click.UsageError(f"Parquet cannot hold a column: {error}. Cast it to TEXT.") from None
    with writer:
        for batch in chain(batches, [None]):
            if batch is None or (size := size + group[-1].nbytes) >= _GROUP_BYTES:
                writer.write_table(pa.Table.from_batches(group))
                group, size = [], 0
            group.append(batch)


def _batches(names: Sequence[str], rows: Iterator[Row], folder: Path) -> Iterator[Any]:
    """At least one. Any row may be the first to show a column's type, so they are held."""
    import pyarrow as pa

    def guessed() -> Iterator[Any]:
        while (group := list(islice(rows, _GROUP_ROWS))) or not schemas:
            columns = list(zip(*group, strict=True)) or [()] * len(names)
            yield (batch := pa.record_batch(list(map(pa.array, columns)), names))
            schemas.append(batch.schema)

    schemas = list[pa.Schema]()
    first = next(batches := held(guessed(), folder))
    types = pa.unify_schemas(schemas, promote_options="permissive").types
    for i, name in enumerate(names):
        if types[i] == pa.list_(pa.null()):  # lists that are all empty show no type
            types[i] = pa.list_(pa.string() if name == "checks" else pa.int64())
    schema = pa.schema(zip(names, types, strict=True))
    return (batch.cast(schema) for batch in chain([first], batches))


def held(batches: Iterator[Any], folder: Path | None = None) -> Iterator[Any]:
    """None before all have come. They wait on the disk."""
    import pickle
    from tempfile import TemporaryFile

    with TemporaryFile(dir=folder) as waiting:
        sizes = [waiting.write(pickle.dumps(batch)) for batch in batches]
        waiting.seek(0)
        yield from (pickle.loads(waiting.read(size)) for size in sizes)
