"""Draw from families: their rhythms, their complements, and the canons of a whole period."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

from ..counter.classes import Classes, Problem, terms
from ..counter.descent import Descent, aperiodic_descent
from ..counter.tilings import Counter
from ..methods.chance import Chance
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from .families import Family, SplitCount
from .split import Split


def family_members(known: Classes, count: SplitCount, family: Family) -> Descent:
    """A family was recorded when all the classes that use less were in recorded families."""
    split, tile = count.split, count.split.standard(1 - family.side)
    free = set(split.free_divisors)

    def signed() -> Iterator[tuple[int, Problem]]:
        # Mobius inversion over the families inside this one, from the largest.
        signs = {frozenset(family.free_divisors): 1}
        inside = (frozenset(f.free_divisors) for f in count.families if f.side == family.side)
        for used in sorted(inside, key=len, reverse=True):
            if sign := -sum(sign for above, sign in signs.items() if used < above):
                signs[used] = sign
        for used, sign in signs.items():
            yield from ((sign * own, problem) for own, problem in terms(tile, free - used))

    def is_member(rhythm: Rhythm) -> bool:
        return not rhythm.periodic and split.used_by(rhythm) == family.free_divisors

    _, whole = next(terms(tile, free - set(family.free_divisors)))
    return Descent(known, whole, signed, is_member, family.rhythms)


def family_complements(known: Classes, split: Split, family: Family) -> Descent:
    tile = split.standard(family.side)
    return aperiodic_descent(known, tile, family.free_divisors, family.complements)


def draw_canons(
    counts: Sequence[SplitCount], voices: int | None, seed: int
) -> Iterator[tuple[Rhythm, Rhythm]]:
    """An endless run of ordered canons, each uniform and independent of the others."""
    n, known, chance = counts[0].split.period, Classes(Counter()), Chance(seed)
    sized = [(c, (c.split.size(0), c.split.size(1))) for c in counts if c.families]
    possible = sorted({size for _, sizes in sized for size in sizes})
    if voices not in (None, *possible):
        raise InputError(
            f"No Vuza canon of period {n} has {voices} voices. "
            f"Give --voices one of: {', '.join(map(str, possible))}."
        )
    choices = [(c, f) for c, sizes in sized if voices in (None, *sizes) for f in c.families]
    weights = list(accumulate(family.rhythms * family.complements for _, family in choices))

    @lru_cache(maxsize=64)
    def descents(i: int) -> tuple[Descent, Descent]:
        count, family = choices[i]
        return family_members(known, count, family), family_complements(known, count.split, family)

    while True:
        count, family = choices[i := chance.weighted(weights)]
        a, b = (descent.draw(chance) for descent in descents(i))
        others = (f.free_divisors for f in count.families if f.side != family.side)
        # With both voices in families, the canon had two chances to be drawn.
        if count.split.used_by(b) in others and chance.below(2):
            continue
        either_way = voices is None or a.size == b.size
        yield (b, a) if (chance.below(2) if either_way else a.size == voices) else (a, b)
