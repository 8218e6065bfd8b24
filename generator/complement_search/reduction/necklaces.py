"""Necklaces of prime length: one word from each rotation class of the non-constant words.

With a prime length p every such class has exactly p words, and is pinned down by where its top
letter stands. So each list here is ordered by the top letter, then by how often it occurs.
"""

from collections.abc import Iterator
from functools import cache, lru_cache, partial
from math import comb

import numpy as np

from ...rhythms.errors import InputError
from ...rhythms.rows import Array, Rows
from .ranked import Ranked, exact_type, lazy_union, product, table, words

_FILTERED_WORDS = 1 << 16
_MAX_TABLE_BITS = 1 << 32


def placements(p: int, j: int) -> Ranked:
    """The ways to mark j of p places, up to rotation: the marked places, then the others.

    By the cycle lemma exactly one rotation has at most i(p-j)/j blanks before mark i, for
    every i from 0. These are ballot paths, which a table of partial counts unranks.
    """

    @cache
    def partial_counts() -> list[Array]:
        if j * (p - j) * comb(p, j).bit_length() > _MAX_TABLE_BITS:
            raise InputError(
                f"A rhythm on a grid of {p} beats has too many arrangements to draw from. "
                "Use --count or --limit."
            )
        counts: list[Array] = []
        completions: Array = np.ones(p - j + 1, exact_type(comb(p, j)))
        for i in reversed(range(j)):
            before = np.concatenate([[0], np.cumsum(completions[: i * (p - j) // j + 1])])
            counts.append(before)
            completions = before[-1] - before[:-1]
        return counts[::-1]

    def unrank(ranks: Array) -> Rows:
        blank = np.ones((len(ranks), p), bool)
        blanks = np.zeros(len(ranks), np.intp)
        for i, before in enumerate(partial_counts()):
            position = ranks + before[blanks]
            blanks = np.searchsorted(before, position, side="right") - 1
            ranks = position - before[blanks]
            blank[np.arange(len(ranks)), i + blanks] = False
        return np.argsort(blank, axis=1, kind="stable").astype(np.int32)

    return Ranked(comb(p, j) // p, p, unrank)


def _spell(places: Array, others: Array, top: Array | int) -> Array:
    """Words with the top letter at the marked places and the other letters at the rest."""
    spelt = np.empty(places.shape, others.dtype)
    spelt[:] = top
    np.put_along_axis(spelt, places[:, -others.shape[1] :], others, axis=1)
    return spelt


def necklaces(p: int, letters: int) -> Ranked:
    """The necklaces over 0..letters-1. There may be more letters than any array could hold.

    >>> necklaces(3, 2).take(np.arange(2)).tolist()
    [[1, 0, 0], [1, 1, 0]]
    """
    marked = cache(partial(placements, p))

    def unrank(ranks: Array) -> Array:
        ranks = ranks.astype(exact_type(letters**p))
        # The necklaces with all their letters below a number (a^p - a)/p: bisect for the top one.
        top, high = np.ones_like(ranks), np.full_like(ranks, letters)
        for _ in range(letters.bit_length()):
            middle = (top + high) // 2
            reached = (middle**p - middle) // p <= ranks
            top, high = np.where(reached, middle, top), np.where(reached, high, middle)
        ranks = ranks - (top**p - top) // p
        result = np.empty((len(ranks), p), ranks.dtype)
        left = np.arange(len(ranks))
        for j in range(1, p):
            block = marked(j).count * top ** (p - j)
            inside = ranks < block
            if inside.any():
                rest, base = ranks[inside], top[inside]
                others = np.empty((len(rest), p - j), ranks.dtype)
                for k in range(p - j):
                    rest, others[:, k] = rest // base, rest % base
                result[left[inside]] = _spell(marked(j).take(rest), others, base[:, None])
            left, ranks, top = left[~inside], (ranks - block)[~inside], top[~inside]
            if not len(left):
                break
        return result

    return Ranked((letters**p - letters) // p, p, unrank)


def necklaces_with_sum(p: int, d: int, total: int) -> Ranked:
    """The necklaces over Z_d whose letters sum to `total`, which must be a unit of Z_d."""
    if d ** (p - 1) <= _FILTERED_WORDS:
        return table(_filter_necklaces(p, d, total))
    marked = cache(partial(placements, p))

    def parts() -> Iterator[Ranked]:
        for top in range(1, d):
            counts = _sum_counts(p - 1, top, d)
            for j in range(1, p):
                others = _words_with_sum(counts[: p - j], top, (total - j * top) % d)
                yield product(marked(j), others, p, partial(_spell, top=top))

    constant = 0 if d % p == 0 else 1
    return lazy_union((d ** (p - 1) - constant) // p, p, parts)


@lru_cache(maxsize=64)  # each shard of a list asks again
def _filter_necklaces(p: int, d: int, total: int) -> Rows:
    """For few words it is quickest to write them all and keep each that beats its rotations."""
    if d == 1:
        return np.empty((0, p), np.int32)
    heads = words(d, p - 1).unrank(np.arange(d ** (p - 1)))
    candidates = np.column_stack([heads, (total - heads.sum(axis=1)) % d]).astype(np.int32)
    value = rotated = candidates @ d ** np.arange(p)
    least = np.ones(len(candidates), bool)
    for _ in range(p - 1):
        rotated = rotated // d + rotated % d * d ** (p - 1)
        least &= value < rotated
    return candidates[least]


def _sum_counts(length: int, letters: int, d: int) -> list[Array]:
    """Entry r: running totals, twice round Z_d, of the words of r letters by their sum."""
    by_sum: Array = np.zeros(d, exact_type(2 * d ** (length + 1)))
    by_sum[0] = 1
    counts = []
    for _ in range(length):
        before = np.concatenate([[0], np.cumsum(np.tile(by_sum, 2))])
        counts.append(before)
        by_sum = before[d + 1 :] - before[d + 1 - letters : 2 * d + 1 - letters]
    return counts


def _words_with_sum(counts: list[Array], letters: int, total: int) -> Ranked:
    """The words over 0..letters-1, of length len(counts), that sum to `total` in Z_d."""
    d = len(counts[0]) // 2

    def unrank(ranks: Array) -> Rows:
        result = np.empty((len(ranks), len(counts)), np.int32)
        owed = np.full(len(ranks), total)
        for k, before in enumerate(reversed(counts)):
            position = ranks + before[owed + d + 1 - letters]
            rest = np.searchsorted(before, position, side="right") - 1
            result[:, k] = owed + d - rest
            ranks, owed = position - before[rest], rest % d
        return result

    count = counts[-1][total + d + 1] - counts[-1][total + d + 1 - letters]
    return Ranked(int(count), len(counts), unrank)
