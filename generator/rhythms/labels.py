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
_ALPHABET = np.frombuffer(b"0123456789abcdefghjkmnpqrstvwxyz", np.uint8)


@lru_cache(maxsize=8)
def _beat_numbers(n: int) -> Array:
    """The high and the low 40 bits of each beat's number."""
    digests = (hashlib.sha256(b"%d:%d" % (n, beat)).digest() for beat in range(n))
    halves = [(int.from_bytes(d[:5]), int.from_bytes(d[5:10])) for d in digests]
    return np.array(halves, np.int64)


def label_bytes(rows: Rows, n: int) -> NDArray[np.uint8]:
    """The labels of rows in normal form, as ASCII, a label a row."""
    prefix = b"%d.%d." % (n, rows.shape[1])
    digest = np.bitwise_xor.reduce(np.take(_beat_numbers(n), rows.T, axis=0), axis=0)
    digits = (digest[:, :, None] >> np.arange(35, -1, -5)) & 31
    text = np.empty((len(rows), len(prefix) + 16), np.uint8)
    text[:, : len(prefix)] = np.frombuffer(prefix, np.uint8)
    text[:, len(prefix) :] = np.take(_ALPHABET, digits.reshape(len(rows), 16))
    return text
