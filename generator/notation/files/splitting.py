"""Cut text at the delimiters that are outside brackets and quotes."""

import re
from functools import cache

from .lines import QUOTED

NOWHERE = "(?!)"  # a delimiter that is never found


@cache
def _marks(delimiter: str) -> re.Pattern[str]:
    # A flat list is passed in one step. LaTeX's thin spaces, "\," and "\;", are not delimiters.
    flat = r"[(\[{][^(\[{)\]}\"]*+[)\]}]"
    return re.compile(rf"({delimiter})|{flat}|{QUOTED}|\\[,;]|([(\[{{])|([)\]}}])")


def split_outside_brackets(text: str, delimiter: str) -> list[str]:
    """`delimiter` is a pattern with no groups of its own."""
    pieces, depth, start = [], 0, 0
    for mark in _marks(delimiter).finditer(text):
        if mark.lastindex == 1 and not depth:
            pieces.append(text[start : mark.start()])
            start = mark.end()
        elif mark.lastindex == 2:
            depth += 1
        elif mark.lastindex == 3:
            depth = max(0, depth - 1)
    return [*pieces, text[start:]]


def inside_brackets(text: str) -> str | None:
    """What one pair of brackets round the whole text holds."""
    if text[:1] + text[-1:] not in ("()", "[]", "{}"):
        return None
    depth = 0
    for mark in _marks(NOWHERE).finditer(text, 1, len(text) - 1):
        depth += (mark.lastindex == 2) - (mark.lastindex == 3)
        if depth < 0:
            return None
    return text[1:-1]
