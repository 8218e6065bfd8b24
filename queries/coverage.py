"""Keep a named query's empty or partial answer from being read as a fact."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..generator import InputError, constructions
from ..generator.internal import LABEL, shorten

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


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
        raise InputError(f"The catalog has no period {n}. Add it with `vuza build {n} --complete`.")


def caveat(database: "DuckDBPyConnection", values: Mapping[str, object]) -> str | None:
    """A warning if the answer draws on periods that are not complete."""
    found = database.cursor().execute("SELECT period FROM periods WHERE NOT complete").fetchall()
    partial = [n for (n,) in found if _period(values) in (None, n)]
    if not partial:
        return None
    which = f"Period {partial[0]} is" if len(partial) == 1 else f"{len(partial)} periods are"
    return f"{which} not complete in this catalog, so the answer covers only what is listed."
