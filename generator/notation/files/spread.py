"""Tables that give each onset or duration a cell, as R, pandas and spreadsheets write a matrix."""

import re
from functools import lru_cache
from itertools import groupby, zip_longest

from ...rhythms.errors import InputError
from ..typed_text import shorten
from .cells import filled, is_member, looks_like_rhythm
from .columns import SAMPLE, Table, is_period, rhythm_name

UNNAMED = re.compile(r"|Unnamed: \d+|\.\.\.\d+|X(?:\.\d+)?")  # as pandas and R fill in a blank


@lru_cache(maxsize=64)
def runs(names: tuple[str, ...]) -> list[tuple[str, int, int]]:
    """The stem, start and end of each run of names that differ only in a number: V1, V2, V3."""
    stems = [name and (re.sub(r"[ _.:,#-]{0,3}\d{1,6}\]?$", "", name) or "#") for name in names]
    groups = ((stem, list(run)) for stem, run in groupby(range(len(names)), stems.__getitem__))
    return [(stem, run[0], run[-1] + 1) for stem, run in groups if len(run) > 1]


def gathered(table: Table) -> tuple[Table, list[str]]:
    """With one column of lists for each run of columns of numbers, and notes that say so."""
    names, rows, notes = table.names, table.rows, list[str]()
    found = [run for run in runs(names) if _holds_members(table, *run[1:])]
    has_lists = any(
        looks_like_rhythm(cell) and not is_member(cell)
        for i, name in enumerate(names if found else ())
        if not (is_period(name) or any(at <= i < end for _, at, end in found))
        for cell in table.cells(i, SAMPLE)
    )
    for stem, at, end in reversed(found):
        column = rhythm_name(stem)
        if has_lists and not (column and column.certain and column.role):
            continue
        # Keys that were sorted as text have V10 before V2.
        order = sorted(range(at, end), key=lambda i: re.sub(r"\D", "", table.names[i]).zfill(9))
        lists = [filled([row[i] for i in order if i < len(row)]) for _, row in rows]
        where = f"columns {shorten(table.name(order[0]))} to {shorten(table.name(order[-1]))}"
        sample = [[float(x) if is_member(x) else 0 for x in row] for row in lists[:SAMPLE]]
        if _alike(list(map(list, zip_longest(*sample, fillvalue=0)))) and not _alike(sample):
            raise InputError(f"The rhythms seem to run down {where}. Give each of them a row.")
        # In a grid of ones, a blank is a rest. Any other gap is refused.
        grid = {x for row in lists for x in row} <= {"1", ""}
        lists = (
            [[x or "0" for x in row + [""] * (end - at - len(row))] for row in lists]
            if grid
            else lists
        )
        texts = (" ".join(x or "NA" for x in row) for row in lists)
        rows = [(n, [*r[:at], x, *r[end:]]) for (n, r), x in zip(rows, texts, strict=True)]
        name = stem if column and (column.certain or column.rank != 1) else "rhythm"
        names = (*names[:at], name, *names[end:])
        notes.insert(0, f"Read as one rhythm a row: {where}.")
    return Table(table.line, names, rows), notes


def _holds_members(table: Table, at: int, end: int) -> bool:
    """Columns with no name, after a rhythm's, only continue it."""
    if at and UNNAMED.fullmatch(table.names[at]) and rhythm_name(table.names[at - 1]):
        return False
    cells = [cell for _, row in table.rows[:SAMPLE] for cell in filled(row[at:end]) if cell]
    return 2 * sum(map(is_member, cells)) > len(cells)


def _alike(lists: list[list[float]]) -> bool:
    """As the onsets or the durations of rhythms of one period are."""
    return not any(x for row in lists for x in row[:1]) or len(set(map(sum, lists))) == 1
