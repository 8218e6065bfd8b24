"""What each way of counting is known to finish. Work grows with the signature, above all."""

from collections.abc import Iterable

from ..evidence import WAYS, periods_named
from ..rhythms.arithmetic import divisors, least_period, signature
from ..workers.progress import Progress

# Up to the first number nearly every period has been counted. One that has the signature of such a
# period is not far beyond them, up to the second.
_REACH = {
    "formula": (10_000, 50_000),
    "counter": (3000, 5000),
    "plain": (1000, 2000),
    "kinds": (1000, 2000),
    "larger kinds": (500, 2000),
    "classes": (2000, 5000),
}
_WORDS = WAYS | {"kinds": "by kind", "larger kinds": "by kind", "classes": "by class"}
# The rules leave some counts of these to the counter, whose work grows steeply with the primes.
_STUCK = set(map(signature, [3600, 5040, 5400, 6300, 7200, 7560, 9240]))
_MANY_DIVISORS = 24  # with so many, the larger voices' kinds grow as steeply


def is_far(n: int, way: str) -> bool:
    """
    >>> is_far(49968, "formula"), is_far(44100, "formula"), is_far(49968, "counter")
    (False, True, True)
    >>> is_far(420, "larger kinds"), is_far(504, "larger kinds"), is_far(972, "larger kinds")
    (False, True, False)
    """
    most, some = _REACH[way]
    steep = signature(n) in _STUCK or (way == "larger kinds" and len(divisors(n)) >= _MANY_DIVISORS)
    return n > some or (n if steep else least_period(signature(n))) > most


def warn_if_far(progress: Progress, periods: Iterable[int], way: str, timed: bool = True) -> None:
    if far := [n for n in periods if is_far(n, way)]:
        mend = " --timeout sets a limit." * timed
        mend += " --only-smaller spares the slowest." * (way == "larger kinds")
        progress.note(
            f"{periods_named(far).capitalize()}: far beyond what is known to finish "
            f"{_WORDS[way]}. This may take hours, or never end.{mend}"
        )
