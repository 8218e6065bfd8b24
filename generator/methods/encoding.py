"""The SAT encoding of Auricchio, Ferrarini, Gualandi, Lanzarotto and Pernazza (arXiv:2112.05249).

A voice B is a block of variables: x_i, which says that beat i is in B, is `first + i`, and the
auxiliary variables of its aperiodicity follow.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat

import numpy as np

from ..rhythms.arithmetic import primes
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Array

Clause = Sequence[int]

# Maplesat holds about 20 bytes a literal of these formulas, so this is about 2 GB.
MAX_LITERALS = 100_000_000


def differences(a: Rhythm) -> Array:
    """Which beats are the difference of two different onsets."""
    onsets = np.array(a.onsets)
    found = np.zeros(a.period, bool)
    for onset in a.onsets:
        found[onsets - onset] = True
    found[0] = False
    return found


def not_both(n: int, gap: int, first: int, *unless: int) -> Iterator[Clause]:
    """No two beats of B are `gap` <= n/2 apart, unless one of the given literals holds."""
    absent = range(-first, -first - n, -1)
    later = chain(absent[gap:], absent[:gap]) if 2 * gap < n else absent[gap:]
    return zip(absent, later, *map(repeat, unless), strict=False)


def tiling_clauses(a: Rhythm, first: int) -> Iterator[Clause]:
    """B tiles with A: for each beat t, exactly one of x_{t-a}, a in A."""
    n = a.period
    # At least one.
    twice = [*range(first, first + n)] * 2
    yield from zip(*(islice(twice, n - onset, 2 * n - onset) for onset in a.onsets), strict=True)
    # At most one, pairwise. Many beats ask for the same pair, which is written once.
    for gap in np.flatnonzero(differences(a)[: n // 2 + 1]).tolist():
        yield from not_both(n, gap, first)


def aperiodicity_clauses(n: int, first: int) -> Iterator[Clause]:
    """No shift d = n/p fixes B."""
    u = first + n
    for p in primes(n):
        d = n // p
        for i in range(d):
            xs = range(first + i, first + n, d)
            # u_{d,i} holds if x_i, x_{i+d}, ... are all true, or all false,
            yield [u + i, *(-x for x in xs)]
            yield [u + i, *xs]
            # and only then: each implies the next, round the cycle.
            for x, following in zip(xs, [*xs[1:], xs[0]], strict=True):
                yield [-(u + i), -x, following]
        # Some u_{d,i} is false.
        yield [-(u + i) for i in range(d)]
        u += d


def voice_variables(n: int) -> int:
    return n + sum(n // p for p in primes(n))


def voice_literals(a: Rhythm) -> int:
    """An upper bound on the literals of `complement_clauses`."""
    n = a.period
    return n * (a.size + int(differences(a).sum()) + 7 * len(primes(n))) + 1


def check_literals(literals: int, what: str, mend: str) -> None:
    if literals > MAX_LITERALS:
        raise InputError(
            f"The encoding of {what} is too large for memory: {literals:,} literals, "
            f"and the limit is {MAX_LITERALS:,}. {mend}"
        )


def check_encoding_size(a: Rhythm, mend: str) -> None:
    check_literals(voice_literals(a), f"{a.size} onsets in period {a.period}", mend)


def complement_clauses(a: Rhythm, first: int = 1) -> Iterator[Clause]:
    """B is an aperiodic complement of A that contains 0."""
    yield [first]
    yield from tiling_clauses(a, first)
    yield from aperiodicity_clauses(a.period, first)


def decode(model: list[int], n: int, first: int = 1) -> Array:
    """The onsets of B in a model."""
    return np.flatnonzero(np.array(model[first - 1 : first - 1 + n]) > 0)


def translates_through_zero(onsets: Array, n: int) -> Array:
    """The |B| translates of B that contain 0: all the models of B's class."""
    translates: Array = (onsets - onsets[:, None]) % n
    return translates
