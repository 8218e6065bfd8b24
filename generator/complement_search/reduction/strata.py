"""How lists of complements combine, with each translation class arising exactly once.

`Strata` maps a least period d to a list with one complement from each class of that period.
Such a class has d translates. Onsets are not reduced modulo the period, nor sorted.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from math import gcd, lcm

import numpy as np

from ...rhythms.arithmetic import prime_powers
from ...rhythms.rows import Array, Rows, modulo
from .necklaces import necklaces, necklaces_with_sum, placements
from .ranked import Ranked, mapped, product, table, union, words

Strata = dict[int, Ranked]
Parts = Iterator[tuple[int, Ranked]]


def gather(parts: Iterable[tuple[int, Ranked]]) -> Strata:
    """Strata from (least period, list) pairs."""
    by_period = defaultdict(list)
    for period, ranked in parts:
        if ranked.count:
            by_period[period].append(ranked)
    return {period: union(by_period[period]) for period in sorted(by_period)}


def single(onsets: Iterable[int]) -> Ranked:
    return table(np.array([list(onsets)], np.int32))


def pairs(first: Strata, second: Strata) -> Parts:
    """Pairs of complements, translated together.

    Classes of periods d and e meet in gcd(d, e) relative positions, each of period lcm(d, e).
    """
    for d, left in first.items():
        for e, right in second.items():
            if gcd(d, e) > 1:
                right = product(right, words(gcd(d, e), 1), right.width, np.add)
            width = left.width + right.width
            yield lcm(d, e), product(left, right, width, lambda *both: np.hstack(both))


def powers(strata: Strata) -> Callable[[int], Strata]:
    """The function from r >= 1 to the r-tuples of complements."""

    @cache
    def power(r: int) -> Strata:
        return strata if r == 1 else gather(pairs(power(r - r // 2), power(r // 2)))

    return power


def interleave(strata: Strata, g: int) -> Strata:
    """Rule 1: from the complements of A in Z_m to those of g*A in Z_{g*m}.

    The smallest prime comes last, so that the longest list is made of the fewest pieces.
    """
    for p, _ in reversed(prime_powers(g)):
        strata = gather(_interleavings(strata, p))
    return strata


def _interleavings(strata: Strata, p: int) -> Parts:
    """Put a complement on each of the p cosets.

    Translating by 1 rotates the cosets, so a class is a necklace. What breaks its symmetry is
    the first of these that differs between cosets: the stratum, the class, the translate.
    """
    earlier: Strata = {}
    for d, ranked in strata.items():
        yield from _one_class(ranked, d, p)
        yield p * d, _several_classes(ranked, d, p)
        if earlier:
            latest, before = powers({d: ranked}), powers(earlier)
            for j in range(1, p):
                for e, tuples in gather(pairs(latest(j), before(p - j))).items():
                    yield p * e, product(placements(p, j), tuples, tuples.width, _on_cosets)
        earlier = {**earlier, d: ranked}


def _on_cosets(cosets: Array, tuples: Array) -> Array:
    """Spread the p complements in each row over the p cosets given for them."""
    p = cosets.shape[1]
    spread: Array = p * tuples + np.repeat(cosets, tuples.shape[1] // p, axis=1)
    return spread


def _shifted(tuples: Array, shifts: Array) -> Array:
    """Spread p complements over the cosets in order, all but the first moved by a shift."""
    p = shifts.shape[1] + 1
    offsets = np.zeros((len(shifts), p), np.int32)
    offsets[:, 1:] = p * shifts + np.arange(1, p, dtype=np.int32)
    return _on_cosets(offsets, tuples)


def _several_classes(ranked: Ranked, d: int, p: int) -> Ranked:
    width = p * ranked.width
    tuples = mapped(
        necklaces(p, ranked.count), width, lambda word: ranked.take(word.ravel()).reshape(-1, width)
    )
    return product(tuples, words(d, p - 1), width, _shifted)


def _one_class(ranked: Ranked, d: int, p: int) -> Parts:
    """Translates of one complement on every coset.

    The steps from each coset's shift to the next sum to -1 round the cycle, and translating
    rotates them. Equal steps give the only class that repeats within p*d beats.
    """

    def combine(rows: Array, steps: Array) -> Array:
        shifts = modulo(np.cumsum(steps[:, :-1], axis=1, dtype=np.int32), d)
        return _shifted(np.tile(rows, p), shifts)

    with_steps = partial(product, ranked, width=p * ranked.width, combine=combine)
    yield p * d, with_steps(necklaces_with_sum(p, d, d - 1))
    if d % p:
        yield d, with_steps(single([-pow(p, -1, d) % d] * p))


def lift(strata: Strata, m: int, p: int) -> Parts:
    """Rule 2: from the complements of A in Z_m to those of A + {0, m, 2m, ...} in Z_{p*m}.

    A complement of period d is a union of cosets c + d*Z_h, with h = m/d. Each lifts on its own,
    to c + d*T with T a complement of h*Z_p, and translating by d moves every T by 1.
    """

    def combine(d: int, rows: Array, lifts: Array) -> Array:
        starts = np.sort(modulo(rows, m), axis=1)[:, : rows.shape[1] * d // m]
        lifted: Array = np.repeat(starts, m // d, axis=1) + d * modulo(lifts, m // d * p)
        return lifted

    for d, ranked in strata.items():
        cosets = ranked.width * d // m
        for e, lifts in powers(interleave({p: single([0])}, m // d))(cosets).items():
            yield d * e, product(ranked, lifts, ranked.width, partial(combine, d))


def repeated(rows: Rows, d: int, n: int) -> Rows:
    """Rule 3: complements in Z_d, played n/d times over."""
    return np.tile(rows, n // d) + np.repeat(np.arange(0, n, d, dtype=np.int32), rows.shape[1])
