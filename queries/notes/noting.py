"""All the notes on a statement."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

from ...catalog.internal import Opened, catalog_option, shipped_folder
from ..connection import attach_shipped
from .conditions import Periods
from .gaps import Gaps
from .orders import ordered_totals, text_advice
from .plans import plan_of, unless_it_fails
from .reads import reads

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection, Statement


def notes_on(
    database: "DuckDBPyConnection",
    opened: Opened,
    statement: "Statement",
    values: Mapping[str, object] | None,
) -> list[str]:
    """Call it before the statement runs. A cursor asks, so that no failure ends a transaction."""

    def fetch(sql: str) -> list[tuple[Any, ...]]:
        return cursor.execute(sql).fetchall()

    @cache
    def ask(sql: str) -> Periods | None:
        with unless_it_fails():
            return frozenset(n for (n,) in fetch(sql) if isinstance(n, int))
        return None

    @cache
    def shipped() -> str:
        if opened.folder == shipped_folder():
            return "memory"
        attach_shipped(database)
        return "shipped"

    def columns_of(path: list[str]) -> list[str]:
        table = ".".join('"' + part.replace('"', '""') + '"' for part in path)
        described = database.execute(f"FROM {table} LIMIT 0").description
        return [name if kind == "VARCHAR" else "" for name, kind, *_ in described]

    try:
        plan = plan_of(database, statement, values)
        with database.cursor() as cursor:
            notes = [
                *Gaps(ask, fetch, shipped, catalog_option(opened.folder)).notes(reads(plan, ask))
            ]
        return notes + [
            f"{total} is text, so this query puts 9 after 10. {text_advice(total)}"
            for total in ordered_totals(plan.syntax, columns_of)
        ]
    except (RecursionError, LookupError, TypeError):  # DuckDB promises no form for its plans
        return ["The query's plan could not be checked for partial periods and ordered totals."]
