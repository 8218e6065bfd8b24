"""Count the sets that tile with a rhythm and have no difference with a barred gcd.

A set of entries is the bits of an integer. It is *settled* when nothing more can be dropped by
propagation. An entry that has been chosen or forced stays in it, with nothing left to clash with.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import gcd, inf, log2
from typing import TypeVar

import numpy as np

from ...methods.deadline import Deadline
from ...rhythms.arithmetic import divisors, prime_powers
from ...rhythms.errors import OverBudgetError
from ...rhythms.rhythm import Rhythm
from ...rhythms.rows import Array
from . import cycles
from .cycles import alone, from_words, shifts, to_words, trees, words

# The cache is emptied when it would outgrow these: 400 MB of keys, and 270 MB of counts.
MAX_CACHE_ROWS, MAX_CACHE_WORDS = 1 << 24, 1 << 25
_WORK = 1 << 29  # over the square of the period: the nodes between looks at the clock
_FIRST_HEAT = 30  # nodes

T = TypeVar("T")


@dataclass
class Counter:
    """What counts share: the cache, a deadline, and a tally of the regions branched on."""

    deadline: Deadline = field(default_factory=Deadline)
    nodes: int = 0
    limit: float = inf  # `OverBudgetError` is raised rather than pass this many nodes
    table: Array = field(default_factory=lambda: np.zeros((1 << 13, 3), np.int64))
    store: Array = field(default_factory=lambda: np.array([2, 0], np.int64))

    def attempt(self, work: Callable[[], T], budget: float) -> T | None:
        """The work's result, or None if it needs more nodes. An earlier limit still holds."""
        limit, self.limit = self.limit, min(self.limit, self.nodes + budget)
        try:
            return work()
        except OverBudgetError:
            if self.limit == limit:
                raise
            return None
        finally:
            self.limit = limit

    def race(self, ways: Sequence[Callable[[], T]]) -> tuple[int, T]:
        """The first way to finish, and its result. The cache keeps most of a failed try's work."""
        budget = _FIRST_HEAT if len(ways) > 1 else inf
        while True:
            for i, way in enumerate(ways):
                if (result := self.attempt(way, budget)) is not None:
                    return i, result
            budget *= 4

    def make_room(self, digits: int) -> None:
        from .cache_kernel import copy_rows

        if 2 * self.store[1] >= len(self.table):
            if len(self.table) >= MAX_CACHE_ROWS:
                self._empty()
            else:
                old, self.table = self.table, np.zeros((2 * len(self.table), 3), np.int64)
                copy_rows(old, self.table)
        if self.store[0] + digits > len(self.store):
            if len(self.store) >= MAX_CACHE_WORDS:
                self._empty()
            size = max(min(4 * len(self.store), MAX_CACHE_WORDS), 1 << 14, 2 * digits)
            self.store = np.concatenate([self.store, np.empty(size - len(self.store), np.int64)])

    def _empty(self) -> None:
        self.table[:] = 0
        self.store[:2] = 2, 0


@dataclass(frozen=True)
class _Tile:
    patterns: Array  # the planes STRUCK and STRIKING
    cycle: Array  # a periodic tile strikes all its periods alike, so the first stands for them
    unit: int
    turns: Array


@lru_cache(maxsize=256)
def _tile(tile: Rhythm) -> _Tile:
    m, first = tile.period, tile.least_period
    struck = np.zeros(m, bool)
    struck[list(tile.onsets)] = True
    patterns = np.stack([shifts(struck), shifts(struck[-np.arange(m)])])
    cycle = to_words((1 << first) - 1, words(first)).astype(np.int64)
    return _Tile(patterns, cycle, tile.size * first // m, _turns(tile))


def _turns(tile: Rhythm) -> Array:
    """Number the cosets of the least subgroup that holds the tile, for branching in one at a time.

    A coset that is decided often leaves the others nothing to clash on, above all if they are many.
    So the prime that has most cosets leads.
    """
    grid = gcd(tile.period, *(x - tile.onsets[0] for x in tile.onsets))
    beats, turns = np.arange(tile.period), np.zeros(tile.period, np.int64)
    tops = dict(prime_powers(grid))
    for p, power in sorted(prime_powers(grid), key=lambda level: -tops[level[0]]):
        turns = turns * p + beats // (power // p) % p
    return turns


class Tilings:
    """The subsets of Z_m that tile with `tile`. `barred` must include its divisor set."""

    def __init__(self, counter: Counter, tile: Rhythm, barred: Iterable[int]) -> None:
        m = self.period = tile.period
        self._counter, self._tile, self._trees = counter, _tile(tile), trees(m)
        self._size = m // tile.size
        self._digits = int(self._size * log2(tile.size) / 30) + 4
        self._is_barred = is_barred = np.zeros(len(divisors(m)), bool)
        is_barred[list(map(divisors(m).index, barred))] = True
        self._barred = np.flatnonzero(is_barred).astype(np.int64)
        clashing = shifts(is_barred[self._trees.gcds])
        self._masks = np.concatenate([clashing[None], self._tile.patterns]).ravel()
        self._orbits, self._work = alone(m), np.empty((5, words(m)), np.int64)

    def through_zero(self) -> int:
        """The settled entries of the sets that contain 0, or 0 if there can be none."""
        return self.enter((1 << self.period) - 1, 0)

    def enter(self, entries: int, entry: int) -> int:
        """Those of the entries that go with this one, settled, or 0 at a dead end."""
        return self._narrowed(entries, entry) if entries >> entry & 1 else 0

    def settled(self, entries: int) -> int:
        """Those of the entries that may help to strike every beat, or 0 if they cannot."""
        return self._narrowed(entries, cycles.SETTLE)

    def _narrowed(self, entries: int, entry: int) -> int:
        self._work[cycles.LIVE] = to_words(entries, self._work.shape[1])
        return from_words(self._work[cycles.LIVE]) if self._step(entry) else 0

    def _step(self, entry: int) -> int:
        from .count_kernel import step

        cycle, turns = self._tile.cycle, self._tile.turns
        return step(self._masks, self.period, self._orbits, cycle, turns, self._work, entry)

    def regions(self, entries: int) -> tuple[int, list[tuple[int, int]]]:
        """The entries that are decided, and each other region with its choices to branch on."""
        work, found = self._work, []
        work[cycles.LIVE] = to_words(entries, work.shape[1])
        while size := self._step(cycles.SPLIT):
            if size > 1:
                found.append((from_words(work[cycles.REGION]), from_words(work[cycles.WORK])))
                entries &= ~found[-1][0]
        return entries, found

    def count(self, entries: int) -> int:
        """The ways to strike, once each, the beats that these settled entries strike."""
        from .cache_kernel import DIGIT_BITS
        from .count_kernel import PRODUCT, Cache, Stack, Task, advance

        if not entries:
            return 0
        m, counter, tile = self.period, self._counter, self._tile
        task = Task(self._masks, m, self._orbits, tile.cycle, tile.turns, tile.unit, self._barred)
        stack = Stack(self._work, *self._slots)
        stack.work[cycles.LIVE], cursor = to_words(entries, words(m)), stack.cursor
        cursor[0] = -1
        while cursor[0]:
            counter.deadline.check()
            counter.make_room(self._digits)
            cursor[1] = allowed = min(counter.limit - counter.nodes, _WORK // m**2 + 1)
            advance(task, self._trees, Cache(counter.table, counter.store), stack)
            counter.nodes += int(allowed - cursor[1])
            if cursor[0] and counter.nodes >= counter.limit:
                raise OverBudgetError
        length, *digits = stack.values[0, PRODUCT].tolist()
        return sum(digit << DIGIT_BITS * i for i, digit in enumerate(digits[:length]))

    @cached_property
    def _slots(self) -> tuple[Array, ...]:
        """Each has an entry of a tiling to itself. Pages that are not reached cost nothing."""
        m, slots = self.period, self._size + 2
        return (
            np.empty((slots, 3, words(m)), np.int64),
            np.empty((slots, 4), np.int64),
            np.empty((slots, 2, self._digits), np.int64),
            np.empty((8, sum(divisors(m)) + 1), np.int64),
            np.empty(2, np.int64),
        )
