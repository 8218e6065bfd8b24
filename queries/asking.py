"""Ask a catalog a question, and turn DuckDB's errors into ours."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..catalog.folder import Location
from ..generator import InputError, VuzaError
from ..generator.typed_text import shorten
from .connection import connect
from .library import bind, named_queries

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_VIEWS = "periods, constructions, complements, rhythms, kinds, canons, witnesses"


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
        raise InputError(f"The SQL failed. {error}\nThe views are: {_VIEWS}.") from None


def query(
    sql: str, parameters: Mapping[str, object] | None = None, *, catalog: Location = None
) -> "DuckDBPyConnection":
    """Run SQL or a named query. Take the rows with `fetchall()`, `df()` or another of DuckDB's.

    `parameters` are bound to the `$names` in the SQL.

    >>> query("SELECT canon_count FROM periods WHERE period = $n", {"n": 72}).fetchall()
    [(36,)]
    """
    values, text = dict(parameters or {}), sql.strip()
    if not text.strip("; \n"):
        raise InputError("The query is empty. Give SQL, or a name from `vuza query --list`.")
    if re.fullmatch(r"[\w-]+(\.sql)?", text):
        library = named_queries()
        if not (named := library.get(text.removesuffix(".sql").replace("_", "-").lower())):
            raise InputError(
                f"There is no query named {shorten(text)}. Give SQL, such as "
                f'"select * from periods", or one of: {", ".join(library)}.'
            )
        sql, values = named.sql, bind(named, values)
    try:
        "".join([sql, *values, *map(str, values.values())]).encode()
    except UnicodeEncodeError:
        raise InputError("The query is not valid Unicode text. Check its encoding.") from None
    database = connect(catalog)
    with clear_sql_errors():
        return database.execute(sql, values or None)
