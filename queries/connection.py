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
    from duckdb import DuckDBPyConnection

_MEETS_SHIPPED = re.compile("shipped|show|duckdb_|schema")  # by name, or in a list of names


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

    text = None if only_sql is None else only_sql.lower()
    while True:
        opened, database = open_catalog(catalog), new_database()
        replaceable = () if opened.folder == shipped_folder() else LARGER_TABLES
        try:
            database.execute(_views(opened, [t for t in replaceable if text is None or t in text]))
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
    if text is None or _MEETS_SHIPPED.search(text):
        attach_shipped(database)
    return database, opened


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
