"""The numbers and bullets in front of the items of a list."""

import re

from ...rhythms.errors import InputError
from ..periods import period_statement
from ..typed_text import RESTS, STRIKES
from .cells import PATTERN

_NUMBERED = re.compile(
    r"""(?: \#?(\d{1,6})\.(?: \s+(?![.\d]+\.0*(?:\s|$)|[1.\ ]*$) | (?=[(\[{]) )
          | \#?(\d{1,6}|[a-z]|[ivx]{1,4})\)\s*
          | \(([1-9]\d{0,5}|[a-w])\)\s+(?![+⊕])
          | \[([1-9]\d{0,5})\]\s+(?![+⊕])
          | ([a-np-w]|i{2,3}|iv)\.\s+
          | \#(\d{1,6}):?\s+ )(?=\S)""",
    re.VERBOSE,
)
_BULLET = re.compile(r"(?:>\s*)+|\\item\b\s*|([-*•+–◦])\s+(?=\S)")
_BEFORE_COLON = re.compile(r"(\d{1,9}) ?:\s*(?=\S)")
_OWN_ITEM = re.compile(r"\s*(?:[^\W\d][\w ]*[=:]|[(\[{]\s*[(\[{])")  # named, or a list of lists
_SPACED = re.compile(r"(\d+) +(?=[xX●•■█*.]\S|\\?\{)")


def counts_lines(texts: list[str]) -> bool:
    """Whether the lines start with 1, 2, 3 and so on, or with 0, 1, 2."""
    leading = (re.match(r"\W?(\d{1,9})\b", text.lstrip()) for text in texts)
    numbers = [int(match[1]) for match in leading if match]
    first = numbers[0] if numbers else 2
    return first < 2 and len(numbers) > 1 and numbers == list(range(first, first + len(numbers)))


def unmarked_item(text: str, counted: bool) -> tuple[str, str | None, str]:
    """Its number or letter in the list, the period that it starts with, and the rest."""
    if bullet := _BULLET.match(text):
        rest, sign = text[bullet.end() :], bullet[1]
        # A sign is a bullet if the pattern writes its strokes, or its rests, with something else.
        kind = STRIKES + "1" if sign in ("*", "•") else RESTS + "–~"
        other = sign and sign not in rest and any(cell in kind for cell in set(rest))
        if not sign or not PATTERN.fullmatch(text) or other:
            text = rest
        elif len(rest.split()[0]) > 1:
            raise InputError(
                f"Is the first {sign} a bullet or a beat? Remove it, or the space after it."
            )
    mark, numbered = "", _NUMBERED.match(text) or (counted and _SPACED.match(text))
    if numbered and (counted or numbered[numbered.lastindex or 0] != "0"):  # NumPy's onset "0."
        mark, text = numbered[numbered.lastindex or 0], text[numbered.end() :]
    elif colon := _BEFORE_COLON.match(text):
        text = text[colon.end() :]
        if not counted and colon[1] != "1":
            return "", colon[1], text
        mark = colon[1]
    name, _, rest = text.partition(":")
    period = _OWN_ITEM.match(rest) and period_statement(name)
    return (mark, period, rest) if period else (mark, None, text)
