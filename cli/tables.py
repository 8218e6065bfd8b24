"""Print rows as an aligned table, CSV or JSON, or write them to a file."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

import click

from .waiting import end_wait

Row = Sequence[Any]
Batch = list[Row] | Any  # or one of Arrow's record batches

_ENDINGS = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".txt": "table"}
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_GROUP_ROWS = 4096
_MEASURED_ROWS = 1000
_WIDEST_PADDING = 60


@contextmanager
def output_file(path: Path) -> Iterator[Path]:
    """A path to write, which becomes `path` only if all goes well."""
    from ..catalog.internal import replacing

    check_output(path)
    with replacing(path.resolve()) as temporary:
        yield temporary


def check_output(path: Path) -> None:
    if path.name == "manifest.json" and path.is_file() and b'"vuza-catalog"' in path.read_bytes():
        raise click.UsageError(f"{path} is a catalog's manifest. Give --output another name.")
    if not path.parent.is_dir() or path.is_dir():
        raise click.UsageError(
            f"Cannot write {path}. Give --output a file in a folder that exists."
        )


@dataclass(frozen=True)
class Output:
    layout: str
    path: Path | None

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
        return self == Output("table", None)

    def write(self, names: Sequence[str], rows: Iterable[Row]) -> None:
        stream = iter(rows)
        stream = chain(list(islice(stream, 1)), stream)  # fail, if at all, before the header
        if self.path and self.layout == "parquet":
            with output_file(self.path) as path:
                _write_parquet(names, stream, path)
        elif self.layout == "table":
            self._print(_aligned(names, stream))
        else:
            self.write_batches(names, ([row] for row in stream))

    def write_batches(self, names: Sequence[str], batches: Iterable[Batch]) -> None:
        """For CSV and JSON."""
        stream = iter(batches)
        stream = chain(list(islice(stream, 1)), stream)
        self._print((_csv if self.layout == "csv" else _json)(names, stream))

    def _print(self, texts: Iterator[str | bytes]) -> None:
        if self.path is None:
            first = next(texts)
            end_wait()
            _write(sys.stdout, chain([first], texts))
            return
        from ..catalog.internal import synced_meanwhile

        with output_file(self.path) as path, path.open("w", encoding="utf-8", newline="") as file:
            _write(file, synced_meanwhile(file.fileno(), texts))


def _write_parquet(names: Sequence[str], rows: Iterator[Row], path: Path) -> None:
    """Any row may be the first to show a column's type, so the row groups wait on the disk."""
    import pickle
    from tempfile import TemporaryFile

    import pyarrow as pa
    import pyarrow.parquet as pq

    places, schemas = list(map(str, range(len(names)))), []  # names may repeat
    with TemporaryFile(dir=path.parent) as waiting, path.open("wb") as file:
        while (group := list(islice(rows, _GROUP_ROWS))) or not schemas:
            table = pa.table(list(zip(*group, strict=True)) or [()] * len(names), places)
            pickle.dump(table, waiting)
            schemas.append(table.schema)
        types = pa.unify_schemas(schemas, promote_options="permissive").types
        for i, name in enumerate(names):
            if types[i] == pa.list_(pa.null()):  # lists that are all empty show no type
                types[i] = pa.list_(pa.string() if name == "checks" else pa.int64())
        waiting.seek(0)
        schema = pa.schema(zip(names, types, strict=True))
        with pq.ParquetWriter(file, schema, compression="zstd") as writer:
            for _ in schemas:
                writer.write_table(pickle.load(waiting).rename_columns(names).cast(schema))


def _write(file: TextIO, texts: Iterator[str | bytes]) -> None:
    for text in texts:
        if isinstance(text, str):
            file.write(text)
        else:
            file.flush()
            file.buffer.write(text)


def _plain(value: Any) -> str:
    if value is None or value is True or value is False:
        return {None: "", True: "true", False: "false"}[value]
    return str(list(value) if type(value) is tuple else value)


def readable(value: Any) -> str:
    text = _plain(value)
    if type(value) in (list, tuple) and all(type(member) is int for member in value[:1]):
        return text[1:-1].replace(",", "")
    return text if text.isprintable() else repr(text)[1:-1]


def _aligned(names: Sequence[str], rows: Iterator[Row]) -> Iterator[str]:
    cells = (list(map(readable, row)) for row in chain([names], rows))
    first = list(islice(cells, _MEASURED_ROWS))
    columns = list(zip(*first, strict=True))
    widths = [min(_WIDEST_PADDING, max(map(len, column))) for column in columns]
    numeric = [
        all(re.fullmatch(r"-?[0-9][0-9.e+]*|", x) for x in c[1:]) and any(c[1:]) for c in columns
    ]
    pattern = "  ".join(
        f"{{:{'>' if n else '<'}{w}}}" for w, n in zip(widths, numeric, strict=True)
    )
    for line in chain(first[:1], [["-" * width for width in widths]], first[1:], cells):
        yield pattern.format(*line).rstrip() + "\n"


def _spreadsheet_cell(value: Any) -> str:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe leads it."""
    if type(value) is str and _FORMULA.match(value):
        return value if re.fullmatch(r"[+-]?[0-9.]+", value) else f"'{value}"
    return _plain(value)


def _texts(
    batches: Iterator[Batch], at_once: Callable[[Any], bytes | None], line: Callable[[Row], str]
) -> Iterator[str | bytes]:
    for batch in batches:
        if isinstance(batch, list):
            yield from map(line, batch)
        elif (text := at_once(batch)) is not None:
            yield text
        else:
            yield from map(
                line, zip(*(column.to_pylist() for column in batch.columns), strict=True)
            )


def _csv(names: Sequence[str], batches: Iterator[Batch]) -> Iterator[str | bytes]:
    import csv
    from types import SimpleNamespace

    # `writerow` returns what the file's `write` does.
    writer = csv.writer(SimpleNamespace(write=str), lineterminator="\n")

    def at_once(batch: Any) -> bytes | None:
        from ..queries.internal import csv_lines

        return csv_lines(batch)

    def line(row: Row) -> str:
        return str(writer.writerow(map(_spreadsheet_cell, row)))

    yield line(names)
    yield from _texts(batches, at_once, line)


def _json(names: Sequence[str], batches: Iterator[Batch]) -> Iterator[str | bytes]:
    import msgspec

    keys: list[str] = []
    for name in names:  # a join can repeat a name, and an object cannot
        spellings = chain([name], (f"{name}_{i}" for i in range(1, len(names) + 1)))
        keys.append(next(key for key in spellings if key not in keys))
    encode = msgspec.json.Encoder(enc_hook=str, decimal_format="number").encode

    def at_once(batch: Any) -> bytes | None:
        from ..queries.internal import json_lines

        return json_lines(batch, list(map(encode, keys)))

    def line(row: Row) -> str:
        return ",\n" + encode(dict(zip(keys, row, strict=True))).decode()

    texts = _texts(batches, at_once, line)
    yield "["
    yield next(texts, ",")[1:]
    yield from texts
    yield "\n]\n"
