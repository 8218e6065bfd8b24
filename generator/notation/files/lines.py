"""Join the lines that one list, sum or quoted cell is wrapped over, and shed LaTeX's layout."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

QUOTED = r'(?<!\\)"(?:[^"\\]|\\.)*+"'
COMMENT = re.compile(r'\s*"?(?:#(?!\(|N/A|[A-Z/0]+[!?])|%|//|;+ [^\W\d][^;]*$|<!--)')
# Most lines: numbers, words, and closed lists and quotes, with no comma or sign at the end.
_COMPLETE = re.compile(r'(?!\s*\[\d+\])(?:[\w ,;.\t]++|"[^"]*+"|[(\[{][\d, ]*+[)\]}])*+(?<![, \t])')
_CELL = r'(?:\ *"(?:[^"\\]|""|\\(?!"))*+"\ *|[^",;\t\n]*+)'
# A cell's closing quote comes before a delimiter. Any other is a stray one.
_QUOTED_ROW = re.compile(rf"(?m)^(?=.*\")(?:{_CELL}[,;\t])*+{_CELL}$")
_NUMBERS = r"[ \t]*(?:[^\W\d]\w* ?[=:] ?)?\d+(?:, *\d+)*+"
_AFTER_COMMAS = re.compile(
    rf"(?m)^{_NUMBERS}(?:,[ \t]*\n(?! *(?:0\b|\D\w* ?[=:])){_NUMBERS})+,?[ \t]*$"
)
_UNCOUNTED = re.compile(rf"^\s*\w{{1,4}}\)|{QUOTED}|\s#.*")  # as in "1) ...", a string, a comment
_OPEN_LIST = re.compile(r"""[(\[{] *(?:$|#|[-\d(\[{\\"']|\w+ ?[:=^+])""")
_RUNS_ON = re.compile(
    r"""(?: (?:[)}\]]|\^\d+|\b[a-z1])\ ?(?:[+⊕∪]|\\oplus|\\cup|\\cdot) | \s[&\\] )$
      | ^\W{0,9}\w{1,20}(?:\(\w\))?\ ?&?:?=$""",
    re.VERBOSE,
)
_R_VECTOR = re.compile(r"\s*\[(\d{1,6})\]((?: +\d+)++)\s*")  # each line says where it starts
_CARRIES_ON = re.compile(r"\s*(?:&|[⊕∪]|\\oplus|\\cup|\+ ?(?:[a-zA-Z]\^|\\?\{))")
_LAYOUT = re.compile(
    r"""\\(?:begin|end)\{[\w*]+\} (?: \[\w{1,5}!?\] | \{(?:[^{}]|\{[^{}]*\})*+\} )*
      | \\(?:[hc]line|\w{3,6}rule|centering|small|nonumber|notag|noindent)\b (?:\{[-\d]+\})?
      | \\(?:label|tag|documentclass|usepackage) (?:\[[^\]]{0,99}\])? \{[^{}]*\}
      | (?<!\\)\\[\[\]]""",
    re.VERBOSE,
)
_ROW_END = re.compile(r"\\\\(?:\[[\w.]{1,9}\])?")


class Line(NamedTuple):
    number: int
    text: str


def logical_lines(text: str) -> Iterator[Line]:
    """Every line that is not blank, with its continuations after line breaks."""
    lines = text.split("\n")
    ends = {}
    if odd := {i: line for i, line in enumerate(lines) if not _COMPLETE.fullmatch(line)}:
        pairs = ((i, pair) for i, pair in enumerate(pairwise(lines)) if i in odd or i + 1 in odd)
        ends = {i: i + 1 for i, pair in pairs if _continues(*pair)}
        ends |= _bracket_ends(odd) | _ends(text, _AFTER_COMMAS) | _ends(text, _QUOTED_ROW)
    start = 0
    while start < len(lines):
        end = start
        while end in ends and not COMMENT.match(lines[start]):
            end = ends[end]
        joined = "\n".join(lines[start : end + 1])
        if end > start and _R_VECTOR.fullmatch(lines[start]):
            joined = re.sub(r"\n *\[\d+\]", "", joined)
        for piece in _latex_rows(joined) if "\\" in joined else (joined,):
            if piece.strip(' \t,;"$\u00a0\f\u3000\u200b'):
                yield Line(start + 1, piece)
        start = end + 1


def _latex_rows(text: str) -> list[str]:
    if '"' in text or COMMENT.match(text):  # a backslash in JSON or in a quoted cell is data
        return [text]
    text = re.sub(r"& ?(:?=)|(=) ?&|&(?= ?\\(?:oplus|cup|quad))", r"\1\2", _LAYOUT.sub(" ", text))
    if "\n" in text:  # a row that ends inside a list is there only for the look
        text = re.sub(r"(?:\\\\|\\)[ \t]*\n[ \t]*&?", "\n", text)
    return _ROW_END.split(text) if "&" in text or text.rstrip().endswith("\\\\") else [text]


def _continues(line: str, following: str) -> bool:
    line = line.rstrip()
    if _CARRIES_ON.match(following):  # after a row's end, "&" starts a row with an empty cell
        return not (line.endswith("\\\\") and re.match(r"\s*& *(?:[^\s+⊕∪\\]|\\[{(])", following))
    if (first := _R_VECTOR.fullmatch(line)) and (second := _R_VECTOR.fullmatch(following)):
        return int(second[1]) - int(first[1]) == len(first[2].split()) > 1
    return bool(following.strip() and _RUNS_ON.search(line, max(0, len(line) - 40)))


def _bracket_ends(lines: dict[int, str]) -> dict[int, int]:
    """Where each line that opens a list ends. One that never closes takes no others."""
    ends, waiting, depth = {}, [], 0
    for i, line in lines.items():
        count = ("" if COMMENT.match(line) else _UNCOUNTED.sub("", line)).count
        change = count("(") + count("[") + count("{") - count(")") - count("]") - count("}")
        if change > 0 and _OPEN_LIST.search(line):
            waiting.append((i, depth))
        depth += change
        while waiting and depth <= waiting[-1][1]:
            ends[waiting.pop()[0]] = i
    return ends


def _ends(text: str, wrapped: re.Pattern[str]) -> dict[int, int]:
    """The first and last line of each match. A spreadsheet's padding of commas wraps nothing."""
    ends, line, at = {}, 0, 0
    for match in wrapped.finditer(text):
        line, at, rows = (
            line + text.count("\n", at, match.start()),
            match.start(),
            match[0].split("\n"),
        )
        even = len({row.count(",") for row in rows}) == 1 and ", " not in rows[0]
        if len(rows) > 1 and ('"' in rows[0] or not (even or rows[-1].rstrip().endswith(","))):
            ends[line] = line + len(rows) - 1
    return ends
