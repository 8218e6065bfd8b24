"""What the readers of sums and of polynomials share. Nothing is evaluated as code."""

import re

from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from .typed_text import shorten, whole_number

MAX_DEPTH = 20
CLOSING = {"(": ")", "{": "}", "[": "]"}
ELLIPSES = ("..", "...")


class Tokens:
    """A cursor over an expression in Z_period, or in Z if that is None, with a budget of work."""

    def __init__(self, text: str, period: int | None, *, signed: bool, budget: int) -> None:
        number = f"{'-?' * signed}[0-9]+(?:\\.[0-9]+)?"
        self._tokens = [*re.findall(rf"{number}|\.\.\.?|\S", text), ""]
        self._at = self._depth = 0
        self._budget = budget
        self.period = period

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[min(self._at + ahead, len(self._tokens) - 1)]

    def accept(self, *tokens: str) -> bool:
        found = self._tokens[self._at] in tokens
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
        return self._tokens[self._at][-1:].isdigit()

    def number(self) -> int:
        sign = -1 if self.accept("-") else 1
        if not self.at_number():
            raise self.unexpected("a number")
        self._at += 1
        return sign * whole_number(self._tokens[self._at - 1])

    def bracketed(self) -> int:
        """A number, perhaps in brackets as exponents and subscripts are."""
        closing = CLOSING.get(self._tokens[self._at])
        self._at += bool(closing)
        number = self.number()
        if closing:
            self.expect(closing)
        return number

    def beat(self, number: int) -> int:
        """One that was typed must lie in the cycle, though a sum of them wraps round it."""
        if self.period is None or 0 <= number < self.period:
            return number
        return Rhythm(self.period, [number]).onsets[0]

    def open(self) -> str | None:
        """Enter a bracket, if one is next, and give its closing twin."""
        closing = CLOSING.get(self._tokens[self._at])
        if closing:
            self._at, self._depth = self._at + 1, self._depth + 1
            if self._depth > MAX_DEPTH:
                raise InputError(f"Brackets nest deeper than {MAX_DEPTH}. Remove the spare ones.")
        return closing

    def close(self, closing: str) -> None:
        self.expect(closing)
        self._depth -= 1

    def spend(self, work: int) -> None:
        self._budget -= max(work, 1)
        if self._budget < 0:
            raise InputError("The expression has too many terms to expand. Give its onsets.")

    def run(self, first: int, last: int, step: int) -> range:
        """What an ellipsis stands for, the last member included."""
        if not step or (last - first) * step <= 0 or (last - first) % step:
            raise InputError(f"The steps before '...' do not reach {last}. Write them out.")
        self.spend((last - first) // step)
        return range(first + step, last + step, step)
