"""Walk through a text, in which tables, bare lines, JSON, periods and prose may take turns."""

import re
from collections.abc import Iterator

from ...rhythms.codes import CODE
from ...rhythms.errors import InputError
from ..typed_text import stated_period
from .bare_lines import bare_records
from .cells import holds_list, period_statement, unmarked
from .columns import rhythm_name
from .headers import RULE, Header, find_header
from .json_text import STARTS_JSON, json_tables
from .lines import COMMENT, logical_lines
from .records import Line, Record, Setting, Table
from .rows import table_records

_FENCE = re.compile(r"(?:```+|~~~+) ?(?:[a-wyzA-WYZ][\w+-]*)?")
_TYPESET = re.compile(r"^[ \t]*+(?:```|\\begin\{|\|?[ :]*+-[-: ]*+\|[-:| ]*+$)", re.MULTILINE)
_NUMBERED_BY_HASH = re.compile(r"#\d+(?:[.:)] | +[(\[{])")
_RUN_ON = re.compile(r"[^(\[{\n]*+(?<=[, ])\n[\d, \n]++")
_PROSE = re.compile(r"\W*[^\W\d]{2}")
# The start of a row that can be no header, rule, comment or period: most rows.
_DATA = re.compile(r"[(\[{\"]?\d")
_FIELD = re.compile(r"(?=.{18}  \S)([A-Za-z][\w ]*?) {2,}(.*)")  # as `vuza check` describes
_LINES_ABOVE_HEADER = 10


def text_records(text: str, setting: Setting) -> list[Record]:
    """The records of a text, in the order of their lines."""
    walk = _Walk(setting, bool(_TYPESET.search(text)))
    lines = list(logical_lines(text))
    for i, line in enumerate(lines):
        walk.take(line, lines[i + 1].text if i + 1 < len(lines) else "")
    walk.flush()
    if walk.period_line > max((record.line for record in walk.records), default=0):
        note = "skipped, since a period holds for the lines below it."
        walk.records.append(Record(walk.period_line, note=note))
    return sorted(walk.records, key=lambda record: record.line)


class _Walk:
    """Lines of one kind gather until something ends their run, since they explain one another."""

    def __init__(self, setting: Setting, typeset: bool) -> None:
        self.records: list[Record] = []
        self.period_line = 0
        self._setting = self._given = setting
        self._typeset = typeset  # then there is prose between the rhythms
        self._first = True
        self._header: Header | None = None
        self._header_line = 0
        self._rows: list[Line] = []
        self._json: list[Line] = []
        self._fields: list[Line] = []

    def take(self, line: Line, following: str) -> None:
        text = line.text.strip()
        if _DATA.match(text) and not (self._header and self._header.ends_at(text)):
            self._rows.append(line)
        elif self._is_layout(line, text):
            return
        elif STARTS_JSON.match(text):
            self._json.append(line)
        elif self._is_field(line, following):
            self._fields.append(line)
        elif period := period_statement(text.lstrip("->* ")):
            self._change(self._setting._replace(period=period))
            self.period_line = line.number
            return
        elif not self._is_header(line, following):
            if self._header and self._header.ends_at(text):
                self._start(None, line)
            if not self._header and _PROSE.match(text) and not holds_list(text):
                self._hint(text)
            self._rows.append(line)
        self._first = False

    def _is_layout(self, line: Line, text: str) -> bool:
        if _FENCE.fullmatch(text):
            self._start(None, line)
        elif COMMENT.match(text) and not self._is_row(text):
            if re.match(r"#\d", text):
                self.records.append(Record(line.number, note="skipped, as a comment."))
            self._hint(text)
        elif not RULE.fullmatch(text) and not re.fullmatch(r'"?sep=."?[,;]*', text):
            return False
        return True

    def _is_row(self, text: str) -> bool:
        """A row or a header may start with # too: with its number, or as the name of a column."""
        if re.match(r'"?(?:#+|%+|//)(?: |$)', text):
            return bool(re.match(r"# +[|&]", text))
        if self._header:
            return self._header.delimiter in text and self._header.delimiter != " "
        return bool(_NUMBERED_BY_HASH.match(text) or re.match(r'"?#"?[,;\t]', text))

    def _is_field(self, line: Line, following: str) -> bool:
        if not _FIELD.fullmatch(line.text):
            return False
        if re.match(r"(?:period|onsets) +-?\d", line.text) and re.match(r"size +\d", following):
            self._start(None, line)
            return True
        return bool(self._fields) and self._fields[-1].number == line.number - 1

    def _is_header(self, line: Line, following: str) -> bool:
        if self._header and line.text.strip() == self._header.text.strip():
            return True
        in_table = bool(self._header and not self._header.ends_at(line.text))
        if header := find_header(line.text, following, first=self._first, in_table=in_table):
            self._start(header, line)
            return True
        # The name of the only column, or a heading such as "Durations:".
        text = line.text.strip(' \t,;:"')
        name = None if in_table or len(text) > 40 or re.search(r"\d", text) else rhythm_name(text)
        if name and (name.certain or re.fullmatch("[A-HJ-WYZ]", text)) and ":" not in text:
            self._start(None, line)
            self._change(self._setting._replace(notation=self._given.notation or name.notation))
            return True
        return False

    def _hint(self, text: str) -> None:
        if re.search(r"\d", text):
            hint = stated_period(unmarked(text[:200])) or ""
            if hint != self._setting.hint:
                self._change(self._setting._replace(hint=hint))

    def _change(self, setting: Setting) -> None:
        self.flush()
        self._setting = setting

    def _start(self, header: Header | None, line: Line) -> None:
        self.flush()
        if header and not self._header_line and len(self.records) <= _LINES_ABOVE_HEADER:
            self.records = [_as_title(record) for record in self.records]
        self._header = header
        self._header_line = line.number if header else self._header_line

    def flush(self) -> None:
        setting = self._setting
        for table in json_tables(self._json):
            self.records += table_records(table, setting) if isinstance(table, Table) else [table]
        if self._fields:
            self.records += table_records(_fields_table(self._fields), setting)
        if self._header:
            self.records += table_records(self._table(self._header), setting)
        else:
            self.records += self._bare(setting)
        self._rows, self._json, self._fields = [], [], []

    def _table(self, header: Header) -> Table:
        table = Table(self._header_line, header.names, [])
        for number, text in self._rows:
            try:
                if any(cells := header.cells(text)):
                    table.rows.append((number, cells))
            except InputError as error:
                self.records.append(Record(number, error=str(error)))
        return table

    def _bare(self, setting: Setting) -> Iterator[Record]:
        headings = {line for line, text in self._rows if text.rstrip("* ").endswith(":")}
        run_on = {line for line, text in self._rows if "\n" in text and _RUN_ON.fullmatch(text)}
        first = not self.records
        for record in bare_records(self._rows, setting):
            if first or self._typeset or record.line in headings:
                record = _as_title(record)
            if record.line in run_on:
                record = record._replace(note="It ends in a comma, so the next line continues it.")
            first = False
            yield record


def _as_title(record: Record) -> Record:
    """Words with no list among them, in a place where a title may stand."""
    text = record.voices[0].text if len(record.voices) == 1 else ""
    prose = _PROSE.match(text) and not re.search(
        r"\d[ ,;+]+\d+[ ,;+]+\d|[(\[{]\d+\W+\d|\^|^#", text
    )
    return record._replace(may_be_title=True) if prose and not CODE.fullmatch(text) else record


def _fields_table(lines: list[Line]) -> Table:
    pairs = [(line.text[:20].strip().lower().replace(" ", "_"), line.text[20:]) for line in lines]
    cells = ["" if value == "none" else value.strip() for _, value in pairs]
    return Table(lines[0].number, tuple(name for name, _ in pairs), [(lines[0].number, cells)])
