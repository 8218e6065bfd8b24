"""Many rhythms of one size at once: an array with a rhythm a row, and its normal forms.

The kernels work on the transpose, a rhythm a column, so that each NumPy call sweeps long
contiguous runs of small integers.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .arithmetic import primes, units

Rows = NDArray[np.int32]
Array = NDArray[Any]

# Onsets in a batch: few enough for the kernels' scratch arrays to stay in the processor's cache.
BATCH_ONSETS = 1 << 18
_RACE_BYTES = 1 << 19  # likewise


def batch_rows(size: int) -> int:
    return max(1, BATCH_ONSETS // size)


def modulo(rows: Array, n: int) -> Array:
    """`rows % n`, through the floor division that NumPy vectorizes."""
    reduced: Array = rows - rows // n * n
    return reduced


def duration_columns(rows: Array, n: int) -> Array:
    """The durations of sorted rows, a rhythm a column, in a type whose top value is unused."""
    onsets = rows.astype(np.uint16, copy=False).T.copy()  # sums may wrap, but no duration does
    gaps = np.empty_like(onsets)
    np.subtract(onsets[1:], onsets[:-1], out=gaps[:-1])
    gaps[-1] = onsets[0] + n - onsets[-1]
    return gaps.astype(np.uint8) if gaps.max(initial=0) < 255 else gaps


def normal_forms(rows: Array, n: int) -> Rows:
    """The normal form of each row, whose onsets may be in any order and outside 0..n-1.

    >>> normal_forms(np.array([[0, 8, 16, 18, 26, 34]]), 72).tolist()
    [[0, 2, 10, 18, 56, 64]]
    """
    if len(rows) > (step := batch_rows(rows.shape[1])):
        return np.vstack([normal_forms(rows[i : i + step], n) for i in range(0, len(rows), step)])
    ordered = modulo(rows, n).astype(np.int32, order="C", copy=False)
    ordered.sort(axis=1)
    narrow = ordered.astype(np.uint16)
    rotations = sliding_window_view(np.hstack([narrow, narrow + n]), rows.shape[1], axis=1)
    least = rotations[np.arange(len(rows)), _least_rotations(duration_columns(narrow, n))]
    return np.subtract(least, least[:, :1]).astype(np.int32)


def _least_rotations(durations: Array) -> Array:
    """Where each column's starts. They race, a duration a step, until each column has one left."""
    size, count = durations.shape
    doubled = np.concatenate([durations, durations])
    dropped = np.zeros_like(durations)  # all bits set once a rotation has lost
    for k in range(size):
        step = doubled[k : k + size] | dropped
        behind = step != step.min(axis=0)
        if np.count_nonzero(behind) == (size - 1) * count:
            break
        np.negative(behind.view(np.uint8), out=dropped, dtype=dropped.dtype)
    starts: Array = ~behind * np.arange(size, dtype=np.min_scalar_type(size))[:, None]
    return np.asarray(starts.max(axis=0))


def least_multiples(rows: Rows, factors: Array, n: int) -> Rows:
    """The least normal form among each row's multiples by its own line of factors."""
    (count, size), step = rows.shape, batch_rows(rows.size)
    least = np.empty((count, 0, size), np.int32)
    for i in range(0, factors.shape[1], step):
        multiples = (rows[:, None] * factors[:, i : i + step, None]).reshape(-1, size)
        forms = np.hstack([least, normal_forms(multiples, n).reshape(count, -1, size)])
        keys = sort_keys(forms.reshape(-1, size)).view(f"S{2 * size}").reshape(count, -1)
        least = forms[np.arange(count), keys.argmin(axis=1), None]
    return least[:, 0]


def leading_units(rows: Rows, n: int) -> Array:
    """For each row and each unit, whether that multiple may have the row's least normal form.

    All the affine images of a row race through their first beats, and one that rests where another
    strikes drops out. A bit stands for a row, so this costs about a tenth of their normal forms.
    It would tell too few apart in sparse rows, and take too much memory at the longest periods.
    """
    factors, beats = units(n), 72 * rows.shape[1] // n
    leading = np.ones((len(rows), len(factors)), bool)
    if len(rows) >= 8 and 2 * beats > n // rows.shape[1] and n * len(factors) <= 32 * _RACE_BYTES:
        # The beat that each unit takes to each beat.
        origins = np.outer(np.arange(n + beats), [pow(u, -1, n) for u in factors]) % n
        step = 8 * max(1, _RACE_BYTES // origins.size)
        for i in range(0, len(rows), step):
            some = rows[i : i + step]
            struck = np.zeros((n, len(some)), bool)
            struck[some.T, np.arange(len(some))] = True
            images = np.packbits(struck, axis=1).take(origins, axis=0).reshape(n + beats, -1)
            racing = images[:n].copy()  # each multiple, from each of its onsets
            for beat in range(1, beats):
                striking = racing & images[beat : beat + n]
                by_unit = np.bitwise_or.reduce(striking).reshape(len(factors), -1)
                racing &= np.tile(~np.bitwise_or.reduce(by_unit), len(factors))
                racing |= striking
            left = np.bitwise_or.reduce(racing).reshape(len(factors), -1)
            leading[i : i + step] = np.unpackbits(left, axis=1, count=len(some)).T
    return leading


def aperiodic(rows: Rows, n: int) -> NDArray[np.bool_]:
    """Which sorted rows are fixed by no shift n/p, p prime."""
    size = rows.shape[1]
    result = np.ones(len(rows), bool)
    for p in primes(n):
        if size % p == 0:
            result &= (rows[:, size // p :] - rows[:, : -(size // p)] != n // p).any(axis=1)
    return result


def sort_keys(rows: Rows) -> Array:
    """One opaque value a row, which compare as the rows do."""
    packed = np.ascontiguousarray(rows, dtype=">u2")
    return packed.view(f"V{2 * rows.shape[1]}").ravel()


def merged(batches: Iterable[Rows]) -> Rows:
    """The rows of all the batches in lexicographic order, each once."""
    rows = np.vstack(list(batches) or [np.empty((0, 1), np.int32)])
    return rows[np.unique(sort_keys(rows), return_index=True)[1]]


def cut(batches: Iterator[Rows], lengths: Iterable[int]) -> Iterator[Iterator[Rows]]:
    """A stream in parts of so many rows. Each must be read to its end before the next."""
    rest: Rows = np.empty((0, 1), np.int32)

    def part(left: int) -> Iterator[Rows]:
        nonlocal rest
        while left:
            rows = rest if len(rest) else next(batches)
            rows, rest = rows[:left], rows[left:]
            left -= len(rows)
            yield rows

    yield from map(part, lengths)
    assert not len(rest) and next(batches, None) is None, "the stream is longer than its parts"


def without(batches: Iterable[Rows], few: Rows) -> Iterator[Rows]:
    """The batches less those rows. A checksum spares nearly every row the comparison."""
    if not len(few):
        yield from batches
        return
    weights = np.random.default_rng(0).integers(1 << 31, size=few.shape[1], dtype=np.int32)
    sums, keys = np.unique(few @ weights), sort_keys(few)
    for rows in batches:
        checks = rows @ weights
        drop = sums.take(np.searchsorted(sums, checks), mode="clip") == checks
        drop[drop] = np.isin(sort_keys(rows[drop]), keys)
        if not drop.all():
            yield rows[~drop] if drop.any() else rows
