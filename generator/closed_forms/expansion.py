"""Counts multiplied out, exactly, as polynomials in *powers* such as q^(p²) or (p^q + q − 1)^p.

The base of a power is a prime or a polynomial, and its exponent is a product of primes. Only laws
of exponents are used, so a count that expands to nothing is 0 at all primes. The converse may fail.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cache, reduce
from math import inf
from operator import add, and_
from typing import NamedTuple

from ..counting.rules.clauses import MOST_PRIMES, Part, Terms, exponents
from ..counting.rules.rules import Step, Unlinked, step_for
from ..rhythms.errors import OverBudgetError

Monomial = tuple[int, ...]  # the numbers of its powers, in order, each as often as it is a factor
Polynomial = dict[Monomial, int]
Frozen = frozenset[tuple[Monomial, int]]
Exponent = tuple[int, ...]  # how often each prime is a factor of it
Order = tuple[int, ...]  # for each prime, the one that takes its place

ONCE: Exponent = (0,) * MOST_PRIMES
_MOST_WORK = 1_000_000  # products of terms, to show that one count is 0


class Power(NamedTuple):
    base: int | Frozen  # a prime is its place
    exponent: Exponent


class Ring:
    """It numbers the powers as they come."""

    def __init__(self) -> None:
        self._work = inf
        self.powers: list[Power] = []
        self._numbers: dict[Power, int] = {}
        self._part, self._image = cache(self._expanded_part), cache(self._permuted_power)

    def power(self, base: int | Frozen, exponent: Exponent = ONCE) -> int:
        number = self._numbers.setdefault(power := Power(base, exponent), len(self.powers))
        if number == len(self.powers):
            self.powers.append(power)
        return number

    def product_to(self, base: Exponent, exponent: Exponent) -> Monomial:
        """A product of primes, to a power."""
        return tuple(sorted(self.power(p, exponent) for p, e in enumerate(base) for _ in range(e)))

    def expanded(self, terms: Terms) -> Polynomial:
        return summed((c, self._product(map(self._part, parts))) for c, parts in terms)

    def vanishes(self, terms: Terms) -> bool:
        """Whether a count is shown to be 0 at all primes, with bounded work."""
        self._work = _MOST_WORK
        try:
            return not self.expanded(terms)
        except OverBudgetError:
            return False
        finally:
            self._work = inf

    def forget_counts(self) -> None:
        self._part.cache_clear()

    def permuted(self, polynomial: Polynomial, order: Order) -> Polynomial:
        return {
            tuple(sorted([self._image(number, order) for number in monomial])): c
            for monomial, c in polynomial.items()
        }

    def _permuted_power(self, number: int, order: Order) -> int:
        base, exponent = self.powers[number]
        moved = tuple(exponent[order.index(p)] for p in range(len(order))) + ONCE[len(order) :]
        if isinstance(base, int):
            return self.power(order[base], moved)
        return self.power(frozenset(self.permuted(dict(base), order).items()), moved)

    def _product(self, factors: Iterable[Polynomial]) -> Polynomial:
        found, *others = sorted(factors, key=len) or [{(): 1}]
        for factor in others:
            self._work -= len(found) * len(factor)
            if self._work < 0:
                raise OverBudgetError
            found = times(found, factor)
        return found

    def _expanded_part(self, part: Part) -> Polynomial:
        match step_for(part):
            case Unlinked(output, inputs):
                return {self.product_to(exponents(output), exponents(inputs)): 1}
            case Step(terms=((1, parts),), copies=copies) if copies:
                by = exponents(copies)
                return self._product([self._raised(self._part(own), by) for own in parts])
            case Step(terms=terms, copies=copies):
                return self._raised(self.expanded(terms), exponents(copies))
        raise AssertionError("only a closed count has an expansion")

    def _raised(self, base: Polynomial, by: Exponent) -> Polynomial:
        if by == ONCE or not base:
            return base
        common = content(base)
        powers = [self.powers[number] for number in common]
        raised = [self.power(own, tuple(map(add, exponent, by))) for own, exponent in powers]
        if (rest := divided(base, common)) != {(): 1}:
            raised.append(self.power(frozenset(rest.items()), by))
        return {tuple(sorted(raised)): 1}


def summed(terms: Iterable[tuple[int, Polynomial]]) -> Polynomial:
    found: Polynomial = {}
    for sign, polynomial in terms:
        for monomial, c in polynomial.items():
            found[monomial] = found.get(monomial, 0) + sign * c
    return {monomial: c for monomial, c in found.items() if c}


def times(one: Polynomial, other: Polynomial) -> Polynomial:
    return summed((c, {tuple(sorted(a + b)): d for b, d in other.items()}) for a, c in one.items())


def content(monomials: Iterable[Monomial]) -> Monomial:
    """The powers that all the monomials have."""
    return tuple(sorted(reduce(and_, map(Counter, monomials)).elements()))


def divided(polynomial: Polynomial, divisor: Monomial) -> Polynomial:
    """The terms that are multiples of a monomial, each without it."""
    found = {}
    for monomial, c in polynomial.items():
        rest = list(monomial)
        for number in divisor:
            if number not in rest:
                break
            rest.remove(number)
        else:
            found[tuple(rest)] = c
    return found
