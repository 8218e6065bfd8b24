"""Recognise a header, and cut the rows below it: CSV, Markdown, LaTeX, or aligned columns."""

import csv
import re
from itertools import pairwise
from typing import NamedTuple

from ..reader import Reader
from ..typed_text import DATE
from .cells import NUMBER, filled, holds_list, is_member, looks_like_rhythm, split
from .columns import Column, is_known, rhythm_name
from .spread import runs

RULE = re.compile(r"(?=.*[-=─━═]{3}|[|: ]*-[-: ]*\|)[-=+:|\s─-╿]+")
DATA = re.compile(r"[(\[{\"]?\d")  # most rows: they can be no rule, comment or period
_GUARD = re.compile(r"^'(?=\s*[=+@-]|[\t\r])")  # keeps a spreadsheet from seeing a formula
_EMPHASIS = re.compile(r"^(`+|\*\*(?=[^*]*\w))(.*)\1$")  # stars alone are a pattern's strokes
_COUNTS = re.compile(r"\b(?:0\W+1|1\W+2)\b")
_LONGEST_HEADER = 10_000
_WORDS = re.compile(r"[#\[]?|(?:[^\W\d]|\.{3})[\w .()]*|Unnamed: 0")
_LABELS = ("", "name", "label", "title", "id", "rhythm")


class Header(NamedTuple):
    text: str
    delimiter: str  # one space, or two where a cell may hold single ones
    spans: list[tuple[int, int]]  # of the dashes under aligned columns
    names: tuple[str, ...] = ()

    def cells(self, row: str) -> list[str]:
        mark = self.delimiter
        if self.spans:
            cells = _aligned_cells(self.spans, row)
        elif mark in "|&":
            row = row.replace("│", "|").strip()
            if mark == "|" and self.text.strip()[0] in "|│":
                row = row.removeprefix("|").removesuffix("|")
            cells = [cell.replace(f"\\{mark}", mark) for cell in re.split(rf"(?<!\\)[{mark}]", row)]
            cells = [_EMPHASIS.sub(r"\2", cell.strip()) for cell in cells]
        elif " " in mark:
            cells = re.split(r"\s{2,}" + r"|\t" * (mark == " "), row.strip())
            if mark == " " and len(cells) != len(self.names):
                cells = [cell.strip('"') for cell in split(row, " ") if cell]
        else:
            cells = _csv_cells(mark, row)
            if 0 < len(self.names) < len(cells) and mark != "\t" and '"' not in row:
                cells = split(row, mark)  # a list may have been left unquoted
        return [cell.strip() for cell in cells]

    def ends_at(self, row: str) -> bool:
        """A spreadsheet's row may be short, but a typeset table is over where its bars are."""
        return self.delimiter in "|&" and not re.search(f"[{self.delimiter}│]", row)


def heading(line: str) -> Column | None:
    """The name of the only column, such as "Durations:"."""
    text = line.strip(' \t,;:"')
    name = rhythm_name(text) if re.fullmatch(r"[^\d:]{1,40}", text) else None
    return name if name and (name.certain or re.fullmatch("[A-HJ-WYZ]", text)) else None


def find_header(
    text: str, following: str, reader: Reader, first: bool, in_table: bool
) -> Header | None:
    """The header that this line is, if it is one. `following` is the next line."""
    if len(text) > _LONGEST_HEADER or (holds_list(text) and not _COUNTS.search(text)):
        return None
    if RULE.fullmatch(following) and not following.strip("-= ") and following.split()[1:]:
        headers = [Header(text, " ", [run.span() for run in re.finditer("[-=]+", following)])]
    else:
        marks = [mark for mark in "\t;,|&" if mark in text.replace("│", "|")]
        marks += [mark for mark in (" ", "  ") if mark in text.strip()]
        headers = [Header(text, mark, []) for mark in marks]
    headers = [header._replace(names=tuple(header.cells(text))) for header in headers]
    for header in headers:
        if matrix := _over_matrix(header, following, in_table):
            return matrix
    headers = [h for h in headers if _is_header(h, following, first, in_table)]
    # The strokes and rests of "x, o, o, x" are no names of voices.
    if not headers or any(a.period > 1 for a in reader.entry(0, [(text, None)]).rhythms):
        return None
    return max(headers, key=lambda h: (sum(map(is_known, h.names)), h.delimiter != " "))


def _over_matrix(header: Header, following: str, in_table: bool) -> Header | None:
    """The header, if it counts the columns of the numbers below it: V1, V2, V3 or 0, 1, 2."""
    names, ruled = header.names, RULE.fullmatch(following)
    below = header._replace(names=()).cells(following)
    # R writes no name over the rows' own, and nor does pandas when it prints.
    indented = header.text[0] == " " and len(header.text) == len(following)
    named = below[:1] == ["1"] or not any(map(is_member, below[:1]))
    if len(below) == len(names) + 1 and (indented or (named and not NUMBER.fullmatch(names[0]))):
        names = ("", *names)
    elif not names[0]:  # then even 0.0, 1.0, 2.0 count columns, as a formatted sheet has them
        names = tuple(re.sub(r"^(\d+)(?:[.,]0+|E\+00)$", r"\1", name) for name in names)
    for stem, at, end in runs(names):
        counts = [int(re.sub(r"\D", "", name)[-6:] or 0) for name in names[at:end]]
        numbers, words = filled(below[at:end]), (*names[:at], *names[end:])
        fits = ruled or any(map(is_member, numbers))
        if stem == "#":  # then it is a rhythm, unless the next line shows otherwise
            pairs = zip(words, below[:at] + below[end:], strict=False)
            heads = any(b and (is_member(b) or a.lower() in _LABELS) for a, b in pairs)
            unlike = "." in following or len({*numbers}) < len(numbers)
            shown = heads if words else unlike and not counts[0]
            fits = ruled or (
                shown and len(below) == len(names) and (below[0] == "0" or not in_table)
            )
        counting = counts[0] < 2 and counts == list(range(counts[0], counts[0] + end - at))
        if fits and counting and all(map(_WORDS.fullmatch, (stem, *words))):
            return header._replace(names=names)
    return None


def _is_header(header: Header, following: str, first: bool, in_table: bool) -> bool:
    """A row of data may be called "A" or "rhythm" too."""
    names = [name for name in header.names if name]
    spaced = header.delimiter == " " and not header.spans
    data = holds_list(header.text) or DATA.match(header.text.strip())
    if data or (spaced and not all(map(is_known, names))):
        return False
    if not names or any(
        looks_like_rhythm(name) or re.search(r"(?<!Unnamed)[=:] ?\d", name) for name in names
    ):
        return False
    known, voice = sum(map(is_known, names)), any(map(rhythm_name, names))
    numbers = any(NUMBER.fullmatch(name) or DATE.fullmatch(name) for name in names)
    if voice and known > 1 and not (numbers and in_table):
        return True
    if RULE.fullmatch(following):
        return not numbers and (known > 0 or not in_table)
    if numbers or in_table or not (first or known):
        return False
    # With few known names, the next line must bear it out.
    below = header.cells(following)
    if voice and " " not in header.delimiter:
        return len(below) > 1 or len(header.names) == 1 or not following
    return len(names) > 1 and len(below) == len(header.names) and any(map(looks_like_rhythm, below))


def _csv_cells(delimiter: str, row: str) -> list[str]:
    cells = row.split(delimiter)
    if '"' in row:  # the module refuses a line break outside quotes, so it is shown none
        csv.field_size_limit(max(csv.field_size_limit(), len(row)))
        line = re.sub("[\r\n]", "\0", row)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [_GUARD.sub("", cell.replace("\0", "\n")) for cell in cells]


def _aligned_cells(spans: list[tuple[int, int]], row: str) -> list[str]:
    """The rule gives each column's width. A cell that is wider pushes the others along."""
    cells: list[str] = []
    push = 0
    for (start, end), (following, _) in pairwise(spans):
        stop = (row + " " * (end + push + following)).index(" " * (following - end), end + push)
        cells.append(row[start + push if cells else 0 : stop])
        push = stop - end
    return [*cells, row[spans[-1][0] + push :]]
