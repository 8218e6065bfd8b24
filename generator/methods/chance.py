"""Seeded random numbers of any size.

The bits come from SHAKE-256, whose output, unlike `random`'s, no Python release will change.
"""

import hashlib
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import count


class Chance:
    def __init__(self, seed: int) -> None:
        self._draws = (hashlib.shake_256(b"%d:%d" % (seed, i)) for i in count())

    def below(self, bound: int) -> int:
        bits = (bound - 1).bit_length()
        values = (int.from_bytes(draw.digest(bits // 8 + 1)) % (1 << bits) for draw in self._draws)
        return next(value for value in values if value < bound)

    def weighted(self, running_totals: Sequence[int]) -> int:
        """An index, in proportion to what it adds to the totals."""
        return bisect_right(running_totals, self.below(running_totals[-1]))

    def shuffled(self, length: int) -> Iterator[int]:
        """A Fisher-Yates shuffle of 0..length-1, made only as far as it is read."""
        moved: dict[int, int] = {}
        for i in range(length):
            j = i + self.below(length - i)
            yield moved.get(j, j)
            moved[j] = moved.get(i, i)
