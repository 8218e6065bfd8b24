"""Rhythms written as algebra: direct sums of sets, and sums and products of monomials.

The two are one algebra, in which multiplying polynomials adds sets. Values are lists of onsets,
so that a beat reached twice is noticed. Nothing is evaluated as code.
"""

import re
from collections import Counter
from math import gcd

from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from .typed_text import shorten, whole_number

MAX_DEPTH = 20
_MAX_WORK = 500_000  # onsets written, over all the steps of one expression
_TOKEN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?|\.\.\.?|\S")
_QUOTIENT = re.compile(
    r"\( ?([a-zA-Z])\^\{?(\d+)\}? ?- ?1 ?\) ?/ ?\( ?\1(?:\^\{?(\d+)\}?)? ?- ?1 ?\)"
)
_CLOSING = {"(": ")", "{": "}", "[": "]"}


class _Parser:
    def __init__(self, text: str, period: int) -> None:
        self._tokens = [*_TOKEN.findall(text), ""]
        self._at = self._depth = self._work = 0
        self._period = period
        self._variable = ""

    def peek(self) -> str:
        return self._tokens[self._at]

    def accept(self, *tokens: str) -> bool:
        found = self.peek() in tokens
        self._at += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(f"'{token}'" if token else "the end")

    def unexpected(self, wanted: str) -> InputError:
        found = shorten(self.peek()) if self.peek() else "the end"
        return InputError(
            f"Expected {wanted} in the rhythm, but found {found}. "
            "Write it like {0,8,16} + {0,18} or 1 + x^8 + x^16."
        )

    def at_number(self) -> bool:
        return self.peek()[-1:].isdigit()

    def number(self) -> int:
        if not self.at_number():
            raise self.unexpected("a number")
        self._at += 1
        return whole_number(self._tokens[self._at - 1])

    def beat(self) -> int:
        return Rhythm(self._period, [self.bracketed()]).onsets[0]

    def bracketed(self) -> int:
        """A number, perhaps in brackets as exponents and subscripts are."""
        closing = _CLOSING.get(self.peek())
        self._at += bool(closing)
        number = self.number()
        if closing:
            self.expect(closing)
        return number

    def open(self) -> str | None:
        """Enter a bracket, if one is next, and give its closing twin."""
        closing = _CLOSING.get(self.peek())
        if closing:
            self._at, self._depth = self._at + 1, self._depth + 1
            if self._depth > MAX_DEPTH:
                raise InputError(f"Brackets nest deeper than {MAX_DEPTH}. Remove the spare ones.")
        return closing

    def close(self, closing: str) -> None:
        self.expect(closing)
        self._depth -= 1

    def spend(self, onsets: int) -> None:
        self._work += onsets
        if self._work > _MAX_WORK or onsets > 2 * self._period:
            raise InputError(
                f"The expression has more terms than a rhythm of period {self._period} can. "
                "Check it, and --period."
            )

    def add(self, left: list[int], right: list[int]) -> list[int]:
        self.spend(len(left) * len(right))
        sums = [(a + b) % self._period for a in left for b in right]
        beat, times = Counter(sums).most_common(1)[0]
        if times > 1:
            raise InputError(f"The sum is not direct: {beat} is repeated. Check its terms.")
        return sums

    def polynomial(self) -> list[int]:
        onsets = self.monomials()
        while self.accept("+"):
            if self.accept("..", "..."):
                self.expect("+")
                if len(last := self.monomials()) > 1:
                    raise self.unexpected("one term after '...'")
                self.run_on(onsets, last[0], onsets[-1] - onsets[-2] if len(onsets) > 1 else 1)
            else:
                onsets += self.monomials()
        return onsets

    def run_on(self, onsets: list[int], last: int, step: int) -> None:
        """Fill in an ellipsis."""
        if step < 1 or last <= onsets[-1] or (last - onsets[-1]) % step:
            raise InputError(f"The steps before '...' do not reach {last}. Write them out.")
        self.spend((last - onsets[-1]) // step)
        onsets += range(onsets[-1] + step, last + 1, step)

    def monomials(self) -> list[int]:
        onsets = self.factor()
        while self.accept("*", "·") or self.peek() in _CLOSING or self.peek().isalpha():
            onsets = self.add(onsets, self.factor())
        return onsets

    def factor(self) -> list[int]:
        if closing := self.open():
            onsets = self.polynomial()
            self.close(closing)
            return onsets
        if self.peek().isalpha() and self._variable in ("", self.peek()):
            self._variable = self.peek()
            self._at += 1
            return [self.beat() if self.accept("^") or self.at_number() else 1]
        if (coefficient := self.number()) != 1:
            raise InputError(
                f"A rhythm's polynomial has coefficients 1, not {coefficient}. "
                "Write each power once, as x^8."
            )
        return [0]

    def union(self) -> list[int]:
        onsets = self.direct_sum()
        while self.accept("|"):
            onsets += self.direct_sum()
        return onsets

    def direct_sum(self) -> list[int]:
        onsets = self.multiple()
        while self.accept("⊕", "+") or self.peek().startswith("-"):
            onsets = self.add(onsets, self.multiple())
        return onsets

    def multiple(self) -> list[int]:
        """A set, a number times a set, or a bare number, which translates."""
        if self.accept("-"):
            return [-self.number() % self._period]
        if not self.at_number():
            return self.set()
        factor = self.number()
        if self.accept("Z"):  # the subgroup that the number generates
            if self.accept("_") and self.bracketed() != self._period:
                raise InputError(f"The subgroup is not one of Z_{self._period}. Check --period.")
            self.spend(self._period // (step := gcd(factor, self._period)))
            return list(range(0, self._period, step))
        if not (self.accept("*", "·") or self.peek() in (*_CLOSING, "I")):
            return [Rhythm(self._period, [abs(factor)]).onsets[0] * (-1 if factor < 0 else 1)]
        onsets = self.set()
        self.spend(len(onsets))
        return [factor * onset % self._period for onset in onsets]

    def set(self) -> list[int]:
        if self.accept("I"):  # I_k is {0, 1, ..., k-1}
            self.accept("_")
            self.spend(length := self.bracketed())
            return list(Rhythm(self._period, range(length)).onsets)
        closing = self.open()
        if not closing:
            raise self.unexpected("a set")
        following = self._tokens[min(self._at + 1, len(self._tokens) - 1)]
        if not self.at_number() or following in (*_CLOSING, "I", "*", "·", "⊕", "+"):
            onsets = self.union()
        else:
            onsets = self.members()
        self.close(closing)
        return onsets

    def members(self) -> list[int]:
        onsets: list[int] = []
        step, run_ended = 1, 0
        while self.at_number() or self.peek() in ("..", "..."):
            if self.accept("..", "..."):
                self.accept(",", ";")
                # A run that shows only its first member keeps the step of the run before.
                step = onsets[-1] - onsets[-2] if len(onsets) > run_ended + 1 else step
                self.run_on(onsets, self.beat(), step)
                run_ended = len(onsets)
            else:
                onsets.append(self.beat())
            self.accept(",", ";")
        return onsets


def _geometric_sum(quotient: re.Match[str]) -> str:
    """(x^a - 1)/(x^b - 1), written out."""
    x, top, step = quotient[1], whole_number(quotient[2]), whole_number(quotient[3] or "1")
    if not 0 < step <= top or top % step:
        raise InputError(f"{shorten(quotient[0])} is not a rhythm's polynomial. Check its powers.")
    rest = f"+ {x}^{step}" * (top > step) + f"+ ... + {x}^{top - step}" * (top > 2 * step)
    return f"(1 {rest})"


def read_polynomial(text: str, period: int) -> Rhythm:
    parser = _Parser(_QUOTIENT.sub(_geometric_sum, text), period)
    onsets = parser.polynomial()
    parser.expect("")
    return Rhythm(period, onsets)


def read_sets(text: str, period: int) -> Rhythm:
    parser = _Parser(text, period)
    onsets = parser.union()
    parser.expect("")
    return Rhythm(period, onsets)
