"""Tell from a table's names and contents which columns hold the period and the voices."""

import re
from collections import defaultdict
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ...rhythms.codes import CODE
from ...rhythms.errors import InputError
from ..typed_text import DATE, shorten, unmarked
from ..voice import NOTATIONS, Notation
from .cells import NUMBER, looks_like_rhythm

_SPELLINGS: dict[str, Notation] = {
    **{name: name for name in NOTATIONS if name != "code"},
    **dict.fromkeys(("onset", "positions", "attacks"), "onsets"),
    **dict.fromkeys(("duration", "intervals", "interval", "ioi", "iois", "gaps"), "durations"),
}
_RHYTHM = {"rhythm", "set", "text", "rythme", "ritmo", "rhythmus", "subset"}
_FILLERS = {"rhythms", "rhythmic", "voice", "factor", "structure", "notation", "mask", "the"}
_INNER = {"inner", "motif", "motive", "tile", "theme", "first", "a", "s", "1"}
_OUTER = {"outer", "entries", "entry", "entrances", "complement", "partner", "translations"}
_OUTER |= {"offsets", "shifts", "second", "b", "r", "t", "2"}
_PARTNERS = ({"inner", "outer"}, {"a", "b"}, {"s", "r"})
_PERIODS = (r"p[eé]riod[eo]?(?:_[nm])?|modulus|mod(?:ulo)?|cycle_length", r"n|z_?n")
_PERHAPS_PERIOD = {"m", "order", "group", "cycle", "length", "beats", "pulses", "steps", "timespan"}
# The columns of numbers and lists that we write beside a row's voices.
_OURS = re.compile(
    r"given_.*|.*(?:divisors|normal_form)|cyclotomic|split|factors|faults|line|size|voices"
    r"|least_period|[pn][123]|kind|witness|shortest|longest|.*_(?:start|total|count|approx)"
)
_EXACTNESS = {"onsets": 0, "durations": 2, "label": 3}  # the last two forget where a rhythm starts
SAMPLE = 100


class Table(NamedTuple):
    line: int
    names: tuple[str, ...]
    rows: list[tuple[int, list[str]]]  # each with its line

    def name(self, place: int) -> str:
        return self.names[place] or f"column_{place + 1}"

    def cells(self, place: int, most: int | None = None) -> list[str]:
        """Those that are not blank."""
        found = (row[place] for _, row in self.rows if place < len(row) and row[place])
        return list(islice(found, most))

    def has_numbers(self, place: int) -> bool:
        return any(NUMBER.fullmatch(cell.lstrip("-")) for cell in self.cells(place, SAMPLE))

    def has_rhythms(self, place: int, most: int | None = None) -> bool:
        """0 is one, but more often a count."""
        return any(cell != "0" and looks_like_rhythm(cell) for cell in self.cells(place, most))

    def listed(self, places: list[int]) -> str:
        names = ", ".join(shorten(self.name(i)) for i in places[:5])
        more = f" and {len(places) - 5} more" * (len(places) > 5)
        return f"column{'s' * (len(places) > 1)} {names}{more}"


class Column(NamedTuple):
    """One that may hold rhythms, with what a name such as "Inner voice (durations)" says."""

    role: tuple[str, ...] = ()  # which voice: ("inner",), ("b",), or nothing
    notation: Notation | None = None
    certain: bool = False  # it says "rhythm" whatever the cells hold, as "voice" or "k" does not
    place: int = 0

    @property
    def rank(self) -> int:
        """Inner voices come first, and outer ones last."""
        return 1 + (self.role[0] in _OUTER) - (self.role[0] in _INNER) if self.role else 1


class Layout(NamedTuple):
    period: int | None
    hinted: bool  # that column is the period only if nothing else gives one
    voices: list[list[Column]]  # each voice's columns, the most exact first
    alone: list[Column]  # for the rows whose pair is blank
    notes: list[str]


@lru_cache(maxsize=1024)
def _key(cell: str) -> str:
    """Without a unit in brackets, so that "Period (beats)" is the period."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unmarked(cell[:100])).lower()
    return "_".join(re.findall(r"[^\s_{}:*-]+", re.split(r"[(\[]", text)[0]))


@lru_cache(maxsize=1024)
def rhythm_name(cell: str) -> Column | None:
    words = re.findall(r"\d+|[^\d_]+", _key(cell))
    role = tuple(w for w in words if w not in _SPELLINGS and w not in _RHYTHM | _FILLERS)
    letters = [w for w in role if len(w) == 1 and w.isalpha() and w not in "nm"]
    known = all(w in _INNER | _OUTER or w in letters or w.isdigit() for w in role)
    if not known or len(letters) > 1 or all(w.isdigit() for w in words):  # S_A is no voice
        return None
    unit = re.findall(r"[(\[](\w+)", cell[:100].lower())
    notation = next((_SPELLINGS[w] for w in (*unit, *words) if w in _SPELLINGS), None)
    named = notation or {*words} & {*_RHYTHM, "inner", "outer", "motif"}
    return Column(role, notation, bool(named) and not words[-1].isdigit())


def is_period(cell: str) -> bool:
    return any(re.fullmatch(pattern, _key(cell)) for pattern in _PERIODS)


def is_known(cell: str) -> bool:
    return bool(rhythm_name(cell)) or is_period(cell)


def is_ours(cell: str) -> bool:
    return bool(_OURS.fullmatch(_key(cell)))


def layout_of(table: Table) -> Layout:
    sure, named, unknown, notes = _period_column(table), [], [], []
    for i, name in enumerate(table.names):
        column, sample = rhythm_name(name), table.cells(i, SAMPLE)
        if not column and any(map(CODE.fullmatch, sample)):  # many other things are called "code"
            column = rhythm_name(name.lower().replace("code", "binary"))
        if column and i != sure:
            named.append(column._replace(place=i))
        elif i != sure and not is_ours(name):
            unknown += [i] * table.has_rhythms(i, SAMPLE)
    # A column of bare numbers may be the period, under a name that is known here or not.
    numbers = [i for i, name in enumerate(table.names) if name and table.has_numbers(i)]
    hints = (i for i in numbers if _key(table.names[i]) in _PERHAPS_PERIOD)
    period = next(hints, None) if sure is None else sure
    if chosen := _chosen(table, named, bool(unknown)):
        voices, alone = _voices(table, chosen)
        used = {column.place for voice in (*voices, alone) for column in voice}
        spare = [*(c.place for c in chosen if c.place not in used), *unknown * (len(voices) == 1)]
        if spare:
            mend = "To check a pair, call its columns inner and outer."
            notes.append(f"Kept as text, and not checked: {table.listed(spare)}. {mend}")
    elif 0 < len(unknown) <= 2 and not (period is None and numbers):
        voices, alone = [[Column(place=i)] for i in unknown], []
        what = "the rhythm" if len(unknown) == 1 else "the two voices"
        notes.append(f"Read as {what}: {table.listed(unknown)}.")
    else:
        raise InputError(
            "The header names no column of rhythms, so its rows are not read. "
            "Call the columns period and rhythm, or period, inner and outer."
        )
    a, b = voices[0][0], voices[-1][0]
    if a.place > b.place and any(len(word) == 1 and word.isalpha() for word in a.role + b.role):
        inner, outer = (shorten(table.name(column.place)) for column in (a, b))
        notes.append(
            f"The voices are swapped by their letters: {inner} is read as the inner one, and "
            f"{outer} as the outer. To choose, call them inner and outer."
        )
    return Layout(period, sure is None, voices, alone, notes)


def _period_column(table: Table) -> int | None:
    for pattern in _PERIODS:
        if places := [i for i, name in enumerate(table.names) if re.fullmatch(pattern, _key(name))]:
            if any(table.cells(i) != table.cells(places[0]) for i in places[1:]):
                mend = "Call that one period, and rename the other."
                raise InputError(f"Which is the period: {table.listed(places)}? {mend}")
            return places[0]
    return None


def _chosen(table: Table, named: list[Column], other_lists: bool) -> list[Column]:
    """A known name is not enough: "onsets" may count them, and "rhythm" may hold a title."""
    full = [c for c in named if table.has_rhythms(c.place)]
    full += [c for c in named if c.certain and any(map(DATE.fullmatch, table.cells(c.place, 1)))]
    full += [c for c in named if c.rank != 1 and set(table.cells(c.place, SAMPLE)) == {"0"}]
    if all(c.notation == "label" for c in full):
        full += [c for c in named if c.certain and c.notation != "label"]
    if not full and not other_lists:
        full = [c for c in named if c.certain or c.role in (("a",), ("s",))]
    # One voice of a pair may be a bare number, or be mistyped in every row.
    roles = {c.role for c in full}
    lacking = {(w,) for pair in _PARTNERS if any((w,) in roles for w in pair) for w in pair} - roles
    return sorted({*full, *(c for c in named if c.role in lacking)}, key=lambda c: c.place)


def _voices(table: Table, chosen: list[Column]) -> tuple[list[list[Column]], list[Column]]:
    """The one or two voices, and beside a pair the columns that name neither of them."""
    groups: dict[tuple[str, ...], list[Column]] = defaultdict(list)
    for column in chosen:
        role = column.role
        if any(other[:3] == column[:3] for other in groups.get(role, ())):
            role = (*role, str(column.place))  # a join gives both voices one name
        groups[role].append(column)
    alone = groups.pop((), [])
    voices = sorted(groups.values(), key=lambda group: group[0].rank)
    if len(voices) > 2:
        voices = [group for group in voices if group[0].rank != 1]
        if [group[0].rank for group in voices] != [0, 2]:
            listed = table.listed([column.place for column in chosen])
            raise InputError(
                f"The header names more than two rhythms: {listed}. "
                "Call the two to check inner and outer, and the others something else."
            )
    if alone and len(voices) < 2:
        other = voices[0][0] if voices else None
        # "rhythm, entries" is a pair, but "motif, durations" is one voice spelt twice.
        second = other and (other.rank == 2 or other.role[-1:] in ((), ("1",)))
        voices = [alone, *voices] if second or not voices else [voices[0] + alone]
        alone = []
    for columns in (*voices, alone):
        columns.sort(key=lambda column: _EXACTNESS.get(column.notation or "", 1))
    return voices, alone
