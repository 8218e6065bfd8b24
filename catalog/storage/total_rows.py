"""Totals as rows of the tables `totals` and `totals_by_size`."""

from collections.abc import Iterator
from typing import Any

from ...generator.census import Totals
from ...generator.rhythms import decimal_text

Row = dict[str, Any]


def total_cells(**totals: int) -> Row:
    texts = {f"{name}_total": decimal_text(total) for name, total in totals.items()}
    return texts | {f"{name}_approx": float(text) for name, text in texts.items()}


def period_row(totals: Totals, listed_rhythms: int) -> Row:
    return {
        "period": totals.period,
        "proved": totals.proved,
        "listed": listed_rhythms == totals.rhythm_total,
        **total_cells(rhythm=totals.rhythm_total, canon=totals.canon_total),
    }


def size_rows(totals: Totals) -> Iterator[Row]:
    for one in totals.by_size:
        cells = total_cells(rhythm=one.rhythm_total, canon=one.canon_total)
        yield {"period": totals.period, "size": one.size, "voices": one.voices, **cells}
