"""Whether a finite set tiles the integers, and with what least period.

Every tiling of Z is periodic (Newman), so it is A ⊕ B = Z_M for some M. The rest follows Coven and
Meyerowitz, "Tiling the integers with translates of one finite set". S_A is the set of the prime
powers s for which Phi_s divides A(x), and L is their least common multiple.

1. A tile has T1, and S_A and S_B share out the prime powers of M. So L divides every period.
2. With T1 and T2 the standard set tiles with period L, which by 1 is the least.
3. A tile has T2: by 1, A modulo M has the same S_A and the same Phi_d for d | M, and the order
   theorem gives T2 to every tile of Z_M.

So A tiles exactly when it has T1 and T2. The rest only finds out whether refereed work gives 3.

4. If A tiles with period M, it tiles with the part of M made of the primes of |A|.
5. Let N be the least common multiple of the d | M for which Phi_d divides A(x). Every other Phi_d
   with d > 1 divides B(x), so B repeats after N beats.

By 4 and 5, the least period of a tile divides the least common multiple of all the d, made of the
primes of |A|, for which Phi_d divides A(x). It is enough that T2 is proved at those periods.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise, product
from math import lcm, log, prod
from operator import index

import numpy as np

from ..rhythms import cyclotomic
from ..rhythms.arithmetic import divisors, exponent, prime_powers, primes
from ..rhythms.conditions import standard_set, t2_is_proved
from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import MAX_PERIOD, Rhythm
from ..rhythms.rows import Array
from .description import BY_THE_THEOREM


@dataclass(frozen=True)
class IntegerVerdict:
    """Whether translates of a set cover Z exactly once. It is true when they do."""

    onsets: tuple[int, ...]
    t1: bool
    t2: bool
    tiles: bool
    reason: str  # with what it rests on, if that is more than refereed work
    period: int | None = None  # the least of any tiling
    complement: Rhythm | None = None  # one period of entries; past MAX_PERIOD `reason` gives it

    def __bool__(self) -> bool:
        return self.tiles


def check_integers(onsets: Rhythm | Iterable[int]) -> IntegerVerdict:
    """Whether a finite set tiles Z.

    >>> verdict = check_integers([0, 4, 8, 9, 13, 17])
    >>> verdict.tiles, verdict.period, verdict.complement
    (True, 6, Rhythm(period=6, onsets=(0,)))
    """
    members = _members(onsets)
    a, size = np.array([member - members[0] for member in members]), len(members)
    # Phi_s(1) = p divides A(1), so only the primes of the size can have powers in S_A.
    powers = [_cyclotomic_set(a, (p,)) for p in primes(size)]
    t1 = size == prod(p ** len(own) for p, own in zip(primes(size), powers, strict=True))
    products = map(prod, product(*([1, *own] for own in powers)))
    t2 = all(d == 1 or _has_factor(a, d) for d in products)
    if not t1:
        return IntegerVerdict(members, t1, t2, False, "It lacks T1, which every tile has.")
    least = prod(map(max, powers))
    if t2:
        rest = [(p, q) for p, q in prime_powers(least) if not any(q in own for own in powers)]
        if least <= MAX_PERIOD:
            complement = standard_set(least, [q for _, q in rest])
            return IntegerVerdict(members, t1, t2, True, "It has T1 and T2.", least, complement)
        standard = " ⊕ ".join(f"{q // p * least // p ** exponent(p, least)}I_{p}" for p, q in rest)
        reason = f"It has T1 and T2. A complement is {standard}."
        return IntegerVerdict(members, t1, t2, True, reason, least)
    reason = "It lacks T2, which a tile must have if its size has only two primes."
    if len(primes(size)) > 2:
        periods = (least * k for k in divisors(lcm(*_cyclotomic_set(a, primes(size))) // least))
        reason = "It lacks T2, which a tile must have at every period that it could have."
        if any(not t2_is_proved(size, n) and len({*a.astype(object) % n}) == size for n in periods):
            reason = BY_THE_THEOREM
    return IntegerVerdict(members, t1, t2, False, reason)


def _members(onsets: Rhythm | Iterable[int]) -> tuple[int, ...]:
    if isinstance(onsets, Rhythm):
        return onsets.onsets
    members = tuple(sorted(map(index, onsets)))
    if not members:
        raise InputError("The set has no onsets. Give at least one.")
    for first, second in pairwise(members):
        if first == second:
            raise InputError(f"Onset {quoted(first)} is repeated. Give each onset once.")
    if members[-1] - members[0] >= MAX_PERIOD:
        raise InputError(
            f"The set spans more than the limit of {MAX_PERIOD:,} beats. "
            "If its differences share a factor, divide by it: that tiles just when this does."
        )
    return members


def _has_factor(a: Array, d: int) -> bool:
    return cyclotomic.degree(d) <= a[-1] and cyclotomic.divides(d, a)


def _cyclotomic_set(a: Array, factors: tuple[int, ...]) -> list[int]:
    """The d > 1 made of these primes for which Phi_d divides A(x)."""
    limit = int(a[-1]) * prod(factors) // prod(p - 1 for p in factors)  # past it, Phi_d is longer
    made = divisors(prod(p ** round(log(limit, p)) for p in factors))
    return [d for d in made[1:] if d <= limit and _has_factor(a, d)]
