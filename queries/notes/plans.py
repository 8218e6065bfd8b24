"""A statement as DuckDB plans it: with no views, macros or parameters, and filters pushed down."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection, Statement

Node = dict[str, Any]

# The others would hide what is read: by the statistics of the very rows that may be too few.
_OPTIMIZERS = (
    "expression_rewriter", "filter_pullup", "filter_pushdown", "cte_filter_pusher", "cte_inlining",
    "empty_result_pullup", "deliminator", "unused_columns",
)  # fmt: skip
CONSTANTS = ("DUMMY_SCAN", "COLUMN_DATA_SCAN", "RANGE", "GENERATE_SERIES", "UNNEST")
_TRACED = ("_total", "complement", *CONSTANTS)


@dataclass(frozen=True)
class Plan:
    """Two spellings of one plan. The second traces each column, but only a SELECT has it."""

    operators: list[Node]
    syntax: Node


@contextmanager
def unless_it_fails() -> Iterator[None]:
    """For SQL that only serves a note."""
    import duckdb

    try:
        yield
    except duckdb.InterruptException:
        raise
    except duckdb.Error:
        pass


def plan_of(
    database: "DuckDBPyConnection", statement: "Statement", values: Mapping[str, object] | None
) -> Plan:
    """Empty if the statement reads nothing, or if it is wrong, which running it will tell."""

    def one(sql: str, given: object = None) -> Any:
        return database.execute(sql, given).fetchall()[-1][-1]

    kind, sql, operators, syntax = statement.type.name, statement.query, "[]", "{}"
    if kind in ("SELECT", "CREATE", "INSERT", "COPY") or (
        kind == "MULTI" and "pivot" in sql.lower()
    ):
        with unless_it_fails():
            before = one("SELECT current_setting('disabled_optimizers')")
            others = {x for (x,) in database.execute("FROM duckdb_optimizers()").fetchall()}
            database.execute("SET disabled_optimizers = $1", [",".join(others - {*_OPTIMIZERS})])
            try:
                operators = one(f"EXPLAIN (FORMAT json) {sql}", values)
                if kind == "SELECT" and any(word in operators for word in _TRACED):
                    plain = one(f"EXPLAIN (SQL) {sql}", values)
                    syntax = one("SELECT json_serialize_sql($1)", [plain])
            finally:
                database.execute("SET disabled_optimizers = $1", [before])
    return Plan(json.loads(operators), json.loads(syntax))


def nodes(tree: object) -> Iterator[Node]:
    """Each after all that it holds."""
    if isinstance(tree, dict | list):
        for child in tree.values() if isinstance(tree, dict) else tree:
            yield from nodes(child)
    if isinstance(tree, dict):
        yield tree


def arguments(function: Node) -> list[Node]:
    return [argument["expression"] for argument in function.get("arguments") or ()]
