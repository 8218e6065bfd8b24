"""Print rows as an aligned table, CSV or JSON, or write them to a file. All of them stream."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

import click

Row = Sequence[Any]

_ENDINGS = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".txt": "table"}
_MEASURED_ROWS = 1000
_WIDEST_PADDING = 60


@contextmanager
def output_file(path: Path) -> Iterator[Path]:
    """A path to write, which becomes `path` only if all goes well."""
    from ..catalog.files import replacing

    check_output(path)
    with replacing(path.resolve()) as temporary:
        yield temporary


def check_output(path: Path) -> None:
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

            columns = list(zip(*stream, strict=True)) or [() for _ in names]
            self.write_arrow(pa.table(list(map(pa.array, columns)), list(names)).to_reader())
        else:
            with (
                output_file(self.path) as path,
                path.open("w", encoding="utf-8", newline="") as file,
            ):
                writers[self.layout](file, names, stream)

    def write_arrow(self, reader: Any) -> None:
        import pyarrow.parquet as pq

        assert self.path is not None
        with (
            output_file(self.path) as path,
            path.open("wb") as file,
            pq.ParquetWriter(file, reader.schema, compression="zstd") as writer,
        ):
            for batch in reader:
                writer.write_batch(batch)


def _plain(value: Any, listed: Callable[[Any], str]) -> str:
    if isinstance(value, list | tuple):
        return listed(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)


def readable(value: Any) -> str:
    def listed(members: Any) -> str:
        flat = not members or isinstance(members[0], int)
        return " ".join(map(str, members)) if flat else str(list(members))

    text = _plain(value, listed)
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
    if isinstance(value, str) and re.match(r"\s*[=+@-]|[\t\r]", value):
        return value if re.fullmatch(r"[+-]?[0-9.]+", value) else f"'{value}"
    return _plain(value, lambda members: str(list(members)))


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
