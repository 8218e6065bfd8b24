"""Rhythms written as polynomials, which are expanded over the integers.

sum     = ["-"] product (("+" | "-") product | "+ ... +" product)*
product = power (["*" | "/"] power)*
power   = (NUMBER | "(" sum ")" | "Φ" NUMBER ["(" monomial ")"]) ["^" NUMBER] | monomial
"""

from ..rhythms import cyclotomic
from ..rhythms.errors import InputError
from ..rhythms.rhythm import MAX_PERIOD
from .tokens import CLOSING, ELLIPSES, Tokens

Terms = dict[int, int]  # each power's coefficient

_MAX_WORK = 3_000_000  # products of two terms, over all the steps of one expression
_MAX_COEFFICIENT = 1 << 256


def read_polynomial(text: str, period: int | None) -> Terms:
    """Not yet reduced modulo x^period - 1."""
    # A quotient such as (x^72 - 1)/(x^8 - 1) has powers that are not beats.
    bounded = None if "/" in text else period
    reader = _Reader(Tokens(text, bounded, signed=False, budget=_MAX_WORK))
    terms = reader.sum()
    reader.tokens.expect("")
    return terms


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.variable = ""

    def sum(self) -> Terms:
        tokens = self.tokens
        total: Terms = {}
        written: list[int] = []  # the powers so far, whose step an ellipsis keeps
        sign = -1 if tokens.accept("-") else 1
        while True:
            if written and sign > 0 and tokens.accept(*ELLIPSES):
                tokens.expect("+")
                if list((last := self.product()).values()) != [1]:
                    raise tokens.unexpected("one term after '...'")
                step = written[-1] - written[-2] if len(written) > 1 else 1
                terms = dict.fromkeys(tokens.run(written[-1], min(last), step), 1)
            else:
                terms = self.product()
            for power, coefficient in terms.items():
                total[power] = total.get(power, 0) + sign * coefficient
            written += terms
            sign = -1 if tokens.peek() == "-" else 1
            if not tokens.accept("+", "-"):
                return {power: c for power, c in total.items() if c}

    def product(self) -> Terms:
        tokens = self.tokens
        terms = self.power()
        while True:
            if tokens.accept("/"):
                terms = self.divide(terms, self.power())
            elif tokens.accept("*", "·") or tokens.peek() in CLOSING or tokens.peek().isalpha():
                terms = self.multiply(terms, self.power())
            else:
                return terms

    def power(self) -> Terms:
        tokens = self.tokens
        if closing := tokens.open():
            terms = self.sum()
            tokens.close(closing)
        elif tokens.accept("Φ"):
            terms = self.phi()
        elif self.is_variable(tokens.peek()):
            return {tokens.beat(self.monomial()): 1}
        else:
            terms = {0: tokens.number()}
        return self.raised(terms, self.exponent())

    def is_variable(self, token: str) -> bool:
        return token.isalpha() and token != "Φ" and self.variable in ("", token)

    def monomial(self) -> int:
        self.variable = self.tokens.peek()
        self.tokens.expect(self.variable)
        return self.tokens.number() if self.tokens.at_number() else self.exponent()

    def exponent(self) -> int:
        return self.tokens.bracketed() if self.tokens.accept("^") else 1

    def phi(self) -> Terms:
        """Phi_d, or Phi_d(x^k)."""
        tokens = self.tokens
        tokens.accept("_")
        if not 0 < (d := tokens.bracketed()) <= 6 * MAX_PERIOD:
            raise InputError(f"Phi_{d} is a factor of no rhythm. Check its index.")
        exponent, k = self.exponent(), 1
        after = tokens.peek(2 if tokens.peek(2) != "^" else 6 if tokens.peek(3) in CLOSING else 4)
        if tokens.peek() == "(" and self.is_variable(tokens.peek(1)) and after == ")":
            tokens.expect("(")
            if (k := self.monomial()) < 1:
                raise tokens.unexpected("a positive power")
            tokens.expect(")")
        tokens.spend(10 * d + 100)
        terms = {k * i: c for i, c in enumerate(cyclotomic.coefficients(d)) if c}
        return self.raised(terms, exponent)

    def raised(self, terms: Terms, exponent: int) -> Terms:
        if not 0 < exponent <= 64:
            raise InputError(f"A factor's power must be from 1 to 64, not {exponent}. Check it.")
        result = terms
        for _ in range(exponent - 1):
            result = self.multiply(result, terms)
        return result

    def multiply(self, left: Terms, right: Terms) -> Terms:
        self.tokens.spend(len(left) * len(right) + 10)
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
            self.tokens.spend((last - min(top) + low + 1) * len(bottom) + len(top))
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
