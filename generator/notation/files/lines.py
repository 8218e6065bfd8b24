"""Join the lines that one list, sum or quoted cell is wrapped over, and shed LaTeX's layout."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from .records import Line

QUOTED = r'(?<!\\)"(?:[^"\\]|\\.)*+"'
COMMENT = re.compile(r'\s*"?(?:#(?!\(|N/A|[A-Z/0]+[!?])|%|//|;+ [^\W\d][^;]*$|<!--)')
# Most lines: numbers, words, and closed lists and quotes, with no comma or sign at the end.
_COMPLETE = re.compile(r'(?:[\w ,;.\t]++|"[^"]*+"|[(\[{][\d, ]*+[)\]}])++(?<![, \t])')
_OPEN_CELL = re.compile(r'(?:^|[,;\t]) *"(?:[^"]|"")*+$')
_WHOLE_CELLS = re.compile(r'(?:(?: *"(?:[^"]|"")*+" *|[^",;\t]*+)(?:[,;\t]|\Z))*+')
_UNCOUNTED = re.compile(rf"^\s*\w{{1,4}}\)|{QUOTED}|\s#.*")  # as in "1) ...", a string, a comment
_OPEN_LIST = re.compile(r"""[(\[{] *(?:$|#|[-\d(\[{\\"']|\w+ ?[:=^+])""")
_RUNS_ON = re.compile(
    r"""(?: (?:[)}\]]|\^\d+|\b[a-z1])\ ?(?:[+⊕∪]|\\oplus|\\cup|\\cdot) | \s[&\\] )$
      | ^\W{0,9}\w{1,20}(?:\(\w\))?\ ?&?:?=$""",
    re.VERBOSE,
)
_R_VECTOR = re.compile(r"\s*\[(\d{1,6})\]((?: +\d+)++)\s*")  # each line says where it starts
_CARRIES_ON = re.compile(r"\s*(?:&|[⊕∪]|\\oplus|\\cup|\+ ?(?:[a-zA-Z]\^|\\?\{))")
_NUMBERS = re.compile(r"\s*(?:[^\W\d]\w* ?[=:] ?)?\d+(?:, *\d+)*+,?\s*")
_LAYOUT = re.compile(
    r"""\\(?:begin|end)\{[\w*]+\} (?: \[\w{1,5}!?\] | \{(?:[^{}]|\{[^{}]*\})*+\} )*
      | \\(?:[hc]line|\w{3,6}rule|centering|small|nonumber|notag|noindent)\b (?:\{[-\d]+\})?
      | \\(?:label|tag|documentclass|usepackage) (?:\[[^\]]{0,99}\])? \{[^{}]*\}
      | (?<!\\)\\[\[\]]""",
    re.VERBOSE,
)
_ROW_END = re.compile(r"\\\\(?:\[[\w.]{1,9}\])?")


def logical_lines(text: str) -> Iterator[Line]:
    """Every line that is not blank, with its continuations after line breaks."""
    wraps = _Wraps(text.split("\n"))
    start = 0
    while start < len(wraps.lines):
        end = wraps.end(start)
        joined = "\n".join(wraps.lines[start : end + 1])
        if end > start and _R_VECTOR.fullmatch(wraps.lines[start]):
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


def _depth_change(line: str) -> int:
    if COMMENT.match(line):
        return 0
    count = _UNCOUNTED.sub("", line).count
    return count("(") + count("[") + count("{") - count(")") - count("]") - count("}")


class _Wraps:
    """Where each wrapped line ends. One that never closes stands alone, and takes no others."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self._no_list_before = 0

    def end(self, start: int) -> int:
        if COMMENT.match(self.lines[start]):
            return start
        end = start
        if _COMPLETE.fullmatch(self.lines[start]) and not self._may_carry_on(start + 1):
            return start
        while True:
            end = max(self._quote_end(end), self._bracket_end(end), self._comma_end(end))
            if end + 1 == len(self.lines) or not self._continues(*self.lines[end : end + 2]):
                return end
            end += 1

    def _may_carry_on(self, at: int) -> bool:
        line = self.lines[at] if at < len(self.lines) else ""
        return bool(_CARRIES_ON.match(line) or _R_VECTOR.fullmatch(line))

    @staticmethod
    def _continues(line: str, following: str) -> bool:
        line = line.rstrip()
        if not following.strip():
            return False
        if _RUNS_ON.search(line, max(0, len(line) - 40)):
            return True
        if (first := _R_VECTOR.fullmatch(line)) and (second := _R_VECTOR.fullmatch(following)):
            return int(second[1]) - int(first[1]) == len(first[2].split()) > 1
        # After the end of a row, "&" starts a row whose first cell is empty.
        ended = line.endswith("\\\\") and re.match(r"\s*& *[^\s+⊕∪\\]|\s*& *\\[{(]", following)
        return bool(_CARRIES_ON.match(following)) and not ended

    @cached_property
    def _odd_quotes(self) -> list[int]:
        return [i for i, line in enumerate(self.lines) if line.count('"') % 2]

    def _quote_end(self, start: int) -> int:
        line = self.lines[start]
        if line.count('"') % 2 == 0 or '\\"' in line or not _OPEN_CELL.search(line):
            return start
        at = bisect_right(self._odd_quotes, start)
        end = self._odd_quotes[at] if at < len(self._odd_quotes) else start
        # A cell's closing quote comes before a delimiter. Any other is a stray one.
        cells = "\n".join(self.lines[start : end + 1])
        return end if _WHOLE_CELLS.fullmatch(cells) else start

    @cached_property
    def _depths(self) -> tuple[list[int], list[int]]:
        """The depth of brackets before each line, and the least from there on."""
        depths = list(accumulate(map(_depth_change, self.lines), initial=0))
        return depths, list(accumulate(reversed(depths), min))[::-1]

    def _bracket_end(self, start: int) -> int:
        line = self.lines[start]
        if not _OPEN_LIST.search(line) or _depth_change(line) <= 0:
            return start
        depths, least = self._depths
        if least[start + 1] > depths[start]:
            return start
        return next(i for i in range(start, len(self.lines)) if depths[i + 1] <= depths[start])

    def _comma_end(self, start: int) -> int:
        """Bare numbers run on after a comma, unless it is a spreadsheet's padding."""
        lines, end = self.lines, start
        if start < self._no_list_before or not lines[start].rstrip().endswith(","):
            return start
        while (
            lines[end].rstrip().endswith(",")
            and end + 1 < len(lines)
            and all(map(_NUMBERS.fullmatch, lines[end : end + 2]))
            and not re.match(r"\s*(?:0\b|\D\w* ?[=:])", lines[end + 1])
        ):
            end += 1
        commas = {line.count(",") for line in lines[start : end + 1]}
        if lines[end].rstrip().endswith(",") or (len(commas) == 1 and ", " not in lines[start]):
            self._no_list_before = end
            return start
        return end
