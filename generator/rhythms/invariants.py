"""Invariants of a batch of rhythms in normal form. All arithmetic is exact."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from .arithmetic import divisors, primes
from .rows import Array, Rows, duration_columns

_FOLD_CELLS = 1 << 21


@dataclass(frozen=True)
class Profile:
    """The two sets of divisors of the period that classify a rhythm."""

    divisors: tuple[int, ...]
    cyclotomic: tuple[int, ...]


def profiles(rows: Rows, n: int) -> tuple[list[Profile], NDArray[np.intp]]:
    """The distinct profiles among the rows, and each row's index into them."""
    step = max(1, _FOLD_CELLS // n)
    parts = [energies(rows[i : i + step], n) for i in range(0, len(rows), step)]
    return profiles_of(np.hstack(parts), n)


def profiles_of(energies: Array, n: int) -> tuple[list[Profile], NDArray[np.intp]]:
    """As `profiles`.

    Both sets follow from the energies E_d.
    The pairs with gcd(a - a', n) = d number the sum of mu(e/d) E_e over the multiples e of d.
    By Parseval, |A(z)|^2 summed over the primitive d-th roots of unity z is the sum of
    mu(d/e) e E_e over the divisors e of d, which is 0 exactly when Phi_d divides A(x).
    """
    ds = divisors(n)
    # The sums stay below n times the square of the size, which is the first energy.
    wide = np.int32 if n * int(energies[0, 0]) < 2**31 else np.int64
    exact, spectrum = energies.copy(), energies * np.array(ds, wide)[:, None]
    # Mobius inversion, a prime at a time.
    for p in primes(n):
        steps = [(ds.index(d), ds.index(d // p)) for d in ds if d % p == 0]
        for larger, smaller in steps:
            exact[smaller] -= exact[larger]
        for larger, smaller in reversed(steps):
            spectrum[larger] -= spectrum[smaller]
    members = np.vstack([exact[:-1] != 0, spectrum[1:] == 0])
    first, index = _group_columns(members)
    found = [
        Profile(
            tuple(d for d, member in zip(ds[:-1], column, strict=False) if member),
            tuple(d for d, member in zip(ds[1:], column[len(ds) - 1 :], strict=True) if member),
        )
        for column in members[:, first].T.tolist()
    ]
    return found, index


def energies(rows: Rows, n: int) -> Array:
    """For each divisor d and each row, the number of pairs (a, a') with d | a - a'."""
    count, size = rows.shape
    # A residue has at most `size` onsets, and an energy is at most its square.
    narrow, wide = (np.uint8, np.uint16) if size < 256 else (np.uint16, np.uint32)
    struck = np.zeros((n, count), narrow)
    struck.ravel()[rows.T * np.intp(count) + np.arange(count)] = 1
    folded: dict[int, Array] = {n: struck}
    energies = np.full((len(divisors(n)), count), size, wide)
    for i, d in reversed(list(enumerate(divisors(n)[:-1]))):
        p = primes(n // d)[0]
        folded[d] = counts = reduce(np.add, folded[d * p].reshape(p, d, count))
        # No residue has more than n/d onsets, which often keeps the sum narrow too.
        if size * (n // d) > np.iinfo(narrow).max:
            counts = counts.astype(wide)
        energies[i] = np.einsum("ij,ij->j", counts, counts)
    return energies


def _group_columns(bits: Array) -> tuple[Array, NDArray[np.intp]]:
    """One column of each distinct value, and the group of every column."""
    group = np.zeros(bits.shape[1], np.intp)
    first = group[:1]
    varying = bits[bits.any(axis=1) & ~bits.all(axis=1)]
    for start in range(0, len(varying), 8):
        group = group << 8 | reduce(lambda a, b: a + a + b, varying[start : start + 8].view("u1"))
        example = np.full(len(first) << 8, -1, np.intp)
        example[group] = np.arange(len(group))
        first, group = example[example >= 0], (np.cumsum(example >= 0) - 1)[group]
    return first, group


def shapes(rows: Rows, n: int) -> tuple[NDArray[np.bool_], Rows]:
    """For each row: whether it is its own retrograde, and its longest duration."""
    durations = duration_columns(rows, n)
    size, count = durations.shape
    backwards = np.concatenate([durations[::-1], durations[::-1]])
    longest = durations.max(axis=0)
    # Match every rotation of the retrograde at once, and shed the rhythms that run out of them.
    left = np.arange(count)
    matching = np.ones(durations.shape, bool)
    for k in range(size):
        matching &= backwards[k : k + size] == durations[k]
        if k % 8 == 7 or k == size - 1:
            keep = np.flatnonzero(matching.any(axis=0))
            left = left[keep]
            matching, backwards, durations = (
                np.take(array, keep, axis=1) for array in (matching, backwards, durations)
            )
            if not len(left):
                break
    palindromic = np.zeros(count, bool)
    palindromic[left] = True
    return palindromic, longest.astype(np.int32)
