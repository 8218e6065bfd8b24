"""Exact arithmetic with the cyclotomic polynomials Phi_d.

It rests on Phi_d = prod (1 - x^e)^mu(d/e) over the divisors e of d > 1, which takes a few passes
over the coefficients. SymPy's long division is quadratic in the degree, which reaches 50,000.
"""

from math import prod

import numpy as np

from .arithmetic import divisors, mobius, primes
from .rows import Array


def degree(d: int) -> int:
    """Of Phi_d: Euler's totient."""
    return d // prod(primes(d)) * prod(p - 1 for p in primes(d))


def divides(d: int, onsets: Array) -> bool:
    """Whether Phi_d divides the sum of x^a over the onsets, for d > 1.

    Of the d-th roots of unity, prod (1 - x^(d/p)) is 0 at all but the primitive ones.
    """
    folded = np.bincount(onsets % d, minlength=d)
    for p in primes(d):
        folded -= np.roll(folded, d // p)
    return not folded.any()


def coefficients(d: int) -> list[int]:
    """Of Phi_d, the constant first.

    >>> coefficients(6)
    [1, -1, 1]
    """
    return [-1, 1] if d == 1 else _times([1] + [0] * degree(d), d, 1)


def quotient(polynomial: list[int], d: int) -> list[int] | None:
    """The polynomial, constant first, over Phi_d for d > 1. None if that leaves a remainder."""
    length = len(polynomial) - degree(d)
    series = _times(polynomial, d, -1)
    return series[:length] if length > 0 and not any(series[length:]) else None


def _times(terms: list[int], d: int, power: int) -> list[int]:
    """A power series times Phi_d or its inverse, to as many terms as it has."""
    series, length = np.array(terms, object), len(terms)
    for e in divisors(d):
        sign = mobius(d // e) * power if e < length else 0
        if sign > 0:
            series[e:] = series[e:] - series[:-e]
        elif sign < 0:
            padded = np.concatenate([series, np.zeros(-length % e, object)])
            series = padded.reshape(-1, e).cumsum(axis=0).ravel()[:length]
    return list(series)
