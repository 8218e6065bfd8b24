"""The entries of a table, whatever kind of file held it."""

import re
from collections.abc import Iterator

from ...rhythms.errors import InputError
from ...rhythms.labels import LABEL
from ..lists import NeedsPeriodError
from ..periods import stated_period
from ..reader import Entry, Reader
from ..typed_text import shorten, unmarked
from .cells import NUMBER
from .columns import Column, Layout, Table, layout_of

_TOTALS = {"total", "totals", "sum", "mean", "average", "count"}
_UNIT = re.compile(
    r"(?i)(?!\[\]$)[-–(\[]*(?:beats?|pulses|steps|ticks|units?|varchar|int\d*)?[-–)\[\]]*"
)


def table_entries(table: Table, reader: Reader) -> Iterator[Entry]:
    if not table.rows:
        return
    try:
        layout = layout_of(table)
    except InputError as error:
        yield Entry(table.line, error=str(error))
        return
    if layout.note:
        yield Entry(table.line, note=layout.note)
    first = unmarked(table.names[layout.voices[0][0].place])
    reader = reader.stating(stated_period(first))  # "A (mod 72)"
    names = [name or f"column_{i + 1}" for i, name in enumerate(table.names)]
    for i, (line, cells) in enumerate(table.rows):
        if len(cells) != len(names) or "" in table.names:
            cells = _fitted(cells, table.names, layout)
        if len(cells) > len(names):
            more = "The line has more cells than the header. Put each rhythm in quotes."
            yield Entry(line, error=more)
            continue
        chosen = [_place(voice, cells) for voice in layout.voices]
        if layout.alone and not any(cells[column.place] for column in chosen):
            chosen = [_place(layout.alone, cells)]
        texts = [cells[column.place] for column in chosen]
        period = "" if layout.period is None else cells[layout.period]
        if not any(texts) and any(cell.lower().strip(":* ") in _TOTALS for cell in cells):
            yield Entry(line, note="skipped, as a row of totals.")
            continue
        if (
            not i
            and any(marks := [*texts, period * (not layout.hinted)])
            and all(map(_UNIT.fullmatch, marks))
        ):
            yield Entry(line, note="skipped, as a row of units.")
            continue
        used = {None if layout.hinted else layout.period, *(column.place for column in chosen)}
        others = tuple(
            (names[k], cell)
            for k, cell in enumerate(cells)
            if k not in used and (cell or table.names[k])
        )
        own = reader._replace(hint=period) if layout.hinted and period else reader.stating(period)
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
    filled = [column for column in voice if cells[column.place]] or voice
    return next((c for c in filled if not LABEL.fullmatch(cells[c.place])), filled[0])


def _fitted(cells: list[str], names: tuple[str, ...], layout: Layout) -> list[str]:
    """One cell a name. A rhythm's members may have a cell each, under no name or past the last."""
    cells = cells + [""] * (len(names) - len(cells))
    for voice in layout.voices:
        at = voice[0].place
        end = next((i for i in range(at + 1, len(names)) if names[i]), len(cells))
        members = list(filter(None, cells[at:end]))
        # Past the last name, a pair's spare cells could belong to either voice.
        sure = len(layout.voices) == 1 or end <= len(names)
        if sure and all(NUMBER.fullmatch(member.lstrip("-")) for member in members):
            cells[at:end] = [",".join(members)] + [""] * (end - at - 1)
    return cells if any(cells[len(names) :]) else cells[: len(names)]
