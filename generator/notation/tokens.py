"""What the readers of sums and of polynomials share. Nothing is evaluated as code."""

import re
from collections.abc import Callable
from typing import TypeVar

from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import Rhythm
from .typed_text import whole_number

T = TypeVar("T")
MAX_DEPTH = 20
CLOSING = {"(": ")", "{": "}", "[": "]"}
ELLIPSES = ("..", "...")


class Tokens:
    """A cursor over an expression in Z_period, or in Z if that is None, with a budget of work."""

    def __init__(self, text: str, period: int | None, budget: int, wraps: bool = False) -> None:
        self._tokens = ["", *reversed(re.findall(r"[0-9]+(?:\.[0-9]+)?|\.\.\.?|\S", text))]
        self.period, self._budget, self._wraps, self._depth = period, budget, wraps, 0

    def peek(self, ahead: int = 0) -> str:
        return self._tokens[-1 - ahead] if ahead < len(self._tokens) else ""

    def accept(self, *tokens: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in tokens else ""

    def unexpected(self, wanted: str) -> InputError:
        found = quoted(self.peek()) if self.peek() else "the end"
        mend = "Write it like {0,8,16} + {0,18} or 1 + x^8 + x^16."
        return InputError(f"Expected {wanted} in the rhythm, but found {found}. {mend}")

    def until(self, end: str, read: Callable[[], T]) -> T:
        """What `read` gives, which must reach a closing bracket or "", the end of the text."""
        if self._depth > MAX_DEPTH:
            raise InputError(f"Brackets nest deeper than {MAX_DEPTH}. Remove the spare ones.")
        self._depth += 1
        value = read()
        if self.peek() != end:
            raise self.unexpected(f"'{end}'" if end else "the end")
        self._depth -= 1
        self.accept(end)
        return value

    def at_number(self) -> bool:
        return self._tokens[-2 if self._tokens[-1] == "-" else -1][-1:].isdigit()

    def number(self) -> int:
        """Perhaps in brackets, as exponents and subscripts are."""
        if bracket := self.accept(*CLOSING):
            return self.until(CLOSING[bracket], self.number)
        if not self.at_number():
            raise self.unexpected("a number")
        return whole_number(self.accept("-") + self._tokens.pop())

    def beat(self, number: int) -> int:
        """One that was typed must lie in the cycle, unless "mod n" follows."""
        if self.period is None or self._wraps or 0 <= number < self.period:
            return number
        return Rhythm(self.period, [number]).onsets[0]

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
