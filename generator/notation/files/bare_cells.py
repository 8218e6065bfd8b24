"""Cut a line that has no header into cells, and read them by what each looks like."""

import re
from dataclasses import replace
from typing import NamedTuple, Self

from ..periods import leading_period, period_statement, stated_period
from ..reader import Entry, Failure, Reader, has_sizes_of_canon, was_read
from ..tokens import MAX_DEPTH
from ..typed_text import DATE, shorten, unmarked
from .cells import NUMBER, PATTERN, is_list, looks_like_rhythm, members, pieces, split, split_name
from .columns import Table
from .rows import table_entries

NUMBERS = re.compile(r"\d+(?:([ ,;\t] ?)\d+(?:\1\d+)*+)?")  # with one kind of separator
FIRST_NUMBER = "Is the first number %s or a duration? Add a header that says, or --as durations."
_SEVERAL = (
    "The line has several lists or numbers. Give one rhythm or pair a line, or name the columns "
    "in a header: period, inner, outer."
)
_DOUBT = "Is this one rhythm, or several cells? Remove the mark between them, or add a header."
_DATING = re.compile(r"(?i)dat(?:e|um)|time|ed(?: on| at)?$")  # as in "Exported: 2022-05-19"
_DURATIONS = re.compile(r"\[?[1-9](?!.*\b0\b(?<!\.0))[\d.]*(?:e\+\d+)?[ ,;\t][-+\de. ,;\t]*\]?")
_BINARY_CELLS = re.compile(r"\d{1,5}\D+[01]{6,}(?:\D+[01]{6,})?|[01]{6,}\D+[01]{6,}")
_TEXT = re.compile(r"(?!(?i:true|false|[xo]+|u)$)[^\W\d_][^\\+^]*")
_WIDE_GAP = r"\s{3,}|(?<=\D)\s\s"  # programs pad numbers with a space or two


class Item(NamedTuple):
    """A line, or a member of a list of rhythms or of pairs, with what is known of it so far."""

    line: int
    reader: Reader
    counted: bool = False  # its first number is its place in a list
    name: str = ""
    depth: int = 0

    def having(self, *names: str, period: str | None = None) -> Self:
        name = " ".join(filter(None, (self.name, *names)))
        return self._replace(name=name, reader=self.reader.stating(period))

    def error(self, message: str) -> Entry:
        return Entry(self.line, error=message)

    def entry(self, *texts: str) -> Entry:
        voices = [(" ".join(text.split()), self.reader.heading) for text in texts]
        return self.reader.entry(self.line, voices, (("name", self.name),) if self.name else ())

    def entries(self, text: str) -> list[Entry]:
        text = text.strip().strip(",;").strip()
        name, value = split_name(text)
        label, cell = (name, value) if name else re.split("[,;\t] ?|$", text, maxsplit=1)
        dated = DATE.fullmatch(cell) and _TEXT.fullmatch(label) and not is_list(label)
        setting = name and NUMBER.fullmatch(value) and not PATTERN.fullmatch(value)
        if setting or (dated and _DATING.search(label)):
            return [Entry(self.line, note="skipped, as a date or a setting.")]
        if self.depth >= MAX_DEPTH or not (parts := members(text, name)):
            # In "A = 0,8" the comma parts two onsets, and not a rhythm from its period.
            return self._row(text, cut=not (name and re.fullmatch(r"0[,;] ?\d+", value)))
        inner = self.having(_name_in(text), period=stated_period(re.split(r"[(\[{]", text)[0]))
        inner = inner._replace(counted=False, depth=self.depth + 1)
        texts = [part for _, part in parts]
        many = sum(map(looks_like_rhythm, texts)) > 2 and not any(split_name(t)[0] for t in texts)
        if many or any(members(part, "") for part in texts):
            return [
                e for i, part in parts for e in inner._replace(line=self.line + i).entries(part)
            ]
        *notes, entry = inner._cells(texts) or [self.error(_SEVERAL)]
        if "\n" in text and len(entry.rhythms) == 2 and text[0] != "(":
            entry = replace(entry, note="Its two lists are read as a pair.")
        return [*notes, entry]

    def whole(self, text: str) -> Entry:
        """The text is one rhythm, unless it is bare numbers that could be something else."""
        entry, numbers = self.entry(text), NUMBERS.fullmatch(text)
        separator = numbers[1] if numbers else " "
        if not text.strip("01"):
            return entry
        if not separator:
            mend = "Write a period as n = 72, and a rhythm on one line, in brackets if need be."
            return self.error(f"{shorten(text)} is one number, not a rhythm. {mend}")
        if numbers and _BINARY_CELLS.fullmatch(text):
            cells = text.split(separator)
            own = self.having(period=cells.pop(0) if len(cells[0]) < 6 else None)
            return _either(entry, own.entry(*cells), ambiguous=separator != " ")
        if self.reader.knows_nothing and entry.rhythms and _DURATIONS.fullmatch(text):
            first, *rest = (rhythm := entry.rhythms[0]).durations
            if first == sum(rest) and separator != " ":
                return self.error(FIRST_NUMBER % "the period")
            if rest and rhythm.period in (2 * first, 2 * rest[-1]):
                note = (
                    "A number that is the sum of the rest is read as a duration, not as a period."
                )
                return replace(entry, note=note)
        return entry

    def _row(self, text: str, cut: bool) -> list[Entry]:
        """Cut at the strongest delimiter that leaves cells which make sense."""
        left, _, right = unmarked(text).rpartition("=") if "=" in text else ("", "", "")
        for group, total in ((right.strip(), left), (left, right)):  # A ⊕ B = Z_8, or Z_8 = A ⊕ B
            terms = split(total, "[⊕+]") if group.startswith("Z") else []
            sets = total is left or ("^" not in total and all(map(is_list, terms)))
            if len(terms) == 2 and sets and (period := period_statement(group)):
                return [self.having(period=period).entry(*terms)]
        markdown = text[:1] == "|" == text[-1:] and not PATTERN.fullmatch(text) and " " in text
        strong = [r"\|"] if markdown else [mark for mark in "\t&;," if mark in text]
        for i, delimiter in enumerate((*strong, "(?!)", r"\|", _WIDE_GAP, " ") * cut):
            cells, weak = pieces(text, delimiter), i > len(strong)
            patterns = all(map(PATTERN.fullmatch, cells))
            # The weak marks also group the beats of one rhythm, and in a pattern they mostly do.
            if len(cells) < 2 or (weak and (len(cells) > 4 or (delimiter == " " and not patterns))):
                continue
            if entries := self._cells(cells):
                if not weak and not (patterns and delimiter in ",;"):
                    return entries
                ambiguous = not (weak and patterns) or delimiter == _WIDE_GAP
                return [_either(self._row(text, cut=False)[0], entries[0], ambiguous=ambiguous)]
        return [
            self.having(_name_in(text)).whole(text.strip('"') if text.count('"') == 2 else text)
        ]

    def _cells(self, cells: list[str]) -> list[Entry]:
        """Nothing, if these are not cells but the members of one rhythm."""
        cells = [cell.strip('"').strip() for cell in cells]
        own = self.having(cells.pop(0)) if self.counted and NUMBER.fullmatch(cells[0]) else self
        if len(cells) > 2 and all(map(NUMBER.fullmatch, cells[1:])):  # a name, and a member a cell
            is_name = _TEXT.fullmatch(cells[0]) and not re.search(r"[=:]| \d", cells[0])
            return [own.having(cells[0]).whole(",".join(cells[1:]))] if is_name else []
        if not any(map(is_list, cells)) and (dates := list(filter(DATE.fullmatch, cells))):
            return [own.entry(dates[-1])]
        if not any(map(is_list, cells)) or all(map(NUMBER.fullmatch, cells)):
            return []
        keys, values = zip(*map(split_name, cells), strict=True)
        if len(cells) > 1 and all(keys):  # n = 4, A = {0,1}, B = {0,2}
            table = Table(self.line, keys, [(self.line, list(values))])
            return [own._named(entry) for entry in table_entries(table, self.reader)]
        lists, periods = [], []
        for cell in cells:
            if is_list(cell):
                lists.append(cell)
                own = own.having(_name_in(cell))
            elif NUMBER.fullmatch(cell) or period_statement(cell):
                periods.append(cell)
            elif _TEXT.fullmatch(cell) or DATE.fullmatch(cell):
                own = own.having(cell)
            else:
                return []
        if any(not n.strip("0.") for n in periods) or ("0" in lists and len(lists + periods) > 2):
            return []  # a lone 0 is the first onset of a list with mixed separators
        if len(lists) > 2 or len(periods) > 1:
            return [self.error(_SEVERAL)]
        bits = [text.strip("()[]") for text in lists]  # (1100),(1010) are not two durations
        lists = bits if len(bits) == 2 and all(map(PATTERN.fullmatch, bits)) else lists
        return [own.having(period="".join(periods)).entry(*lists)]

    def _named(self, entry: Entry) -> Entry:
        name = self.having(dict(entry.columns).get("name", "")).name
        columns = (("name", name), *(column for column in entry.columns if column[0] != "name"))
        return replace(entry, columns=columns) if self.name and was_read(entry) else entry


def _name_in(text: str) -> str:
    """A period in front is no name."""
    name = split_name(leading_period(unmarked(text))[1])[0] if split_name(text)[0] else ""
    return "" if period_statement(name) else name


def _either(whole: Entry, cut: Entry, *, ambiguous: bool) -> Entry:
    """Both ways to read a line. The first wins, unless it is `ambiguous` and both make sense."""
    if was_read(cut) and isinstance(whole, Failure):
        return cut
    if ambiguous and was_read(whole) and was_read(cut):
        doubt = len(cut.rhythms) < 2 or has_sizes_of_canon(cut)
        if doubt and not (cut.rhythms and cut.rhythms == whole.rhythms):
            return Entry(whole.line, error=_DOUBT)
    return whole
