"""The tables that the kernels need for one period, and sets as words of bits."""

import hashlib
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...rhythms.arithmetic import divisors, mobius, prime_powers
from ...rhythms.rows import Array

# The rows of a table of orbits. For each entry: its orbit's number, the next member round that
# orbit, and where `masks` has all that the orbit clashes with.
ORBIT, NEXT, CLASHES = 0, 1, 2
LIVE, REGION, WORK = 0, 1, 2  # rows of the kernels' `work`, which has two more for beats
SPLIT, SETTLE = -1, -2  # steps that enter nothing


class Trees(NamedTuple):
    """Z_m as a product of trees. `symmetry_kernel` says what each table is."""

    classes: Array
    levels: Array
    inversion: Array
    numbers: Array
    gcds: Array  # for each gap, the place of its gcd with m among the divisors


@lru_cache(maxsize=64)
def trees(m: int) -> Trees:
    ds = np.array(divisors(m))
    classes = (np.arange(m)[:, None] % ds + np.cumsum(ds) - ds).astype(np.uint32)
    levels = [(p, power, divisors(m).index(power)) for p, power in prime_powers(m)]
    inversion = [[0 if e % d else mobius(e // d) for e in divisors(m)] for d in divisors(m)]
    noise = hashlib.shake_256(b"regions of %d" % m).digest(64 * (m + 1))
    return Trees(
        classes,
        np.array(levels, np.int64).reshape(-1, 3),
        np.array(inversion, np.int64),
        np.frombuffer(noise, "<i8").astype(np.int64).reshape(4, 2, m + 1),
        np.searchsorted(ds, np.gcd(np.arange(m), m)),
    )


@lru_cache(maxsize=64)
def alone(m: int) -> Array:
    """The table of orbits in which each entry is alone. Its clashes are the first plane's."""
    entries = np.arange(m, dtype=np.int64)
    words_on, shift = np.divmod(m - entries, 64)
    return np.stack([entries, entries, shift * (2 * words(m) + 1) + words_on])


def words(m: int) -> int:
    return -(-m // 64)


def shifts(pattern: Array) -> Array:
    """A pattern of m booleans, as a plane of `masks`."""
    length = 2 * words(len(pattern)) + 1
    repeated = pattern.take(np.arange(64 * (length + 1)), mode="wrap")
    bits = np.packbits(repeated, bitorder="little").view("<u8")
    by = np.arange(64, dtype=np.uint64)[:, None]
    shifted: Array = bits[:-1] >> by | bits[1:] << np.uint64(1) << (np.uint64(63) - by)
    return shifted.view(np.int64)


def to_words(bits: int, count: int) -> Array:
    return np.frombuffer(bits.to_bytes(8 * count, "little"), "<i8")


def from_words(array: Array) -> int:
    return int.from_bytes(array.astype("<i8", copy=False).tobytes(), "little")
