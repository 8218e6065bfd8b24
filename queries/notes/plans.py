"""The query in a statement, as DuckDB plans it and then spells it again.

That spelling has no views, macros or parameters, shows every cast, and gives each table a name of
its own. Its syntax tree is all that the notes read.
"""

import json
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from itertools import pairwise
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection, Statement

Node = dict[str, Any]

# The others would hide what is read: by the statistics of the very rows that may be too few.
_OPTIMIZERS = {"expression_rewriter", "filter_pullup", "filter_pushdown", "unused_columns"}
_OPENING = {"SELECT", "FROM", "WITH", "VALUES", "PIVOT", "UNPIVOT", "SUMMARIZE"}


def plan_of(
    database: DuckDBPyConnection, statement: Statement, values: Mapping[str, object] | None
) -> Node | None:
    """None if the statement runs no query."""

    def one(sql: str, *given: object) -> Any:
        return database.execute(sql, *given).fetchall()[-1][-1]

    if not (query := _query_in(database, statement)):
        return None
    others = set(one("SELECT list(name) FROM duckdb_optimizers()")) - _OPTIMIZERS
    # A PIVOT of more columns than its threshold would pack the values into lists.
    settings = {"disabled_optimizers": ",".join(others), "pivot_filter_threshold": 1 << 20}
    with ExitStack() as restoring:
        for name, value in settings.items():
            before = one("SELECT current_setting($1)", [name])
            restoring.callback(database.execute, f"SET {name} = $1", [before])
            database.execute(f"SET {name} = $1", [value])
        spelt = one(f"EXPLAIN (SQL) {query.query}", values if query.named_parameters else None)
    plan: Node = json.loads(one("SELECT json_serialize_sql($1)", [spelt]))["statements"][0]["node"]
    return plan


def _query_in(database: DuckDBPyConnection, statement: Statement) -> Statement | None:
    """DuckDB spells only a SELECT. In another statement, that is the longest run that parses."""
    kind, sql = statement.type.name, statement.query
    if kind == "MULTI" and "pivot" in sql.lower():
        sql = _with_pivot_columns(database, sql)
    elif kind not in ("CREATE", "INSERT", "COPY", "SET"):
        return statement if kind == "SELECT" else None
    cuts = [place for place, _ in duckdb.tokenize(sql)]
    tokens = [sql.encode()[a:b].decode() for a, b in pairwise([*cuts, None])]
    tokens = ["FROM " if token.strip().upper() == "COPY" else token for token in tokens]
    words = [token.strip().upper() for token in tokens]
    start = next((i for i, word in enumerate(words) if word in _OPENING), len(words))
    if {"VIEW", "MACRO", "FUNCTION"} & {*words[:start]}:  # which keep their query for later
        return None
    while start and words[start - 1] == "(":
        start -= 1
    for end in range(len(words), start, -1):
        with suppress(duckdb.ParserException):
            return database.extract_statements("".join(tokens[start:end]))[0]
    return None


def _with_pivot_columns(database: DuckDBPyConnection, sql: str) -> str:
    """A PIVOT first finds its columns. Only the log shows the statement that it then becomes."""
    database.execute("CALL enable_logging('QueryLog', storage = 'memory')")
    try:
        database.execute(f"EXPLAIN {sql}").fetchall()
    finally:
        database.execute("CALL disable_logging()")
    logged = database.execute("SELECT message FROM duckdb_logs WHERE message LIKE 'EXPLAIN%'")
    return str(logged.fetchall()[-1][0])
