"""Normalize and describe whole batches: by NumPy, or by compiled twins if the list is long."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from .arithmetic import divisors, primes
from .invariants import Profile, profiles, profiles_of, shapes
from .labels import beat_numbers, digests
from .rows import Array, Rows, modulo

LONG_ONSETS = 50_000_000  # NumPy would spend longer on so many than numba takes to load


def compiled_normal_forms(rows: Array, n: int) -> Rows:
    from .row_kernel import normalize

    reduced = modulo(rows, n).astype(np.int32, order="C", copy=False)
    struck, durations = np.zeros(n // 64 + 1, np.int64), np.empty(2 * rows.shape[1], np.int64)
    normalize(reduced, n, n.bit_length(), struck, durations, out := np.empty_like(reduced))
    return out


@dataclass(frozen=True)
class Described:
    """Normal forms of one size, with all that a catalog stores of each."""

    onsets: Array
    digests: Array  # of the labels: the high 40 bits, and the low
    profiles: list[Profile]
    profile: Array  # each row's place in `profiles`
    palindromic: Array
    longest: Array

    def only(self, kept: Array) -> "Described":
        arrays = {name: own[kept] for name, own in vars(self).items() if name != "profiles"}
        return replace(self, **arrays)


def described(rows: Array, n: int, compiled: bool) -> Described:
    if compiled:
        from .row_kernel import BLOCK, measure, sum_energies

        wide = rows.astype(np.uint16, order="C", copy=False)
        found = np.empty((4, len(rows)), np.int64)
        measure(wide, n, beat_numbers(n), np.empty(2 * rows.shape[1], np.int64), found)
        pairs = np.zeros((len(divisors(n)), len(rows)), np.int32)
        pairs[-1] = rows.shape[1]
        sum_energies(wide, _folds(n), np.empty(sum(divisors(n)) * BLOCK, np.uint16), pairs)
        return Described(rows, found[:2].T, *profiles_of(pairs, n), found[3] != 0, found[2])
    columns = np.asfortranarray(rows)  # NumPy's kernels sweep down the columns
    return Described(rows, digests(columns, n), *profiles(columns, n), *shapes(columns, n))


@cache
def _folds(n: int) -> Array:
    lines, folds = {n: 0}, []
    for place, d in reversed(list(enumerate(divisors(n)[:-1]))):
        lines[d], multiple = sum(lines), d * primes(n // d)[0]
        folds.append((place, d, lines[d], multiple, lines[multiple]))
    return np.array(folds, np.int64)
