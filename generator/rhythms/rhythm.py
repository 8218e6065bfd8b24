"""A rhythm: a set of beats in a cycle."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from .arguments import check_several, check_whole, shown, wrong_type
from .arithmetic import divisors, units
from .errors import InputError
from .invariants import Profile, profiles, shapes
from .labels import label_bytes
from .rows import Rows, batch_rows, distinct, normal_forms

MAX_PERIOD = 50_000


def check_period(period: int) -> int:
    period = check_whole(period, "period")
    if period < 1:
        raise InputError(f"A period is a positive number of beats, not {shown(period)}.")
    if period > MAX_PERIOD:
        which = f"Period {period}" if period < 10**18 else "That period"
        raise InputError(f"{which} is past the limit of {MAX_PERIOD:,}. Choose a shorter one.")
    return period


def check_rhythm(value: object, name: str = "rhythm") -> "Rhythm":
    """The value, if it is a Rhythm. If not, the error shows the call that makes one of it."""
    if isinstance(value, Rhythm):
        return value
    if isinstance(value, str):
        call = f"parse_rhythm({shown(value)}, period)"
    elif isinstance(getattr(type(value), "rhythm", None), property):
        call = f"{name}.rhythm"
    elif type(value).__module__.startswith("sympy."):
        call = "Rhythm.from_polynomial(period, polynomial)"
    elif isinstance(value, list | tuple | set | frozenset | range):
        call = f"Rhythm(period, {shown(value)})"
    else:
        call = "Rhythm(period, onsets)"
    raise wrong_type(value, name, "a Rhythm", f"Make one with {call}.")


def _sorted_onsets(onsets: Iterable[int]) -> tuple[int, ...]:
    if isinstance(onsets, str):
        raise wrong_type(onsets, "onsets", "numbers", "Read text with parse_rhythm(text, period).")
    values = onsets if type(onsets) is list else check_several(onsets, "onsets", "[0, 8, 16]")
    try:
        return tuple(sorted(map(operator.index, values)))
    except TypeError:
        return tuple(sorted(check_whole(value, "An onset") for value in values))


@dataclass(frozen=True, order=True, init=False)
class Rhythm:
    """A non-empty subset of Z_period. Translates are unequal: compare their normal forms.

    >>> rhythm = Rhythm(72, [0, 8, 16, 18, 26, 34])
    >>> rhythm.normal_form().onsets
    (0, 2, 10, 18, 56, 64)
    >>> rhythm.divisors, rhythm.cyclotomic
    ((2, 8, 18), (3, 4, 6, 12, 24, 36))
    """

    period: int
    onsets: tuple[int, ...]

    def __init__(self, period: int, onsets: Iterable[int]) -> None:
        period = check_period(period)
        ordered = _sorted_onsets(onsets)
        if not ordered:
            raise InputError("The rhythm has no onsets. Give at least one.")
        for onset in (ordered[0], ordered[-1]):
            if not 0 <= onset < period:
                raise InputError(
                    f"Onset {shown(onset)} is outside 0..{period - 1}. "
                    f"Reduce it modulo {period}, or check --period."
                )
        for first, second in pairwise(ordered):
            if first == second:
                raise InputError(f"Onset {first} is repeated. Give each onset once.")
        object.__setattr__(self, "period", period)
        object.__setattr__(self, "onsets", ordered)

    @property
    def size(self) -> int:
        return len(self.onsets)

    @property
    def durations(self) -> tuple[int, ...]:
        """The gaps between onsets, the closing one included."""
        return tuple(b - a for a, b in pairwise((*self.onsets, self.onsets[0] + self.period)))

    @property
    def least_period(self) -> int:
        """After how many beats the rhythm first repeats."""
        beats = set(self.onsets)
        return next(
            d
            for d in divisors(self.period)
            if all((onset + d) % self.period in beats for onset in self.onsets)
        )

    @property
    def periodic(self) -> bool:
        return self.least_period < self.period

    @property
    def divisors(self) -> tuple[int, ...]:
        """The values of gcd(a - a', period) over pairs of different onsets."""
        return self._profile.divisors

    @property
    def cyclotomic(self) -> tuple[int, ...]:
        """The d > 1 dividing the period for which Phi_d divides the rhythm's polynomial."""
        return self._profile.cyclotomic

    @property
    def palindromic(self) -> bool:
        """Whether the retrograde is a translate of the rhythm."""
        return bool(shapes(as_row(self), self.period)[0][0])

    @property
    def label(self) -> str:
        """The name that every catalog gives this rhythm and its translates."""
        return label_bytes(normal_forms(as_row(self), self.period), self.period).tobytes().decode()

    def normal_form(self) -> "Rhythm":
        """The lexicographically least translate that contains 0."""
        return Rhythm(self.period, normal_forms(as_row(self), self.period)[0].tolist())

    def affine_normal_form(self) -> "Rhythm":
        """The least normal form among the rhythm's multiples by the units of Z_period."""
        n, step = self.period, batch_rows(self.size)
        factors = np.array(units(n))[:, None]
        least = (
            distinct(normal_forms(factors[i : i + step] * as_row(self), n))[0].tolist()
            for i in range(0, len(factors), step)
        )
        return Rhythm(n, min(least))

    @cached_property
    def _profile(self) -> Profile:
        return profiles(as_row(self), self.period)[0][0]


def as_row(rhythm: Rhythm) -> Rows:
    return np.array([rhythm.onsets], np.int32)
