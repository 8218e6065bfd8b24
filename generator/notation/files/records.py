"""JSON and Parquet, whose values become the cells of tables."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from ...rhythms.errors import InputError, quoted
from ..reader import Entry, Reader
from .tables import Table, column_named, table_entries

STARTS_JSON = re.compile(r'\s*(?:\[\s*){0,3}\{\s*"')


def json_entries(lines: list[tuple[int, str]], reader: Reader) -> Iterator[Entry]:
    """An array is decoded a member at a time, which gives each its own line."""
    decode, rows = json.JSONDecoder(object_pairs_hook=_object, strict=False).raw_decode, []
    for number, line in lines:
        text, at, counted = re.sub(r"(?s)^\[(.*)\]$", r"\1", line.rstrip(",;")), 0, 0
        try:
            while member := re.compile(r"[^\s,]").search(text, at):
                number, counted = number + text.count("\n", counted, member.start()), member.start()
                value, at = decode(text, counted)
                rows += [(number, row) for row in _rows(value, "", {})]
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", str(error)).partition(":")[0].removesuffix(" at")
            cause = error if type(error) is InputError else f"This is not valid JSON: {cause}."
            yield Entry(number, error=f"{cause} Its list is read no further.")
    for names, run in groupby(rows, lambda row: list(row[1])):
        cells = [(number, list(map(_cell, row.values()))) for number, row in run]
        yield from table_entries(Table(cells[0][0], list(map(_cell, names)), cells), reader)


def _object(members: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs := list(members))) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The key {quoted(key)} is repeated in one object. Keep or rename one.")
    return found


def _is_nested(value: Any) -> bool:
    return type(value) is list and value != [] and all(type(x) in (list, dict) for x in value)


def _rows(value: Any, name: str, shared: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """An object may be a table of pandas, or share its members with one list of rows."""
    if type(value) is not dict and not _is_nested(value):
        yield {**shared, name or "rhythm": value}
    elif not name and [type(x) is list and not _is_nested(x) for x in value] == [True, True]:
        yield {**shared, "inner": value[0], "outer": value[1]}  # just two lists are a pair
    elif type(value) is list:
        yield from (row for member in value for row in _rows(member, name, shared))
    elif value and all(type(x) is dict and "".join(x).isdigit() for x in value.values()):
        yield from ({k: value[k].get(i) for k in value} for i in next(iter(value.values())))
    elif "".join(value).isdigit() and all(type(x) is dict for x in value.values()):
        yield from _rows(list(value.values()), name, shared)
    elif type(value.get("columns")) is list and _is_nested(value.get("data")):
        yield from (_object(zip(map(str, value["columns"]), x, strict=True)) for x in value["data"])
    else:
        row = _object(x for x in _members(value, "") if not x[0].startswith("schema_"))
        nested = [k for k in row if _is_nested(row[k])]
        members = row.pop(name := nested[0]) if len(nested) == 1 else None
        row, name = {**shared, **row}, name if column_named(name) else ""
        yield from _rows(members, name, row) if members else [row]


def _members(value: Any, name: str) -> list[tuple[str, Any]]:
    """{"inner": {"onsets": ...}} gives inner_onsets."""
    if type(value) is not dict:
        return [(name[1:], value)]
    return [member for key in value for member in _members(value[key], f"{name}_{key}")]


def _cell(value: Any) -> str:
    """A value as it would stand in CSV. JSON can spell half a character."""
    if value is None or type(value) is bool:
        return "" if value is None else json.dumps(value)
    return value.encode(errors="replace").decode().strip() if type(value) is str else str(value)


def parquet_table(data: bytes, limit: int) -> Table:
    """Rows are numbered from 1. `limit` is on its size as text, which compression can hide."""
    from pyarrow import ArrowException, BufferReader, parquet

    rows: list[tuple[int, list[str]]] = []
    try:
        file = parquet.ParquetFile(BufferReader(data))
        groups = file.metadata.to_dict()["row_groups"]
        values = sum(chunk["num_values"] for group in groups for chunk in group["columns"])
        room = limit if 2 * values <= limit else -1  # a value takes two characters at least
        batches = file.iter_batches(256, use_threads=False)
        while room >= 0 and (batch := next(batches, None)) is not None:
            columns = [list(map(_cell, column.to_pylist())) for column in batch.columns]
            room -= sum(sum(map(len, column)) for column in columns)
            rows += enumerate(map(list, zip(*columns, strict=True)), len(rows) + 1)
    except (ArrowException, OSError, ValueError, OverflowError):
        raise InputError("The Parquet file is damaged or cut short. Export it again.") from None
    if room < 0:
        raise InputError(f"As text, the file is past the limit of {limit >> 20} MB. Take a slice.")
    return Table(1, file.schema_arrow.names, rows)
