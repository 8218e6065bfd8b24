"""Print rows as an aligned table, CSV or JSON, or write them to a file."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

import click

Row = Sequence[Any]

_ENDINGS = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".txt": "table"}
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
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
        writers = {"table": _aligned, "csv": _csv, "json": _json}
        stream = iter(rows)
        stream = chain(list(islice(stream, 1)), stream)  # fail, if at all, before the header
        if self.path is None:
            writers[self.layout](sys.stdout, names, stream)
        elif self.layout == "parquet":
            import pyarrow as pa
            import pyarrow.parquet as pq

            columns = list(zip(*stream, strict=True)) or [() for _ in names]
            with output_file(self.path) as path, path.open("wb") as binary:
                pq.write_table(pa.table(columns, list(names)), binary, compression="zstd")
        else:
            with (
                output_file(self.path) as path,
                path.open("w", encoding="utf-8", newline="") as file,
            ):
                writers[self.layout](file, names, stream)


def _plain(value: Any) -> str:
    if value is None or value is True or value is False:
        return {None: "", True: "true", False: "false"}[value]
    return str(list(value) if type(value) is tuple else value)


def readable(value: Any) -> str:
    text = _plain(value)
    if type(value) in (list, tuple) and all(type(member) is int for member in value[:1]):
        return text[1:-1].replace(",", "")
    return text if text.isprintable() else repr(text)[1:-1]


def _aligned(file: TextIO, names: Sequence[str], rows: Iterator[Row]) -> None:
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
        file.write(pattern.format(*line).rstrip() + "\n")


def _spreadsheet_cell(value: Any) -> str:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe leads it."""
    if type(value) is str and _FORMULA.match(value):
        return value if re.fullmatch(r"[+-]?[0-9.]+", value) else f"'{value}"
    return _plain(value)


def _csv(file: TextIO, names: Sequence[str], rows: Iterator[Row]) -> None:
    import csv

    writer = csv.writer(file, lineterminator="\n")
    writer.writerows(map(_spreadsheet_cell, row) for row in chain([names], rows))


def _json(file: TextIO, names: Sequence[str], rows: Iterator[Row]) -> None:
    import msgspec

    keys: list[str] = []
    for name in names:  # a join can repeat a name, and an object cannot
        spellings = chain([name], (f"{name}_{i}" for i in range(1, len(names) + 1)))
        keys.append(next(key for key in spellings if key not in keys))
    encode = msgspec.json.Encoder(enc_hook=str, decimal_format="number").encode
    file.write("[")
    for i, row in enumerate(rows):
        file.write((",\n" if i else "\n") + encode(dict(zip(keys, row, strict=True))).decode())
    file.write("\n]\n")
