"""What a file says, before any rhythm in it is parsed. These are tuples, being made by the line."""

from typing import NamedTuple

from ..parsing import Notation


class Line(NamedTuple):
    """With the lines that continue it, if any."""

    number: int
    text: str


class Setting(NamedTuple):
    """What the options, and the lines above, say about the lines below."""

    period: str = ""
    hint: str = ""  # a period that a title or comment mentions: used only where one is lacking
    notation: Notation | None = None


class Voice(NamedTuple):
    text: str
    notation: Notation | None = None  # the one that its column is named for
    column: str = ""


class Record(NamedTuple):
    """One or two voices, or else an error or a note."""

    line: int
    voices: tuple[Voice, ...] = ()
    period: str = ""
    hint: str = ""
    columns: tuple[tuple[str, str], ...] = ()
    note: str | None = None
    error: str | None = None
    may_be_title: bool = False  # then it is no error if it cannot be read
    rival: "Record | None" = None  # another way to cut up the line, taken if this one fails
    doubt: str | None = None  # the error to give if both ways make sense


class Table(NamedTuple):
    line: int
    names: tuple[str, ...]
    rows: list[tuple[int, list[str]]]  # each with its line
