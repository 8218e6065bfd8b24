"""Open a catalog in DuckDB."""

import re
import warnings
from collections.abc import Collection
from functools import cache, partial
from typing import TYPE_CHECKING

from ..catalog import Progress
from ..catalog.internal import (
    LARGER_TABLES,
    CatalogError,
    Location,
    Opened,
    new_database,
    open_catalog,
    read_parquet,
    shipped_folder,
    views_sql,
)
from .functions.offering import MACROS, offer_functions

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection, Statement

# SQL that lists the views or computes their names may meet any of them.
_ANY_NAME = re.compile(r"query|show|pragma|database|_schema|\b(duckdb|pg|sqlite)_")


class QueryWarning(UserWarning):
    """An answer may mislead: it is partial, or orders totals as text, or rests on a claim."""


class Warnings(Progress):
    def note(self, text: str) -> None:
        warnings.warn(text, QueryWarning, stacklevel=2)


def connect(catalog: Location = None) -> "DuckDBPyConnection":
    """An in-memory DuckDB connection with the functions and views, as the catalog stands now."""
    return open_database(catalog, None, Warnings())[0]


def open_database(
    catalog: Location, only_sql: str | None, progress: Progress
) -> tuple["DuckDBPyConnection", Opened]:
    """Given the only SQL that it will run, it skips the preparations that this does not need."""
    import duckdb

    text = None if only_sql is None or _ANY_NAME.search(only_sql.lower()) else only_sql.lower()
    while True:
        opened, database = open_catalog(catalog), new_database()
        replaceable = () if opened.folder == shipped_folder() else LARGER_TABLES
        try:
            statements = database.extract_statements(_views(opened, replaceable))
            for statement in statements if text is None else _needed(statements, text):
                database.execute(statement)
        except duckdb.Error as error:
            database.close()
            if not opened.outdated():
                raise CatalogError(
                    f"The catalog at {opened.folder} cannot be read: {error}\n"
                    "`vuza verify` names the damaged file."
                ) from None
        else:
            break
    offer_functions(database, opened, progress)
    if text is None or "shipped" in text:
        attach_shipped(database)
    return database, opened


def _needed(statements: list["Statement"], text: str) -> list["Statement"]:
    """Those that make what the text names, or what the notes on it do, and all that these use."""
    needed, words = [], {"stored", "periods", "totals", "kinds", *re.findall(r"\w+", text)}
    for statement in reversed(statements):
        made = statement.query.partition("CREATE")[2].replace("stored.", "")
        _, name, *used = re.findall(r"\w+", made)
        if name in words:
            needed.append(statement)
            words.update(used)
    return needed[::-1]


def attach_shipped(database: "DuckDBPyConnection") -> None:
    with database.cursor() as cursor:
        if ("shipped",) not in cursor.execute("SHOW DATABASES").fetchall():
            cursor.execute(
                f"ATTACH ':memory:' AS shipped; USE shipped; {MACROS} {_shipped_views()}"
            )


@cache
def _shipped_views() -> str:
    return _views(open_catalog(shipped_folder()), ())


def _views(opened: Opened, copied: Collection[str]) -> str:
    return views_sql(opened.manifest, partial(read_parquet, opened.folder), copied)
