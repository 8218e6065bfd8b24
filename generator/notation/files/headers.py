"""Recognise a header, and cut the rows below it: CSV, Markdown, LaTeX, or aligned columns."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from ...rhythms.errors import InputError
from ..typed_text import MAX_CHARACTERS
from .cells import NUMBER, holds_list, looks_like_rhythm
from .columns import is_known, rhythm_name
from .splitting import split_outside_brackets

RULE = re.compile(r"(?=.*[-=─━═]{3}|[|: ]*-[-: ]*\|)[-=+:|\s─-╿]+")
_GUARDED = re.compile(r"'(?:\s*[=+@-]|[\t\r])")
_LONGEST_HEADER = 10_000


@dataclass(frozen=True)
class Header:
    text: str
    delimiter: str
    cut: Callable[[str], list[str]]
    names: tuple[str, ...]

    def cells(self, row: str) -> list[str]:
        cells = self.cut(row)
        if len(cells) > len(self.names) and self.delimiter in ",;" and '"' not in row:
            # A list in brackets may have been left unquoted.
            return [cell.strip() for cell in split_outside_brackets(row, self.delimiter)]
        return cells

    def ends_at(self, row: str) -> bool:
        """A spreadsheet's row may be short, but a typeset table is over where its bars are."""
        return self.delimiter in "|&" and not re.search(f"[{self.delimiter}│]", row)


def find_header(text: str, following: str, *, first: bool, in_table: bool) -> Header | None:
    """The header that this line is, if it is one. `following` is the next line."""
    if len(text) > _LONGEST_HEADER or holds_list(text):
        return None
    ruled = bool(RULE.fullmatch(following))
    found = []
    for delimiter, cut in _cutters(text, following if ruled else ""):
        try:
            header = Header(text, delimiter, cut, tuple(cut(text)))
            if score := _score(header, following, first=first, in_table=in_table, ruled=ruled):
                found.append((score, header))
        except InputError:
            continue
    return max(found, key=lambda scored: scored[0])[1] if found else None


def _cutters(text: str, rule: str) -> list[tuple[str, Callable[[str], list[str]]]]:
    cutters: list[tuple[str, Callable[[str], list[str]]]] = []
    spans = [run.span() for run in re.finditer(r"[-=]+", rule)]
    if len(spans) > 1 and not rule.strip("-= "):
        return [(" ", partial(_aligned_cells, spans))]
    cutters += [(d, partial(_csv_cells, d)) for d in "\t;," if d in text]
    if re.search("[|│]", text):
        cutters.append(("|", partial(_markdown_cells, text.strip()[0] in "|│")))
    if "&" in text:
        cutters.append(("&", _latex_cells))
    if "  " in text.strip():
        cutters.append((" ", lambda row: re.split(r"\s{2,}", row.strip())))
    if len(words := text.split()) > 1 and all(map(is_known, words)):
        cutters.append((" ", partial(_spaced_cells, len(words))))
    return cutters


def _score(header: Header, following: str, *, first: bool, in_table: bool, ruled: bool) -> int:
    """How like a header the cells are. A row of data may be called "A" or "rhythm" too."""
    names = [name for name in header.names if name]
    if any(map(looks_like_rhythm, names)) or any(re.search(r"[=:] ?\d", name) for name in names):
        return 0
    known, numbers = sum(map(is_known, names)), any(map(NUMBER.fullmatch, names))
    if any(map(rhythm_name, names)) and known > 1 and not (numbers and in_table):
        return 1 + known
    if numbers or not names or (in_table and not (ruled and known)):
        return 0
    if ruled:
        return 1 + known
    if not (first or known):
        return 0
    # With few known names, the next line must bear it out.
    below = header.cells(following)
    if any(map(rhythm_name, names)) and header.delimiter != " ":
        return 1 + known if len(below) > 1 or len(header.names) == 1 or not following else 0
    fits = len(names) > 1 and len(below) == len(header.names)
    return 1 + known if fits and any(map(looks_like_rhythm, below)) else 0


def _csv_cells(delimiter: str, row: str) -> list[str]:
    if '"' in row:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_CHARACTERS + 1))
        try:
            cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"The line is not valid CSV ({error}). Check its quotes.") from None
    else:
        cells = row.split(delimiter)
    if "'" in row:  # the apostrophe that keeps a spreadsheet from taking text for a formula
        cells = [cell[1:] if _GUARDED.match(cell) else cell for cell in cells]
    return [cell.strip() for cell in cells]


def _markdown_cells(edged: bool, row: str) -> list[str]:
    row = row.replace("│", "|").strip()
    cells = re.split(r"(?<!\\)\|", row.removeprefix("|").removesuffix("|") if edged else row)
    # Stars round digits or letters are emphasis. Alone, they are a pattern's strokes.
    plain = (re.sub(r"^(`+|\*\*(?=[^*]*\w))(.*)\1$", r"\2", cell.strip()) for cell in cells)
    return [cell.replace("\\|", "|") for cell in plain]


def _latex_cells(row: str) -> list[str]:
    return [cell.strip().replace("\\&", "&") for cell in re.split(r"(?<!\\)&", row)]


def _aligned_cells(spans: list[tuple[int, int]], row: str) -> list[str]:
    """The rule gives each column's width. A cell that is wider pushes the others along."""
    cells: list[str] = []
    push = 0
    for (start, end), (following, _) in pairwise(spans):
        stop = (row + " " * (end + push + following)).index(" " * (following - end), end + push)
        cells.append(row[start + push if cells else 0 : stop].strip())
        push = stop - end
    return [*cells, row[spans[-1][0] + push :].strip()]


def _spaced_cells(count: int, row: str) -> list[str]:
    wide = re.split(r"\s{2,}|\t", row.strip())
    return wide if len(wide) == count else list(filter(None, split_outside_brackets(row, " ")))
