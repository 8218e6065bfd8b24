"""Find where a plan takes a value for what it is not.

An exact total is text, which puts 9 after 10, and as a number it is easily rounded to a double.
The rhythm of a kind or a family is only one of many. Each is followed through every function but
those known to be safe, so that one not thought of here gives a note.
"""

import re
from collections.abc import Iterator

from .aside import WORDS
from .terms import ORDERS, Term, within

TOTAL = re.compile(r"\w+_total|complement_count|count_complements|big_(product|quotient|remainder)")

_ORDERING = {*ORDERS, "min", "max", "median", "greatest", "least", "quantile_disc", "quantile"}
_ORDERING |= {"list_sort", "list_reverse_sort", "list_grade_up", "array_sort", "COMPARE_BETWEEN"}
_LENGTHS = {"length", "len", "strlen", "char_length", "character_length", "array_length"}
_MEASURES = {*_LENGTHS, "count", "hash", "contains", "prefix", "suffix", "instr", "strpos", "~~"}
_DOUBLES, _NUMBER = ("DOUBLE", "FLOAT"), re.compile("DOUBLE|FLOAT|INT|BIGNUM|DECIMAL")
# These give one digit, if their last argument is at most this.
_ONE_DIGIT = {"left": 1, "right": 1, "%": 10, "big_remainder_of_text": 10}
_EXAMPLES = {"kind_totals": "kind", "families": "family"}
# What all the rhythms of a kind or a family share, and what only shows one or passes it on.
_SHARED = {*_LENGTHS, "tiles", "count_complements", "find_complements_as_list", "count"}
_SHARED |= {"OPERATOR_IS_NULL", "OPERATOR_IS_NOT_NULL", "COMPARE_NOT_DISTINCT_FROM"}
_SHOWING = {"label", "code", "durations", "string_agg", "concat", "||"}
_SHOWING |= {"UNION", "ACROSS", "OPERATOR_CAST", "OPERATOR_COALESCE", "CASE_EXPR", "struct_pack"}
_SHOWING |= {"first", "last", "any_value", "list", "arg_min", "arg_max", "unnest"}


def text_advice(total: str) -> str:
    if total.endswith(("_total", "_count")):
        return f"Use {total}::BIGNUM, which is exact, or the column {total}_approx."
    return f"Use {total}(...)::BIGNUM, which is exact."


def traps(terms: set[Term]) -> Iterator[str]:
    for total in sorted({total for term in terms for total in _ordered(term)}):
        yield WORDS["text_order"].format(total=total, advice=text_advice(total))
    # An average takes integers as they are. Every other way to a double has a cast.
    doubled = [term.parts[0] for term in terms if term.type in _DOUBLES or term.op == "avg"]
    reached = within(doubled, lambda term: _carries(term) and term.type not in _DOUBLES)
    if any(term.type == "BIGNUM" or _total(term) for term in reached):
        yield WORDS["rounded"]
    for column, group in sorted({example for term in terms for example in _measured(term)}):
        yield WORDS["example"].format(column=column, group=group)


def _carries(term: Term) -> bool:
    """Whether it can hold a total that one of its parts does."""
    digits = map(str, range(1, _ONE_DIGIT.get(term.op, 0) + 1))
    tests = term.op in _MEASURES or term.op.startswith(("COMPARE", "OPERATOR_IS", "CONJUNCTION"))
    return not tests and not any(term.parts[-1].bare.text == digit for digit in digits)


def _total(term: Term) -> str:
    """The name of the total whose text the term itself is, if any."""
    name = term.text if term.type == "VARCHAR" else term.op.removesuffix("_of_text")
    return name if TOTAL.fullmatch(name) and _carries(term) else ""


def _texts(term: Term) -> set[str]:
    def keeps(x: Term) -> bool:
        return _carries(x) and not _total(x) and x.op != "lpad"

    texts = within([term], lambda x: keeps(x) and not _NUMBER.search(x.type))
    spelt = within((x for x in texts if x.type == "VARCHAR"), keeps)  # from a number, perhaps
    return set(map(_total, texts | spelt)) - {""}


def _ordered(term: Term) -> Iterator[str]:
    """The totals that it compares as text. That is right among those of one length."""
    if term.op in _ORDERING or term.op.startswith(("COMPARE_LESS", "COMPARE_GREATER")):
        measured = set[str]()
        for key in term.parts:
            measured.update(*(_texts(x.parts[0]) for x in within([key]) if x.op in _LENGTHS))
            yield from _texts(key) - measured


def _measured(term: Term) -> Iterator[tuple[str, str]]:
    """The examples that the term works something out from, each with what it is one of."""
    if term.op not in _SHARED | _SHOWING and term.node:
        for column in within(term.parts, lambda part: part.op in _SHOWING):
            if column.op == "COLUMN" and column.text.endswith("onsets"):
                group = _EXAMPLES.get(column.parts[0].node["table_name"].removeprefix("end_of_"))
                if group and (term.op, column.text, group) != ("divisors", "onsets", "kind"):
                    yield column.text, group
