"""Find where a plan puts exact totals in order, which as text puts 9 after 10.

DuckDB gives each table of a plan a name of its own, and names every column through it. So each
column can be traced to the totals whose text it holds, whatever the query called it.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from .plans import Node, arguments, nodes

TOTAL = re.compile(r"\w+_total|complement_count|count_complements")

_ORDERING = re.compile(r"min|max|median|greatest|least|quantile.*|(list|array)_(reverse_)?sort")
_BY_SECOND = re.compile(r"arg_?(min|max)\w*|(min|max)_by")
_KEEPING = re.compile(r"first|last|(unpivot_)?list|unnest|lag|lead|mode|\w+_value")
_LENGTH = "length of "  # which, sorted first, makes the order of the text right

Totals = frozenset[str]


def _union(some: Iterator[Totals]) -> Totals:
    return frozenset().union(*some)


def _function(node: Node) -> str:
    name: str = node.get("function_name", "")
    if re.fullmatch("(list|array)_aggr(egate)?", name):  # which takes the name of another
        return "".join(
            n["literal"].get("text", "") for n in nodes(arguments(node)[1]) if "literal" in n
        )
    return name


@dataclass
class _Trace:
    columns_of: Callable[[list[str]], list[str]]
    columns: dict[tuple[str, ...], Totals] = field(default_factory=dict)
    ctes: dict[str, list[Totals]] = field(default_factory=dict)

    def query(self, node: Node) -> list[Totals]:
        for cte in node["cte_map"]["map"]:
            self.ctes[cte["key"]] = self.query(cte["value"]["query_node"])
        if "from_table" in node:
            self.table(node["from_table"])
            return list(map(self.value, node["select_list"]))
        sides = node.get("children") or [node["left"], node["right"]]
        return [_union(iter(column)) for column in zip(*map(self.query, sides), strict=False)]

    def table(self, node: Node) -> None:
        held: list[Totals] = []
        if node["type"] == "JOIN":
            self.table(node["left"])
            self.table(node["right"])
        elif node["type"] == "SUBQUERY":
            held = self.query(node["subquery"]["node"])
        elif node.get("catalog_name"):
            names = self.columns_of(node["qualified_name"]["path"])
            held = [frozenset(filter(TOTAL.fullmatch, [name])) for name in names]
        elif node["type"] == "BASE_TABLE":
            held = self.ctes.get(node["table_name"], [])
        for name, totals in zip(node.get("column_name_alias", ()), held, strict=False):
            self.columns[node["alias"], name] = totals

    def value(self, node: Node) -> Totals:
        kind, name, inside = node["class"], _function(node), arguments(node)
        if kind == "COLUMN_REF":
            return self.columns.get(tuple(node["column_names"]), frozenset())
        if name == "count_complements":
            return frozenset([name])
        if kind in ("COLLATE", "CAST"):
            types = {n.get("type_name") for n in nodes(node.get("type_expr"))}
            text = types <= {"VARCHAR", "list", None}
            return frozenset(x for x in self.value(node["child"]) if text or _LENGTH in x)
        if kind == "CASE":
            inside = [*(check["then_expr"] for check in node["case_checks"]), node["else_expr"]]
        elif node["type"] == "OPERATOR_COALESCE":
            inside = node["children"]
        elif name in ("length", "len", "strlen"):
            return frozenset(_LENGTH + total for total in self.value(inside[0]))
        elif _BY_SECOND.fullmatch(name):
            inside = inside[:1]
        elif not (_ORDERING.fullmatch(name) or _KEEPING.fullmatch(name)):
            inside = []
        return _union(map(self.value, inside))

    def ordered(self, node: Node) -> Iterator[str]:
        name, keys = _function(node), []
        if re.search("COMPARE_(LESS|GREATER)", str(node.get("type"))):
            keys = [node["left"], node["right"]]
        elif node.get("class") == "BETWEEN":
            keys = [node["input"]]
        elif _ORDERING.fullmatch(name):
            keys = arguments(node)
        elif _BY_SECOND.fullmatch(name):
            keys = arguments(node)[1:2]
        seen: set[str] = set()
        for key in [*keys, *(order["expression"] for order in node.get("orders") or ())]:
            seen |= (totals := self.value(key))
            yield from (t for t in totals if TOTAL.fullmatch(t) and _LENGTH + t not in seen)


def ordered_totals(syntax: Node, columns_of: Callable[[list[str]], list[str]]) -> list[str]:
    """`columns_of` gives the names of a table's columns, blank for those that are not text."""
    trace = _Trace(columns_of)
    for statement in syntax.get("statements", ()):
        trace.query(statement["node"])
    return sorted({total for node in nodes(syntax) for total in trace.ordered(node)})


def text_advice(total: str) -> str:
    if total == "count_complements":
        return f"Use {total}(...)::BIGNUM, which is exact."
    return f"Use {total}::BIGNUM, which is exact, or the column {total}_approx."
