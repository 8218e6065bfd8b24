"""Ask a catalog a question, and turn DuckDB's errors into ours."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..catalog.internal import Location
from ..generator import InputError, VuzaError
from ..generator.rhythms.arguments import check_text, wrong_type
from .connection import open_database
from .coverage import absent_label, check_period_present
from .library import bind, named_query

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

NO_STATEMENT = "The SQL has no statement that gives rows. Try: select * from periods"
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
    return executed(*prepared(sql, parameters, catalog, lasting=True))


def executed(
    database: "DuckDBPyConnection", sql: str, values: dict[str, object] | None
) -> "DuckDBPyConnection":
    with clear_sql_errors():
        result = database.execute(sql, values)
    if result is None or result.description is None:
        raise InputError(NO_STATEMENT)
    return result


def prepared(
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
