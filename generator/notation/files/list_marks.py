"""The numbers and bullets in front of the items of a list."""

import re
from typing import NamedTuple

from .cells import PATTERN

_NUMBERED = re.compile(
    r"""(?: \#?(?P<dotted>\d{1,6})\.(?: \s+(?![.\d]+\.0*(?:\s|$)|[1.\ ]*$) | (?=[(\[{]) )
          | \#?(?P<closed>\d{1,6}|[a-z]|[ivx]{1,4})\)\s*
          | \((?P<round>[1-9]\d{0,5}|[a-w])\)\s+(?![+⊕])
          | \[(?P<square>[1-9]\d{0,5})\]\s+(?![+⊕])
          | (?P<lettered>[a-np-w]|i{2,3}|iv)\.\s+
          | \#(?P<hashed>\d{1,6}):?\s+ )(?=\S)""",
    re.VERBOSE,
)
_BULLET = re.compile(r"(?:>\s*)+|\\item\b\s*|([-*•+–◦])\s+(?=\S)")
_BEFORE_COLON = re.compile(r"(\d{1,9}) ?:\s*(?=\S)")
_KINDS = ("*•xX●■█1", "-–._·○□oO0~")  # strokes, and rests


class Item(NamedTuple):
    mark: str  # its number or letter in the list
    period: str
    text: str
    error: str | None = None


def counts_lines(texts: list[str]) -> bool:
    """Whether the lines start with 1, 2, 3 and so on, or with 0, 1, 2."""
    leading = (re.match(r"\W?(\d{1,9})\b", text.lstrip()) for text in texts)
    numbers = [int(match[1]) for match in leading if match]
    first = numbers[0] if numbers else 2
    return first < 2 and len(numbers) > 1 and numbers == list(range(first, first + len(numbers)))


def unmarked_item(text: str, counted: bool) -> Item:
    if bullet := _BULLET.match(text):
        rest, sign = text[bullet.end() :], bullet[1]
        if not sign or not PATTERN.fullmatch(text) or _has_another(rest, sign):
            text = rest
        elif len(rest.split()[0]) > 1:
            mend = "Remove it, or the space after it."
            return Item("", "", text, f"Is the first {sign} a bullet or a beat? {mend}")
    if numbered := _NUMBERED.match(text):
        mark = numbered[numbered.lastgroup or 0]
        if mark != "0" or counted:  # NumPy writes the onset 0 as "0."
            return Item(mark, "", text[numbered.end() :])
    if counted and (spaced := re.match(r"(\d+) +(?=[xX●•■█*.]\S|\\?\{)", text)):
        return Item(spaced[1], "", text[spaced.end() :])
    if colon := _BEFORE_COLON.match(text):
        rest = text[colon.end() :]
        return Item(colon[1], "", rest) if counted or colon[1] == "1" else Item("", colon[1], rest)
    return Item("", "", text)


def _has_another(pattern: str, sign: str) -> bool:
    """Whether the pattern writes its strokes, or its rests, with something other than the sign."""
    kind = next((kind for kind in _KINDS if sign in kind), "")
    return sign not in pattern and any(cell in kind for cell in set(pattern))
