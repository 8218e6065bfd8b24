"""Labels: the citable names of rhythms. The definition is permanent.

A label is PERIOD.SIZE.DIGEST. Beat b of period n has the 80-bit number given by the first ten
bytes of SHA-256("n:b"). The digest is the exclusive or of these numbers over the onsets of the
normal form, in 16 digits of Crockford's base 32, most significant first. Being an exclusive or,
it takes a table look-up an onset, and two given rhythms share it with probability 2^-80.
"""

import hashlib
import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .rows import Array, Rows

LABEL = re.compile(r"([1-9][0-9]{0,8})\.([1-9][0-9]{0,8})\.[0-9a-z]{16}")
ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"
_PAIRS = np.frombuffer("".join(a + b for a in ALPHABET for b in ALPHABET).encode(), np.uint16)
_LOOKUPS = 1 << 15  # at a time, so that their numbers stay in the processor's cache


@lru_cache(maxsize=8)
def beat_numbers(n: int) -> Array:
    """The high and the low 40 bits of each beat's number."""
    digests = (hashlib.sha256(b"%d:%d" % (n, beat)).digest() for beat in range(n))
    halves = [(int.from_bytes(d[:5]), int.from_bytes(d[5:10])) for d in digests]
    return np.array(halves, np.int64)


def digests(rows: Rows, n: int) -> Array:
    """The two halves of the digest of each row in normal form."""
    halves = np.zeros((len(rows), 2), np.int64)
    for columns in np.array_split(rows.T, 1 + rows.size // _LOOKUPS):
        halves ^= np.bitwise_xor.reduce(beat_numbers(n).take(columns, axis=0))
    return halves


def in_base_32(head: str, limbs: Array, width: int) -> NDArray[np.uint8]:
    """The head and then the last digits of each row of 40-bit limbs, as ASCII."""
    pairs = np.empty((*limbs.shape, 4), np.uint16)
    for k in range(4):
        pairs[:, :, k] = _PAIRS.take(limbs >> 30 - 10 * k & 1023)
    text = np.empty((len(limbs), len(head) + width), np.uint8)
    text[:, : len(head)] = np.frombuffer(head.encode(), np.uint8)
    text[:, len(head) :] = pairs.view(np.uint8).reshape(-1, 8 * limbs.shape[1])[:, -width:]
    return text


def spelt(halves: Array, n: int, size: int) -> NDArray[np.uint8]:
    """The labels that have these digests, a label a row."""
    return in_base_32(f"{n}.{size}.", halves, 16)


def label_bytes(rows: Rows, n: int) -> NDArray[np.uint8]:
    """The labels of rows in normal form."""
    return spelt(digests(rows, n), n, rows.shape[1])
