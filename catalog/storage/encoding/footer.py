"""Lay row groups out in a file, and close it with the footer that finds them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import version
from typing import BinaryIO

from ...record.manifest import APPLICATION
from ..columns import StoredColumn
from .pages import PLAIN, RLE, RLE_DICTIONARY, Chunk
from .thrift import Long, Struct, Value, struct

_MAGIC = b"PAR1"
_TYPES = {"BOOLEAN": 0, "INTEGER": 1, "INTEGER[]": 1, "BIGINT": 2, "VARCHAR": 6}
_REQUIRED, _REPEATED, _UTF8, _LIST, _ZSTD = 0, 2, 0, 3, 6


@cache
def _creator() -> bytes:
    """Readers parse this form, and some distrust a file's bounds if a part of it is missing."""
    release = version(APPLICATION)
    return f"{APPLICATION} version {release} (build {release})".encode()


def _elements(column: StoredColumn) -> Iterator[Struct]:
    name, kind = column.name.encode(), _TYPES[column.type]
    if column.type == "INTEGER[]":
        yield {3: _REQUIRED, 4: name, 5: 1, 6: _LIST, 10: {3: {}}}
        yield {3: _REPEATED, 4: b"list", 5: 1}
        yield {1: kind, 3: _REQUIRED, 4: b"element"}
    elif column.type == "VARCHAR":
        yield {1: kind, 3: _REQUIRED, 4: name, 6: _UTF8, 10: {1: {}}}
    else:
        yield {1: kind, 3: _REQUIRED, 4: name}


def _write_chunk(file: BinaryIO, column: StoredColumn, chunk: Chunk) -> dict[int, Value]:
    start, pages = file.tell(), [page for page in (chunk.dictionary, chunk.page) if page]
    file.writelines(page.data for page in pages)
    fields: dict[int, Value] = {
        1: _TYPES[column.type],
        2: [PLAIN, RLE, RLE_DICTIONARY] if chunk.dictionary else [PLAIN, RLE],
        3: [column.name.encode(), *([b"list", b"element"] * (column.type == "INTEGER[]"))],
        4: _ZSTD,
        5: Long(chunk.values),
        6: Long(sum(page.uncompressed for page in pages)),
        7: Long(file.tell() - start),
        9: Long(file.tell() - len(chunk.page.data)),
    }
    if chunk.dictionary:
        fields[11] = Long(start)
    if chunk.bounds:
        fields[12] = {3: Long(0), 5: chunk.bounds[1], 6: chunk.bounds[0]}
    return fields


def write_file(
    file: BinaryIO, columns: Sequence[StoredColumn], groups: Iterable[Mapping[str, Chunk]]
) -> int:
    """The first column must have a value a row. Gives the number of rows."""
    file.write(_MAGIC)
    written: list[Struct] = []
    rows = 0
    for group in groups:
        chunks = [group[column.name] for column in columns]
        described = [_write_chunk(file, *pair) for pair in zip(columns, chunks, strict=True)]
        for fields, chunk in zip(described, chunks, strict=True):
            if chunk.filter:
                fields |= {14: Long(file.tell()), 15: len(chunk.filter)}
                file.write(chunk.filter)
        size = sum(page.uncompressed for c in chunks for page in (c.dictionary, c.page) if page)
        members: list[Struct] = [{2: Long(0), 3: fields} for fields in described]
        written.append({1: members, 2: Long(size), 3: Long(chunks[0].values)})
        rows += chunks[0].values
    root: Struct = {4: b"schema", 5: len(columns)}
    footer = struct(
        {
            1: 1,
            2: [root, *(element for column in columns for element in _elements(column))],
            3: Long(rows),
            4: written,
            6: _creator(),
            7: [{1: {}}] * len(columns),  # the bounds are in each type's own order
        }
    )
    file.write(footer + len(footer).to_bytes(4, "little") + _MAGIC)
    return rows
