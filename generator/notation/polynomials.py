"""Rhythms written as polynomials, which are expanded over the integers.

sum     = ["-"] product (("+" | "-") product | "+ ... +" product)*
product = power (["*" | "/"] power)*
power   = (NUMBER | "(" sum ")" | "Φ" NUMBER ["(" monomial ")"]) ["^" NUMBER] | monomial
"""

from functools import reduce

from ..rhythms.cyclotomic import coefficients
from ..rhythms.errors import InputError
from ..rhythms.rhythm import MAX_PERIOD
from .tokens import CLOSING, ELLIPSES, Tokens

Terms = dict[int, int]  # each power's coefficient

_MAX_WORK = 3_000_000  # products of two terms, over all the steps of one expression
_MAX_COEFFICIENT = 1 << 256


def read_polynomial(text: str, period: int | None) -> Terms:
    """Not yet reduced modulo x^period - 1."""
    # A quotient such as (x^72 - 1)/(x^8 - 1) has powers that are not beats.
    polynomial = _Polynomial(text, None if "/" in text else period, _MAX_WORK)
    return polynomial.until("", polynomial.sum)


class _Polynomial(Tokens):
    variable = ""

    def sum(self) -> Terms:
        total: Terms = {}
        written: list[int] = []  # the powers so far, whose step an ellipsis keeps
        sign = -1 if self.accept("-") else 1
        while True:
            if written and sign > 0 and self.accept(*ELLIPSES):
                if not self.accept("+") or list((last := self.product()).values()) != [1]:
                    raise self.unexpected("'+' and one term after '...'")
                step = written[-1] - written[-2] if len(written) > 1 else 1
                terms = dict.fromkeys(self.run(written[-1], min(last), step), 1)
            else:
                terms = self.product()
            for power, coefficient in terms.items():
                total[power] = total.get(power, 0) + sign * coefficient
            written += terms
            sign = -1 if self.peek() == "-" else 1
            if not self.accept("+", "-"):
                return {power: c for power, c in total.items() if c}

    def product(self) -> Terms:
        terms = self.power()
        while True:
            if self.accept("/"):
                terms = self.divide(terms, self.power())
            elif self.accept("*", "·") or self.peek() in CLOSING or self.peek().isalpha():
                terms = self.multiply(terms, self.power())
            else:
                return terms

    def power(self) -> Terms:
        if self.is_variable(self.peek()):
            return {self.beat(self.monomial()): 1}
        if self.accept("Φ"):
            return self.phi()
        bracket = self.accept(*CLOSING)
        terms = self.until(CLOSING[bracket], self.sum) if bracket else {0: self.number()}
        return self.raised(terms, self.exponent())

    def is_variable(self, token: str) -> bool:
        return token.isalpha() and token != "Φ" and self.variable in ("", token)

    def monomial(self) -> int:
        self.variable = self.accept(self.peek())
        return self.number() if self.peek()[-1:].isdigit() else self.exponent()

    def exponent(self) -> int:
        return self.number() if self.accept("^") else 1

    def phi(self) -> Terms:
        """Phi_d, or Phi_d(x^k)."""
        self.accept("_")
        if not 0 < (d := self.number()) <= 6 * MAX_PERIOD:
            raise InputError(f"Phi_{d} is a factor of no rhythm. Check its index.")
        exponent, k = self.exponent(), 1
        after = self.peek(2 if self.peek(2) != "^" else 6 if self.peek(3) in CLOSING else 4)
        substituted = self.is_variable(self.peek(1)) and after == ")" and self.accept("(")
        if substituted and (k := self.until(")", self.monomial)) < 1:
            raise self.unexpected("a positive power")
        self.spend(10 * d + 100)
        return self.raised({k * i: c for i, c in enumerate(coefficients(d)) if c}, exponent)

    def raised(self, terms: Terms, exponent: int) -> Terms:
        if not 0 < exponent <= 64:
            raise InputError(f"A factor's power must be from 1 to 64, not {exponent}. Check it.")
        return reduce(self.multiply, [terms] * exponent)

    def multiply(self, left: Terms, right: Terms) -> Terms:
        self.spend(len(left) * len(right) + 10)
        result: Terms = {}
        for a, c in left.items():
            for b, d in right.items():
                result[a + b] = result.get(a + b, 0) + c * d
        return {power: _bounded(c) for power, c in result.items() if c}

    def divide(self, top: Terms, bottom: Terms) -> Terms:
        """Long division from the lowest power up, which must leave nothing."""
        left, result = dict(top), {}
        if any(bottom.values()) and top:
            low, last = min(bottom), max(top) - max(bottom)
            self.spend((last - min(top) + low + 1) * len(bottom) + len(top))
            for power in range(min(top) - low, last + 1):
                if c := _bounded(left.get(power + low, 0) // bottom[low]):
                    result[power] = c
                    for b, d in bottom.items():
                        left[power + b] = left.get(power + b, 0) - c * d
        if not result or any(left.values()) or min(result) < 0:
            raise InputError("The quotient is not a rhythm's polynomial. Check its powers.")
        return result


def _bounded(coefficient: int) -> int:
    if abs(coefficient) > _MAX_COEFFICIENT:
        raise InputError("A rhythm's polynomial has coefficients 1, and these are vast. Check it.")
    return coefficient
