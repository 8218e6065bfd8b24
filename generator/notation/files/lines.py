"""A line under no header: a rhythm or a pair, perhaps with a number, a name and a period."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, Self

from ...rhythms.errors import InputError, quoted
from ..lists import TwoWaysError
from ..reader import LINK, Entry, Reader, failure
from ..sums import refuse_intervals
from ..tidying import leading_period, period_statement, read_period, stated_period, tidy
from ..tokens import MAX_DEPTH
from ..typed_text import PADDING, PLAIN_LIST, unmarked
from .cells import NUMBER, PART_OF_LIST, PATTERN, inside_brackets, is_list, split, split_name
from .tables import ONE_NUMBER, Table, table_entries

_REMARK = re.compile(r"(?<=\s)(?:#(?![(A-Z])|//|%).*")
_NAME = r"(?!(?i:true|false|[xo]+|u|(?:onsets|durations) \d+)\b)[^\W\d_][^\\+^=:,;\t(\[{<⟨]*+"
# A bullet, a number or letter in a list, and a name in a cell before numbers. "- x - x" is beats.
_LEAD = re.compile(
    rf"""(?: (?:>\s*)+ | \\item\b\s* | [-*•+]\s+(?![-*.xXoO_~]\s[-*.xXoO_~\s]*$) )?
    (?: \#?(\d+|[a-np-w]|i+|iv)\. (?: \s+(?![.\d]+\.0*(?:\s|$)|[1.\ ]*$) | (?=[(\[{{]) )
      | \#?(\d+|[a-z]|[ivx]+)\)\s* | \#(\d+):\s+
      | [(\[](?![01]{{4}})([1-9]\d*|[a-w])[)\]]\s++(?![+⊕∪\\]|\(?mod)
      | (?=[^,;\t]*+(?<!\d)) ({_NAME}) [,;\t]\ ?(?=\d+[,;\t]\ ?\d+(?:[,;\t.]|$)) )?""",
    re.VERBOSE,
)
_HEAD = re.compile(r"(?!0|[01]{4})([^:,]+?)(?:: +|, ?(?=\d+ \d|\\{|[(\[{a-zA-Z])| (?=[(\[]\d))")
# A short cut for long files: perhaps a period, and two lists that can be nothing but a pair.
_LIST = r"\[\d+(?:, ?\d+){2,}+\]|\{\d+(?:, ?\d+)++\}|\(\d+(?: \d+)++\)|0(?: \d+)++"
_PAIR = re.compile(rf"(\()?(?:([1-9]\d*)[,;\t] ?)?({_LIST})[,;\t] ?({_LIST})(?(1)\))")
_SIDE_BY_SIDE = r"""(?x:
    (?<=[)\]}>⟩])\$?(?:\s*|\ and\ |\ ?\\q?quad\ ?)  # {..} {..}, but not {..} (mod 8)
    (?=['$]?(?:\\left)?\\?[(\[{<⟨](?!\ ?(?:\\\w+\{)?(?:\\?b?mod|period|[nN]\ ?=|in\b)))
  | (?<=[)\]}\d])\$?\s+(?:and\ )?(?=\$?[^\W\d]\w{0,20}\ ?=)  # n=4 A={..} B={..}
  | (?<=\.\w{16})\ +(?=\d) | (?<=\w{12})\ +(?=[vV]\d+[kK])  # two labels or codes
)"""
_THOUSANDS = re.compile(r"(?=.* \d\d?,\d{3} \d)[\d ,]+")  # which the parser refuses
_BARS = re.compile(r"[-xX*._oO~, ]+")  # as an argument, xx..,x.x. is one rhythm
_MEND = "Put each rhythm in brackets, with one rhythm or pair and at most one period to a line."


class Line(NamedTuple):
    number: int  # 0 for an argument
    reader: Reader
    most: int = 2  # voices
    name: str = ""
    period: str = ""

    def entries(self, text: str, depth: int = 0) -> Iterator[Entry]:
        """One, unless the text is a list of rhythms or of pairs."""
        try:
            if PLAIN_LIST.fullmatch(text):
                yield self._entry(text)
            elif pair := _PAIR.fullmatch(text):
                yield self._having(period=pair[2])._entry(pair[3], pair[4])
            else:
                yield from self._unmarked(text, depth)
        except InputError as error:
            yield failure(self.number, error)

    def _having(self, name: str = "", period: str | None = None) -> Self:
        if period and self.period and read_period(period) != read_period(self.period):
            raise InputError(f"The line names periods {self.period} and {period}. Keep one.")
        return self._replace(name=f"{self.name} {name}".strip(), period=period or self.period)

    def _entry(self, *texts: str) -> Entry:
        voices, columns = [(text, None) for text in texts], (("name", self.name),) * bool(self.name)
        return self.reader.stating(self.period).entry(self.number, voices, columns)

    def _unmarked(self, text: str, depth: int) -> Iterator[Entry]:
        """Without what stands round its cells. Brackets may hold cells, or else whole lines."""
        own, text = self, PADDING.sub("", _REMARK.sub("", text)).strip(" \t\n,;")
        if re.match(r"([-*]) \S\S", text) and PATTERN.fullmatch(text) and text[0] in text[1:]:
            raise TwoWaysError(f"Is the first {text[0]} a bullet or a beat? Remove it or the gap.")
        if lead := _LEAD.match(text):
            own, text = own._having("".join(lead.groups(""))), text[lead.end() :]
        head = _HEAD.match(text)  # which may be a period
        if head and (period := head[1] if head[1].isdigit() else period_statement(head[1])):
            own, text = own._having(period=period), text[head.end() :]
        before, parts = _members(text)
        if not parts or depth > MAX_DEPTH:
            yield own._factorization(text) or own._cut(text)
            return
        own, at = own._having(_name_in(text), stated_period(before)), 0
        lists = [part for part in parts if is_list(part) and not split_name(part)[0]]
        if not lists[2:] and not any(_members(part)[1] for part in parts):
            yield own._cells(parts)
            return
        for part in parts:
            start = text.index(part, at + 1)
            own = own._replace(number=own.number and own.number + text.count("\n", at, start))
            at = start
            yield from own.entries(part, depth + 1)

    def _factorization(self, text: str) -> Entry | None:
        """A ⊕ B = Z_8, or Z_8 = A ⊕ B, where Z_8 is only a name unless A and B are lists."""
        left, _, right = unmarked(text).rpartition("=") if "=" in text else ("", "", "")
        for group, total in ((right.strip(), left), (left, right)):
            terms = split(total, "[⊕+]") if group.startswith("Z") else []
            sets = total is left or ("^" not in total and all(map(is_list, terms)))
            if len(terms) == 2 and sets and (period := period_statement(group)):
                refuse_intervals(total, None)
                return self._having(period=period)._entry(*terms)
        return None

    def _cut(self, text: str) -> Entry:
        """At the strongest mark that sets a list apart. A weak one may also part bars."""
        gap = "   " if not re.search(r"\d  \d", text) else ""  # programs pad numbers to one width
        value = split_name(text)[1]
        uncut = PATTERN.fullmatch(value) or _THOUSANDS.fullmatch(text) or LINK.fullmatch(text)
        marks = () if uncut else ("\t", "&", ";", ",", "|", "", gap)
        cuts = ((mark, _pieces(text, mark)) for mark in marks if mark in text)
        mark, cells = next((c for c in cuts if c[1][1:] and any(map(is_list, c[1]))), ("", []))
        own, whole = self._having(_name_in(text)), None
        if self.number and NUMBER.fullmatch(value) and value.strip("01"):
            raise InputError(ONE_NUMBER.format(quoted(value)))
        if not cells:
            return own._entry(text)
        several = sum(map(is_list, cells)) + cells.count("0") > 1
        weak = mark in ("|", "   ") or (mark == "," and several)
        with suppress(InputError):
            whole = own._entry(text) if weak or (several and not self.number) else None
        if whole and several and (self.most < 2 or (not self.number and _BARS.fullmatch(text))):
            return whole
        try:
            entry = self._cells(cells)
        except InputError as error:
            if whole and (mark != "," or not self.number) and type(error) is not TwoWaysError:
                return whole
            raise
        if whole and weak and whole.rhythms != entry.rhythms:
            raise TwoWaysError(f"Is this one rhythm, or several cells? {_MEND}")
        return entry

    def _cells(self, cells: list[str]) -> Entry:
        names, values = zip(*map(split_name, cells), strict=True)
        if all(names):  # n = 4, A = {0,1}, B = {0,2}
            table = Table(self.number, list(names), [(self.number, list(values))])
            entry = next(table_entries(table, self.reader.stating(self.period)))
            entry = replace(entry, columns=(("name", self.name),) * bool(self.name) + entry.columns)
        else:
            lists = [cell for cell in cells if cell == "0" or is_list(cell)]
            rest = [cell for cell in cells if cell not in lists[:2]]
            periods = [cell for cell in rest if NUMBER.fullmatch(cell) or period_statement(cell)]
            words = [cell for cell in rest if cell not in periods[:1]]
            named = all(re.fullmatch(_NAME, x) and not PART_OF_LIST.search(x) for x in words)
            if lists[2:] or periods[1:] or not named:
                raise InputError(f"The line has several lists or numbers. {_MEND}")
            bits = [text.strip("()[]") for text in lists]  # (1100),(1010) are not two durations
            own = self._having(" ".join([*words, *map(_name_in, lists)]), "".join(periods))
            entry = own._entry(*(bits if all(map(PATTERN.fullmatch, bits)) else lists))
        if entry.rhythms[1:] and {"{", "["} <= {*"".join(cells)}:  # as in [0,3] beside {0,4}
            refuse_intervals("+".join(tidy(x)[0] for x in filter(is_list, values)), None)
        return entry


def _pieces(text: str, mark: str) -> list[str]:
    """The cells that are not blank. Lists side by side need no mark, unless they are factors."""
    cells = split(text, re.escape(mark)) if mark else [text]
    found = ([cell] if re.search("[+^Φ]", cell) else split(cell, _SIDE_BY_SIDE) for cell in cells)
    return [bare for pieces in found for piece in pieces if (bare := piece.strip(' \t\n"'))]


def _members(text: str) -> tuple[str, list[str]]:
    """What stands before a list that holds lists, such as A = ([0,1], [0,2]), and its parts."""
    before = re.match(r"(?:[^(\[{]*?[=:-]\s*)?'?(?=[(\[{])", text)
    inside = inside_brackets(text[before.end() :]) if before else ""
    if not before or not re.search(r"""[(\[{"']""", inside):
        return "", []
    parts = _pieces(inside, ";" if split(inside, ";")[1:] else ",")
    # One part is a rhythm in spare brackets, unless it is a pair.
    several = parts[1:] or re.search(r"[)\]}], ?[(\[{]", inside)
    return before[0], parts if several and any(map(is_list, parts)) else []


def _name_in(text: str) -> str:
    """A period in front is no name."""
    name = split_name(text)[0] and split_name(leading_period(unmarked(text))[1])[0]
    return "" if period_statement(name) else name
