"""Count the aperiodic complements of a core that has too many for the solver to meet."""

from functools import partial

from ..counter.classes import Classes
from ..rhythms.arithmetic import divisors, prime_powers
from ..rhythms.conditions import has_t2, t2_is_proved
from ..rhythms.rhythm import Rhythm
from ..shapes.counting import Counts
from ..shapes.order import ideals
from ..shapes.shape import shape_of

_HEAD_START = 1 << 32  # over the square of the period: nodes that take about a second


def count_long_core(a: Rhythm, known: Classes) -> tuple[int, bool]:
    """The count, and whether it rests on the fibre lemma. Ways that need none have a head start.

    The core must have T1.
    """
    n, counts = a.period, Counts(known)
    ways = [partial(known.count, a)]
    if not has_t2(a):
        return ways[0](), False
    shape = shape_of(n, (q for _, q in prime_powers(n) if q not in a.cyclotomic))
    sets = shape.avoiding(a.divisors)
    # These are all the complements if each also tiles with the standard set.
    if t2_is_proved(a.size, n) or sets.allowed == shape.bits({*divisors(n)} - {*a.divisors}):
        ways.insert(0, partial(counts.classes, sets))
    if early := known.counter.attempt(partial(known.counter.race, ways), _HEAD_START // n**2):
        return early[1], False
    below = ideals(n, shape.own, divisors(n))
    ideal = shape.avoiding(d for d in below if not below[d].isdisjoint(a.divisors))
    winner, count = known.counter.race([partial(counts.of_complements.classes, ideal), *ways])
    return count, winner == 0
