"""JSON and JSON Lines: objects become the rows of a table."""

import json
import re
from collections.abc import Iterator
from itertools import chain, groupby
from typing import Any

from ..reader import Entry, Reader
from .cells import looks_like_rhythm
from .columns import Table
from .lines import Line
from .rows import table_entries

STARTS_JSON = re.compile(r'(?:\[\s*){0,3}\{\s*"')
_GAP = re.compile(r"[\s,]*")
_MAX_DEPTH = 8

Members = tuple[tuple[str, Any], ...]  # an object, whose names may repeat
Cells = list[tuple[str, str]]

_DECODER = json.JSONDecoder(object_pairs_hook=tuple, strict=False)


def json_entries(lines: list[Line], reader: Reader) -> Iterator[Entry]:
    """Objects in a row that have the same names share a table."""
    errors: list[Entry] = []
    rows = [row for line in lines for row in _rows(line, errors)]
    for names, run in groupby(rows, lambda row: tuple(name for name, _ in row[1])):
        texts = [(number, [text for _, text in cells]) for number, cells in run]
        yield from table_entries(Table(texts[0][0], names, texts), reader)
    yield from errors


def _rows(line: Line, errors: list[Entry]) -> Iterator[tuple[int, Cells]]:
    """An array is decoded a member at a time, which gives each its own line number."""
    text, number = line.text.strip().rstrip(",;"), line.number
    at = counted = 0
    if text[0] == "[" and text[-1] == "]":
        text = text[1:-1]
    while (at := _GAP.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        number, counted = number + text.count("\n", counted, at), at
        try:
            value, at = _DECODER.raw_decode(text, at)
            rows = list(_flattened(value, [], "", 0))
        except (ValueError, RecursionError) as error:
            cause = "it nests too deeply, or has a vast number"
            if isinstance(error, json.JSONDecodeError):
                number, cause = line.number + error.lineno - 1, error.msg.removesuffix(" at")
            rest = " The rest of its list is not read." * ("\n" in text)
            errors.append(Entry(number, error=f"This is not valid JSON: {cause}. Mend it.{rest}"))
            return
        yield from ((number, row) for row in rows)


def _is_list_of_rows(value: Any) -> bool:
    return type(value) is list and bool(value) and all(type(x) in (list, tuple) for x in value)


def _flattened(value: Any, shared: Cells, name: str, depth: int) -> Iterator[Cells]:
    """Rows of names and texts. An object's one list of rows inherits its other members."""
    if depth > _MAX_DEPTH:
        raise RecursionError
    if type(value) is tuple and (rows := _frame(value)):
        for row in rows:
            yield from _flattened(row, shared, name, depth + 1)
    elif type(value) is tuple:
        members = list(_members(value, "", depth))
        nested = [member for member in members if _is_list_of_rows(member[1])]
        cells = [(k, cell_text(v)) for k, v in members if len(nested) != 1 or v is not nested[0][1]]
        own = {key for key, _ in cells}
        cells = [cell for cell in shared if cell[0] not in own] + cells
        if len(nested) == 1:
            yield from _flattened(nested[0][1], cells, nested[0][0], depth + 1)
        else:
            yield cells
    elif not _is_list_of_rows(value):
        yield [*shared, (_singular(name), cell_text(value))]
    elif _is_pair(value, name):
        yield [*shared, *zip(("inner", "outer"), map(cell_text, value), strict=True)]
    else:
        for member in value:
            yield from _flattened(member, shared, _singular(name), depth + 1)


def _frame(members: Members) -> list[Members]:
    """The rows of an object that is a whole table, in any of the ways that pandas writes one."""
    whole, names, columns = dict(members), [k for k, _ in members], [v for _, v in members]
    if "schema" in whole and _is_list_of_rows(whole.get("data")):
        return list(whole["data"])
    if type(whole.get("columns")) is list and _is_list_of_rows(whole.get("data")):
        rest = [(k, v) for k, v in members if k not in ("columns", "index", "data")]
        return [
            (*rest, *zip(map(str, whole["columns"]), row, strict=False)) for row in whole["data"]
        ]
    if all(type(column) is tuple for column in columns):
        keys = {tuple(key for key, _ in column) for column in columns}
        if len(keys) != 1 or not all(map(str.isdigit, keys.pop())):
            return columns if all(map(str.isdigit, names)) else []
        columns = [[cell for _, cell in column] for column in columns]
    elif (
        not all(type(column) is list for column in columns)
        or len(columns) < 2
        or (not any(map(_is_rhythm, chain(*columns))) and sum(k[-1:].isdigit() for k in names) < 3)
    ):
        return []
    even = len(set(map(len, columns))) == 1
    return (
        [tuple(zip(names, row, strict=True)) for row in zip(*columns, strict=True)] if even else []
    )


def _is_rhythm(cell: Any) -> bool:
    return type(cell) is list or (type(cell) is str and looks_like_rhythm(cell))


def _singular(name: str) -> str:
    """The name of a member of a list: "complements" holds each "complement"."""
    return name.removesuffix("s") if name in ("rhythms", "complements", "sets") else name


def _is_pair(value: list[Any], name: str) -> bool:
    """Two lists of numbers, unless their name says that they are alike."""
    flat = all(type(voice) is list and not _is_list_of_rows(voice) for voice in value)
    alike = name in ("rhythms", "complements", "sets", "onsets", "durations")
    return len(value) == 2 and flat and not alike


def _members(members: Members, prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """{"inner": {"onsets": ...}} gives inner_onsets."""
    for name, value in members:
        if type(value) is tuple and value and depth < _MAX_DEPTH:
            yield from _members(value, f"{prefix}{name}_", depth + 1)
        else:
            yield cell_text(prefix + name), value


def cell_text(value: Any) -> str:
    """A value as it would stand in CSV."""
    if type(value) is str:
        return value.strip() if value.isascii() else value.encode(errors="replace").decode().strip()
    if value is None or type(value) is bool:
        return {None: "", True: "true", False: "false"}[value]
    return str(value)
