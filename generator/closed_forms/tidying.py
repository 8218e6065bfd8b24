"""Make a polynomial short: factor it, and gather the terms that have much in common."""

from collections.abc import Iterable, Iterator
from functools import cache, partial, reduce
from itertools import combinations
from math import exp, fsum, gcd, log, prod

from .brackets import as_bracket, bracket_led_by
from .expansion import Frozen, Monomial, Order, Polynomial, Ring, content, divided, summed, times

_POINT = (1.71, 1.83, 1.97, 2.09, 2.17, 2.31)  # terms are compared at these values of the primes
_WORTH = 8  # the weight that gathering must save, to pay for its brackets


class Tidier:
    """Its results are single terms, whose powers may be sums. Only if `thorough` does it gather."""

    def __init__(self, ring: Ring, thorough: bool) -> None:
        self.ring, self.thorough = ring, thorough
        self._log, self._tidied = cache(self._log_of_power), cache(self._factored)
        self.bracket = cache(partial(as_bracket, ring))
        self._led_by = cache(partial(bracket_led_by, ring))

    def count(self, polynomial: Polynomial) -> Polynomial:
        """As `term`, for a count just expanded. It takes a bracket V wherever that is shorter."""
        found = polynomial
        for number in self._numbers(polynomial):
            if bracket := self._led_by(number):
                own = bracket.expanded(self.ring)
                value = {m: -c for m, c in own if m != (number,)} | {(self.ring.power(own),): 1}
                found = _substituted(found, number, value)
        return self.term(found if len(found) < len(polynomial) else polynomial)

    def opened(self, polynomial: Polynomial) -> Polynomial:
        """With each sum multiplied out, where that is no longer."""
        for number in self._numbers(polynomial) if self.thorough else ():
            base, exponent = self.ring.powers[number]
            if not (isinstance(base, int) or any(exponent) or self.bracket(base)):
                found = _substituted(polynomial, number, dict(base))
                if self._weight(found, named=False) <= self._weight(polynomial, named=False):
                    polynomial = found
        return polynomial

    def term(self, polynomial: Polynomial) -> Polynomial:
        if len(polynomial) < 2:
            return polynomial
        common = content(polynomial)
        c = gcd(*polynomial.values()) * (1 if self._logged(polynomial.items())[1] > 0 else -1)
        rest = frozenset((monomial, d // c) for monomial, d in divided(polynomial, common).items())
        return times({common: c}, self._tidied(rest))

    def least_images(self, polynomial: Polynomial, orders: list[Order]) -> Polynomial:
        """Terms that are images of each other are gathered. The sum over the orders is the same."""
        images = ([self.ring.permuted({m: 1}, order) for order in orders] for m in polynomial)
        least = (min(own, key=lambda image: self.size(*image)) for own in images)
        return summed(zip(polynomial.values(), least, strict=True))

    def size(self, monomial: Monomial) -> float:
        """It orders terms, whatever the numbers of their powers."""
        return fsum(map(self._log, monomial))

    def _numbers(self, polynomial: Polynomial) -> list[int]:
        return sorted({number for monomial in polynomial for number in monomial}, key=self._log)

    def _factored(self, terms: Frozen) -> Polynomial:
        polynomial, best, saved = dict(sorted(terms)), None, _WORTH
        for one, other in self._divisions(polynomial):
            if len(one) * len(other) == len(polynomial):
                return self._product(one, other)
            saving = self._weight(times(one, other)) - self._weight(one) - self._weight(other)
            if self.thorough and saving > saved:
                best, saved = (one, other), saving
        if best:
            gathered = self._product(*best)
            return self.term(summed([(1, polynomial), (-1, times(*best)), (1, gathered)]))
        return {(self.ring.power(terms),): 1}

    def _product(self, *factors: Polynomial) -> Polynomial:
        return times(*(self.term(self.opened(factor)) for factor in factors))

    def _divisions(self, polynomial: Polynomial) -> Iterator[tuple[Polynomial, Polynomial]]:
        """Pairs whose product is some of the terms. The first is what a monomial multiplies."""
        if self.thorough or len(polynomial) <= 32:
            commons = {content(pair) for pair in combinations(polynomial, 2)} - {()}
            for common in sorted(commons, key=self.size):
                one = divided(polynomial, common)
                whole = gcd(*one.values())
                one = {monomial: c // whole for monomial, c in one.items()}
                other = _quotient(polynomial, one)
                if len(times(one, other)) == len(one) * len(other):
                    yield one, other

    def _weight(self, polynomial: Polynomial, named: bool = True) -> int:
        """About the length of its text, with each sum under a name or written out."""
        weight = len(polynomial)
        for base, exponent in (self.ring.powers[n] for monomial in polynomial for n in monomial):
            if isinstance(base, int):
                weight += 2 + sum(exponent)
            else:
                weight += 12 if named or self.bracket(base) else 2 + self._weight(dict(base), named)
        return weight

    def _log_of_power(self, number: int) -> float:
        base, exponent = self.ring.powers[number]
        own = log(_POINT[base]) if isinstance(base, int) else self._logged(base)[0]
        return own * prod(map(pow, _POINT, exponent), start=1.0)

    def _logged(self, terms: Iterable[tuple[Monomial, int]]) -> tuple[float, float]:
        """The logarithm of a sum's size, and a number of its sign. No value depends on them."""
        sizes = sorted((self.size(monomial), c) for monomial, c in terms)
        top, last = sizes[-1]
        scaled = sum(c * exp(size - top) for size, c in sizes) or last
        return top + log(abs(scaled)), scaled


def _quotient(polynomial: Polynomial, divisor: Polynomial) -> Polynomial:
    """The terms whose products with each of the divisor's are terms of the polynomial."""
    first, c = next(iter(divisor.items()))
    return {
        monomial: d // c
        for monomial, d in divided(polynomial, first).items()
        if all(
            polynomial.get(tuple(sorted(monomial + m))) == d // c * e for m, e in divisor.items()
        )
    }


def _substituted(polynomial: Polynomial, number: int, value: Polynomial) -> Polynomial:
    def term(monomial: Monomial) -> Polynomial:
        rest = {tuple([n for n in monomial if n != number]): 1}
        return reduce(times, [value] * monomial.count(number), rest)

    return summed((c, term(monomial)) for monomial, c in polynomial.items())
