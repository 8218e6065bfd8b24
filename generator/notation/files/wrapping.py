"""Take off what is there only for the look, and join the lines that one list is wrapped over."""

import json
import re
from itertools import pairwise

from ..typed_text import COLOURS

COMMENT = re.compile(r'"?(?:#(?!\(|\d+[.:)] |"?[,;\t]| [|&]|N/A|[A-Z/0]+[!?])|%|//|;+ \D[^;]*$)')
_UNCOUNTED = re.compile(r'^\s*\w{1,4}\)|"(?:[^"\\]|\\.)*+"|\s#.*')  # "1) ...", a string, a comment
_R_VECTOR = re.compile(r"\s*\[(\d{1,6})\]((?: +\d+)++)\s*")  # each line says where it starts
_R_MEMBER = re.compile(r"(?m)^(?:\[\[\d+\]\]|\$\w+)++$(?=\s+\[1\] )")  # over each vector of a list
_TABLE = re.compile(r"(?s)(\\begin\{(?:tabular|longtable|array).*?)(?:\\end\{[\w*]+\}|\Z)")
_LAYOUT = re.compile(
    r"""\\(?:begin|end)\{[\w*]+\} (?: \[\w{1,5}!?\] | \{(?:[^{}]|\{[^{}]*\})*+\} )*
      | ^\\(?:documentclass|usepackage|newcolumntype|par\\begingroup|caption)\b.*
      | \\(?:[hc]line|\w{3,6}rule|end(?:head|foot|group)|centering|small|medskip|nonumber)\b
      | \\(?:label|tag)\{[^{}]*\} | (?<!\\)\\[\[\]] | (?<!\\)%.* | \\allowbreak\s+""",
    re.VERBOSE | re.MULTILINE,
)
_ESCAPED = re.compile(r"\\texttt\{\\symbol\{(\d{2,3})\}\}|\{([-'[*])\}|\\([_#%])")
_ROW = re.compile(r"(?s)(\S.*?)(?:\\\\(?:\[[\w.]{1,9}\])?|\Z)(?:[ \t]*\n)?")
# We also write a row with a line for each value: in LaTeX, and as text that may run on, indented.
_PARAGRAPH = re.compile(r"(?s)\\hangindent=2em \\textit\{(.{1,200}?)\}: (.*?)\\par")
_RECORD = re.compile(
    r"(?m)^(period|line|onsets)  +\S.*(?:\n(?!\1  )(?:[A-Za-z]\w*(?: \w+)*+)?  .*)+"
)


def plain_lines(text: str) -> list[str]:
    """Each keeps its number."""
    text = COLOURS.sub("", text).replace("│", "|").replace("\0", "").replace("\ufeff", "")
    if re.search(r"(?m)^ *\\(?:begin\{|\[)|\\\\ *$", text):
        text = _PARAGRAPH.sub(lambda field: "  ".join(field.groups()).replace("\n", "\n  "), text)
        parts = [_LAYOUT.sub("", part) for part in _TABLE.split(text)]
        tables = (_ROW.sub(_one_line, part) + "```" for part in parts[1::2])  # a fence ends each
        parts[1::2] = map("\n".join, _joined([table.split("\n") for table in tables]))
        unaligned = (re.sub(r"(?m)&(?= ?:?=)|(?<==) ?&|^ *&", "", part) for part in parts[::2])
        parts[::2] = (re.sub(r"\\\\[ \t]*\n?", "\n", part) for part in unaligned)
        text = _ESCAPED.sub(lambda m: m[2] or m[3] or chr(int(m[1])), "".join(parts))
    return _RECORD.sub(_as_json, _R_MEMBER.sub("", text)).split("\n")


def _one_line(row: re.Match[str]) -> str:
    return row[1].replace("\n", " ") + "\n" * (row[1].count("\n") + 1)


def _joined(tables: list[list[str]]) -> list[list[str]]:
    """We halve a LaTeX table that is too wide, and start both halves with the same column."""
    for left, right in reversed(list(pairwise(tables))):
        a, b = ({i: x.partition("&") for i, x in enumerate(t) if "&" in x} for t in (left, right))
        if a and [a[i][0] for i in a] == [b[k][0] for k in b] and a[min(a)] != b[min(b)]:
            for i, k in zip(a, b, strict=True):
                left[i], right[k] = f"{left[i]}&{b[k][2]}", ""
    return tables


def _as_json(record: re.Match[str]) -> str:
    lines = re.sub(r"\n +", " ", record[0]).split("\n")
    fields = {name: value.strip() for name, _, value in (line.partition("  ") for line in lines)}
    is_row = any(name.endswith("onsets") for name in fields)
    return json.dumps(fields) + "\n" * record[0].count("\n") if is_row else record[0]


def bracket_ends(lines: list[str]) -> dict[int, int]:
    """Where each line that leaves a bracket open ends. One that never closes takes no others."""
    ends, waiting, depth = {}, [], 0
    for i, line in enumerate(lines):
        count = ("" if COMMENT.match(line.strip()) else _UNCOUNTED.sub("", line)).count
        change = count("(") + count("[") + count("{") - count(")") - count("]") - count("}")
        waiting += [(i, depth)] if change > 0 else []
        depth += change
        while waiting and depth <= waiting[-1][1]:
            ends[waiting.pop()[0]] = i
    return ends


def run_on(lines: list[str], start: int, ends: dict[int, int]) -> tuple[str, int]:
    """The line with those that continue it, and where the next starts."""
    end = ends.get(start, start)
    while end + 1 < len(lines) and _continues(lines[end].strip(), lines[end + 1].strip()):
        end = ends.get(end + 1, end + 1)
    text = "\n".join(lines[start : end + 1]).strip()
    return re.sub(r"\n *\[\d+\](?= +\d)", "", text) if end > start else text, end + 1


def _continues(line: str, following: str) -> bool:
    if line.endswith(","):  # not before a new list, nor where a spreadsheet pads its rows
        spaced = ", " in line or line.count(",") != following.count(",")
        return bool(spaced and line[-2:-1].isdigit() and re.fullmatch(r"[1-9][\d, ]*", following))
    if (first := _R_VECTOR.fullmatch(line)) and (second := _R_VECTOR.fullmatch(following)):
        return int(second[1]) - int(first[1]) == len(first[2].split()) > 1
    signs = ("⊕", "∪", "\\oplus", "\\cup")
    return line.endswith((*signs, "+", "=")) or following.startswith((*signs, "+ x^", "+ {"))
