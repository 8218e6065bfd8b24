"""Ask a catalog a question, and turn DuckDB's errors into ours."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..catalog.internal import Location, quoted
from ..generator import InputError, VuzaError
from ..generator.internal import check_text, wrong_type
from .connection import open_database
from .coverage import absent_label, check_period_present
from .library import bind, named_query

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_BATCH_ROWS = 4096
_PLAIN_TYPES = {"BOOLEAN", "INTEGER", "BIGINT", "VARCHAR", "INTEGER[]"}
_NO_STATEMENT = "The SQL has no statement that gives rows. Try: select * from periods"
_VIEWS = (
    "periods, constructions, complements, rhythms, kinds, canons, witnesses, "
    "totals, totals_by_size, families"
)


@contextmanager
def clear_sql_errors() -> Iterator[None]:
    import duckdb

    try:
        yield
    except duckdb.InterruptException:
        raise KeyboardInterrupt from None
    except RuntimeError as error:
        if "interrupted" in str(error):  # how DuckDB reports Ctrl-C
            raise KeyboardInterrupt from None
        raise
    except duckdb.OutOfMemoryException as error:
        raise VuzaError(f"{error}\nNarrow the query, by period for instance.") from None
    except duckdb.IOException as error:
        raise VuzaError(f"{error}\nIf that file is the catalog's, run `vuza verify`.") from None
    except duckdb.Error as error:
        if absent := re.match(r"Invalid Input Error: The catalog has no rhythm (\S+)", str(error)):
            raise absent_label(absent[1]) from None
        raise InputError(f"The SQL failed. {error}\nThe views are: {_VIEWS}.") from None


def query(
    sql: str, parameters: Mapping[str, object] | None = None, *, catalog: Location = None
) -> "DuckDBPyConnection":
    """Run SQL or a named query. Take the rows with `fetchall()`, `df()` or another of DuckDB's.

    `parameters` are bound to the `$names` in the SQL.

    >>> query("SELECT canon_count FROM periods WHERE period = $n", {"n": 72}).fetchall()
    [(36,)]
    """
    return _executed(*_prepared(sql, parameters, catalog, lasting=True))


def query_once(
    sql: str, parameters: Mapping[str, object] | None, catalog: Location
) -> "DuckDBPyConnection":
    """As `query`, on a connection that is quicker to open and serves only this query."""
    return _executed(*_prepared(sql, parameters, catalog, lasting=False))


def is_plain(result: "DuckDBPyConnection") -> bool:
    """Whether the result has beats in it, and no type that Arrow would give as another."""
    types = [str(column[1]) for column in result.description]
    return "INTEGER[]" in types and set(types) <= _PLAIN_TYPES


def record_batches(result: "DuckDBPyConnection") -> Iterator[Any]:
    """The rows as Arrow's batches, each fetched while the one before is used."""
    from concurrent.futures import ThreadPoolExecutor

    import duckdb

    with warnings.catch_warnings():
        # A relation would spare a copy, but holds all its rows in memory if it has parameters.
        warnings.filterwarnings("ignore", "Arrow output on a DB-API result")
        batches: Any = result.to_arrow_reader(_BATCH_ROWS)
    with ThreadPoolExecutor(1) as thread:
        try:
            coming = thread.submit(next, batches, None)
            while (batch := coming.result()) is not None:
                coming = thread.submit(next, batches, None)
                yield batch
        except OSError as error:  # how Arrow passes DuckDB's errors on
            failure = duckdb.IOException if str(error).startswith("IO Error") else duckdb.Error
            raise failure(str(error)) from None
        finally:
            if not coming.done():
                result.interrupt()


def _executed(
    database: "DuckDBPyConnection", sql: str, values: dict[str, object] | None
) -> "DuckDBPyConnection":
    with clear_sql_errors():
        result = database.execute(sql, values)
    if result is None or result.description is None:
        raise InputError(_NO_STATEMENT)
    return result


def query_to_parquet(
    sql: str, parameters: Mapping[str, object] | None, catalog: Location, path: Path
) -> "DuckDBPyConnection":
    """As `query`, but DuckDB writes the rows to a file itself, on all cores."""
    import duckdb

    database, sql, values = _prepared(sql, parameters, catalog, lasting=False)
    with clear_sql_errors():
        statements = database.extract_statements(sql)
        if not statements or statements[-1].type != duckdb.StatementType.SELECT:
            raise InputError(_NO_STATEMENT)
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


def _prepared(
    sql: str, parameters: Mapping[str, object] | None, catalog: Location, lasting: bool
) -> tuple["DuckDBPyConnection", str, dict[str, object] | None]:
    check_text(sql, "sql")
    try:
        values = dict(parameters or {})
    except (TypeError, ValueError):
        raise wrong_type(parameters, "parameters", 'a dict such as {"period": 72}') from None
    for name in values:
        check_text(name, "A parameter's name")
    if not sql.strip("; \t\n"):
        raise InputError("The query is empty. Give SQL, or a name from `vuza query --list`.")
    if named := named_query(sql):
        sql, values = named.sql, bind(named, values)
    try:
        "".join([sql, *values, *map(str, values.values())]).encode()
    except UnicodeEncodeError:
        raise InputError("The query is not valid Unicode text. Check its encoding.") from None
    database = open_database(catalog, None if lasting else sql)
    if named:
        with clear_sql_errors():
            check_period_present(database, values)
    return database, sql, values or None
