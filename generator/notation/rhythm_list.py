"""Read the contents of a text or CSV file of rhythms, however it was saved."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast, get_args

from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from .parsing import Lookup, Notation, parse_pair, parse_rhythm
from .typed_text import whole_number

MAX_BYTES = 64 << 20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_RHYTHM_COLUMNS = ("onsets", "rhythm", "rhythms", "set", "text", *get_args(Notation))
_PAIR_COLUMNS = (
    *((f"inner_{name}", f"outer_{name}") for name in (*_RHYTHM_COLUMNS, "voice")),
    ("inner", "outer"),
    ("a", "b"),
)
_PERIOD_COLUMNS = ("period", "n")
_LINES_ABOVE_HEADER = 10
_UNKNOWN_HEADER = (
    "The header names no column of rhythms. Call them period and rhythm, or period, inner, outer."
)


@dataclass(frozen=True)
class Entry:
    """A line of the file: one rhythm, the two voices of a canon, an error, or a title."""

    line: int
    rhythms: tuple[Rhythm, ...] = ()
    error: str | None = None


@dataclass(frozen=True)
class _Header:
    delimiter: str
    names: list[str]
    voices: tuple[str, ...]


def read_rhythms(
    data: bytes,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> Iterator[Entry]:
    """An entry for every line but blanks, comments and a header that names known columns."""
    lines = [
        (number, line)
        for number, line in enumerate(re.split(r"\r*\n|\r", _decode(data)), 1)
        if not re.fullmatch(r"""[\s,;"\x1a]*|sep=.\s*|\s*"?#+(?: .*)?""", line)
    ]
    header = None
    for i, (_, line) in enumerate(lines[:_LINES_ABOVE_HEADER]):
        if header := _header(line):
            yield from (Entry(number) for number, _ in lines[:i])
            lines = [(number, text) for number, text in lines[i:] if text != line]
            break
    lines = [(number, line) for number, line in lines if not _is_comment(line, header)]
    if not lines:
        raise InputError("The file holds no rhythms. Put one on each line.")
    for number, line in lines:
        try:
            yield Entry(number, _read_line(line, header, period, notation, lookup))
        except InputError as error:
            first = number == lines[0][0] and len(lines) > 1 and not header
            if first and re.match(r"\W*[^\W\d]{2}", line) and not re.search(r"\d\W+\d|\^", line):
                titled = not re.search(r"\w[,;\t]+\w", line)
                yield Entry(number, error=None if titled else _UNKNOWN_HEADER)
            elif "\ufffd" in line:
                yield Entry(number, error="The line is not UTF-8 text. Save the file as UTF-8.")
            else:
                yield Entry(number, error=str(error))


def _is_comment(line: str, header: _Header | None) -> bool:
    """A row may start with # too: with its number, or with a spreadsheet's error."""
    if not re.match(r'\s*"?#(?!\(|N/A|[A-Z/0]+[!?])', line):
        return False
    return not header or header.delimiter not in line


def _read_line(
    line: str,
    header: _Header | None,
    period: int | None,
    notation: Notation | None,
    lookup: Lookup | None,
) -> tuple[Rhythm, ...]:
    texts, own_period, reading = _fields(line, header) if header else _bare_fields(line)
    if own_period:
        if period not in (None, n := whole_number(unicodedata.normalize("NFKC", own_period))):
            raise InputError(f"The line has period {own_period}, not {period}. Drop --period.")
        period = n

    def read(notation: Notation | None) -> tuple[Rhythm, ...]:
        if len(texts) == 2:
            return parse_pair(texts[0], texts[1], period, notation=notation, lookup=lookup)
        return (parse_rhythm(texts[0], period, notation=notation, lookup=lookup),)

    try:
        found = read(notation or reading)
    except InputError:
        # `vuza query --notation` keeps the name of a column of onsets, whatever it writes there.
        if notation or reading != "onsets" or not re.match(r"\(|[01]+$", texts[0]):
            raise
        found = read(None)
    bare_cells = not header and not period and not notation and re.match(r"\d+[,;\t]", line)
    if bare_cells and 2 * found[0].durations[0] == found[0].period:
        raise InputError("Is the first cell the period or a duration? Add a header that says.")
    return found


def _decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES >> 20} MB. Split it.")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8-sig")
    head = data[:400]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if encoding == "utf-8-sig" and 2 * high_bytes.count(0) > len(high_bytes):
            encoding = name
    # Stray bytes in a title or a note do no harm. In a rhythm they are reported with its line.
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError("The file is not text. Save it from your spreadsheet as CSV.")
    return text.replace("\ufeff", "")


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        return [
            c.strip() for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"The line is not valid CSV ({error}). Check its quotes.") from None


def _column_name(cell: str) -> str:
    """Without a unit in brackets, so that "Period (beats)" is the period."""
    return re.sub(r"[\s-]+", "_", cell.lower().partition("(")[0].strip()) or cell


def _header(line: str) -> _Header | None:
    for delimiter in ("\t", ";", ",", "|") if len(line) < 10_000 else ():
        names = [_column_name(cell) for cell in _cells(line, delimiter)]
        for voices in (*_PAIR_COLUMNS, *((name,) for name in _RHYTHM_COLUMNS)):
            if set(voices) <= set(names):
                return _Header(delimiter, names, voices)
    return None


def _fields(line: str, header: _Header) -> tuple[list[str], str, Notation | None]:
    """The line's rhythms, its period and the notation that its column is named for."""
    cells, names = _cells(line, header.delimiter), header.names
    if len(header.voices) == 1:  # its members may have a cell each, under no name or past the last
        at = names.index(header.voices[0])
        end = next((i for i in range(at + 1, len(names)) if names[i]), None)
        own = cells[at:end]
        if end is not None and re.match(
            r"[{(\[][^})\]]*$", own[0] if own else ""
        ):  # brackets, not quoted
            closing = (i for i in range(at, len(cells)) if re.search(r"[})\]]$", cells[i]))
            own = cells[at : next(closing, at) + 1]
        cells = [*cells[:at], ",".join(filter(None, own)), *cells[at + len(own) :]]
        names = [*names[: at + 1], *(names[end:] if end else ())]
    if any(cells[len(names) :]):
        raise InputError("The line has more cells than the header. Put each rhythm in quotes.")
    row = dict(zip(names, cells, strict=False))
    period = next((row[name] for name in _PERIOD_COLUMNS if name in row), "")
    ending = header.voices[0].rpartition("_")[2]
    reading = cast(Notation, ending) if ending in get_args(Notation) else None
    return [row.get(voice, "") for voice in header.voices], period, reading


def _bare_fields(line: str) -> tuple[list[str], str, None]:
    """With no header a line is one rhythm, or two cells: a period and a rhythm, in any order."""
    for delimiter in "\t;,":
        cells = [cell for cell in _cells(line, delimiter) if cell]
        numbers = [cell for cell in cells if re.fullmatch(r"[0-9]+(\.0*)?", cell)]
        if len(cells) == 2 and len(numbers) == 1:
            cells.remove(numbers[0])
            return cells, numbers[0], None
        if len(cells) > 1 and sum(bool(re.search(r"\d[ ,;]+\d", cell)) for cell in cells) > 1:
            raise InputError(
                "The line has several lists. Give one a line, or name the columns in a header: "
                "period, inner, outer."
            )
        if len(cells) > 1:
            break
    return [line.strip().strip(",;")], "", None
