"""An argument reads as a file of one line does."""

from contextlib import suppress

import pytest
from expected import table
from hypothesis import given, settings
from hypothesis import strategies as st

from vuza.generator import InputError, Rhythm, format_rhythm, parse_pair, parse_rhythm, read_rhythms
from vuza.generator.notation import Reader, read_argument
from vuza.generator.notation.voice import NOTATIONS

P, Q = Rhythm(8, [0, 1, 4, 5]), Rhythm(8, [0, 2])
CANONS = [
    (P, Q),
    (Rhythm(9, [0, 1, 5]), Rhythm(9, [0, 3, 6])),
    (Rhythm(6, [1, 2, 3]), Rhythm(6, [0, 3])),
]


def as_argument(text, period):
    with suppress(InputError):
        return read_argument(text, Reader.of(period, None, None)).rhythms


def as_file(text, period):
    with suppress(InputError):
        entries = list(read_rhythms(text.encode(), period))
        return (len(entries) == 1 and entries[0].rhythms) or None


@pytest.mark.parametrize("row", table("typed-pairs"), ids=lambda row: row["text"])
def test_typed_pairs(row):
    period = int(row["period_option"]) if row["period_option"] else None
    pair = tuple(Rhythm(int(row["period"]), map(int, row[v].split())) for v in ("inner", "outer"))
    assert as_argument(row["text"], period) == as_file(row["text"], period) == pair


@pytest.mark.parametrize("row", table("typed-rhythms"), ids=lambda row: row["text"][:30])
def test_typed_rhythms_read_alike(row):
    period = int(row["period_option"]) if row["period_option"] else None
    assert as_argument(row["text"], period) == as_file(row["text"], period)


@pytest.mark.parametrize(
    ("text", "period", "rhythms"),
    [
        ("((1100),(1010))", None, (Rhythm(4, [0, 1]), Rhythm(4, [0, 2]))),
        ("[xx..xx..] [x.x.....]", None, (P, Q)),
        (r"\mathbb{Z}_8 = \{0,1,4,5\} \oplus \{0,2\}", None, (P, Q)),
        ("Z_8 = {0,1} + {0,2}", None, (Rhythm(8, [0, 1]), Q)),
        ("Z_8 = 1 + x^2", None, (Q,)),
        ("Z_8: {0,1} + {0,4}", None, (P,)),
        ("n = 8: [[0,1,4,5], [0,2]]", None, (P, Q)),
        ("A = (1 3 1 3); B = {0,3,5}", None, (P, Rhythm(8, [0, 3, 5]))),
        ("1. 1 3 1 3", None, (P,)),
        ("8, 1 3 1 3", None, (P,)),
        ("1 3 1 3, 6 2", None, (P, Rhythm(8, [0, 6]))),
        ("n = 8\n0 2", None, (Q,)),
        ("[x, o, x, o, o, o, o, o]", None, (Q,)),
        ("A = 0,2", 8, (Q,)),
        ("A = 5", 8, (Rhythm(8, [5]),)),
        ("{0,1}, ⟨2⟩", 4, (Rhythm(4, [0, 1]), Rhythm(4, [0, 2]))),
        ("2Z, (1 3)", None, (Rhythm(4, [0, 2]), Rhythm(4, [0, 1]))),
        ("Z_4 = {0,1} + 2Z", None, (Rhythm(4, [0, 1]), Rhythm(4, [0, 2]))),
        ("5", 8, (Rhythm(8, [5]),)),
    ],
)
def test_lines_that_read_both_ways(text, period, rhythms):
    assert as_argument(text, period) == as_file(text, period) == rhythms


@st.composite
def lines(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    pair, notation = one_of(*CANONS), one_of(*(name for name in NOTATIONS if name != "label"))
    a, b = (format_rhythm(voice, notation) for voice in pair)
    text = one_of(
        *(a, a, f"A = {a}", f"Son clave: {a}", f"mine\t{a}", f"{a} mod N", f"{a}\tN"),
        *(f"{a}\t{b}", f"{a} & {b}", f"A = {a}, B = {b}", f"[[{a}], [{b}]]", f"| {a} | {b} |"),
        *(f"({a}) ⊕ ({b}) = Z_N", f"Z_N = ({a}) + ({b})", f"inner: {a}; outer: {b}"),
    )
    text = one_of("", "", "1. ", "n = N: ", "N\t", "> ") + text + one_of("", "", ";", " # so")
    return text.replace("N", str(pair[0].period)), one_of(None, pair[0].period)


@settings(max_examples=500)
@given(lines())
def test_what_reads_from_a_file_reads_as_an_argument_and_back(line):
    assert as_argument(*line) == as_file(*line)


def test_an_argument_is_one_rhythm_when_in_doubt():
    for text, period in [
        ("8,1,3,1,3", 16),
        ("xx..,x.x.....", 12),
        ("3 3 2, 3 3 2", 16),
        ("6\n2", 8),
    ]:
        assert [rhythm.period for rhythm in as_argument(text, None)] == [period]


def test_where_one_rhythm_is_wanted():
    assert parse_rhythm("1 3 1 3, 6 2").period == 16
    assert parse_pair("1. 0 1 4 5", "8, 0 2") == parse_pair("0 1, 4 5", "(2 6)") == (P, Q)
    with pytest.raises(InputError, match="is a pair"):
        parse_rhythm("A = {0,1,4,5}, B = {0,2}", 8)
    with pytest.raises(InputError, match="80 is outside"):
        parse_rhythm("72, 0 8 80")
