"""Open a catalog in DuckDB."""

from importlib.resources import files
from typing import TYPE_CHECKING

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


def connect(catalog: Location = None) -> "DuckDBPyConnection":
    """An in-memory DuckDB connection with the catalog's views, as the catalog stands now."""
    import duckdb

    while True:
        opened, database = open_catalog(catalog), new_database()
        try:
            database.execute(_stored_tables(opened))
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


def _stored_tables(opened: Opened) -> str:
    """A build replaces the small tables and the seeds, so those are copied into memory."""
    manifest = opened.manifest

    def rows(table: str, some: list[File]) -> str:
        if some:
            return f"FROM {read_parquet(opened.folder, some)}"
        return f"SELECT {', '.join(f'NULL::{c.type} AS {c.name}' for c in COLUMNS[table])} LIMIT 0"

    statements = ["CREATE SCHEMA stored"]
    for i, table in enumerate(TABLES):
        statements.append(
            f"CREATE TABLE stored.{table} AS {rows(table, [*manifest.tables[i : i + 1]])}"
        )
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
