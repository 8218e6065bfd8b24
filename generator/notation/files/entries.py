"""A file's entries. Nothing in it is dropped or reinterpreted without a word."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from ...rhythms.errors import InputError
from ..reader import Entry, Failure, Reader, was_read
from .decoding import UNREADABLE, decode
from .document import Document
from .parquet import parquet_table
from .rows import table_entries

MAX_BYTES = 64 << 20
_MEND = re.compile(r"[^.]*(?:rop|check) --period\.$")
_IN_FILE = " Check it, and the period that the file gives."
_NOT_UTF8 = "The line is not UTF-8 text. Save the file as UTF-8."


def read_file(data: bytes, reader: Reader) -> Iterator[Entry]:
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is past the limit of {MAX_BYTES >> 20} MB. Split it.")
    reader = reader._replace(parse=lru_cache(maxsize=1 << 14)(reader.parse))
    if data.startswith(b"PAR1") and b"\0" in data[:1000]:
        text, entries = "", list(table_entries(parquet_table(data, MAX_BYTES), reader))
    else:
        entries = Document(text := decode(data), reader).without_titles()
    found = any(entry.error or was_read(entry) for entry in entries)
    # With no other line to set or to head, "5" or "A = 5" is what it would be as an argument.
    if "\n" not in text.strip() and (text.strip().isdigit() or not found):
        whole = reader.entry(entries[0].line if entries else 1, [(text, None)])
        entries, found = ([whole], True) if was_read(whole) else (entries, found)
    if not found:
        raise InputError("The file holds no rhythms. Put one on each line.")
    yield from said_once(_for_file(entry, reader) for entry in entries)


def _for_file(entry: Entry, reader: Reader) -> Entry:
    if isinstance(entry, Failure):
        error = _NOT_UTF8 if UNREADABLE in f"{entry.error} {entry.voices}" else str(entry.error)
        return Entry(entry.line, error=error if reader.given else _MEND.sub(_IN_FILE, error))
    if any(UNREADABLE in cell for _, cell in entry.columns):
        return replace(entry, note=f"Some text is shown as {UNREADABLE}. {_NOT_UTF8}")
    return entry


def said_once(entries: Iterable[Entry]) -> Iterator[Entry]:
    """A note that holds for a whole file or column comes with the first row that it concerns."""
    said, waiting = set(), []
    for entry in entries:
        if not (entry.error or was_read(entry)) and str(entry.note).startswith("skipped"):
            yield entry
            continue
        if entry.note and entry.note not in said:
            said.add(entry.note)
            waiting.append(entry.note)
        if entry.error or was_read(entry):
            yield replace(entry, note=" ".join(waiting) or None) if waiting or entry.note else entry
            waiting = []
