"""A rhythm: a set of beats in a cycle."""

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import TYPE_CHECKING

import numpy as np

from .arithmetic import divisors, units
from .codes import code_of
from .errors import InputError, quoted
from .invariants import Profile, profiles, shapes
from .labels import label_bytes
from .rows import Rows, leading_units, least_multiples, normal_forms

if TYPE_CHECKING:
    from sympy import Expr, Poly

MAX_PERIOD = 50_000


def check_period(period: int) -> int:
    if (period := operator.index(period)) < 1:
        raise InputError(f"A period is a positive number of beats, not {quoted(period)}.")
    if period > MAX_PERIOD:
        which = f"Period {period}" if period < 10**18 else "That period"
        raise InputError(f"{which} is past the limit of {MAX_PERIOD:,}. Choose a shorter one.")
    return period


@dataclass(frozen=True, order=True, init=False)
class Rhythm:
    """A non-empty subset of Z_period. Translates are unequal: compare their normal forms.

    >>> rhythm = Rhythm(72, [0, 8, 16, 18, 26, 34])
    >>> rhythm.normal_form().onsets
    (0, 2, 10, 18, 56, 64)
    >>> rhythm.divisors, rhythm.cyclotomic
    ((2, 8, 18), (3, 4, 6, 12, 24, 36))
    >>> rhythm == Rhythm(72, [0, 8, 16]).direct_sum(Rhythm(72, [0, 18]))
    True
    """

    period: int
    onsets: tuple[int, ...]

    def __init__(self, period: int, onsets: Iterable[int]) -> None:
        period = check_period(period)
        ordered = tuple(sorted(map(operator.index, onsets)))
        if not ordered:
            raise InputError("The rhythm has no onsets. Give at least one.")
        for onset in (ordered[0], ordered[-1]):
            if not 0 <= onset < period:
                raise InputError(
                    f"Onset {quoted(onset)} is outside 0..{period - 1}. "
                    f"Reduce it modulo {period}, or check --period."
                )
        if len(set(ordered)) < len(ordered):
            repeated = next(a for a, b in pairwise(ordered) if a == b)
            raise InputError(f"Onset {repeated} is repeated. Give each onset once.")
        object.__setattr__(self, "period", period)
        object.__setattr__(self, "onsets", ordered)

    @classmethod
    def from_polynomial(cls, period: int, polynomial: "Poly | Expr") -> "Rhythm":
        """The rhythm whose mask polynomial is this one, modulo x^period - 1."""
        import sympy

        period = check_period(period)
        try:
            (variable,) = polynomial.free_symbols or {sympy.Dummy()}
            terms = sympy.Poly(polynomial, variable).terms()
        except (ValueError, sympy.BasePolynomialError):
            raise InputError(
                f"{quoted(polynomial)} is not a polynomial in one variable, such as 1 + x**8."
            ) from None
        return from_terms(period, ((power, coefficient) for (power,), coefficient in terms))

    @property
    def size(self) -> int:
        return len(self.onsets)

    @property
    def durations(self) -> tuple[int, ...]:
        """The gaps between onsets, the closing one included."""
        onsets = self.onsets
        return tuple(map(operator.sub, (*onsets[1:], onsets[0] + self.period), onsets))

    @property
    def least_period(self) -> int:
        """After how many beats the rhythm first repeats."""
        n, onsets = self.period, self.onsets
        for times in divisors(gcd(n, len(onsets)))[:0:-1]:
            pairs = zip(onsets, onsets[len(onsets) // times :], strict=False)
            if all(b - a == n // times for a, b in pairs):
                return n // times
        return n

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

    @property
    def code(self) -> str:
        """The period and exact onsets in one word, which `parse_rhythm` reads with no catalog."""
        return code_of(self.period, self.onsets)

    @property
    def polynomial(self) -> "Poly":
        """The mask polynomial: the sum of x^a over the onsets.

        >>> Rhythm(8, [0, 1, 4]).polynomial
        Poly(x**4 + x + 1, x, domain='ZZ')
        """
        import sympy

        terms = {(onset,): 1 for onset in self.onsets}
        return sympy.Poly.from_dict(terms, sympy.Symbol("x"), domain=sympy.ZZ)

    def translate(self, beats: int) -> "Rhythm":
        """A + beats."""
        beats = operator.index(beats) % self.period
        return Rhythm(self.period, [(onset + beats) % self.period for onset in self.onsets])

    def multiply(self, unit: int) -> "Rhythm":
        """unit * A, for a unit of Z_period. It tiles with whatever A tiles with (Tijdeman)."""
        n, unit = self.period, operator.index(unit)
        if (shared := gcd(unit, n)) > 1:
            raise InputError(
                f"{quoted(unit)} is not a unit of Z_{n}: both are multiples of {shared}. "
                f"Multiply by a number coprime to {n}."
            )
        return Rhythm(n, [onset * unit % n for onset in self.onsets])

    def retrograde(self) -> "Rhythm":
        """-A: the rhythm played backwards."""
        return self.multiply(-1)

    def direct_sum(self, other: "Rhythm") -> "Rhythm":
        """A ⊕ B: every sum of an onset of each, of which no two may be equal."""
        n = self.period
        if other.period != n:
            raise InputError(
                f"The rhythms have different periods, {n} and {other.period}. Give them the same."
            )
        sums: set[int] = set()
        for a in self.onsets:  # a repeat comes within n sums, however large the two are
            translate = {(a + b) % n for b in other.onsets}
            if repeated := sums & translate:
                raise InputError(
                    f"The sum is not direct: {min(repeated)} is repeated. "
                    "`check_canon` names every such beat."
                )
            sums |= translate
        return Rhythm(n, sums)

    def reduce(self, divisor: int) -> "Rhythm":
        """The image in Z_divisor. Onsets that fall together count once, so the size may drop."""
        divisor = operator.index(divisor)
        if divisor not in divisors(self.period):
            raise InputError(
                f"{quoted(divisor)} is not a divisor of the period {self.period}. "
                f"Choose from: {', '.join(map(str, divisors(self.period)))}."
            )
        return Rhythm(divisor, {onset % divisor for onset in self.onsets})

    def normal_form(self) -> "Rhythm":
        """The lexicographically least translate that contains 0."""
        return Rhythm(self.period, normal_forms(as_row(self), self.period)[0].tolist())

    def affine_normal_form(self) -> "Rhythm":
        """The least normal form among the rhythm's multiples by the units of Z_period."""
        return Rhythm(self.period, affine_normal_forms(as_row(self), self.period)[0].tolist())

    @cached_property
    def _profile(self) -> Profile:
        return profiles(as_row(self), self.period)[0][0]


def as_row(rhythm: Rhythm) -> Rows:
    return np.array([rhythm.onsets], np.int32)


def from_terms(period: int, terms: Iterable[tuple[int, int]]) -> Rhythm:
    """The rhythm of a polynomial, given as powers and their coefficients, modulo x^period - 1."""
    folded: Counter[int] = Counter()
    for power, coefficient in terms:
        folded[power % period] += coefficient
    return Rhythm(period, support(folded))


def support(terms: dict[int, int]) -> list[int]:
    """The powers in a polynomial whose coefficients must be 0 or 1."""
    for power, coefficient in terms.items():
        if coefficient and coefficient - 1:
            raise InputError(
                f"A rhythm's polynomial has coefficients 1, but x^{power} has "
                f"{quoted(coefficient)}. Check for a repeated term, or a wrong sign or factor."
            )
    return [power for power, coefficient in terms.items() if coefficient]


def affine_normal_forms(rows: Rows, n: int) -> Rows:
    """For each row, the least normal form among its multiples by the units of Z_n."""
    leading, least = leading_units(rows, n), np.empty(rows.shape, np.int32)
    every = np.broadcast_to(np.array(units(n), np.min_scalar_type(-n * n)), leading.shape)
    for count in set((counts := leading.sum(axis=1)).tolist()):
        own = counts == count
        least[own] = least_multiples(rows[own], every[own][leading[own]].reshape(-1, count), n)
    return least
