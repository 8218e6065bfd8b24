"""Thrift's compact protocol, in which Parquet writes its headers and its footer."""

from collections.abc import Mapping, Sequence


class Long(int):
    """An i64. A plain int is an i32."""


Struct = Mapping[int, "Value"]  # by field number, in order
Value = int | bytes | Sequence["Value"] | Struct


def varint(value: int) -> bytes:
    """
    >>> varint(300).hex()
    'ac02'
    """
    digits = bytearray()
    while value > 127:
        digits.append(value & 127 | 128)
        value >>= 7
    return bytes([*digits, value])


def _typed(value: Value) -> tuple[int, bytes]:
    if isinstance(value, int):
        return 6 if isinstance(value, Long) else 5, varint(value << 1)  # none is negative
    if isinstance(value, bytes):
        return 8, varint(len(value)) + value
    if isinstance(value, Mapping):
        return 12, struct(value)
    members = list(map(_typed, value))
    kind, size = members[0][0] if members else 12, len(members)
    head = bytes([size << 4 | kind]) if size < 15 else bytes([240 | kind]) + varint(size)
    return 9, head + b"".join(data for _, data in members)


def struct(fields: Struct) -> bytes:
    parts: list[bytes] = []
    previous = 0
    for number, value in fields.items():
        kind, data = _typed(value)
        parts += bytes([number - previous << 4 | kind]), data
        previous = number
    return b"".join([*parts, b"\0"])
