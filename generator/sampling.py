"""Uniform samples of a rhythm's complements."""

from itertools import islice

import numpy as np

from .counter.classes import Classes
from .counter.descent import aperiodic_descent
from .counter.tilings import Counter
from .methods.chance import Chance
from .methods.deadline import Deadline
from .methods.solvers import DEFAULT_SOLVER
from .rhythms.arguments import check_whole
from .rhythms.errors import InputError
from .rhythms.rhythm import Rhythm, check_rhythm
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
    rhythm, k, seed = check_rhythm(rhythm), check_whole(k, "k"), check_whole(seed, "seed")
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
    chance = Chance(seed)
    if 20 * k < solved.count and solved.is_stream:
        # Every draw is uniform, so the first k that differ are a uniform sample.
        descent = aperiodic_descent(Classes(Counter(deadline)), rhythm, (), solved.count)
        drawn: dict[Rhythm, None] = {}
        while len(drawn) < k:
            deadline.check()
            drawn[descent.draw(chance)] = None
        return list(drawn)
    family = solved.family()
    ranks = np.array(list(islice(chance.shuffled(family.count), k)), object)
    n, step = rhythm.period, batch_rows(family.width)
    sample: list[Rhythm] = []
    for i in range(0, k, step):
        deadline.check()
        rows = normal_forms(family.take(ranks[i : i + step]), n)
        sample += (Rhythm(n, row) for row in rows.tolist())
    return sample
