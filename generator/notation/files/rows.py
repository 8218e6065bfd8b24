"""The entries of a table, whatever kind of file held it."""

import re
from collections.abc import Iterator

from ...rhythms.errors import InputError
from ...rhythms.labels import LABEL
from ..lists import NeedsPeriodError
from ..periods import stated_period
from ..reader import Entry, Reader
from ..typed_text import shorten, unmarked
from .cells import NUMBER, filled, is_member
from .columns import SAMPLE, Column, Layout, Table, is_ours, layout_of
from .spread import UNNAMED, gathered

_TOTALS = {"total", "totals", "sum", "mean", "average", "count"}
_UNIT = re.compile(
    r"(?i)(?!\[\]$)[-–(\[]*(?:beats?|pulses|steps|ticks|units?|varchar|int\d*)?[-–)\[\]]*"
)
_LONE = (
    "{0} is one number, and others stand beside it. Give a rhythm one cell, or one row under the "
    "names V1, V2, V3. If {0} is the whole rhythm, put it in brackets."
)


def table_entries(table: Table, reader: Reader) -> Iterator[Entry]:
    if not table.rows:
        return
    try:
        table, notes = gathered(table)
        layout = layout_of(table)
    except InputError as error:
        yield Entry(table.line, error=str(error))
        return
    table, width = _fitted(table, layout), len(table.names)
    places = [column.place for voice in (*layout.voices, layout.alone) for column in voice]
    numbers = [
        i
        for i, name in enumerate(table.names)
        if i not in (layout.period, *places) and not is_ours(name) and table.has_numbers(i)
    ]
    notes += layout.notes
    if numbers:
        notes.append(f"Kept as text, and not read: the numbers in {table.listed(numbers)}.")
    yield from (Entry(table.line, note=note) for note in notes)
    reader = reader.stating(stated_period(unmarked(table.names[places[0]])))  # "A (mod 72)"
    names = list(map(table.name, range(width)))
    downward = [place for place in places if _runs_down(table.cells(place, SAMPLE))]
    for i, (line, cells) in enumerate(table.rows):
        chosen = [_place(voice, cells) for voice in layout.voices]
        if layout.alone and not any(cells[column.place] for column in chosen):
            chosen = [_place(layout.alone, cells)]
        texts = [cells[column.place] for column in chosen]
        period = "" if layout.period is None else cells[layout.period]
        marks = [*texts, period * (not layout.hinted)]
        if len(cells) > width:
            more = "The line has more cells than the header. Put each rhythm in quotes."
            yield Entry(line, error=more)
        elif not any(texts) and any(cell.lower().strip(":* ") in _TOTALS for cell in cells):
            yield Entry(line, note="skipped, as a row of totals.")
        elif not i and any(marks) and all(map(_UNIT.fullmatch, marks)):
            yield Entry(line, note="skipped, as a row of units.")
        elif (lone := _lone(cells, chosen, numbers, downward)) and "tiles" not in names:
            yield Entry(line, error=_LONE.format(lone))  # but our own report means it
        else:
            used = {None if layout.hinted else layout.period, *(column.place for column in chosen)}
            others = tuple(
                (names[k], cell)
                for k, cell in enumerate(cells)
                if k not in used and (cell or table.names[k])
            )
            hinted = layout.hinted and period
            own = reader._replace(hint=period) if hinted else reader.stating(period)
            voices = [(cells[column.place], column.notation) for column in chosen]
            entry = own.entry(line, voices, others, names[chosen[-1].place])
            if layout.period is not None and getattr(entry, "kind", None) is NeedsPeriodError:
                empty = f"The period's cell, under {shorten(names[layout.period])}, is empty."
                entry = Entry(line, error=f"{empty} Fill it in, or give --period.")
            yield entry


def _place(voice: list[Column], cells: list[str]) -> Column:
    """A label needs a catalog, so any other spelling in the row is read first."""
    if len(voice) == 1:
        return voice[0]
    given = [column for column in voice if cells[column.place]] or voice
    return next((c for c in given if not LABEL.fullmatch(cells[c.place])), given[0])


def _runs_down(cells: list[str]) -> bool:
    return all(map(is_member, cells)) and len(set(cells)) > 1


def _lone(cells: list[str], chosen: list[Column], numbers: list[int], downward: list[int]) -> str:
    """A voice that is one number, with others after it in its row or its column. 110 is bits."""
    lone = [
        c.place for c in chosen if is_member(x := cells[c.place]) and (x.strip("01") or not x[1:])
    ]
    for at in lone:
        if at in downward or lone[1:] or (at + 1 in numbers and is_member(cells[at + 1])):
            return cells[at]
    return ""


def _fitted(table: Table, layout: Layout) -> Table:
    """One cell a name. A rhythm's members may have a cell each, under no name or past the last."""
    names, width = list(table.names), len(table.names)
    rows = [(n, cells + [""] * (width - len(cells))) for n, cells in table.rows]
    for voice in layout.voices:
        at = voice[0].place
        end = next((i for i in range(at + 1, width) if not UNNAMED.fullmatch(names[i])), width)
        for _, cells in rows:
            # Past the last name, a pair's spare cells could belong to either voice.
            stop = len(cells) if end == width and len(layout.voices) == 1 else end
            members = list(filter(None, filled(cells[at:stop]))) if stop > at + 1 else []
            if members and all(NUMBER.fullmatch(member.lstrip("-")) for member in members):
                cells[at:stop] = [",".join(members)] + [""] * (stop - at - 1)
    return table._replace(rows=[(n, r if any(r[width:]) else r[:width]) for n, r in rows])
