"""Trace each expression of a plan to the columns and the constants that it is made of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from duckdb import DuckDBPyConnection

from .plans import Node

FILTERS, ORDERS = ("where_clause", "having", "qualify"), ("orders", "arg_orders")
_KEYS = ("partitions", "distinct_on_targets")
# These choose, group or order rows. What they hold is no part of any value.
_CLAUSES = {*FILTERS, *ORDERS, *_KEYS, "group_expressions", "limit", "filter", "when_expr"}


@dataclass(frozen=True, eq=False)
class Term:
    """`op` is a function, DuckDB's name for an operator or a clause, or one of ours.

    A COLUMN is one of a SCAN, a JOIN has its condition, and a UNION is any of its parts. ACROSS
    is its part, in rows that those with other values have helped to choose, as under a LIMIT.
    """

    op: str
    parts: Sequence["Term"] = ()
    text: str = ""  # a column's name, a constant, a scan's table, or a join's type
    type: str = ""  # of a column or a cast, or of its members
    node: Node = field(default_factory=dict)  # the syntax, with terms for its expressions

    @property
    def bare(self) -> "Term":
        return self.parts[0].bare if self.op == "OPERATOR_CAST" else self

    @cached_property
    def scans(self) -> set["Term"]:
        return {self} if self.op == "SCAN" else set().union(*(part.scans for part in self.parts))


def within(terms: Iterable[Term], entered: Callable[[Term], bool] = bool) -> set[Term]:
    """The terms, and all that can be reached through those that are entered."""
    found, todo = set[Term](), set(terms)
    while todo:
        found |= todo
        todo = {part for term in todo if entered(term) for part in term.parts} - found
    return found


class Trace:
    def __init__(self, plan: Node, database: DuckDBPyConnection) -> None:
        self._described = cache(lambda table: database.execute(f"FROM {table} LIMIT 0").description)
        self._clauses: list[Term] = []
        self._columns: dict[tuple[str, ...], Term] = {}
        self._ctes: dict[str, Node] = {}
        self.terms = within([*self._query(plan), *self._clauses])

    def _query(self, node: Node) -> list[Term]:
        self._ctes |= {cte["key"]: cte["value"]["query_node"] for cte in node["cte_map"]["map"]}
        if "cte_name" in node:  # a recursion, whose step is taken to read its first rows
            self._ctes[node["cte_name"]] = node["left"]
            columns = _either(map(self._query, (node["left"], node["right"])))
            self._ctes[node["cte_name"]] = node
            return columns
        if "children" in node:
            return _either(map(self._query, node["children"]))
        if "values" in node["from_table"]:
            return _either(map(self._terms, node["from_table"]["values"]))
        self._table(node["from_table"])
        first = len(self._clauses)
        columns = self._terms({**node, "from_table": None, "cte_map": None})
        # Rows meet only those with the same keys, so a later test of a key still narrows a read.
        for clause in self._clauses[first:]:
            if clause.op in (*_KEYS, "limit"):
                columns = [x if x in clause.parts else Term("ACROSS", [x]) for x in columns]
        return columns

    def _table(self, node: Node) -> None:
        names, columns = node.get("column_name_alias", ()), list[Term]()
        if node["type"] == "JOIN":
            self._table(node["left"])
            self._table(node["right"])
            self._clauses.append(Term("JOIN", self._terms(node["condition"]), node["join_type"]))
        elif node["type"] == "SUBQUERY":
            columns = self._query(node["subquery"]["node"])
        elif node["type"] == "TABLE_FUNCTION":
            # Our own files, which have this option, are in a union with a table that stands in.
            ours = "explicit_cardinality" in str(node)
            columns = ([Term("UNION")] if ours else self._terms(node["function"])) * len(names)
        elif node.get("catalog_name"):
            path = ('"' + part.replace('"', '""') + '"' for part in node["qualified_name"]["path"])
            self._clauses.append(scan := Term("SCAN", text=".".join(path), node=node))
            described = self._described(scan.text)
            columns = [Term("COLUMN", [scan], x[0], str(x[1]).rstrip("[]")) for x in described]
        elif node["type"] == "BASE_TABLE":  # each reading of a CTE has scans of its own
            columns = self._query(self._ctes[node["table_name"]])
        self._columns |= {(node["alias"], x): term for x, term in zip(names, columns, strict=False)}

    def _terms(self, tree: Any) -> list[Term]:
        self._traced(tree, terms := list[Term]())
        return terms

    def _traced(self, tree: Any, terms: list[Term], key: str = "") -> Any:
        """The tree with terms for its expressions. The outermost are added to `terms`."""
        if key in _CLAUSES and tree is not None:
            self._clauses.append(Term(key, terms := []))
        if isinstance(tree, list):
            return [self._traced(child, terms) for child in tree]
        if not isinstance(tree, dict) or key == "type_expr":
            return tree
        if tree.get("type") == "WINDOW_ROW_NUMBER" and not tree["orders"]:
            tree = tree | {"partitions": None}  # DuckDB numbers rows itself, for some subqueries
        parts = [] if "class" in tree else terms
        node = {key: self._traced(child, parts, key) for key, child in tree.items()}
        if "class" not in tree:
            return node
        op = node.get("function_name") or node["type"]
        text = node.get("literal", {}).get("text", "")
        if op in ("list_aggr", "list_aggregate"):  # which takes the name of another
            op = parts[1].bare.text
        elif op.startswith(("arg_m", "argm")) or op.endswith("_by"):  # whose second is an order
            self._clauses.append(Term("orders", [parts.pop(1)]))
        traced = self._columns.get(tuple(node.get("column_names", ())))
        terms.append(traced or Term(op, parts, text, _member(node.get("type_expr")), node))
        return terms[-1]


def _either(rows: Iterable[list[Term]]) -> list[Term]:
    return [Term("UNION", column) for column in zip(*rows, strict=True)]


def _member(cast: Node | None) -> str:
    name = cast["type_name"] if cast else ""
    return _member(cast["children"][0]) if cast and name == "list" else name
