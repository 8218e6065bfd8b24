"""List, count and sample the aperiodic complements of any rhythm, by any method."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count as integers
from typing import Literal, get_args

import numpy as np

from .deadline import Deadline
from .errors import InputError
from .exact_cover import fill_out_complements
from .families import Family, table
from .ilp import ilp_complements, require_highs
from .reductions import Reduction, normal_batches
from .rhythm import Rhythm
from .rows import Rows, batch_rows, distinct, normal_forms
from .sat import sat_complements
from .solvers import DEFAULT_SOLVER, solver_name

Method = Literal["auto", "sat", "ilp", "fill-out"]
MAX_SAMPLE = 1_000_000


def check_method(method: str, solver: str) -> str:
    """Refuse a method or solver that cannot run, and return the solver's full name."""
    if method not in get_args(Method):
        raise InputError(f"No method {method!r}. Choose one of: {', '.join(get_args(Method))}.")
    if method == "ilp":
        require_highs()
    return solver_name(solver)


def _batches(rhythm: Rhythm, method: Method, solver: str, deadline: Deadline) -> Iterator[Rows]:
    if method == "auto":
        return Reduction(rhythm, solver, deadline).batches()
    if method == "sat":
        return sat_complements(rhythm, solver, deadline)
    if method == "ilp":
        return ilp_complements(rhythm, deadline)
    return fill_out_complements(rhythm, deadline)


def complement_batches(
    rhythm: Rhythm,
    *,
    limit: int | None = None,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    timeout: float | None = None,
) -> Iterator[Rows]:
    """The aperiodic complements as they are found: arrays with a normal form a row.

    Each translation class comes once. After `timeout` seconds, `IncompleteError` is raised.
    """
    if limit is not None and limit < 0:
        raise InputError(f"--limit must be 0 or more, not {limit}.")
    deadline = Deadline(timeout)
    batches = _batches(rhythm, method, check_method(method, solver), deadline)

    def limited(left: int | None) -> Iterator[Rows]:
        while left != 0 and (rows := next(batches, None)) is not None:
            if left is not None:
                rows = rows[: min(left, len(rows))]
                left -= len(rows)
            yield rows
            if left != 0:
                deadline.check()

    return limited(limit)


def complements(
    rhythm: Rhythm,
    *,
    limit: int | None = None,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    timeout: float | None = None,
) -> Iterator[Rhythm]:
    """As `complement_batches`, a rhythm at a time.

    >>> sorted(b.onsets for b in complements(Rhythm(9, [0, 3, 6])))
    [(0, 1, 2), (0, 1, 5), (0, 2, 4)]
    """
    batches = complement_batches(rhythm, limit=limit, method=method, solver=solver, timeout=timeout)
    return (Rhythm(rhythm.period, row) for rows in batches for row in rows.tolist())


def count_complements(
    rhythm: Rhythm,
    *,
    method: Method = "auto",
    solver: str = DEFAULT_SOLVER,
    timeout: float | None = None,
) -> int:
    """The exact number of aperiodic complements up to translation. `auto` does not list them.

    >>> count_complements(Rhythm(900, [0, 18, 100, 118, 200, 218]))
    67783088736
    """
    solver, deadline = check_method(method, solver), Deadline(timeout)
    if method == "auto":
        return Reduction(rhythm, solver, deadline).count()
    return sum(map(len, _batches(rhythm, method, solver, deadline)))


@dataclass(frozen=True)
class Solved:
    """A rhythm whose searching is done. It pickles, and lists any range of its complements."""

    rhythm: Rhythm
    count: int
    engines: tuple[str, ...]
    _source: Reduction | Rows

    def family(self) -> Family:
        return self._source.family() if isinstance(self._source, Reduction) else table(self._source)

    def batches(self, start: int, stop: int) -> Iterator[Rows]:
        family = self.family()
        assert family.count == self.count, "counting and listing disagree"
        return normal_batches(family, self.rhythm.period, start, stop)


def solve(rhythm: Rhythm, method: Method, solver: str, timeout: float | None = None) -> Solved:
    deadline = Deadline(timeout)
    if method == "auto":
        reduction = Reduction(rhythm, solver, deadline)
        count = reduction.count()
        return Solved(rhythm, count, ("reductions", *sorted(reduction.engines)), reduction)
    found = list(_batches(rhythm, method, solver, deadline))
    rows = distinct(np.vstack(found)) if found else np.empty((0, 1), np.int32)
    engine = {"sat": solver, "ilp": "highs", "fill-out": "exact-cover"}[method]
    return Solved(rhythm, len(rows), (engine,), rows)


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
    family = solve(rhythm, method, check_method(method, solver), timeout).family()
    if k > family.count:
        raise InputError(
            f"The rhythm has only {family.count} aperiodic complements, "
            f"so it has no {k} distinct ones. Lower --sample, or leave it out to list them all."
        )
    ranks = np.array(_distinct_ranks(family.count, k, seed), object)
    n, step = rhythm.period, batch_rows(family.width)
    sample: list[Rhythm] = []
    for i in range(0, k, step):
        deadline.check()
        rows = normal_forms(family.take(ranks[i : i + step]), n)
        sample += (Rhythm(n, row) for row in rows.tolist())
    return sample


def _distinct_ranks(count: int, k: int, seed: int) -> list[int]:
    """The first k places of a Fisher-Yates shuffle of 0..count-1.

    The bits come from SHAKE-256, whose output, unlike `random`'s, no Python release will change.
    """
    draws = (hashlib.shake_256(b"%d:%d" % (seed, i)) for i in integers())
    moved: dict[int, int] = {}
    ranks = []
    for i in range(k):
        bits = (count - i - 1).bit_length()
        values = (int.from_bytes(draw.digest(bits // 8 + 1)) % (1 << bits) for draw in draws)
        j = i + next(value for value in values if value < count - i)
        ranks.append(moved.get(j, j))
        moved[j] = moved.get(i, i)
    return ranks
