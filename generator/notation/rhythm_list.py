"""Read a file of rhythms. Nothing in it is dropped or reinterpreted without a word."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ..rhythms.arguments import wrong_type
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm, check_period
from .files.decoding import UNREADABLE, decode
from .files.records import Record, Setting, Voice
from .parsing import (
    Lookup,
    NeedsPeriodError,
    Notation,
    check_options,
    parse_integers,
    read_pair,
    read_rhythm,
)

MAX_BYTES = 64 << 20
_NOT_UTF8 = "The line is not UTF-8 text. Save the file as UTF-8."


@dataclass(frozen=True)
class Entry:
    """A line of the file: one rhythm, the two voices of a canon, an error, or only a note."""

    line: int
    rhythms: tuple[Rhythm, ...] = ()
    error: str | None = None
    columns: tuple[tuple[str, str], ...] = ()  # the row's other cells, each with its column's name
    note: str | None = None  # what was skipped or assumed


@dataclass(frozen=True)
class SetEntry(Entry):
    """An entry that is a set of integers, in place of rhythms."""

    onsets: tuple[int, ...] = ()


def read_rhythms(
    data: bytes,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> Iterator[Entry]:
    """An entry for every line of text, CSV, JSON or Parquet, but blanks, comments and headers.

    >>> [entry.rhythms for entry in read_rhythms(b"n = 4\\n1. [0, 1], [0, 2]")]
    [(Rhythm(period=4, onsets=(0, 1)), Rhythm(period=4, onsets=(0, 2)))]
    """
    reader = _Reader(check_options(period, notation, lookup), notation, lookup)
    return reader.entries(_bytes(data), reader.rhythms)


def read_integer_sets(
    data: bytes,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> Iterator[Entry]:
    """As `read_rhythms`, with a `SetEntry` for each row. A second voice is kept as text."""
    reader = _Reader(check_options(period, notation, lookup), notation, lookup)
    return reader.entries(_bytes(data), reader.integers)


def _bytes(data: object) -> bytes:
    if not isinstance(data, bytes | bytearray | memoryview):
        mend = "Pass Path(name).read_bytes(), or text.encode()."
        raise wrong_type(data, "data", "a file's bytes", mend)
    return bytes(data)


def _records(data: bytes, setting: Setting) -> list[Record]:
    # Their patterns take a while to compile, which commands that read no file should not pay.
    from .files.document import text_records
    from .files.parquet import MAGIC, parquet_table
    from .files.rows import table_records

    if len(data) > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES >> 20} MB. Split it.")
    if data.startswith(MAGIC) and b"\0" in data[:1000]:
        return list(table_records(parquet_table(data, MAX_BYTES), setting))
    return text_records(decode(data), setting)


class _Reader:
    """The options of one reading, and the texts that it has already parsed."""

    def __init__(self, period: int | None, notation: Notation | None, lookup: Lookup | None):
        self._period, self._notation, self._lookup = period, notation, lookup
        self._voice = lru_cache(maxsize=1 << 14)(self._parse_voice)
        self._own_period = lru_cache(maxsize=1 << 10)(self._parse_period)

    def entries(self, data: bytes, read: Callable[[Record], Entry]) -> Iterator[Entry]:
        records = _records(data, Setting(str(self._period or ""), "", self._notation))
        several = sum(bool(record.voices) for record in records) > 1
        found, said = False, set()
        for record in records:
            entry = self._entry(record, read, several)
            found = found or bool(entry.rhythms or entry.error) or isinstance(entry, SetEntry)
            # What holds for a whole file or column is said once.
            if entry.note and not entry.note.startswith("skipped"):
                if entry.note in said and not record.voices:
                    continue
                entry = replace(entry, note=None) if entry.note in said else entry
                said.add(entry.note)
            yield entry
        if not found:
            raise InputError("The file holds no rhythms. Put one on each line.")

    def _entry(self, record: Record, read: Callable[[Record], Entry], several: bool) -> Entry:
        if not record.voices:
            return Entry(record.line, error=record.error, note=record.note)
        try:
            entry = _either(record, read) if record.rival else read(record)
        except InputError as error:
            if record.may_be_title and several:
                return Entry(record.line, note="skipped, as a title.")
            return Entry(record.line, error=self._explained(record, str(error)))
        if any(UNREADABLE in text for _, text in entry.columns):
            return replace(entry, note=f"Some text is shown as {UNREADABLE}. {_NOT_UTF8}")
        return entry

    def _explained(self, record: Record, message: str) -> str:
        if any(UNREADABLE in text for text in (record.period, *(v.text for v in record.voices))):
            return _NOT_UTF8
        if record.period and self._period is None:
            return re.sub(r"(?:([Dd]rop|check) )--period", _check_the_file, message)
        return message

    def _parse_period(self, text: str) -> tuple[int, str | None]:
        from .files.cells import read_period

        period, note = read_period(text)
        if self._period not in (None, period):
            raise InputError(f"The line has period {period}, not {self._period}. Drop --period.")
        return check_period(period), note

    def _parse_voice(self, voice: Voice, period: int | None) -> Rhythm:
        text, notation = voice.text, self._notation or voice.notation
        # `--notation` keeps the name of a column of onsets, whatever it writes there.
        if notation == "onsets" and not self._notation and re.match(r"\([^,]*$|[01]+$", text):
            try:
                return read_rhythm(text, period, None, self._lookup)
            except InputError:
                pass
        return read_rhythm(text, period, notation, self._lookup)

    def _in_period(self, record: Record, period: int | None) -> tuple[Rhythm, ...]:
        if len(record.voices) == 1:
            return (self._voice(record.voices[0], period),)
        inner, outer = record.voices
        first, second = read_pair(partial(self._voice, inner), partial(self._voice, outer), period)
        if first.period != second.period:
            raise InputError(
                f"The voices have different periods, {first.period} and {second.period}. "
                "If one of them is a list of onsets, give the period."
            )
        return first, second

    def rhythms(self, record: Record) -> Entry:
        period, note = self._own_period(record.period) if record.period else (None, None)
        try:
            rhythms = self._in_period(record, period)
        except NeedsPeriodError:
            if not record.hint:
                raise
            period, _ = self._own_period(record.hint)
            rhythms = self._in_period(record, period)
            note = f"The period is taken to be {period}, which the file mentions."
        return Entry(record.line, rhythms, None, record.columns, note or record.note)

    def integers(self, record: Record) -> Entry:
        period, note = self._own_period(record.period) if record.period else (None, None)
        first, *second = record.voices
        notation = self._notation or first.notation
        onsets = parse_integers(first.text, period, notation=notation, lookup=self._lookup)
        columns = (*record.columns, *((voice.column or "outer", voice.text) for voice in second))
        return SetEntry(record.line, (), None, columns, note or record.note, tuple(onsets))


def _check_the_file(mend: re.Match[str]) -> str:
    return f"{'Check' if mend[1] == 'Drop' else 'check'} the period that the file gives"


def _either(record: Record, read: Callable[[Record], Entry]) -> Entry:
    """The whole line as one rhythm, or else cut into cells."""
    assert record.rival
    try:
        rival = read(record.rival)
    except InputError:
        return read(record)
    try:
        whole = read(record)
    except InputError:
        return rival
    # Two halves of a rhythm seldom have the sizes of a canon.
    sizes = [rhythm.size for rhythm in rival.rhythms]
    if record.doubt and (len(sizes) != 2 or sizes[0] * sizes[1] == rival.rhythms[0].period):
        raise InputError(record.doubt)
    return whole
