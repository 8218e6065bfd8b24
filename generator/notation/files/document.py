"""Walk through a file, in which headers, rows, bare lines, JSON, periods and titles take turns."""

import csv
import io
import json
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from ...rhythms.errors import InputError
from ..reader import Entry, Reader
from ..tidying import period_statement, stated_period
from .cells import LIKE_WORD, NUMBER, PART_OF_LIST, is_list, split
from .lines import Line
from .records import STARTS_JSON, json_entries, parquet_table
from .tables import NUMBERED, PERIODS, Table, column_named, counts_up, key, table_entries
from .wrapping import COMMENT, bracket_ends, plain_lines, run_on

RULE = re.compile(r"(?=.*[-=─━═]{3}|[|: ]*-[-: ]*[|-])[-=+:|\s─-╿]+")
MAX_BYTES = 64 << 20
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"MThd", b"{\\rtf")
_BLANK = re.compile(rf'[\s,;"$\u200b\x1a]*|"?sep=."?[,;]*|{RULE.pattern}')
_FENCE = re.compile(r"(?:```+|~~~+) ?(?:[a-wyzA-WYZ][\w+-]*)?")
_DATA = re.compile(r"[(\[{]*\d")  # most lines, which can be no comment, period or header
_WORDS = re.compile(r"\W*(?![xXoO]+\b)[^\W\d]{2}")
_BEATS = re.compile(rf"(?<![^\W_])(?:[xX●•■█] ?[-.xXoO_~●○·□]|[.·○]\*|\*\.|[01]{{4}})|{LIKE_WORD}")
_GUARD = re.compile(r"^'(?=\s*[=+@-]|[\t\r])")  # keeps a spreadsheet from seeing a formula
_EMPHASIS = re.compile(r"^(`+|\*\*(?=[^*]*\w))(.*)\1$")  # stars alone are a pattern's strokes
# Named values, strokes, a list in brackets, or a mistyped pattern, code or label.
_NO_HEADER = re.compile(
    rf'^[^(]*=|(?<!Unnamed): ?\d|^(?!"",)[xXoO\W]*$|[(\[{{]\d+,|\bx[-.]\w?[-.]|{LIKE_WORD}'
)
_OVER_ROW_NAMES = re.compile(r"(?i:name|id|label|title|period|n)||Unnamed: 0")
_Setting = tuple[Reader, "Header | None", bool]  # the last says that the line is JSON


class Header(NamedTuple):
    line: int
    mark: str  # one space, or two where a cell may hold single ones
    spans: list[tuple[int, int]]  # of the dashes under aligned columns
    names: list[str]

    def row(self, lines: list[str], at: int) -> tuple[list[str], int]:
        """The cells that start on that line, and where the next row starts."""
        row, mark, taken = lines[at], self.mark, 1
        if self.spans:
            cells = _aligned(self.spans, row)
        elif mark in "|&":
            cells = re.split(rf"(?<!\\)[{mark}]", row.strip().removeprefix("|").removesuffix("|"))
            cells = [_EMPHASIS.sub(r"\2", x.replace(f"\\{mark}", mark).strip()) for x in cells]
        elif " " in mark:
            cells = [cell.strip('"') for cell in split(row.strip(), f"{mark}+")]
        else:
            rest = (lines[i].rstrip(" ") + "\n" for i in range(at, len(lines)))
            records = csv.reader(rest, delimiter=mark, skipinitialspace=True, strict=True)
            try:
                cells, taken = next(records), records.line_num
            except csv.Error:  # a quote that does not close spoils only its own line
                cells = split(row, mark)
            if 0 < len(self.names) < len(cells) and '"' not in row:
                cells = split(row, mark)  # a list may have been left unquoted
        return [(_GUARD.sub("", x) if x[:1] == "'" else x).strip() for x in cells], at + taken


def header_of(line: int, text: str, following: str, in_table: bool) -> Header | None:
    """The header that this line is, if it is one. `following` is the next line."""
    if PART_OF_LIST.search(text) and (in_table or not re.search(r"\b1\W", text)):
        return None
    marks = [mark for mark in "\t;,|&" if mark in text and split(text, re.escape(mark))[1:]]
    spaced = "  " if "  " in text.strip() and not _numbered(text.split()) else " "
    dashes = following if re.fullmatch(r" *[-=]+(?: +[-=]+)+ *", following) else ""
    spans = [run.span() for run in re.finditer("[-=]+", dashes)]
    header = Header(line, " " if spans else max(marks, key=text.count, default=spaced), spans, [])
    names, below = (header.row([row], 0)[0] for row in (text, following or " "))
    ruled, numbered = RULE.fullmatch(following), _numbered(names)
    known = [x for x in names if column_named(x) or re.fullmatch("|".join(PERIODS), key(x))]
    if _NO_HEADER.search(text) or any(map(PART_OF_LIST.search, names)):
        return None
    if len(below) == len(names) + 1 and (text[0] in ' "' or (numbered and below[0] == "1")):
        names = ["", *names]  # R writes no name over the rows' own, nor does pandas print one
    if any(map(NUMBER.fullmatch, names)):  # then it is a rhythm, unless a name shows otherwise
        shown = any(b and _OVER_ROW_NAMES.fullmatch(a) for a, b in zip(names, below, strict=False))
        is_header: object = numbered and (ruled or shown) and not in_table
    elif header.mark == " " and not (spans or numbered):  # words may be a title
        is_header = known == names
    else:  # with few known names, the next line must bear it out
        named = below[1:] and (known or sum(map(bool, names)) > 1) and not any(map(is_list, names))
        over_data = named and any(NUMBER.fullmatch(cell) or is_list(cell) for cell in below)
        first = not in_table and (ruled or over_data or (numbered and marks) or text[:3] == '"",')
        is_header = first or known[1:] or (ruled and known)
    return header._replace(names=names) if is_header and names[1:] else None


def _numbered(names: list[str]) -> bool:
    return counts_up(sorted({int(parts[2]) for x in names if (parts := NUMBERED.fullmatch(x))}))


def _aligned(spans: list[tuple[int, int]], row: str) -> list[str]:
    """The rule gives each column's width. A cell that is wider pushes the others along."""
    cells, push = list[str](), 0
    for (start, end), (following, _) in pairwise(spans):
        stop = (row + " " * (end + push + following)).index(" " * (following - end), end + push)
        cells.append(row[start + push if cells else 0 : stop])
        push = stop - end
    return [*cells, row[spans[-1][0] + push :]]


def read_file(data: bytes, reader: Reader) -> Iterator[Entry]:
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES >> 20} MB. Split it.")
    if data.startswith(_NOT_TEXT):
        raise InputError("The file is not text. Save it as CSV or plain text, uncompressed.")
    if data.startswith(b"PAR1"):
        entries = list(table_entries(parquet_table(data, MAX_BYTES), reader))
    else:
        text = io.TextIOWrapper(io.BytesIO(data), json.detect_encoding(data), "replace").read()
        entries = list(_text_entries(text, reader))
        if (at := text.find("\ufffd")) >= 0:
            note = "Some text is shown as \ufffd. Save the file as UTF-8."
            entries.append(Entry(text.count("\n", 0, at) + 1, note=note))
    if all(entry == Entry(entry.line, note=entry.note) for entry in entries):
        raise InputError("The file holds no rhythms. Put one on each line.")
    yield from entries


def _text_entries(text: str, given: Reader) -> Iterator[Entry]:
    walk = groupby(_walk(plain_lines(text), given), lambda line: line[0])
    runs = [(setting, [line[1:] for line in run]) for setting, run in walk]
    typeset = any(mark in text for mark in ("```", "\\begin{", "--|"))  # then there is prose
    for i, ((reader, header, is_json), rows) in enumerate(runs):
        if header:
            yield from table_entries(Table(header.line, list(header.names), rows), reader)
        elif is_json:
            yield from json_entries(rows, reader)
        else:
            yield from _bare(rows, reader, not i, typeset or any(x[1] for x, _ in runs[i : i + 2]))


def _walk(lines: list[str], given: Reader) -> Iterator[tuple[_Setting, int, Any]]:
    """Each row's cells, or each other line's text, with what the lines above have said."""
    reader, ends, at = given, None, 0
    header: Header | None = None
    while at < len(lines):
        text, start, at = lines[at].strip(), at, at + 1
        among_data = header.mark not in "|&" if header else ends is not None
        if not (among_data and _DATA.match(text)):
            in_row = header and header.mark in ",;\t" and re.match(rf"\S\w.*{header.mark}", text)
            aside = COMMENT.match(text) and not in_row
            prose = aside or not (header or PART_OF_LIST.search(text))
            if prose and stated_period(text) not in (None, reader.period):
                reader = reader._replace(period="")  # a heading with another period ends the last
            if aside or _BLANK.fullmatch(text):
                continue
            fence, is_json = _FENCE.fullmatch(text), STARTS_JSON.match(text)
            if fence or is_json or (header and header.mark in "|&" and header.mark not in text):
                header = None
            following = next((lines[i] for i in range(at, len(lines)) if lines[i].strip()), "")
            heading = not header and re.fullmatch(r'[\w ()"*]+[:,;]*', text) and not is_list(text)
            if (period := period_statement(text.lstrip("->* "))) or fence:
                reader = reader.stating(period)
                continue
            if not is_json and (new := header_of(at, lines[start], following, bool(header))):
                reader, header = reader._replace(notation=given.notation), new
                continue
            if heading and not PART_OF_LIST.search(text) and (column := column_named(text)):
                reader = reader._replace(notation=given.notation or column.notation)
                reader = reader.stating(stated_period(text))
                continue
        if header:
            cells, at = header.row(lines, start)
            if any(cells):
                yield (reader, header, False), start + 1, cells
        else:
            text, at = run_on(lines, start, ends := bracket_ends(lines) if ends is None else ends)
            yield (reader, None, bool(STARTS_JSON.match(text))), start + 1, text


def _bare(lines: list[tuple[int, str]], reader: Reader, top: bool, prose: bool) -> Iterator[Entry]:
    if doubt := _doubt([text for _, text in lines[:100]], reader):
        mend = "Put each rhythm in brackets, or add a header such as: id, period, V1, V2, V3."
        yield Entry(lines[0][0], error=f"Is {doubt}? {mend}")
        return
    for number, text in lines:
        named = re.search(r"[:=,;\t].*\d|-\d", text[:200])  # its rhythm may have gone wrong
        may_be = prose or ((top or text[-1] == ":") and not named)
        if may_be and _WORDS.match(text) and not (_BEATS.search(text) or PART_OF_LIST.search(text)):
            yield Entry(number, note="skipped, as a title.")
        else:
            top = False
            yield from Line(number, reader).entries(text)


def _doubt(texts: list[str], reader: Reader) -> str:
    """Lines of bare numbers may be a table that has lost its header, or has numbers for one."""
    bare = [x for x in texts if re.fullmatch(r'[-\d\s,;."e+NA]+', x)]
    cells = (re.split(r'[\s,;"]+', x) for x in bare if not re.match(r"\d+(?:\. |[,;\t] ?\d+ )", x))
    numbers = ([float(x) for x in row if NUMBER.fullmatch(x)] for row in cells)
    rows = [row for row in numbers if row[2:] and not {*row} <= {0, 1}]
    # Durations of one period, or rising onsets, can start with 1, 2, 3 too.
    unlike = len({*map(sum, rows)}) > 1 and any(row != sorted({*row}) for row in rows)
    told = reader.given or reader.period or reader.notation
    apart = [row[1] == 0 < row[0] or (row[0] == sum(row[1:]) and not told) for row in rows]
    if rows and (all(apart) or (unlike and counts_up([row[0] for row in rows]))):
        return "the first number of each line part of its rhythm, or a line's number or period"
    heads = rows[1:] and " " not in bare[0] and rows[0] == [*range(max(map(len, rows)))]
    return "the first line a rhythm, or the numbers of the columns" if heads else ""
