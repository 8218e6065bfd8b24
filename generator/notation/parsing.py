"""Read arguments and files. An argument is read as a line of a file is."""

from collections.abc import Iterator
from dataclasses import replace

from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm
from .reader import Entry, Reader
from .tidying import period_statement
from .typed_text import MAX_CHARACTERS, PLAIN_LIST
from .voice import Lookup, Notation


def parse_rhythm(
    text: str,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> Rhythm:
    """The rhythm that the text spells. `notation` settles a text that has several readings.

    Labels are resolved by `lookup`, such as `vuza.queries.find_rhythm`.

    >>> parse_rhythm("(8 8 2 8 8 38)") == parse_rhythm("{0,8,16} + {0,18}", 72)
    True
    """
    return read_argument(text, Reader.of(period, notation, lookup), most=1).rhythms[0]


def parse_pair(
    inner: str,
    outer: str,
    period: int | None = None,
    *,
    notation: Notation | None = None,
    lookup: Lookup | None = None,
) -> tuple[Rhythm, Rhythm]:
    """Two voices. One that does not tell its period takes the other's."""
    reader = Reader.of(period, notation, lookup)._replace(
        parse=lambda text, n, _: parse_rhythm(text, n, notation=notation, lookup=lookup)
    )
    return reader.pair([(inner, None), (outer, None)], reader.given)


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
    from .files.document import read_file  # whose patterns an argument need not compile

    return read_file(bytes(memoryview(data)), Reader.of(period, notation, lookup))


def read_argument(text: str, reader: Reader, most: int = 2) -> Entry:
    """At most that many voices. A period may have the first line to itself."""
    first, _, rest = text.strip().partition("\n")
    if rest and (period := period_statement(first)):
        text, reader = rest, reader.stating(period)
    if len(text) > MAX_CHARACTERS or PLAIN_LIST.fullmatch(text := text.strip()):
        return reader.entry(0, [(text, None)])
    from .files.lines import Line

    entry, *others = Line(0, reader, most).entries(text)
    if others or len(entry.rhythms) > most:
        what = "a list" if others else "a pair"
        raise InputError(f"This is {what} of rhythms. Give one of them.")
    return replace(entry, columns=tuple(cell for cell in entry.columns if cell[0] != "name"))
