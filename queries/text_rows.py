"""Batches of rows as lines of CSV or JSON, with no step a row.

Each column becomes a block of bytes with a row a line, padded with zeros that are then deleted.
Only plain values are taken: whole numbers, truth values, words that need no quoting, and lists of
beats. For a batch with anything else the answer is None, and the caller goes row by row.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pyarrow as pa

from ..generator import MAX_PERIOD
from ..generator.rhythms import Array

_WORD = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._"
_PADDED_BYTES = 1 << 27


def _block(cells: Array) -> Array:
    return cells.view(np.uint8).reshape(len(cells), -1)


@lru_cache(maxsize=16)
def _numerals(digits: int, separator: bytes) -> Array:
    return np.array([separator + b"%d" % i for i in range(min(10**digits, MAX_PERIOD + 1))])


def _beats(values: Array, separator: bytes) -> Array | None:
    if not len(values) or values.min() < 0 or (top := int(values.max())) > MAX_PERIOD:
        return None
    return _numerals(len(str(top)), separator).take(values)


def _values(column: pa.Array) -> Array:
    """`to_numpy` would first import pandas, if it can."""
    letter = "i" if pa.types.is_signed_integer(column.type) else "u"
    values = np.frombuffer(column.buffers()[1], f"{letter}{column.type.byte_width}")
    return values[column.offset : column.offset + len(column)]


def _ragged(column: pa.Array, members: Array, least: int) -> Array | None:
    """The members of each text or list, if there are at least so many in each."""
    ends = np.frombuffer(column.buffers()[1], np.int32, len(column) + 1, 4 * column.offset)
    lengths = np.diff(ends)
    if lengths.min() < least or (width := int(lengths.max())) * 8 * len(column) > _PADDED_BYTES:
        return None
    members = members[ends[0] : ends[-1]]
    if len(members) == width * len(column):
        return _block(members.reshape(-1, width))
    padded = np.zeros((len(column), width), members.dtype)
    padded[np.arange(width) < lengths[:, None]] = members
    return _block(padded)


def _cells(column: pa.Array, as_json: bool) -> list[Array | bytes] | None:
    kind = column.type
    if column.null_count:
        return None
    if pa.types.is_boolean(kind):
        bits = np.unpackbits(np.frombuffer(column.buffers()[1], np.uint8), bitorder="little")
        return [_block(np.array([b"false", b"true"]).take(bits[column.offset :][: len(column)]))]
    if pa.types.is_integer(kind):
        if (cells := _beats(values := _values(column), b"")) is None:
            distinct, index = np.unique(values, return_inverse=True)
            cells = distinct.astype("S20").take(index)
        return [_block(cells)]
    if pa.types.is_string(kind):
        letters = _ragged(column, np.frombuffer(column.buffers()[2] or b"", np.uint8), 1)
        if letters is None or len(letters.tobytes().translate(None, _WORD)) != _padding(
            column, letters
        ):
            return None
        return [b'"', letters, b'"'] if as_json else [letters]
    if pa.types.is_list(kind) and pa.types.is_integer(kind.value_type):
        separator = b"," if as_json else b", "
        members = (
            None
            if column.values.null_count or not len(column.values)
            else _beats(_values(column.values), separator)
        )
        # CSV quotes only a list that has a comma in it.
        if members is not None and (beats := _ragged(column, members, 2)) is not None:
            rest = beats[:, len(separator) :]
            return [b"[", rest, b"]"] if as_json else [b'"[', rest, b']"']
    return None


def _padding(column: pa.Array, letters: Array) -> int:
    ends = np.frombuffer(column.buffers()[1], np.int32, len(column) + 1, 4 * column.offset)
    return int(letters.size - (ends[-1] - ends[0]))


def _lines(batch: pa.RecordBatch, joints: Sequence[bytes], as_json: bool) -> bytes | None:
    """There is a joint before each column, and one after the last."""
    parts: list[Array | bytes] = [joints[0]]
    for column, joint in zip(batch.columns, joints[1:], strict=True):
        if not len(batch) or (cells := _cells(column, as_json)) is None:
            return None
        parts += *cells, joint
    blocks = [
        np.broadcast_to(np.frombuffer(part, np.uint8), (len(batch), len(part)))
        if isinstance(part, bytes)
        else part
        for part in parts
    ]
    text: Array = np.concatenate(blocks, axis=1).ravel()
    return bytes(text.tobytes().translate(None, b"\0"))


def csv_lines(batch: pa.RecordBatch) -> bytes | None:
    return _lines(batch, [b"", *[b","] * (batch.num_columns - 1), b"\n"], False)


def json_lines(batch: pa.RecordBatch, keys: Sequence[bytes]) -> bytes | None:
    """Each object follows a comma and a line end. The keys are JSON already."""
    joints = [b",\n{%s:" % keys[0], *(b",%s:" % key for key in keys[1:]), b"}"]
    return _lines(batch, joints, True)
