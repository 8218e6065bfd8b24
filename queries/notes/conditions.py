"""Which periods can pass a plan's filter, and which its constants name."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise

from ...generator import MAX_PERIOD, is_vuza_period
from .plans import Node, arguments, nodes

Periods = frozenset[int]
Ask = Callable[[str], Periods | None]  # the one column of some SQL, or None if it fails

_LABELS = re.compile(
    r"\w*label (=|IN) \(?'.*'\)?|(prefix|starts_with)\(\w*label, '\d+\.[^']*'\)"
    r"|\(\w*label >= '(\d+)\.[^']*'\) AND \(\w*label < '\3[./][^']*'\)"
)
_PERIOD_AT = {"sample_canons_as_list": 0, "find_complements_as_list": 1}


@cache
def every_period() -> Periods:
    return frozenset(range(1, MAX_PERIOD + 1))


def common(*some: Periods) -> Periods:
    """Most are every period, which is too many to go through each time."""
    fewer = [periods for periods in some if periods is not every_period()]
    return frozenset.intersection(*fewer) if fewer else every_period()


def either(*some: Periods) -> Periods:
    return every_period() if every_period() in some else frozenset().union(*some)


def is_bounded(periods: Periods) -> bool:
    """Whether these are asked for, and are not just whatever a catalog may hold."""
    return len(periods) <= 20 or max(periods) < 0.9 * MAX_PERIOD


def _parts(condition: str, joint: str) -> list[str]:
    depth, cuts = 0, [-len(joint)]
    for match in re.finditer(rf"'[^']*'|[()]|{joint}", condition):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if match[0] == joint and not depth:
            cuts.append(match.start())
    return [condition[a + len(joint) : b] for a, b in pairwise([*cuts, len(condition)])]


def passing(condition: str, ask: Ask, catalog: str) -> Periods:
    """DuckDB puts each operation in parentheses. A test of any other column may pass anywhere."""
    if condition.startswith("(") and len(_parts(condition, " ")) == 1:
        condition = condition[1:-1]
    if _LABELS.fullmatch(condition):
        return frozenset(map(int, re.findall(r"'(\d{1,5})\.", condition)))
    # An outer join makes NULLs of the rows that are missing, so a test for NULL narrows nothing.
    if not re.search(r"NULL|COALESCE|DISTINCT|#", condition):
        sources = {
            "period": f"(SELECT unnest(range(1, {MAX_PERIOD + 1}))::INTEGER AS period)",
            "kind": f"(SELECT period, kind FROM {catalog}.stored.kinds)",
        }
        for column, source in sources.items():
            tested = re.search(rf"\b{column}\b", condition)
            if (
                tested
                and (found := ask(f"SELECT period FROM {source} WHERE {condition}")) is not None
            ):
                return found
    for joint, combine in ((" OR ", either), (" AND ", common)):
        if len(parts := _parts(condition, joint)) > 1:
            return combine(*(passing(part, ask, catalog) for part in parts))
    return every_period()


def constant_periods(syntax: Node, ask: Ask) -> Periods:
    """Those that a query's own rows name, as in VALUES. If they name none, any may be meant."""

    def named(value: Node, unnested: bool = False) -> Iterator[int]:
        name, inside = value.get("function_name"), arguments(value)
        if name in _PERIOD_AT:
            yield from named(inside[_PERIOD_AT[name]])
        elif value["class"] == "CAST":
            yield from named(value["child"], unnested)
        elif name in ("range", "generate_series"):
            ends = ", ".join(str(next(named(end), "NULL")) for end in inside)
            yield from ask(f"FROM {name}({ends}) LIMIT {MAX_PERIOD}") or ()
        elif name == "unnest" or (name == "list_value" and unnested):
            yield from (n for member in inside for n in named(member, name == "unnest"))
        elif match := re.match(r"\d{1,9}", value.get("literal", {}).get("text", "")):
            yield int(match[0])

    values = (
        value
        for node in nodes(syntax)
        for row in node.get("values") or [node.get("select_list", [node.get("function")])]
        for value in filter(None, row)
    )
    found = every_period().intersection(n for value in values for n in named(value))
    return found if any(map(is_vuza_period, found)) else every_period()
