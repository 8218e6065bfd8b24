"""Uniform samples of a rhythm's complements."""

import hashlib
from collections.abc import Iterator
from itertools import count as integers
from itertools import islice

import numpy as np

from .methods.cover_count import Covers
from .methods.deadline import Deadline
from .methods.solvers import DEFAULT_SOLVER
from .reduction.reductions import Reduction
from .rhythms.errors import InputError
from .rhythms.rhythm import Rhythm
from .rhythms.rows import batch_rows, normal_forms
from .search import Method, check_method, solve

MAX_SAMPLE = 1_000_000


def sample_complements(
    rhythm: Rhythm,
    k: int,
    *,
    seed: int = 0,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    timeout: float | None = None,
) -> list[Rhythm]:
    """k distinct classes of aperiodic complements, drawn uniformly. A seed repeats its draw."""
    if not 0 <= k <= MAX_SAMPLE:
        raise InputError(f"--sample must be between 0 and {MAX_SAMPLE:,}, not {k}.")
    deadline = Deadline(timeout)
    solved = solve(rhythm, method, check_method(method, solver), timeout)
    if k > solved.count:
        raise InputError(
            f"The rhythm has only {solved.count} aperiodic complements. Lower --sample."
            if solved.count
            else "The rhythm has no aperiodic complement to draw. `vuza check` says if it tiles."
        )
    few = 20 * k < solved.count
    if few and isinstance(solved.source, Reduction) and (covers := solved.source.covers()):
        return _by_rejection(covers, k, seed, deadline)
    family = solved.family()
    ranks = np.array(list(islice(_shuffled(family.count, seed), k)), object)
    n, step = rhythm.period, batch_rows(family.width)
    sample: list[Rhythm] = []
    for i in range(0, k, step):
        deadline.check()
        rows = normal_forms(family.take(ranks[i : i + step]), n)
        sample += (Rhythm(n, row) for row in rows.tolist())
    return sample


def _by_rejection(covers: Covers, k: int, seed: int, deadline: Deadline) -> list[Rhythm]:
    """Every aperiodic class has as many translates through 0 as any other, so this is uniform."""
    sample: dict[Rhythm, None] = {}
    ranks = _shuffled(covers.count, seed)
    while len(sample) < k:
        deadline.check()
        if not (drawn := covers.unrank(next(ranks))).periodic:
            sample[drawn.normal_form()] = None
    return list(sample)


def _shuffled(count: int, seed: int) -> Iterator[int]:
    """A Fisher-Yates shuffle of 0..count-1, made only as far as it is read.

    The bits come from SHAKE-256, whose output, unlike `random`'s, no Python release will change.
    """
    draws = (hashlib.shake_256(b"%d:%d" % (seed, i)) for i in integers())
    moved: dict[int, int] = {}
    for i in range(count):
        bits = (count - i - 1).bit_length()
        values = (int.from_bytes(draw.digest(bits // 8 + 1)) % (1 << bits) for draw in draws)
        j = i + next(value for value in values if value < count - i)
        yield moved.get(j, j)
        moved[j] = moved.get(i, i)
