"""List one rhythm's complements by one method. Print the count, the seconds and the start-up.

The start-up is a first search on a tiny rhythm, which loads the method's libraries and kernels.
"""

import sys
import time
from collections.abc import Iterator
from itertools import islice

import numpy as np

from vuza.generator import Rhythm, complement_batches
from vuza.generator.rhythms.rows import Rows, aperiodic, normal_forms


def xcover_batches(a: Rhythm) -> Iterator[Rows]:
    """The outside peer finds the covers that contain 0. They are sifted as fill-out's are."""
    from xcover import covers

    n, tile = a.period, set(a.onsets)
    beats = {b: [(onset + b) % n for onset in a.onsets] for b in range(n)}
    entries = np.array([b for b in range(n) if b == 0 or tile.isdisjoint(beats[b])], np.int32)
    solutions = covers([beats[b] for b in entries])
    while batch := [list(cover) for cover in islice(solutions, 4096)]:
        rows = np.sort(entries[np.array(batch)], axis=1)
        rows = rows[aperiodic(rows, n)]
        gaps = np.diff(rows, axis=1, append=n)
        rows = rows[gaps[:, 0] == gaps.min(axis=1)]
        yield rows[(normal_forms(rows, n) == rows).all(axis=1)]


def search(method: str, period: int, onsets: list[int]) -> tuple[float, int]:
    start, a = time.perf_counter(), Rhythm(period, onsets)
    batches = xcover_batches(a) if method == "xcover" else complement_batches(a, method=method)
    count = sum(map(len, batches))
    return time.perf_counter() - start, count


if __name__ == "__main__":
    method, (period, *onsets) = sys.argv[1], map(int, sys.argv[2:])
    start_up, _ = search(method, 9, [0, 3, 6])
    seconds, count = search(method, period, onsets)
    if seconds < 0.5:
        seconds = min(seconds, *(search(method, period, onsets)[0] for _ in range(4)))
    print(count, seconds, start_up)
