"""Declare the functions to DuckDB, which gives NULL for a NULL argument without calling them."""

import re
import threading
from collections.abc import Callable, Collection
from contextlib import nullcontext
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from functools import partial
from importlib import import_module
from inspect import Parameter, Signature
from typing import Any

from ...catalog.storage.folder import Location
from ...generator import InputError, VuzaError

MAX_DRAWS = 10_000_000
_TURN = threading.Lock()  # searches share their paused draws and their caches

_RHYTHM = ["BIGINT[]", "BIGINT"]  # any narrower integers pass too
_DESCRIBING = {
    **dict.fromkeys(("durations", "divisors", "cyclotomic"), (_RHYTHM, "INTEGER[]")),
    **dict.fromkeys(("affine_normal_form", "spectrum"), (_RHYTHM, "INTEGER[]")),
    **dict.fromkeys(("palindromic", "primitive"), (_RHYTHM, "BOOLEAN")),
    **dict.fromkeys(("label", "code"), (_RHYTHM, "VARCHAR")),
    "tiles": (["BIGINT[]", *_RHYTHM], "BOOLEAN"),
}
# Decimals round toward 0 as DuckDB's integers do, and have no limit on the digits of their text.
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)
_OPERATORS = {
    **dict.fromkeys(("*", "multiply"), "multiply"),
    **dict.fromkeys(("//", "divide"), "divide_int"),
    **dict.fromkeys(("%", "mod"), "remainder"),
    **dict.fromkeys(("@", "abs"), "abs"),
}
_COMPLEMENTS = "STRUCT(label VARCHAR, onsets INTEGER[], durations INTEGER[])[]"
_CANON = (
    "STRUCT(period INTEGER, voices INTEGER, inner_label VARCHAR, outer_label VARCHAR, "
    "inner_onsets INTEGER[], outer_onsets INTEGER[])[]"
)
SEARCHES = {
    "count_complements": (_RHYTHM, "BIGNUM"),
    "find_complements": ([*_RHYTHM, "BIGINT[]"], _COMPLEMENTS),
    "sample_canons": (["BIGINT", "BIGINT[]", "BIGINT", "HUGEINT", "BIGINT", "UBIGINT"], _CANON),
}
_CALLS = dict.fromkeys([*_DESCRIBING, "count_complements"], "onsets, period") | {
    "tiles": "inner, outer, period",
    "sample_canons": "period, voices := NULL, count := 1, seed := 0",
    "find_complements": "onsets, period, count := NULL",
}
# DuckDB has no table functions in Python, so each is a macro over one that gives lists. An argument
# whose NULL means "any" goes in a list, where the 0 makes a parameter's text a number.
# Draws are asked for by their places, and so they stream.
_MACROS = {
    "find_complements": """TABLE
        SELECT unnest(find_complements_as_list(onsets, period, [count, 0][:1]), max_depth := 2)""",
    "sample_canons": f"""TABLE SELECT unnest(sample_canons_as_list(
            period, [voices, 0][:1], count, seed, vuza_place, hash(period, voices, count, seed)
        ), max_depth := 2)
        FROM range(if(count::BIGINT BETWEEN 1 AND {MAX_DRAWS}, count::BIGINT, 1)) _(vuza_place)""",
    "spectrum": "[nullif(found, []) FOR found IN [spectrum_as_list(onsets, period)]][1]",
}


def usage(message: str) -> str | None:
    """For DuckDB's error on a function of ours that is given the wrong types, or too few."""
    names = "|".join(_CALLS)
    wrong = re.search(rf"(?:argument types '|Macro [\"']?)({names})(?:_as_list)?\b", message)
    return wrong and (
        f"{wrong[1]}(): The arguments do not fit. Call {wrong[1]}({_CALLS[wrong[1]]}) with whole "
        "numbers, and give a rhythm as a list of them, such as [0, 8, 16]."
    )


def offer_functions(database: Any, names: Collection[str] | None, catalog: Location) -> str:
    """All, or those named, since the first loads NumPy. It gives the SQL of the macros it made."""

    def offer(name: str, function: Any, takes: list[str], gives: str, **how: Any) -> None:
        if names is None or name in names:
            places = [Parameter(f"x{i}", Parameter.POSITIONAL_ONLY) for i in range(len(takes))]
            function.__signature__ = Signature(places)  # DuckDB counts them
            name += "_as_list" * (name in _MACROS)
            database.create_function(name, function, takes, gives, **how)

    for name, types in _DESCRIBING.items():
        offer(name, _on_batches("describing", name), *types, type="arrow")
    for name, types in SEARCHES.items():
        search = _on_batches("searching", name, *[catalog, {}] * (name == "sample_canons"))
        # Told of no effects, DuckDB would also run a search whenever it plans.
        offer(name, search, *types, type="arrow", side_effects=True)
    for name, exact in _OPERATORS.items():  # these add to DuckDB's own, which other types keep
        offer(name, partial(_exact, exact), ["BIGNUM"] * (1 if exact == "abs" else 2), "BIGNUM")
    macros = "".join(
        f"CREATE MACRO {name}({_CALLS[name]}) AS {body};"
        for name, body in _MACROS.items()
        if names is None or name in names
    )
    database.execute(macros)
    return macros


def _exact(operation: str, *digits: str) -> str:
    """For BIGNUMs, which DuckDB would make doubles. It passes and takes digits."""
    try:
        return format(getattr(_EXACT, operation)(*map(Decimal, digits)), "zf")
    except ArithmeticError:
        raise InputError("The divisor is 0. For NULL there, give nullif(DIVISOR, 0).") from None


def _on_batches(module: str, name: str, *context: object) -> Callable[..., Any]:
    """Its module loads at the first call. A batch is empty if each of its rows had a NULL."""

    def call(*batch: Any) -> Any:
        function = getattr(import_module(f"{__package__}.{module}"), name)
        try:
            with _TURN if name in SEARCHES else nullcontext():
                columns = (column.combine_chunks() for column in batch)
                return function(*context, *columns) if len(batch[0]) else []
        except VuzaError as error:
            kind = InputError if isinstance(error, InputError) else VuzaError
            # The library's messages name options, which are arguments here.
            told = str(error).replace(" --voices", " voices").replace(" --period", " the period")
            raise kind(f"{name}(): {told}") from None

    return call
