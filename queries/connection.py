"""Open a catalog in DuckDB."""

from importlib.resources import files
from typing import TYPE_CHECKING, Any

from ..catalog.internal import (
    COLUMNS,
    TABLES,
    CatalogError,
    File,
    Location,
    Opened,
    new_database,
    open_catalog,
    read_parquet,
)

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

DRAW = "drawn_rhythm"
_LARGER = ("witnesses", "families")


def connect(catalog: Location = None) -> "DuckDBPyConnection":
    """An in-memory DuckDB connection with the catalog's views, as the catalog stands now."""
    return open_database(catalog, None)


def open_database(catalog: Location, only_sql: str | None) -> "DuckDBPyConnection":
    """Given the only SQL that it will run, it skips the preparations that this does not need."""
    import duckdb

    while True:
        opened, database = open_catalog(catalog), new_database()
        try:
            database.execute(_stored_tables(opened, only_sql))
            if only_sql is None or DRAW in only_sql.lower():
                _offer_draws(database, opened)
            database.execute(files(__package__).joinpath("views.sql").read_text("utf-8"))
        except duckdb.Error as error:
            database.close()
            if not opened.outdated():
                raise CatalogError(
                    f"The catalog at {opened.folder} cannot be read: {error}\n"
                    "`vuza verify` names the damaged file."
                ) from None
        else:
            return database


def _offer_draws(database: Any, opened: Opened) -> None:
    def draw(kind: int, seed: str) -> dict[str, Any] | None:
        from .listed_draws import drawn_rhythm

        return drawn_rhythm(opened, kind, seed)

    rhythm = "STRUCT(label VARCHAR, onsets INTEGER[])"
    database.create_function(DRAW, draw, ["BIGINT", "VARCHAR"], rhythm, null_handling="special")


def _stored_tables(opened: Opened, only_sql: str | None) -> str:
    """A build replaces the small tables and the seeds, so those are copied into memory."""
    manifest = opened.manifest

    def rows(table: str, some: list[File]) -> str:
        if some:
            return f"FROM {read_parquet(opened.folder, some)}"
        return f"SELECT {', '.join(f'NULL::{c.type} AS {c.name}' for c in COLUMNS[table])} LIMIT 0"

    statements = ["CREATE SCHEMA stored"]
    for i, table in enumerate(TABLES):
        unread = only_sql is not None and table in _LARGER and table not in only_sql.lower()
        source = rows(table, [*manifest.tables[i : i + 1]])
        statements.append(f"CREATE {'VIEW' if unread else 'TABLE'} stored.{table} AS {source}")
    seeds = [period.seeds for period in manifest.periods if period.seeds]
    statements.append(f"CREATE TABLE stored.seeds AS {rows('rhythms', seeds)}")
    for name, sparse in (("sparse", True), ("dense", False)):
        listed = [
            file
            for period in manifest.periods
            for listing in period.listings
            if (len(listing.source) ** 2 >= period.period) == sparse
            for file in listing.files
        ]
        statements.append(
            f"CREATE VIEW stored.{name} AS ({rows('rhythms', listed)}) UNION ALL "
            f"FROM stored.seeds WHERE (size <= period // size) = {sparse}"
        )
    return ";\n".join(statements)
