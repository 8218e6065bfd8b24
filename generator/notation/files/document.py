"""Walk through a text, in which tables, bare lines, JSON, periods and prose may take turns."""

import json
import re
from itertools import pairwise

from ...rhythms.codes import CODE
from ..periods import period_statement, stated_period
from ..reader import Entry, Failure, Reader, was_read
from ..typed_text import COLOURS, DATE, unmarked
from .bare_lines import bare_entries
from .cells import holds_list, split_name
from .columns import Table
from .headers import DATA, RULE, Header, find_header, heading
from .json_text import STARTS_JSON, json_entries
from .lines import COMMENT, Line, logical_lines
from .rows import table_entries

_PROSE = re.compile(r"\W*[^\W\d]{2}")
_NO_TITLE = re.compile(r"\d[ ,;+]+\d+[ ,;+]+\d|[(\[{]\d+\W+\d|\^|^#")
_FENCE = re.compile(r"(?:```+|~~~+) ?(?:[a-wyzA-WYZ][\w+-]*)?")
_TYPESET = re.compile(r"^[ \t]*+(?:```|\\begin\{|\|?[ :]*+-[-: ]*+\|[-:| ]*+$)", re.MULTILINE)
_OPENING = r"(?:period|onsets) {14,}-?\d.*\nsize +\d"  # of what `vuza check` says in words
_DESCRIPTION = re.compile(rf"(?m)^{_OPENING}.*(?:\n(?!{_OPENING})[A-Za-z][\w ]{{17}}  \S.*)*")
_DASHED = re.compile(r"(?<![\d-])\d\d?(?:-\d\d?){2}")  # durations that were not made a date
_LINES_ABOVE_HEADER = 10


class Document:
    """Lines of one kind gather until something ends their run, since they explain one another."""

    def __init__(self, text: str, reader: Reader) -> None:
        self.entries: list[Entry] = []
        self._reader = reader
        self._typeset = bool(_TYPESET.search(text))  # then there is prose between the rhythms
        self._titles: set[int] = set()  # the places among the entries where one may stand
        self._dated = not ("-" in text and _DASHED.search(text))  # then a date may be a title
        self._header: Header | None = None
        self._header_line = self._period_line = 0
        self._first = True
        self._rows: list[Line] = []
        self._json: list[Line] = []
        lines = logical_lines(_DESCRIPTION.sub(_as_json, COLOURS.sub("", text)))
        for line, following in pairwise([*lines, Line(0, "")]):
            if DATA.match(text := line.text.strip()) or not self._is_layout(line.number, text):
                self._take(line, text, following.text)
                self._first = False
        self._change(reader)
        if self._period_line > max((entry.line for entry in self.entries), default=0):
            note = "skipped, since a period holds for the lines below it."
            self.entries.append(Entry(self._period_line, note=note))

    def without_titles(self) -> list[Entry]:
        """In order. A title is words with no list among them, beside other lines."""
        several = sum(was_read(entry) or bool(entry.error) for entry in self.entries) > 1
        for i in self._titles if several else ():
            if isinstance(entry := self.entries[i], Failure) and len(entry.voices) == 1:
                text = entry.voices[0][0]
                if DATE.fullmatch(split_name(text)[1]):
                    if self._dated and any(map(was_read, self.entries)):
                        self.entries[i] = Entry(
                            entry.line, note=f"skipped, as a title. {entry.error}"
                        )
                elif _PROSE.match(text) and not (_NO_TITLE.search(text) or CODE.fullmatch(text)):
                    self.entries[i] = Entry(entry.line, note="skipped, as a title.")
        return sorted(self.entries, key=lambda entry: entry.line)

    def _is_layout(self, number: int, text: str) -> bool:
        if _FENCE.fullmatch(text):
            self._change(self._reader)
        elif COMMENT.match(text) and not self._is_row(text):
            if re.match(r"#\d", text):
                self.entries.append(Entry(number, note="skipped, as a comment."))
            self._hint(text)
        elif period := period_statement(text.lstrip("->* ")):
            self._period_line = number
            self._change(self._reader.stating(period), self._header)
        else:
            return bool(RULE.fullmatch(text) or re.fullmatch(r'"?sep=."?[,;]*', text))
        return True

    def _is_row(self, text: str) -> bool:
        """A row or a header may start with # too: with its number, or as the name of a column."""
        if re.match(r'"?(?:#+|%+|//)(?: |$)', text):
            return bool(re.match(r"# +[|&]", text))
        if self._header:
            return self._header.delimiter in text and " " not in self._header.delimiter
        return bool(re.match(r'#\d+(?:[.:)] | +[(\[{])|"?#"?[,;\t]', text))

    def _take(self, line: Line, text: str, following: str) -> None:
        in_table = bool(self._header and not self._header.ends_at(text))
        if DATA.match(text) and (in_table or (not self._header and len(self._rows) > 2)):
            self._rows.append(line)
        elif STARTS_JSON.match(text):
            if not self._json:
                self._change(self._reader, self._header)
            self._json.append(line)
        elif self._header and text == self._header.text.strip():
            return
        elif header := find_header(line.text, following, self._reader, self._first, in_table):
            self._change(self._reader, header)
            if not self._header_line and len(self.entries) <= _LINES_ABOVE_HEADER:
                self._titles.update(range(len(self.entries)))
            self._header_line, self._dated = line.number, True
        elif not in_table and (name := heading(text)):
            self._change(self._reader._replace(heading=name.notation))
            self._dated = False
        else:
            if self._header and not in_table:
                self._change(self._reader)
            if not in_table and _PROSE.match(text) and not holds_list(text):
                self._hint(text)
            self._rows.append(line)

    def _hint(self, text: str) -> None:
        hint = stated_period(unmarked(text[:200])) or ""
        if hint != self._reader.hint and re.search(r"\d", text):
            self._change(self._reader._replace(hint=hint), self._header)

    def _change(self, reader: Reader, header: Header | None = None) -> None:
        """Read the lines that have gathered, and go on with these."""
        self.entries += json_entries(self._json, self._reader)
        if old := self._header:
            rows = [(n, cells) for n, text in self._rows if any(cells := old.cells(text))]
            self.entries += table_entries(Table(self._header_line, old.names, rows), self._reader)
        else:
            headings = {number for number, text in self._rows if text.rstrip("* ").endswith(":")}
            for entry in bare_entries(self._rows, self._reader):
                top = len(self.entries) < 3 and not any(map(was_read, self.entries))
                if self._typeset or top or entry.line in headings:
                    self._titles.add(len(self.entries))
                self.entries.append(entry)
        self._reader, self._header, self._rows, self._json = reader, header, [], []


def _as_json(description: re.Match[str]) -> str:
    """On as many lines, of which the last is a fence that ends any table above."""
    lines = description[0].split("\n")
    fields = {line[:20].strip().lower().replace(" ", "_"): line[20:] for line in lines}
    cells = {name: "" if value == "none" else value for name, value in fields.items()}
    return json.dumps(cells) + "\n" * (len(lines) - 1) + "```"
