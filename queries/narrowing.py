"""Which periods' lists some SQL may read, from DuckDB's own parse of it.

When in doubt the answer is all of them, since it only decides whether a note is shown.
"""

import json
import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import TYPE_CHECKING, Any

from ..generator import MAX_PERIOD
from ..generator.rhythms import LABEL

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_LISTS = ("periods", "rhythms", "kinds", "canons", "complements")
_EQUALS = ("COMPARE_EQUAL", "COMPARE_IN")
Node = dict[str, Any]


def _nodes(tree: object) -> Iterator[Node]:
    if isinstance(tree, dict):
        yield tree
    if isinstance(tree, dict | list):
        for child in tree.values() if isinstance(tree, dict) else tree:
            yield from _nodes(child)


def _tables(source: Node) -> list[Node]:
    if source["type"] == "JOIN":
        return [*_tables(source["left"]), *_tables(source["right"])]
    return [source]


def _conditions(where: Node | None) -> list[Node]:
    if where and where["type"] == "CONJUNCTION_AND":
        return [part for child in where["children"] for part in _conditions(child)]
    return [where] if where else []


def periods_read(
    database: "DuckDBPyConnection", sql: str, values: Mapping[str, object]
) -> set[int] | None:
    """None stands for any period."""
    import duckdb

    if not re.search("|".join(_LISTS), sql, re.IGNORECASE):
        return set()
    found: set[int] = set()
    try:
        if (tree := _parsed(database, sql))["error"]:
            return None
        for select in (node for node in _nodes(tree) if "from_table" in node):
            for table in _tables(select["from_table"]):
                if table.get("table_name", "").lower() in _LISTS:
                    if (some := _narrowed(database, select, table, values)) is None:
                        return None
                    found |= some
    except (duckdb.Error, KeyError, RecursionError):
        return None
    return found


def _parsed(database: "DuckDBPyConnection", sql: str) -> Any:
    return json.loads(database.execute("SELECT json_serialize_sql($1)", [sql]).fetchall()[0][0])


def _narrowed(
    database: "DuckDBPyConnection", select: Node, table: Node, values: Mapping[str, object]
) -> set[int] | None:
    """The periods that pass the conditions on the table's period alone, or on one of its labels."""
    own, passed = (table["alias"] or table["table_name"]).lower(), []
    alone = table is select["from_table"]  # in a join, a bare `label` may be another table's
    for condition in _conditions(deepcopy(select["where_clause"])):
        parts = list(_nodes(condition))
        columns = [node["column_names"] for node in parts if "column_names" in node]
        if len({name[-1].lower() for name in columns}) != 1 or any("subquery" in n for n in parts):
            continue
        if any(name[-2].lower() != own for name in columns if len(name) > 1):
            continue
        given = {n["identifier"]: values[n["identifier"]] for n in parts if "identifier" in n}
        if (column := columns[0][-1].lower()) == "period":
            for name in columns:
                del name[:-1]
            passed.append(_passing(database, condition, given))
        elif (
            column.endswith("label") and condition["type"] in _EQUALS and (alone or columns[0][1:])
        ):
            labels = LABEL.findall(f"{condition} {given}")
            passed += [{int(n) for n, _ in labels}] if labels else []
    return set.intersection(*passed) if passed else None


def _passing(database: "DuckDBPyConnection", condition: Node, given: Node) -> set[int]:
    tree = _parsed(database, f"FROM (SELECT unnest(range(1, {MAX_PERIOD + 1}))::INT AS period)")
    tree["statements"][0]["node"]["where_clause"] = condition
    ((sql,),) = database.execute("SELECT json_deserialize_sql($1)", [json.dumps(tree)]).fetchall()
    return {n for (n,) in database.execute(sql, given).fetchall()}
