"""Keep a query's empty or partial answer from being read as a fact."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from ..catalog.internal import read_manifest, shipped_folder
from ..generator import InputError, constructions
from ..generator.notation import shorten
from ..generator.rhythms import LABEL
from .library import named_query
from .narrowing import periods_read

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from ..generator.census import Totals


def label_period(label: str) -> int:
    if not (match := LABEL.fullmatch(label)):
        raise InputError(f"{shorten(label)} is not a label. Copy one from the column `label`.")
    return int(match[1])


def absent_label(label: str) -> InputError:
    return InputError(
        f"The catalog has no rhythm {label}, and only a catalog can turn a label into a rhythm. "
        f"Check the label, build period {label_period(label)}, or give the onsets."
    )


def _period(values: Mapping[str, object]) -> int | None:
    if values.get("label") is not None:
        return label_period(str(values["label"]).strip().lower())
    return None if values.get("period") is None else int(str(values["period"]))


def check_period_present(database: "DuckDBPyConnection", values: Mapping[str, object]) -> None:
    """The catalog must have the period that the parameter `period` or `label` names."""
    if (n := _period(values)) is None:
        return
    if (n,) not in database.execute("SELECT period FROM periods").fetchall():
        constructions(n)  # names the nearest, if the period has no canons
        shipped = f"`vuza download shipped --period {n}` or " if _shipped_totals({n}) else ""
        raise InputError(
            f"The catalog has no period {n}. Add it with {shipped}`vuza build {n} --complete`."
        )


def _shipped_totals(periods: set[int]) -> "dict[int, Totals]":
    if not periods:
        return {}
    from ..catalog.internal import contents

    offered = read_manifest(shipped_folder()).periods
    return {p.period: t for p in offered if p.period in periods and (t := contents(p).totals)}


def caveat(database: "DuckDBPyConnection", sql: str, values: Mapping[str, object]) -> str | None:
    """A warning if the answer may draw on periods that are not listed in full."""
    cursor = database.cursor()
    if named := named_query(sql):
        read = None if (n := _period(values)) is None else {n}
    else:
        read = periods_read(cursor, sql, values)
    rows = cursor.execute(
        "SELECT period, complete OR coalesce(listed, false), canon_count, rhythm_total, "
        "canon_total FROM stored.periods LEFT JOIN stored.totals USING (period)"
    ).fetchall()
    listed = {n: count for n, _, count, *_ in rows}
    partial = (set(listed) if read is None else read) - {n for n, whole, *_ in rows if whole}
    totals = {n: (Decimal(a), Decimal(b)) for n, _, _, a, b in rows if n in partial and a}
    where = "See the view totals"
    # A period that is asked for is often missing altogether from a catalog of one's own.
    if read is not None and (shipped := _shipped_totals(partial - totals.keys())):
        totals |= {n: (Decimal(t.rhythm_total), Decimal(t.canon_total)) for n, t in shipped.items()}
        where = "`vuza download shipped` adds such totals to the view totals"
    if not (found := sorted(partial if named else totals)):
        return None
    n = found[0]
    which = f"Period {n} is" if len(found) == 1 else f"{len(found)} periods are"
    note = f"{which} not complete in this catalog, so the answer covers only what is listed."
    if not totals:
        return note
    rhythms, canons = totals[n := min(totals)]
    return (
        f"{note} {'It' if len(found) == 1 else f'Period {n}, for one,'} has "
        f"{rhythms:,} rhythms and {canons:,} canons, of which "
        f"{listed.get(n, 0):,} are listed. {where}. `vuza sample {n}` draws from them all."
    )
