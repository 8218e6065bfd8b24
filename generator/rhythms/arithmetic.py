"""Number theory for periods.

Periods have five digits at most, so trial division is done long before SymPy would be imported.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from math import gcd, prod

FIRST_PRIMES = (2, 3, 5, 7, 11, 13)  # no period has more


@cache
def prime_powers(n: int) -> tuple[tuple[int, int], ...]:
    """Every prime power that divides n, as (p, p^e).

    >>> prime_powers(12)
    ((2, 2), (2, 4), (3, 3))
    """
    found = []
    p = 2
    while n > 1:
        p = n if p * p > n else p
        power = 1
        while n % p == 0:
            n, power = n // p, power * p
            found.append((p, power))
        p += 1
    return tuple(found)


@cache
def primes(n: int) -> tuple[int, ...]:
    """The primes that divide n, in order."""
    return tuple(p for p, power in prime_powers(n) if p == power)


def exponent(p: int, n: int) -> int:
    """How many times the prime p divides n."""
    return sum(q == p for q, _ in prime_powers(n))


def signature(n: int) -> tuple[int, ...]:
    """The exponents of n's primes, largest first.

    >>> signature(72), signature(108)
    ((3, 2), (3, 2))
    """
    return tuple(sorted((exponent(p, n) for p in primes(n)), reverse=True))


def least_period(exponents: Sequence[int]) -> int:
    """The least number that has the signature."""
    return prod(map(pow, FIRST_PRIMES, exponents))


@cache
def divisors(n: int) -> tuple[int, ...]:
    """The divisors of n in order, 1 and n included."""
    found = {1}
    for p, _ in prime_powers(n):
        found |= {d * p for d in found}
    return tuple(sorted(found))


def mobius(n: int) -> int:
    if prod(primes(n)) != n:
        return 0
    return -1 if len(primes(n)) % 2 else 1


@cache
def units(n: int) -> tuple[int, ...]:
    """The invertible elements of Z_n."""
    return tuple(u for u in range(1, n + 1) if gcd(u, n) == 1)


def along(top: int, n: int) -> int:
    """The step in Z_n that is 1 modulo `top`, a prime's highest power, and 0 modulo the rest."""
    return n // top * pow(n // top, -1, top)


def decimal_text(count: int) -> str:
    """The digits of a count. Unlike `str`, this does not stop at 4,300 of them."""
    return format(Decimal(count), "f")


def members(bits: int) -> list[int]:
    """
    >>> members(0b10110)
    [1, 2, 4]
    """
    found = []
    while bits:
        found.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return found
