"""Open a catalog in DuckDB, ask it a question, and turn DuckDB's errors into ours."""

import os
import re
import tempfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import product
from os.path import exists, isdir, isfile  # which take any text, unlike those of Path
from typing import Any

import duckdb

from ..catalog.record.manifest import CatalogError
from ..catalog.storage import folder
from ..catalog.storage.folder import Location, Opened
from ..catalog.views.views import VIEWS, Views
from ..generator import InputError, VuzaError
from .functions.offering import SEARCHES, offer_functions, usage
from .library import bind, named_query
from .results import Result

_QUALIFIED = re.compile(r'\b(partial|whole|stored)"?\s*\.\s*"?(\w+)')
# SQL with one of these words may list the views, or reach one that it does not spell out.
_INDIRECT = re.compile(
    r"show|describe|pragma\w*|use|set|export|database|query|query_table|information_schema"
    r"|(duckdb|pg|sqlite)_\w+|json_execute\w+"
)
_LISTS = re.compile(r"(?i)\b(?:from|join)\s+(rhythms|canons)\b")
_LABELLED = re.compile(r"\b([0-9]{1,9})\.[0-9]+\.[0-9a-z]{16}\b")
_QUOTED = re.compile(r"'([^']*)'" r'|"([^"]*)"')
_FROM_SQL = re.compile(r"Invalid Input Error: ((Period|The query|The catalog) .*)", re.DOTALL)
_FROM_PYTHON = re.compile(r"executing the UDF: (KeyboardInterrupt|InputError|VuzaError): (.*)")


def connect(catalog: Location = None) -> duckdb.DuckDBPyConnection:
    """An in-memory DuckDB connection with the functions and views, as the catalog stands now."""
    return open_database(catalog, None)


def open_database(catalog: Location, only_sql: str | None) -> duckdb.DuckDBPyConnection:
    """Given the only SQL that it will run, it makes just the views and functions named there."""
    names = None if only_sql is None else _names_in(only_sql)
    named = (os.environ.get("VUZA_CATALOG") or None) if catalog is None else catalog
    shipped = folder.open_catalog(folder.shipped_folder())

    def with_views(own: Opened) -> duckdb.DuckDBPyConnection:
        """A catalog that is named stands alone. The default one lies over the shipped one."""
        layers = [own] if named or own.folder == shipped.folder else [own, shipped]
        # It downloads no extension unasked, and spills outside the working folder.
        spill = f"{tempfile.gettempdir()}/vuza-{os.urandom(16).hex()}"
        config: Any = {"autoinstall_known_extensions": False, "temp_directory": spill}
        database = duckdb.connect(config=config).execute("SET enable_progress_bar = false")
        try:
            return database.execute(Views(layers).sql(database, names))
        except duckdb.Error as error:
            raise CatalogError(
                f"The catalog at {own.folder} cannot be read: {error}\n"
                "`vuza verify` names the damaged file."
            ) from None

    database = folder.read_catalog(named, with_views)
    macros = offer_functions(database, names, catalog)
    if names is None or "shipped" in names:
        views = Views([shipped]).sql(database, names)
        database.execute(f"ATTACH ':memory:' AS shipped; USE shipped; {macros} {views} USE memory")
    return database


def _names_in(sql: str) -> Collection[str] | None:
    """Its words, operators and `partial.` names. None if it may use anything."""
    text = re.sub(r"\(\*\)|select\s+\*", " ", sql.lower())  # those stars do not multiply
    qualified = _QUALIFIED.findall(text)
    words = set(re.findall(r"\w+|//|[*%@]", _QUALIFIED.sub(" ", text)))
    return None if any(map(_INDIRECT.fullmatch, words)) else words | set(map(".".join, qualified))


def query(
    sql: str, parameters: Mapping[str, object] | None = None, *, catalog: Location = None
) -> duckdb.DuckDBPyConnection:
    """Run SQL or a named query. Take the rows with `fetchall()`, `df()` or another of DuckDB's.

    `parameters` are bound to the `$names` in the SQL. A total comes as decimal text.

    >>> query("SELECT canon_count FROM periods WHERE period = $n", {"n": 72}).fetchall()
    [(36,)]
    """
    with clear_sql_errors():
        result = ask(sql, parameters, catalog).exact()
        return result.database.execute(result.select, result.values)


def ask(sql: str, parameters: Mapping[str, object] | None, catalog: Location) -> Result:
    """Run all but a last SELECT. Call it inside `clear_sql_errors`."""
    values = dict(parameters or {})
    if named := named_query(sql):
        sql, values = named.sql, bind(named, values)
    try:
        (given := " ".join([sql, *values, *map(str, values.values())])).encode()
    except UnicodeEncodeError:
        raise InputError("The query is not valid Unicode text. Check its encoding.") from None
    database = open_database(catalog, sql)
    if not (statements := database.extract_statements(sql)):
        raise InputError("The query is empty. Give SQL, or a name from `vuza query --list`.")
    # A view cannot see the period in a label, and would give no rows where it should refuse.
    views, periods = _LISTS.findall(sql), _LABELLED.findall(given)
    for view, n in set(product(map(str.lower, views), periods)):
        database.execute(f"FROM stored.kinds_refusal('{view}') WHERE period = {n}").fetchall()
    words = set(re.findall(r"\w+", sql.lower()))
    # On more threads the rows that a join gives first would vary, and a search would miss Ctrl-C.
    searches = not words.isdisjoint(SEARCHES)
    if searches or (not named and words & {"limit", "offset", "fetch"} and "order" not in words):
        database.execute("SET threads = 1")
    for statement in statements[:-1]:
        database.execute(statement).complete()
    last = statements[-1].query
    if statements[-1].type.name != "SELECT":
        database.sql(last, params=values or None).to_table("vuza_rows")
        return Result(database, "FROM vuza_rows")
    text = last.encode()
    ends = (at for at, _ in duckdb.tokenize(last) if text[at : at + 1] == b";")
    result = Result(database, text[: next(ends, None)].decode(), values or None, searches)
    # To learn a query's types DuckDB reads from its files, and a pipe can be read only once.
    texts = [*map("".join, _QUOTED.findall(sql)), *map(str, values.values())]
    piped = any(not (isfile(name) or isdir(name)) for name in filter(exists, texts))  # noqa: PTH112, PTH113
    return result.kept("vuza_rows") if piped else result


@contextmanager
def clear_sql_errors() -> Iterator[None]:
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
        raise _ours(str(error)) from None


def _ours(message: str) -> BaseException:
    if raised := _FROM_PYTHON.search(message):
        kinds = {"InputError": InputError, "VuzaError": VuzaError}
        return kinds.get(raised[1], KeyboardInterrupt)(raised[2])
    if refusal := _FROM_SQL.search(message):
        return InputError(refusal[1])
    if wrong := usage(message):
        return InputError(wrong)
    mend = f"The views are: {', '.join(VIEWS)}."
    if "BIGNUM" in message.partition("\n")[0]:
        mend = "A total is a BIGNUM. For this, cast it to TEXT, HUGEINT or DOUBLE."
    return InputError(f"The SQL failed. {message}\n{mend}")
