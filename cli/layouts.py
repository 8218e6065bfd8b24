"""Rows as the text of an aligned table, of CSV or of JSON. A batch may stand for many rows."""

import re
import shutil
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

Row = Sequence[Any]
Texts = Iterator[str]

MEASURED_ROWS = 1000
_WIDEST_PADDING = 60
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")


def _plain(value: Any) -> str:
    if value is None or value is True or value is False:
        return {None: "", True: "true", False: "false"}[value]
    return str(list(value) if type(value) is tuple else value)


def readable(value: Any) -> str:
    text = _plain(value)
    if type(value) in (list, tuple) and all(type(member) is int for member in value[:1]):
        return text[1:-1].replace(",", "")
    return text if text.isprintable() else repr(text)[1:-1]


def are_numbers(cells: Sequence[str]) -> bool:
    return any(cells) and all(re.fullmatch(r"-?[0-9][0-9.e+]*|", cell) for cell in cells)


def is_batch(row: object) -> bool:
    """Whether it is one of Arrow's record batches."""
    return hasattr(row, "schema")


def one_by_one(rows: Iterable[Any]) -> Iterator[Row]:
    for row in rows:
        if not is_batch(row):
            yield row
            continue
        for start in range(0, len(row), MEASURED_ROWS):  # Python's values take far more room
            columns = row.slice(start, MEASURED_ROWS).columns
            yield from zip(*(column.to_pylist() for column in columns), strict=True)


def aligned(names: Sequence[str], rows: Iterator[Row]) -> Texts:
    """The first rows set the widths, so that the rest can stream, which table libraries cannot."""
    cells = (list(map(readable, row)) for row in chain([names], one_by_one(rows)))
    first = list(islice(cells, MEASURED_ROWS))
    columns = list(zip(*first, strict=True))
    widths = [min(_WIDEST_PADDING, max(map(len, column))) for column in columns]
    sides = (">" if are_numbers(column[1:]) else "<" for column in columns)
    pattern = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
    for line in chain(first[:1], [["-" * width for width in widths]], first[1:], cells):
        yield pattern.format(*line).rstrip() + "\n"


def canons_on_screen(names: Sequence[str], rows: Iterator[Row]) -> Texts:
    """The rhythms come before their labels. If a row is too wide, each value gets a line."""
    order = sorted(range(len(names)), key=lambda i: names[i].endswith(("_label", "_code")))
    names, rows = [names[i] for i in order], ([row[i] for i in order] for row in one_by_one(rows))
    first, width = list(islice(rows, MEASURED_ROWS)), shutil.get_terminal_size().columns
    if not first or all(len(line) - 1 <= width for line in aligned(names, iter(first))):
        yield from aligned(names, chain(first, rows))
        return
    margin = max(map(len, names)) + 2
    for number, row in enumerate(chain(first, rows)):
        yield "\n" * (number > 0)
        for name, value in zip(names, map(readable, row), strict=True):
            # A code is left whole, so that it can be copied.
            lines = textwrap.wrap(value, max(1, width - margin), break_long_words=False)
            yield name.ljust(margin) + f"\n{' ' * margin}".join(lines) + "\n"


def _spreadsheet_cell(value: Any) -> str:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe leads it."""
    if type(value) is str and _FORMULA.match(value):
        return value if re.fullmatch(r"[+-]?[0-9.]+", value) else f"'{value}"
    return _plain(value)


def as_csv(names: Sequence[str], rows: Iterator[Row]) -> Texts:
    import csv
    from types import SimpleNamespace

    write = csv.writer(SimpleNamespace(write=str), lineterminator="\n").writerow

    def line(row: Row) -> Any:
        return write(map(_spreadsheet_cell, row))  # it returns what the file's `write` does

    return chain([line(names)], _lines(rows, line, None))


def as_json(names: Sequence[str], rows: Iterator[Row]) -> Texts:
    import msgspec

    encoder = msgspec.json.Encoder(enc_hook=str, decimal_format="number")

    def line(row: Row) -> str:
        return ",\n" + encoder.encode(dict(zip(names, row, strict=True))).decode()

    lines = _lines(rows, line, [encoder.encode(name).decode() for name in names])
    yield "[" + next(lines, "").removeprefix(",")
    yield from chain(lines, ["\n]\n"])


def _lines(rows: Iterator[Any], line: Callable[[Row], str], keys: list[str] | None) -> Texts:
    for row in rows:
        if not is_batch(row):
            yield line(row)
        elif len(row):
            from .batch_text import batch_text

            yield batch_text(row, keys) or "".join(map(line, one_by_one([row])))
