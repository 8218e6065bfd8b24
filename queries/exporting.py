"""Run a query whose rows go straight out, in memory that does not grow with them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..catalog.internal import Location, quoted
from ..generator import InputError
from .asking import NO_STATEMENT, clear_sql_errors, executed, prepared

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_BATCH_ROWS = 2048
_PLAIN_TYPES = {"BOOLEAN", "INTEGER", "BIGINT", "VARCHAR", "INTEGER[]"}


@dataclass(frozen=True)
class Stream:
    """Read one of `rows` and `batches`, inside `clear_sql_errors`."""

    database: "DuckDBPyConnection"
    names: list[str]
    rows: Iterator[tuple[Any, ...]]
    batches: Iterator[Any] | None = None  # Arrow's


def stream_query(
    sql: str, parameters: Mapping[str, object] | None, catalog: Location, *, batched: bool
) -> Stream:
    """Batches come only if there are beats, and no type that Arrow would give as another."""
    import duckdb

    database, sql, values = prepared(sql, parameters, catalog, lasting=False)
    with clear_sql_errors():
        kinds = [statement.type for statement in database.extract_statements(sql)]
        # Before DuckDB 2, a relation with parameters holds all its rows in memory.
        lazy = not values or not duckdb.__version__.startswith("1.")
        if batched and lazy and kinds == [duckdb.StatementType.SELECT]:
            relation = database.sql(sql, params=values)
            types = set(map(str, relation.types))
            if "INTEGER[]" in types and types <= _PLAIN_TYPES:
                return Stream(database, relation.columns, iter(()), _batches(database, relation))
    result = executed(database, sql, values)
    rows = chain.from_iterable(iter(lambda: result.fetchmany(_BATCH_ROWS), []))
    return Stream(database, [column[0] for column in result.description], rows)


def _batches(database: "DuckDBPyConnection", relation: Any) -> Iterator[Any]:
    """Each is fetched while the one before is used."""
    from concurrent.futures import ThreadPoolExecutor

    import duckdb

    reader = relation.to_arrow_reader(_BATCH_ROWS)
    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, reader, None)
        try:
            while (batch := coming.result()) is not None:
                coming = thread.submit(next, reader, None)
                yield batch
        except OSError as error:  # how Arrow passes DuckDB's errors on
            failure = duckdb.IOException if str(error).startswith("IO Error") else duckdb.Error
            raise failure(str(error)) from None
        finally:
            if not coming.done():
                database.interrupt()


def query_to_parquet(
    sql: str, parameters: Mapping[str, object] | None, catalog: Location, path: Path
) -> "DuckDBPyConnection":
    """DuckDB writes the rows to a file itself, on all cores."""
    import duckdb

    database, sql, values = prepared(sql, parameters, catalog, lasting=False)
    with clear_sql_errors():
        statements = database.extract_statements(sql)
        if not statements or statements[-1].type != duckdb.StatementType.SELECT:
            raise InputError(NO_STATEMENT)
        # To keep an order that no ORDER BY asks for, DuckDB would hold gigabytes of rows back.
        database.execute("SET preserve_insertion_order = false")
        for statement in statements[:-1]:
            database.execute(statement)
        # A relation with parameters would hold all its rows in memory. COPY streams them.
        last = statements[-1].query.encode()
        ends = (at for at, _ in duckdb.tokenize(last.decode()) if last[at : at + 1] == b";")
        select = last[: next(ends, None)].decode()
        database.execute(
            f"COPY (\n{select}\n) TO {quoted(str(path))} (FORMAT parquet, COMPRESSION zstd)",
            values,
        )
    return database
