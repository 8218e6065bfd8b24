"""Which tables a plan reads, and at which periods their rows can reach the answer.

Filters narrow each read's periods, and a join on a column that fixes the period hands them on.
In doubt, more periods are read: a needless note is better than a false zero with none.
"""

import json
import re
from collections.abc import Iterable, Iterator
from functools import partial

from .aside import ENDLESS, Aside, Periods
from .plans import Node
from .terms import FILTERS, Term

_EVERY = frozenset(range(1, ENDLESS + 1))
_LISTS = ("seeds", "pairs", "lists")  # which `kinds` sums up. `seeds` ends every list of rhythms
_KEYS = ("period", "label", "kind", "partner")
# All that is known of a period with no rows. Those far off show whether a test has a bound.
_ANY = (
    f"(SELECT range + far AS period FROM range(1, {ENDLESS}), (VALUES (0), (1000000000)) t(far) "
    "UNION ALL BY NAME SELECT period, kind FROM {}.stored.kinds)"
)
_JOINTS = {"CONJUNCTION_AND": " AND ", "CONJUNCTION_OR": " OR "}
# An outer join makes NULLs of the rows that are missing, so a test that sees NULL narrows nothing.
_SEEING_NULL = {"OPERATOR_IS_NULL", "OPERATOR_COALESCE", "CASE_EXPR"}
_SEEING_NULL |= {"COMPARE_DISTINCT_FROM", "COMPARE_NOT_DISTINCT_FROM"}
# A label begins with its period. DuckDB makes a range of LIKE.
_BY_LABEL = dict.fromkeys(["COMPARE_EQUAL", "COMPARE_IN", "prefix", "starts_with"], "IN")
_BY_LABEL |= {"COMPARE_GREATERTHANOREQUALTO": ">=", "COMPARE_LESSTHAN": "<="}
# Each value of these is one of their parts'.
_AMONG = {"UNION", "ACROSS", "CASE_EXPR", "OPERATOR_CAST", "OPERATOR_COALESCE", "error", "unnest"}
_AMONG |= {"min", "max", "first", "any_value", "list_value", "struct_extract"}
_PERIOD_AT = {"sample_canons_as_list": 0, "find_complements_as_list": 1}
# For each side, the joins that keep a row which the other side does not match.
_KEEPING = (("FULL", "LEFT", "ANTI", "MARK", "SINGLE"), ("FULL", "RIGHT", "RIGHT_ANTI"))


class Read:
    """One scan. Its `periods` are those that matter, whether or not it has rows there."""

    def __init__(self, scan: Term, terms: set[Term], aside: Aside) -> None:
        self.scan, self._aside = scan, aside
        self.catalog, schema, table = scan.node["qualified_name"]["path"]
        self.table = "kinds" if table in _LISTS else table.removeprefix("end_of_")
        self.stored, self.source = schema == "stored", f"{self.catalog}.stored.{self.table}"
        self.columns = {term.text for term in terms if scan in term.parts}
        # The table whose gaps are the read's. `periods` counts the rows of `kinds`.
        counts = self.table == "periods" and self.columns & {"rhythm_count", "canon_count"}
        self.cover = "kinds" if counts else self.table.removesuffix("_by_size")
        filters = _conjuncts(term for term in terms if term.op in FILTERS)
        self._filters = [test for test in filters if scan in test.scans]
        self.periods, self.endless = _EVERY, True
        if not self.stored and aside.fits(scan.text, "true"):
            self.periods = self.passing(scan.text)
        elif self.stored and (tests := self.tests(every := _ANY.format(self.catalog), "kind")):
            self.periods = aside.periods(every, *tests)

    def passing(self, source: str, *known: str) -> Periods:
        return self._aside.periods(source, *self.tests(source, *known or self.columns))

    def tests(self, source: str, *known: str) -> list[str]:
        """As much of each filter as `source` can answer, from the period and the known columns."""

        def weakened(test: Term) -> str:
            if test.op in _JOINTS:
                sides = list(map(weakened, test.parts))
                return f"({_JOINTS[test.op].join(x or 'true' for x in sides)})" * any(sides)
            if test.op in _BY_LABEL and _copied(test.parts[0]).get(self.scan) == "label":
                named = [re.match(r"\d+(?=[./])", part.bare.text) for part in test.parts[1:]]
                periods = ", ".join(f"'{match[0]}'" for match in named if match)
                return f"period::TEXT {_BY_LABEL[test.op]} ({periods})" * all(named)
            names: set[str] = set()
            tree = json.dumps(test, default=partial(self._syntax, names))
            sql = self._aside.spelt(tree) if names and names <= {"period", *known} else ""
            # TRY fits no function that has effects, such as random() and our searches.
            return f"TRY({sql})" if sql and self._aside.fits(source, f"TRY({sql})") else ""

        return sorted(set(map(weakened, self._filters)) - {""})

    def _syntax(self, names: set[str], term: Term) -> Node:
        """With the scan's own names for its columns. Anything else that varies has no name."""
        name = _copied(term).get(self.scan, "")
        if not name and term.node and term.op not in _SEEING_NULL:
            return term.node | {"alias": "", "query_location": 0}
        names.add(name)
        return {"class": "COLUMN_REF", "type": "COLUMN_REF", "column_names": [name]}


def _copied(term: Term) -> dict[Term, str]:
    """By scan: the column that the term is, in any row that has one of the scan's."""
    if term.op not in ("UNION", "OPERATOR_COALESCE"):  # the second is a full join's key
        return {term.parts[0]: term.text} if term.op == "COLUMN" else {}
    sides = list(map(_copied, term.parts))
    return {s: x for side in sides for s, x in side.items() if term.op == "UNION" or all(sides)}


def _conjuncts(clauses: Iterable[Term]) -> Iterator[Term]:
    for test in (part for clause in clauses for part in clause.parts):
        yield from _conjuncts([test]) if test.op == "CONJUNCTION_AND" else [test]


def follow_joins(reads: dict[Term, Read], terms: set[Term], aside: Aside) -> None:
    """Narrow each read to the periods that the other side of a join can name."""

    def named(term: Term) -> Periods:
        if term.op == "COLUMN" and term.text in _KEYS:
            return reads[term.parts[0]].periods
        if term.op == "VALUE_CONSTANT":
            return frozenset(map(int, re.findall(r"^(\d{1,5})(?:\.|$)", term.text)))
        if term.op in _PERIOD_AT:
            return named(term.parts[_PERIOD_AT[term.op]])
        ends = [part.bare.text for part in term.parts]
        if term.op in ("range", "generate_series") and all(map(str.isdigit, ends)):
            return aside.periods(f"(FROM {term.op}({', '.join(ends)}) t(period) LIMIT {ENDLESS})")
        sides = list(map(named, term.parts)) if term.op in _AMONG else [_EVERY]
        return _EVERY if any(ENDLESS in side for side in sides) else frozenset().union(*sides)

    bounds = [
        (reads[scan], test.parts[1 - side])
        for join in terms
        if join.op == "JOIN"
        for test in _conjuncts([join])
        if test.op in ("COMPARE_EQUAL", "COMPARE_NOT_DISTINCT_FROM")
        for side in (0, 1)
        for scan, name in _copied(test.parts[side].bare).items()
        if name in _KEYS and join.text not in _KEEPING[side]
    ]
    before = None
    while before != (before := [len(read.periods) for read in reads.values()]):
        for read, other in bounds:
            if ENDLESS not in (periods := named(other)):
                read.periods &= periods
