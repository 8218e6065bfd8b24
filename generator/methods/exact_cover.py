"""Complements as exact covers of the cycle by translates of a rhythm, and the `fill-out` method."""

from collections.abc import Iterator

import numpy as np

from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Array, Rows, aperiodic, batch_rows, normal_forms
from .deadline import Deadline
from .encoding import differences

_WORK = 1 << 26  # elementary steps between looks at the clock: some tenths of a second


def aperiodic_covers(
    a: Rhythm, start: list[int], forbidden: Array, deadline: Deadline
) -> Iterator[Rows]:
    """The aperiodic complements, sorted, that contain `start` and have no forbidden difference.

    `forbidden` marks differences in Z_n, and includes those of A. A batch comes after every
    stretch of work, even if it is empty, so that the caller can always stop soon.
    """
    from .cover_kernel import COVERED, DEPTH, advance

    n, size = a.period, a.period // a.size
    onsets = np.array(a.onsets, np.int32)
    clash = np.tile(forbidden, 2)
    clash[::n] = True
    retired = np.any([clash[n - entry : 2 * n - entry] for entry in start], axis=0)
    candidates = np.argsort(retired, kind="stable").astype(np.int32)
    place = np.argsort(candidates).astype(np.int32)
    ways = np.zeros(n, np.int32)
    for onset in a.onsets:
        ways += np.roll(~retired, onset)
    ways[(np.array(start)[:, None] + onsets) % n] += COVERED
    stack = np.full((size, 4), -1, np.int32)
    stack[: len(start), 2] = start
    cursor = np.array([len(start), np.count_nonzero(~retired), 1], np.int64)
    found = np.empty((batch_rows(size), size), np.int32)
    while cursor[DEPTH] >= 0:
        deadline.check()
        count = advance(onsets, clash, candidates, place, ways, stack, cursor, found, _WORK // n)
        rows = np.sort(found[:count], axis=1)
        yield rows[aperiodic(rows, n)]


def fill_out_complements(a: Rhythm, deadline: Deadline) -> Iterator[Rows]:
    """Kolountzakis and Matolcsi's procedure (arXiv:0810.4338), filling out from {0}.

    It meets every translate that contains 0, so keeping the normal forms keeps each class once.
    """
    n = a.period
    if n % a.size:
        return
    for rows in aperiodic_covers(a, [0], differences(a), deadline):
        # A normal form opens with its shortest duration, which few of the other translates do.
        gaps = np.diff(rows, axis=1, append=n)
        rows = rows[gaps[:, 0] == gaps.min(axis=1)]
        rows = rows[(normal_forms(rows, n) == rows).all(axis=1)]
        if len(rows):
            yield rows
