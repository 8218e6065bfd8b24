"""The records of a table, whatever kind of file held it."""

import re
from collections.abc import Iterator

from ...rhythms.errors import InputError
from ...rhythms.labels import LABEL
from ..typed_text import stated_period
from .cells import NUMBER, unmarked
from .columns import Column, Layout, Spellings, layout_of
from .records import Record, Setting, Table, Voice

_TOTALS = {"total", "totals", "sum", "mean", "average", "count"}
_UNIT = re.compile(r"(?i)[-–(\[]*(?:beats?|pulses|steps|ticks|units?|varchar|int\d*)?[-–)\[\]]*")


def table_records(table: Table, setting: Setting) -> Iterator[Record]:
    if not table.rows:
        return
    try:
        layout = layout_of(table)
    except InputError as error:
        yield Record(table.line, error=str(error))
        return
    if layout.note:
        yield Record(table.line, note=layout.note)
    first = unmarked(table.names[layout.voices[0][0].place])
    setting = setting._replace(period=stated_period(first) or setting.period)  # "A (mod 72)"
    names = [name or f"column_{i + 1}" for i, name in enumerate(table.names)]
    for i, (line, cells) in enumerate(table.rows):
        if len(cells) != len(names) or "" in table.names:
            cells = _fitted(cells, table.names, layout)
        if len(cells) > len(names):
            more = "The line has more cells than the header. Put each rhythm in quotes."
            yield Record(line, error=more)
            continue
        places = [_place(voice, cells) for voice in layout.voices]
        if layout.alone and not any(cells[column.place] for column in places):
            places = [_place(layout.alone, cells)]
        voices = tuple(Voice(cells[c.place], c.name.notation, names[c.place]) for c in places)
        period = "" if layout.period is None else cells[layout.period]
        if (i == 0 or not voices[0].text) and (what := _aside(cells, voices, period, i == 0)):
            yield Record(line, note=f"skipped, as a row of {what}.")
            continue
        used = {layout.period, *(column.place for column in places)}
        others = tuple(
            (names[k], cell)
            for k, cell in enumerate(cells)
            if k not in used and (cell or table.names[k])
        )
        hint = "" if layout.hint is None else cells[layout.hint]
        yield Record(line, voices, period or setting.period, hint or setting.hint, others)


def _place(voice: Spellings, cells: list[str]) -> Column:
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


def _aside(cells: list[str], voices: tuple[Voice, ...], period: str, first: bool) -> str | None:
    """What the row is, if it is one that a spreadsheet has beside its data."""
    texts = [voice.text for voice in voices]
    if not any(texts) and any(cell.lower().strip(":* ") in _TOTALS for cell in cells):
        return "totals"
    marks = [*texts, period]
    units = first and any(marks) and "[]" not in marks and all(map(_UNIT.fullmatch, marks))
    return "units" if units else None
