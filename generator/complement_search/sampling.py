"""Uniform samples of a rhythm's complements."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, compress, islice, pairwise
from operator import index
from typing import Unpack

import numpy as np

from ..counting.counter.classes import Classes, Problem
from ..counting.counter.descent import Descent
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import units
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Rows, batch_rows, normal_forms
from .equivalence import are_affine_normal, no_complement, shifted
from .reduction.strata import repeated
from .search import Options, Search, Solved, solve

MAX_SAMPLE = 1_000_000
_MAX_DRAWS = 5_000_000  # a shuffle remembers each


def sample_complements(
    rhythm: Rhythm, k: int, *, seed: int = 0, **options: Unpack[Options]
) -> list[Rhythm]:
    """k distinct rhythms of those that `complements` gives, drawn uniformly.

    A seed repeats its draw.
    """
    k, seed = index(k), index(seed)
    if not 0 <= k <= MAX_SAMPLE:
        raise InputError(f"--sample must be between 0 and {MAX_SAMPLE:,}, not {k}.")
    search = Search(rhythm, **options)
    folds = [solve(fold, search.method, search.solver, search.deadline) for fold in search.folds]
    total = sum(fold.count * search.folds[fold.rhythm] for fold in folds)
    # An affine class is drawn when its least member is, and has at most a member for each unit.
    tries = len(units(rhythm.period)) if search.up_to == "affine" else 1
    if k > total and (tries == 1 or not total):
        raise _too_few(search, total)
    if (draws := min(k * tries, total)) > _MAX_DRAWS:
        raise InputError(
            f"An affine class takes up to {tries} draws on average, so --sample must be at most "
            f"{_MAX_DRAWS // tries:,} here. Lower it, or sample --up-to translation."
        )
    sample = list(islice(_shuffled(search, folds, draws, Chance(seed)), k))
    if len(sample) < k:
        raise _too_few(search, len(sample))
    return sample


def _too_few(search: Search, count: int) -> InputError:
    if not count:
        return InputError(no_complement(search.periodic, " to draw"))
    classes = "affine classes of " if search.up_to == "affine" else ""
    which = "" if search.periodic else "aperiodic "
    return InputError(f"The rhythm has only {count} {classes}{which}complements. Lower --sample.")


def _shuffled(search: Search, folds: list[Solved], draws: int, chance: Chance) -> Iterator[Rhythm]:
    """All the answers in a uniform order. About `draws` ranks will be read."""
    n, deadline = search.period, search.deadline
    starts = list(accumulate((fold.count * search.folds[fold.rhythm] for fold in folds), initial=0))
    takers = {fold.rhythm: _taker(fold, draws, chance, deadline) for fold in folds}
    shuffle = chance.shuffled(starts[-1])
    while ranks := list(islice(shuffle, min(draws, batch_rows(n // folds[0].rhythm.size)))):
        deadline.check()
        drawn: dict[int, list[int]] = {}
        for (a, take), (start, stop) in zip(takers.items(), pairwise(starts), strict=True):
            if not (own := [rank for rank in ranks if start <= rank < stop]):
                continue
            d, copies = a.period, search.folds[a]
            rows = take([(rank - start) // copies for rank in own])
            if search.up_to == "none":
                rows = shifted(rows, np.array([(rank - start) % d for rank in own]), d)
            elif search.up_to == "affine":
                kept = are_affine_normal(rows, d, deadline)
                rows, own = rows[kept], list(compress(own, kept))
            drawn.update(zip(own, repeated(rows, d, n).tolist(), strict=True))
        yield from (Rhythm(n, drawn[rank]) for rank in ranks if rank in drawn)


def _taker(
    solved: Solved, draws: int, chance: Chance, deadline: Deadline
) -> Callable[[list[int]], Rows]:
    """From ranks to the normal forms of the aperiodic classes that have them."""
    a = solved.rhythm
    if solved.has_ranks or 20 * draws >= solved.count:
        listed = cache(solved.ranked)
        return lambda ranks: normal_forms(listed().take(np.array(ranks, object)), a.period)
    # A long core has no ranks. Each is given a new uniform class when it is first asked for.
    descent = Descent(Classes(deadline), Problem.of(a), solved.count)
    given: set[Rhythm] = set()

    @cache
    def ranked(rank: int) -> tuple[int, ...]:
        while True:
            deadline.check()
            if (drawn := descent.draw(chance)) not in given:
                given.add(drawn)
                return drawn.onsets

    return lambda ranks: np.array(list(map(ranked, ranks)), np.int32)
