"""A file's entries. Nothing in it is dropped or reinterpreted without a word."""

import re
from collections.abc import Iterator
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
        entries = (
            [whole]
            if was_read(whole := reader.entry(entries[0].line if entries else 1, [(text, None)]))
            else entries
        )
        found = found or was_read(whole)
    if not found:
        raise InputError("The file holds no rhythms. Put one on each line.")
    said = set()  # what holds for a whole file or column is said once
    for entry in entries:
        if isinstance(entry, Failure):
            error = _NOT_UTF8 if UNREADABLE in f"{entry.error} {entry.voices}" else str(entry.error)
            entry = Entry(entry.line, error=error if reader.given else _MEND.sub(_IN_FILE, error))
        elif any(UNREADABLE in cell for _, cell in entry.columns):
            entry = replace(entry, note=f"Some text is shown as {UNREADABLE}. {_NOT_UTF8}")
        if entry.note in said:
            entry = replace(entry, note=None)
        elif entry.note and not entry.note.startswith("skipped"):
            said.add(entry.note)
        if entry.note or entry.error or was_read(entry):
            yield entry
