"""Take rhythms from the counter: draws that the rules cannot make, and examples of kinds."""

from collections.abc import Sequence

import numpy as np

from ..counting.counter.cycles import trees
from ..counting.counter.descent import Descent
from ..counting.counter.tilings import Counter
from ..counting.inversion import outside_terms
from ..counting.shapes.counting import Counts
from ..counting.shapes.shape import Sets
from ..methods.chance import Chance
from ..rhythms.arithmetic import divisors, members
from ..rhythms.rhythm import Rhythm


def descent(counts: Counts, sets: Sets, classes: int, inside: Sequence[int]) -> Descent:
    """For the aperiodic sets that are within none of the allowed divisors `inside`.

    They are so many classes. Each of the others must lie within a least one of those.
    """
    shape, (_, *others) = sets.shape, outside_terms(sets.allowed, inside)

    def is_outside(rhythm: Rhythm) -> bool:
        return all(shape.bits(rhythm.divisors) & ~allowed for allowed in inside)

    less = [(sign, Sets(shape, own).problem()) for sign, own in others]
    return Descent(counts.counter, sets.problem(), classes, less, is_outside)


_TRIES = 60


def guess_rhythm(counter: Counter, sets: Sets, chance: Chance) -> Rhythm | None:
    """An aperiodic normal form that uses every allowed divisor, or None if the tries run out.

    This is far quicker than a uniform draw. Each step takes an entry that adds most of what is
    missing. A divisor weighs more each time that a try ends without it.
    """
    shape, tilings = sets.shape, sets.problem().tilings(counter)
    n, start = shape.period, tilings.through_zero()
    beats, gcds = np.arange(n), trees(n).gcds
    weights = np.isin(divisors(n), shape.divisors(sets.allowed)[:-1]).astype(np.int64)
    for _ in range(_TRIES):
        entries, chosen, missing = start, [0], weights.copy()
        adds = np.zeros((n, len(weights)), bool)
        while len(chosen) < shape.size and (
            open_ := members(entries & ~sum(1 << x for x in chosen))
        ):
            adds[beats, gcds[beats - chosen[-1]]] = True
            gains = adds[open_] @ missing
            best = np.flatnonzero(gains == gains.max())
            entry = open_[best[chance.below(len(best))]]
            if narrowed := tilings.enter(entries, entry):
                chosen.append(entry)
                missing[adds[entry]] = 0
            entries = narrowed or entries & ~(1 << entry)
        if len(chosen) == shape.size and not missing.any() and not Rhythm(n, chosen).periodic:
            return Rhythm(n, chosen).normal_form()
        weights += missing > 0
    return None
