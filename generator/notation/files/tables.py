"""The entries of a table, whose names say which columns hold the period and the voices."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from ...rhythms.codes import CODE
from ...rhythms.errors import InputError, quoted
from ...rhythms.labels import LABEL
from ...rhythms.rhythm import Rhythm
from ..reader import Entry, Reader, failure
from ..tidying import stated_period
from ..typed_text import MISSING, unmarked, whole_number
from ..voice import NOTATIONS, Notation
from .cells import NUMBER, is_list

_SPELLINGS: dict[str, Notation] = {
    **{name: name for name in NOTATIONS},
    **dict.fromkeys(("onset", "positions"), "onsets"),
    **dict.fromkeys(("duration", "intervals", "ioi"), "durations"),
}
_EITHER = {"rhythm", "rhythms", "set", "sets", "voice", *_SPELLINGS}
_VOICES = {
    "": "",
    **dict.fromkeys(("inner", "motif", "tile", "a", "s", "1"), "inner"),
    **dict.fromkeys(("outer", "entries", "complement", "complements", "partner", *"brt2"), "outer"),
}
_SURE = {"rhythm", "onset", "onsets", "durations", "inner", "outer", "a", "b"}
PERIODS = ("p[eé]riode?|modulus", "n", "m", "cycle", "length", "steps", "pulses")  # best first
_OURS = re.compile(  # the lists and numbers that we write beside a row's voices
    r"given_.*|.*(?:divisors|normal.form)|cyclotomic|spectrum|split|.*factors|faults|line|row|kind"
    r"|size|voices|least.period|[pn][123]|witness|(?:short|long)est|.*(?:start|total|count|approx)"
)
_UNNAMED = re.compile(r"|Unnamed: \d+|\.\.\.\d+|X(?:\.\d+)?")  # as pandas and R fill in a blank
NUMBERED = re.compile(r"((?:[^\W\d]|[ \[,]){0,30}?)[ _.#-]?(\d{1,6})(?:[.,]0+|E\+00|\])?")
_EXACTNESS = {"onsets": 0, None: 2, "durations": 3, "label": 4}  # the last two forget the start
_MAX_CELLS = 50_000_000  # which one wide row makes of many short ones
_NUMERIC = re.compile(r"\W*\d[\d\W]*")
ONE_NUMBER = "{} is one number. Put each whole rhythm in brackets, and write a period as n = 72."
_UNREAD = "Kept as text, and not read: the numbers in {}."
_SWAPPED = "The voices are swapped by their letters: {!r} is read as the inner one."
_UNIT = re.compile(r"[-–(\[]?(?:beats?|pulses|steps|varchar|u?int\d+(?:\[\])?|boolean)?[)\]]?")
_TOTAL = re.compile(r"(?i)\W*(?:totals?|sum|mean|average|count)\W*")


class Table(NamedTuple):
    line: int
    names: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line

    def has(self, place: int, test: Callable[[str], object]) -> bool:
        """Whether one of the column's first filled cells passes."""
        return any(map(test, islice(filter(None, (row[place] for _, row in self.rows)), 100)))

    def listed(self, places: Iterable[int]) -> str:
        names = [quoted(self.names[i] or f"column_{i + 1}") for i in places]
        return f"column{'s' * (len(names) > 1)} {', '.join(names[:5])}{', ...' * (len(names) > 5)}"


class Column(NamedTuple):
    """What a name such as "Inner voice (durations)" says."""

    voice: str = ""  # "inner", "outer" or neither
    notation: Notation | None = None
    sure: bool = False  # it is a rhythm whatever its cells hold, as "t" or "code" is not
    places: tuple[int, ...] = ()  # several if each number has a cell

    def spells(self, cell: str) -> bool:
        """Many other things are called "label" and "code"."""
        word = {"label": LABEL, "code": CODE}.get(self.notation or "")
        return bool(word.fullmatch(cell)) if word else is_list(cell)


@lru_cache(maxsize=1024)
def key(name: str) -> str:
    """Its words, without a unit in brackets, so that "Period (beats)" is the period."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unmarked(name[:100])).lower()
    return " ".join(re.findall(r"\d+|[^\W\d_]+", re.split(r"[(\[]", text)[0]))


def column_named(name: str) -> Column | None:
    words = key(name).split()
    voice = _VOICES.get(" ".join(word for word in words if word not in _EITHER))
    if voice is None or not any(map(str.isalpha, words)):
        return None
    unit = re.findall(r"[(\[](\w+)", name[:100].lower())
    notation = next((_SPELLINGS[word] for word in (*unit, *words) if word in _SPELLINGS), None)
    return Column(voice, notation, not _SURE.isdisjoint(words))


def _rhythm_columns(table: Table, periods: list[int]) -> list[Column]:
    """The named columns of lists, or else the numbered columns, or else any one or two of lists."""
    runs, named, unknown, sure = list(_runs(table)), [], list[Column](), []
    numbered = {place for run in runs for place in run.places}
    for i, name in enumerate(table.names):
        column = (column_named(name) or Column())._replace(places=(i,))
        if column_named(name) and table.has(i, column.spells):
            named.append(column)
        elif column.sure and i not in numbered:  # its numbers may go on under no name
            blanks = len(list(takewhile(_UNNAMED.fullmatch, table.names[i + 1 :])))
            sure.append(column._replace(places=tuple(range(i, i + 1 + blanks))))
        elif not (i in periods or _OURS.fullmatch(name)) and table.has(i, is_list):
            unknown.append(column._replace(voice="outer" if unknown else "inner"))
    letters = [column for column in unknown if len(table.names[column.places[0]]) == 1]
    if len(letters) == 1 and {c.voice for c in named} in ({"inner"}, {"outer"}):  # A and C
        named.append(letters[0]._replace(voice="inner" if named[0].voice == "outer" else "outer"))
    if named:
        found = named + sure + [run for run in runs if run.sure and run.voice]
        return sorted(found, key=lambda column: _EXACTNESS.get(column.notation, 1))
    if len(runs) == 1 or sorted(run.voice for run in runs) == ["inner", "outer"]:
        return runs + [column for column in sure if column.voice]
    if runs or unknown[2:] or not (unknown or sure):
        raise InputError(
            "The header does not say which columns hold the rhythms. Call them rhythm, or inner "
            "and outer, or number one run of them: V1, V2. If this is a title, put # before it."
        )
    return unknown or sure


def _runs(table: Table) -> Iterator[Column]:
    """Columns of numbers whose names count up. pandas numbers a repeated name: onset, onset.1."""
    stems: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for i, name in enumerate(table.names):
        if not _UNNAMED.fullmatch(name):
            stem, count = parts.groups() if (parts := NUMBERED.fullmatch(name)) else (name, 0)
            stems[stem].append((int(count), i))
    for stem, members in stems.items():
        counts, places = zip(*sorted(members), strict=True)
        if counts_up(counts) and table.has(places[0], NUMBER.fullmatch):
            yield (column_named(stem) or Column())._replace(places=places)


def counts_up(numbers: Sequence[float]) -> bool:
    return len(numbers) > 1 and numbers[0] < 2 and all(b == a + 1 for a, b in pairwise(numbers))


def table_entries(table: Table, reader: Reader) -> Iterator[Entry]:
    try:
        rows = _Rows(table, reader)
    except InputError as error:
        yield failure(table.line, error)
        return
    for i, (line, cells) in enumerate(table.rows):
        units = not i and any(cells) and all(map(_UNIT.fullmatch, cells))
        if (units or _TOTAL.fullmatch(cells[0])) and not any(map(is_list, cells)):
            yield Entry(line, note=f"skipped, as a row of {'units' if units else 'totals'}.")
            continue
        try:
            entry = rows.entry(line, cells)
        except InputError as error:
            entry = failure(line, error)
        yield replace(entry, note=" ".join(rows.notes)) if rows.notes else entry
        rows.notes = []


class _Rows:
    def __init__(self, table: Table, reader: Reader) -> None:
        self.table, names, named = table, table.names, len(table.names)
        width = max([named, *(len(cells) for _, cells in table.rows)])
        if width * len(table.rows) > _MAX_CELLS:
            raise InputError(f"The table is past the limit of {_MAX_CELLS:,} cells. Split it.")
        for cells in (names, *(cells for _, cells in table.rows)):
            cells += [""] * (width - len(cells))
        tiers = PERIODS[:2] if reader.given or reader.period else PERIODS  # "length" is in doubt
        found = ([i for i in range(width) if re.fullmatch(p, key(names[i]))] for p in tiers)
        self.periods: list[int] = next(filter(None, found), [])
        columns = _rhythm_columns(table, self.periods)
        groups = ([c for c in columns if c.voice == voice] for voice in ("inner", "outer", ""))
        inner, outer, self.alone = groups  # the last serve the rows that lack a pair
        if not (inner and outer):  # "rhythm, entries" is a pair, and "motif, durations" one voice
            inner, self.alone = inner + self.alone, []
        voices, wanted = filter(None, (inner, outer)), reader.notation  # --as picks a spelling
        self.voices = [[c for c in v if wanted and c.notation == wanted] or v for v in voices]
        first, last = self.voices[0][0].places[0], self.voices[-1][0].places[0]
        self.reader = reader.stating(stated_period(unmarked(names[first])))  # A (mod 8)
        read = {*self.periods, *(i for column in columns for i in column.places)}
        # Past the header's end, a pair's cells could be either voice's.
        self.end = width if width - 1 in read and first == last else named
        others = (i for i in range(width) if i not in read and not _OURS.fullmatch(names[i]))
        unread = [i for i in others if names[i] and table.has(i, _NUMERIC.fullmatch)]
        self.notes = [_UNREAD.format(table.listed(unread))] if unread else []
        self.notes += [_SWAPPED.format(names[first])] * (first > last and len(names[first]) == 1)

    def entry(self, line: int, cells: list[str]) -> Entry:
        if any(cells[self.end :]):
            raise InputError("The line has more cells than the header. Put each rhythm in quotes.")
        period, *rivals = {cells[i] for i in self.periods} or {""}
        if rivals:
            raise InputError(f"Which is the period: {self.table.listed(self.periods)}? Rename one.")
        voices = [self._spellings(voice, cells) for voice in self.voices]
        if self.alone and not any(voice[0][0] for voice in voices):
            voices = [self._spellings(self.alone, cells)]
        used = {*self.periods, *(i for voice in voices for i in voice[0][1].places)}
        others = ((i, name) for i, name in enumerate(self.table.names) if name or cells[i])
        kept = tuple((x or f"column_{i + 1}", cells[i]) for i, x in others if i not in used)
        texts = [(voice[0][0], voice[0][1].notation) for voice in voices]
        numbers = [text for text, _ in texts if NUMBER.fullmatch(text)]
        # 110 is bits, and 0 beside a list is a voice. In our own report, any number is an onset.
        lone = "".join(numbers).strip("01") or all(len(text) == 1 for text, _ in texts)
        if numbers and lone and "tiles" not in self.table.names:
            raise InputError(ONE_NUMBER.format(quoted(numbers[0])))
        entry = self.reader.stating(period).entry(line, texts, kept)
        for rhythm, voice in zip(entry.rhythms, voices, strict=False):
            if not all(self._agrees(text, column, rhythm) for text, column in voice[1:]):
                raise InputError(
                    f"The {self.table.listed(column.places[0] for _, column in voice)} disagree. "
                    "Choose one with --as, or rename the other. A pair is called inner and outer."
                )
        return entry

    def _spellings(self, voice: list[Column], cells: list[str]) -> list[tuple[str, Column]]:
        """Those that the row has. Labels, which need a catalog, and codes stand in for others."""
        found: list[tuple[str, Column]] = []
        for column in voice:
            if not (found and column.notation in ("label", "code")):
                text = _text(column, cells) if column.places[1:] else cells[column.places[0]]
                if not voice[1:] or (column.spells(text) and not LABEL.fullmatch(text)):
                    found.append((text, column))
        given = ((_text(column, cells), column) for column in voice)
        return found or [max(given, key=lambda x: (bool(LABEL.fullmatch(x[0])), x[0] != ""))]

    def _agrees(self, text: str, column: Column, rhythm: Rhythm) -> bool:
        """Up to translation, since durations do not say where a rhythm starts."""
        with suppress(InputError):
            other = self.reader.voice((text, column.notation), rhythm.period)
            same = other == rhythm or other.durations == rhythm.durations
            return same or other.normal_form() == rhythm.normal_form()
        return False


def _text(column: Column, cells: list[str]) -> str:
    """Numbers in cells of their own become one list. A short row ends in blanks or NA."""
    members = [cells[i] for i in column.places]
    while members[1:] and re.fullmatch(f"|{MISSING}", members[-1]):
        members.pop()
    numbers = (whole_number(unmarked(member).removesuffix(",0") or "NA") for member in members)
    return str(list(numbers)) if members[1:] else members[0]
