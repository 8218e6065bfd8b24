"""One of Arrow's batches as lines of CSV or JSON, with no step a row."""

from array import array
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from ..generator import MAX_PERIOD


def _array(kind: pa.DataType, length: int, *buffers: object) -> pa.Array:
    """`pa.array` and `pa.scalar` would first import pandas, if they can."""
    return pa.Array.from_buffers(kind, length, [None, *map(pa.py_buffer, buffers)])


def _text(text: bytes) -> pa.Scalar:
    return _array(pa.string(), 1, array("i", [0, len(text)]), text)[0]


@cache
def _beats(comma: bytes) -> pa.Array:
    beats = _array(pa.int32(), MAX_PERIOD + 1, array("i", range(MAX_PERIOD + 1)))
    return pc.binary_replace_slice(beats.cast(pa.string()), 0, 0, comma)


def batch_lines(batch: pa.RecordBatch, keys: list[bytes] | None) -> str | None:
    """Given the keys as JSON, the lines are objects, and each follows a comma and a line end.

    Only plain values are taken: whole numbers, truth values, words that need no quoting, and lists
    of beats. For a batch with anything else the answer is None, and the caller goes row by row.
    """
    parts, joint = list[pa.Array](), b",\n{" if keys else b""
    for i, column in enumerate(batch.columns):
        if not len(column) or column.null_count or not (cells := _cells(column, bool(keys))):
            return None
        before, texts, after = cells
        parts += _text(joint + (keys[i] + b":" if keys else b"") + before), texts
        joint = after + b","
    end = _text(after + (b"}" if keys else b"\n"))
    lines = pc.binary_join_element_wise(*parts, end, _text(b""))
    return str(lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()], "utf-8")


def _cells(column: pa.Array, as_json: bool) -> tuple[bytes, pa.Array, bytes] | None:
    """Each value's text, and what goes before and after it."""
    if pa.types.is_string(column.type):
        quote = b'"' * as_json
        plain = pc.all(pc.match_substring_regex(column, r"^[\w.]+$")).as_py()
        return (quote, column, quote) if plain else None
    if not pa.types.is_list(column.type):
        return b"", column.cast(pa.string()), b""
    # CSV quotes only a list that has a comma in it.
    if column.values.null_count or pc.min(column.value_lengths()).as_py() < 2:
        return None
    before, comma, after = (b"[", b",", b"]") if as_json else (b'"[', b", ", b']"')
    try:
        _, starts, letters = _beats(comma).take(column.values).buffers()
    except IndexError:
        return None
    # The beats' texts lie end to end, so they need only be cut where each list starts.
    cuts = _array(pa.int32(), len(column.values) + 1, starts).take(column.offsets).buffers()[1]
    lists = _array(pa.string(), len(column), cuts, letters)
    return before, pc.binary_replace_slice(lists, 0, len(comma), b""), after
