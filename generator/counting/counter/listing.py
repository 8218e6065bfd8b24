"""List a rhythm's aperiodic complements through the counter, in memory that does not grow.

Let d be the least member of a complement's divisor set. Some translate of some multiple of it by
a unit contains 0 and d, and is a complement too (Tijdeman). Only those are searched for. The
counts keep the search out of branches that hold nothing, or little but periodic sets.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import gcd, prod

import numpy as np

from ...rhythms.arithmetic import divisors, members, units
from ...rhythms.batches import compiled_normal_forms
from ...rhythms.rhythm import Rhythm
from ...rhythms.rows import BATCH_ONSETS, Rows, batch_rows
from .classes import Classes, Problem
from .descent import Descent, Ranking

_TABLE_ROWS = 1 << 10  # a region with no more solutions than this is written out
_TABLES = 1 << 11


def list_classes(counter: Classes, tile: Rhythm) -> Iterator[Rows]:
    """Each class once, in normal form."""
    n, barred, left = tile.period, set(tile.divisors), counter.count(tile)
    for d in divisors(n)[:-1]:
        if left and d not in barred:
            without = counter.count(tile, barred | {d})
            if without < left:
                multiples, made = _multiples(n, d), 0
                descent = Descent(counter, Problem.of(tile, barred), left)
                for rows in _batched(_through(descent, d)):
                    counter.deadline.check()
                    for found in multiples(rows):
                        made += len(found)
                        yield found
                assert made == left - without, "counting and listing a core disagree"
            barred.add(d)
            left = without


def _through(descent: Descent, d: int) -> Iterator[Rows]:
    """Solutions that contain 0 and d: all the aperiodic ones, and not too many others."""
    products, stack = _Products(descent.ranking), [descent.fixed(descent.exact_start, d)]
    while stack:
        if (prefix := stack.pop()).wanted:
            if prefix.is_common:
                yield from products.solutions(prefix.entries)
            else:
                stack += descent.branches(prefix)


class _Products:
    """Solutions as products of the tables of small regions."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking
        self._tables = lru_cache(_TABLES)(self._table)

    def solutions(self, entries: int) -> Iterator[Rows]:
        ranking, stack = self._ranking, [entries]
        while stack:
            decided, regions = ranking.regions(entries := stack.pop())
            if large := [(r, ways) for r, ways in regions if ranking.count(r) > _TABLE_ROWS]:
                region, choices = large[0]
                stack += (entries & ~region | one for one in self._branches(region, choices))
            else:
                yield from _product(self._factors(decided, regions))

    def _branches(self, region: int, choices: int) -> Iterator[int]:
        branches = (self._ranking.enter(region, entry) for entry in members(choices))
        return filter(self._ranking.count, branches)

    def _factors(self, decided: int, regions: list[tuple[int, int]]) -> list[Rows]:
        factors = [np.array([members(decided)], np.int32)]
        for region, _ in regions:
            shift = (region & -region).bit_length() - 1  # translates share a table
            factors.append(self._tables(region >> shift) + np.int32(shift))
        return factors

    def _table(self, region: int) -> Rows:
        ((_, choices),) = self._ranking.regions(region)[1]
        parts = map(self._ranking.regions, self._branches(region, choices))
        return np.vstack([rows for part in parts for rows in _product(self._factors(*part))])


def _product(factors: list[Rows]) -> Iterator[Rows]:
    """Every way to put a row of each side by side."""
    count, width = prod(map(len, factors)), sum(factor.shape[1] for factor in factors)
    for start in range(0, count, step := batch_rows(width)):
        ranks = np.arange(start, min(start + step, count))
        rows, column = np.empty((len(ranks), width), np.int32), 0
        for factor in factors:
            own = factor
            if len(factor) > 1:
                ranks, digits = np.divmod(ranks, len(factor))
                own = factor.take(digits, axis=0)
            rows[:, column : column + factor.shape[1]] = own
            column += factor.shape[1]
        yield rows


def _batched(parts: Iterator[Rows]) -> Iterator[Rows]:
    """Join small parts. The first batches are short, so that the first rows come soon."""
    waiting: list[Rows] = []
    size, enough = 0, 1
    for part in parts:
        waiting.append(part)
        if (size := size + part.size) >= enough:
            yield np.vstack(waiting)
            waiting, size, enough = [], 0, min(8 * enough, BATCH_ONSETS)
    if waiting:
        yield np.vstack(waiting)


def _multiples(n: int, d: int) -> Callable[[Rows], Iterator[Rows]]:
    """From solutions through 0 and d to the classes that they stand for."""
    from .orbit_kernel import choose_multiples

    gaps = np.array([x for x in range(d, n // 2 + 1, d) if gcd(x, n) == d])
    index = np.full(n, -1, np.int32)
    index[gaps] = index[n - gaps] = np.arange(len(gaps))
    to_gap = {u * d % n: u for u in units(n)}
    factors = np.array([to_gap[gap] for gap in gaps.tolist()])
    products = np.empty((len(gaps), len(gaps)), np.int16)
    for k, factor in enumerate(factors):
        products[k] = index[factor * gaps % n]
    scratch = np.empty((3, n), np.int32)

    def classes(rows: Rows) -> Iterator[Rows]:
        step = batch_rows(rows.shape[1])
        for part in np.array_split(rows, -(-len(rows) * len(gaps) // (16 * BATCH_ONSETS))):
            chosen = np.zeros((len(part), len(gaps)), bool)
            choose_multiples(part, n, d, index, products, scratch, chosen)
            which, by = np.divmod(np.flatnonzero(chosen), len(gaps))
            for i in range(0, len(which), step):
                multiplied = part[which[i : i + step]] * factors[by[i : i + step], None]
                yield compiled_normal_forms(multiplied, n)

    return classes
