"""Declare the functions to DuckDB."""

import re
from collections.abc import Callable
from importlib import import_module
from inspect import Parameter, Signature
from typing import Any

from ...catalog import Progress
from ...catalog.internal import Opened
from ...generator import InputError, VuzaError

_RHYTHM = ["BIGINT[]", "BIGINT"]  # any narrower integers pass too
_SCALARS = {
    "durations": (_RHYTHM, "INTEGER[]"),
    "divisors": (_RHYTHM, "INTEGER[]"),
    "cyclotomic": (_RHYTHM, "INTEGER[]"),
    "palindromic": (_RHYTHM, "BOOLEAN"),
    "label": (_RHYTHM, "VARCHAR"),
    "code": (_RHYTHM, "VARCHAR"),
    "tiles": (["BIGINT[]", *_RHYTHM], "BOOLEAN"),
}
_LISTED = "STRUCT(label VARCHAR, onsets INTEGER[])"
_COMPLEMENTS = "STRUCT(label VARCHAR, onsets INTEGER[], durations INTEGER[])[]"
_CANONS = (
    "STRUCT(period INTEGER, voices INTEGER, inner_label VARCHAR, outer_label VARCHAR, "
    "inner_onsets INTEGER[], outer_onsets INTEGER[])[]"
)
_SEARCHES = {
    "count_complements": (_RHYTHM, "VARCHAR"),
    "find_complements_as_list": ([*_RHYTHM, "BIGINT"], _COMPLEMENTS),
    "sample_canons_as_list": (["BIGINT", "BIGINT", "BIGINT", "HUGEINT"], _CANONS),
}
_TABLES = {
    "sample_canons": "period, voices := NULL, count := 1, seed := 0",
    "find_complements": "onsets, period, count := 1000",
}
_CALLS = _TABLES | {"tiles": "inner, outer, period"}
# DuckDB has no table functions in Python, so each is a macro over one that gives a list.
MACROS = "".join(
    f"CREATE MACRO {name}({parameters}) AS TABLE "
    f"SELECT unnest({name}_as_list({re.sub(' := [^,]+', '', parameters)}), max_depth := 2);"
    for name, parameters in _TABLES.items()
)


def usage(message: str) -> str | None:
    """For DuckDB's error on a function of ours that is given the wrong types, or too few."""
    names = "|".join([*_SCALARS, *_CALLS, "count_complements"])
    wrong = re.search(rf"(?:argument types '|Macro [\"']?)({names})(?:_as_list)?\b", message)
    if not wrong:
        return None
    return (
        f"{wrong[1]}(): The arguments do not fit. Call {wrong[1]}"
        f"({_CALLS.get(wrong[1], 'onsets, period')}) with whole numbers, "
        "and give a rhythm as a list of them, such as [0, 8, 16]."
    )


def offer_functions(database: Any, opened: Opened, progress: Progress) -> None:
    for name, (takes, gives) in _SCALARS.items():
        function = _deferred("describing", name, len(takes))
        database.create_function(name, function, takes, gives, type="arrow")
    for name, (takes, gives) in _SEARCHES.items():
        function = _deferred("searching", name, len(takes), opened, progress)
        # They give notes. Told of no effects, DuckDB would also call them whenever it plans.
        database.create_function(
            name, function, takes, gives, type="arrow", null_handling="special", side_effects=True
        )

    def draw(kind: int, partner: int, seed: int) -> dict[str, Any] | None:
        from .listed_draws import drawn_rhythm

        return drawn_rhythm(opened, kind, partner, seed)

    database.create_function("drawn_rhythm", draw, ["BIGINT"] * 3, _LISTED, null_handling="special")
    database.execute(MACROS)


def _deferred(module: str, name: str, arity: int, *context: object) -> Callable[..., Any]:
    def call(*columns: Any) -> Any:
        function = getattr(import_module(f".{module}", __package__), name)
        try:
            return function(*context, *(column.combine_chunks() for column in columns))
        except VuzaError as error:
            kind = InputError if isinstance(error, InputError) else VuzaError
            # The library's messages name options, which are arguments here.
            told = str(error).replace(" --voices", " voices").replace(" --period", " the period")
            raise kind(f"{name.removesuffix('_as_list')}(): {told}") from None

    places = [Parameter(f"x{i}", Parameter.POSITIONAL_ONLY) for i in range(arity)]
    call.__signature__ = Signature(places)  # type: ignore[attr-defined]
    return call
