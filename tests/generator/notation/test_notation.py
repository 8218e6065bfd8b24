import re
from contextlib import suppress
from typing import get_args

import pytest
from expected import INNER, OUTER, table
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import rhythms

from vuza.generator import InputError, Rhythm, format_rhythm, parse_pair, parse_rhythm
from vuza.generator.notation.voice import Notation, read_integers

CAUSES = {
    "onsets or durations? names --as": "onsets or durations.*--as",
    "onsets need --period": "onsets need --period",
}


@pytest.mark.parametrize("row", table("typed-rhythms"), ids=lambda row: row["text"][:30])
def test_typed_rhythms(row):
    period = int(row["period_option"]) if row["period_option"] else None
    if (cause := row["reads_as"].removeprefix("error: ")) != row["reads_as"]:
        with pytest.raises(InputError, match=CAUSES.get(cause, re.escape(cause))):
            parse_rhythm(row["text"], period)
    else:
        expected = Rhythm(int(row["period"]), map(int, row["reads_as"].split()))
        assert parse_rhythm(row["text"], period) == expected


@pytest.mark.parametrize(
    "text",
    [
        "0\t8\n16 18  26 34\n",
        "(0, 8, 16, 18, 26, 34)",
        "0.0, 8.0, 16.0, 18.0, 26.0, 34.0",
        "8 8 2 8 8 38",
        "#(8 8 2 8 8 38)",
        "(list 8 8 2 8 8 38)",
        "((8 8 2 8 8 38))",
        "‘(8 8 2 8 8 38)",
        r"$A=\left\{0,\,8,\,16\right\}\oplus\{0,18\}\subset\mathbb{Z}_{72}$",
        r"\(S_A = \lbrace 0, 8, 16, 18, 26, 34 \rbrace\).",
        r"A(x) = 1 + x^{8} + x^{16} + x^{18} + x^{26} + x^{34} \pmod{x^{72}-1}",
        "(1 + x^8 + x^16)(1 + x^18)",
        "(1+X**8+X**16)*(1+X**18)",
        "z^34+z^26+z^18+z^16+z^8+z^0",
        "1 + x⁸ + x¹⁶ + x¹⁸ + x²⁶ + x³⁴",
        "8{0,1,2} (+) 18{0,1}",
        r"8I_3 \oplus 18I_2",
        "{0, 8, …, 16} ⊕ {0, 18}",
        "{0,8,16} ∪ {18,26,34}",
        "{0,8,16,18,26,34} mod 72",
        "8+8+2+8+8+38",
        "[8-8-2-8-8-38]",
        "⟨8 8 2 8 8 38⟩",
        r"\langle 8, 8, 2, 8, 8, 38 \rangle",
        "(quote (8 8 2 8 8 38)) ; the inner voice",
        r"\{\overline{0}, \overline{8}, 16, 18, 26, 34\}_{72}",
        r"(1 + x^8 + \dots + x^{16})(1 + x^{18})",
        r"\frac{x^{24}-1}{x^8-1} \cdot \frac{x^{36}-1}{x^{18}-1}",
        "1 + x8 + x16 + x18 + x26 + x34",
        "{0,8,16} U {18,26,34}",
        r"\Phi_3(x^8) \cdot \Phi_{2}(x^{18})",
        "Φ₃Φ₄Φ₆Φ₁₂²Φ₂₄Φ₃₆",
        "Phi(3, x^8) * (x^36 - 1) / (x^18 - 1)",
        "(1 - x^24)(1 + x^18)/(1 - x^8)",
        "Poly(x**34 + x**26 + x**18 + x**16 + x**8 + 1, x, domain='ZZ')",
        "[0.0e+00, 8., 1.6E1, 18, 26, 34]",
        "{34, 26, ..., 18} + {0,54}",
        "let inner: Vec<u32> = vec![0, 8, 16, 18, 26, 34];",
        "int a[] = {0, 8, 16, 18, 26, 34};",
        "A <- c(0, 8, 16, 18, 26, 34)",
        "A := {0, 8, 16, 18, 26, 34}:",
        "(setq inner '(8 8 2 8 8 38))",
        "Vuza's inner voice: 8 8 2 8 8 38",
        "n = 72: 0 8 16 18 26 34",
        "A (mod 72) = 0 8 16 18 26 34",
        "0 8 16 18 26 34, period 72",
        "{1,9,17} + {0,18} - 1",
        "{1,9,17} + {0,18} -1",
        "{0,8,...,16,18,...,34}",
        "array([ 0,  8, 16, 18, 26, 34], dtype=int32)",
        "frozenset({0, 34, 8, 16, 18, 26})",
        "[np.int64(0), np.int64(8), 16, 18, 26, 34]",
        "c(0, 8, 16, 18, 26, 34)",
        "Out[3]= {0, 8, 16, 18, 26, 34}",
        repr(INNER),
        str([beat in INNER.onsets for beat in range(72)]),
        *(
            format_rhythm(INNER, "pattern").translate(str.maketrans("x.", p))
            for p in ("x0", "1.", "*.", "x~")
        ),
        "X------- X------- X-X----- --X----- --X----- " + "-------- " * 4,
        "|".join(["10000000", "10000000", "10100000", "00100000", "00100000", *["00000000"] * 4]),
    ],
)
def test_other_spellings(text):
    assert parse_rhythm(text, 72) == INNER


@pytest.mark.parametrize(
    ("text", "period", "cause"),
    [
        ("1 + x^8 + x^8", 72, "repeated"),
        ("1 + 2x^8", 72, "coefficients 1"),
        ("1 + x^8 + y^9", 72, "Expected"),
        ("Phi_6", 72, "coefficients 1"),
        ("(x^9 - 1)/(x^2 - 1)", 72, "quotient"),
        ("(x^999999999 - 1)/(x - 1)", 72, "too many terms"),
        ("((((1 + x)^64)^64)^64)^64", 72, "vast"),
        ("n = 8", 8, "is a period"),
        ("n = 12: 0 8 mod 72", None, "periods 12 and 72"),
        ("{0,8} + {0,8}", 72, "not direct"),
        ("1 + x^" + "9" * 5000, 72, "past every period"),
        ("1 + x^9^9^9^9", 72, "Expected"),
        ("(" * 100_000 + "1 + x" + ")" * 100_000, 72, "nest deeper"),
        ("{0,1}" + "+{0,1}" * 50_000, 72, "not direct"),
        ("1 " * 1_000_000, None, "past the limit"),
        ("(99999 99999)", None, "past the limit"),
        ("x" * 60_000, None, "past the limit"),
        ("__import__('os').mkdir('ran')", 72, "."),
        ("x..x", 72, "4 beats, not 72"),
        ("....", None, "no onsets"),
        ("1 5 6", None, "--as durations"),
        ("(1,9,17,19,27,35)", None, "--as durations"),
        ("{35,1,9,17,19,27}", None, "--as durations"),
        ("33424", None, "--as durations"),
        ("(1 3 4 6 11 9 5 20)", 72, "sum to 59, not 72"),
        ("(8 -8 2 16 38)", 72, "--as durations"),
        ("1000 1000 10", None, "binary or durations"),
        ("0 1 10", 4, "10 is outside"),
        ("0 600 1,200", 1800, "one kind of separator"),
        ("8,5;8,5;2", None, "one kind of separator"),
        ("0; 600; 1.000", 1800, "thousands"),
        ("{0,8} + {0,", None, "Expected"),
        ("72.6.ze1s3j7hmmha3am", None, "not a whole label"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(text, period, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        parse_rhythm(text, period)
    assert not list(tmp_path.iterdir())


def test_as_settles_an_ambiguous_list():
    assert parse_rhythm("1 5 6", 12, notation="onsets").onsets == (1, 5, 6)
    assert parse_rhythm("1 5 6", 12, notation="durations").onsets == (0, 1, 6)
    assert parse_rhythm("(-2 3 -1 2)", notation="durations") == Rhythm(8, [2, 6])


@pytest.mark.parametrize(
    ("text", "period", "onsets"),
    [
        ("{0,1}", 2, (0, 1)),
        (r"\{1, 0\} mod 2", None, (0, 1)),
        ("{1, 5, 6}", 12, (1, 5, 6)),
        ("{1, 0, 1}", 3, (0, 2)),
        ("{4, 4}", 8, (0, 4)),
    ],
)
def test_braces_make_a_set_of_what_can_be_one(text, period, onsets):
    assert parse_rhythm(text, period).onsets == onsets


@pytest.mark.parametrize("text", ["x~~x", "A = x~~x", "[x ~ ~ x]", "x~|~x", '"x ~ ~ x"'])
def test_a_tilde_among_strokes_is_a_rest(text):
    assert parse_rhythm(text) == Rhythm(4, [0, 3])


def test_coefficients():
    assert parse_rhythm("1, 0, 1", 8, notation="polynomial") == Rhythm(8, [0, 2])
    with pytest.raises(InputError, match="coefficients 1"):
        parse_rhythm("1, 0, 2", 8, notation="polynomial")


@pytest.mark.parametrize(
    ("text", "members"),
    [
        ("5 -3 1", [-3, 1, 5]),
        ("{0,30000} + {0,25000}", [0, 25000, 30000, 55000]),
        ("-2, 0, ..., 4", [-2, 0, 2, 4]),
        ("x^{-1} + 1", [-1, 0]),
        ("{0,3} + {0,2} mod 4", [0, 1, 2, 3]),
        ("(3 1 2)", [0, 3, 4]),
        ("3 3 2", [0, 3, 6]),
        ("1101", [0, 1, 3]),
    ],
)
def test_sets_of_integers(text, members):
    assert sorted(read_integers(text, None, None)) == members


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(["0", "1", "2", "3", "6", "10", "01", "12"]), min_size=2, max_size=5),
    st.sampled_from(["%s", "(%s)", "[%s]", "{%s}"]),
    st.sampled_from([" ", ",", ", "]),
    st.sampled_from([None, 6, 12]),
    st.sampled_from([None, *get_args(Notation)]),
)
def test_the_short_cut_for_plain_lists_changes_nothing(numbers, form, separator, period, notation):
    def outcome(text):
        with suppress(InputError):
            return parse_rhythm(text, period, notation=notation)

    text = form % separator.join(numbers)
    assert outcome(text) == outcome(f" {text}")


def test_subgroups_and_intervals():
    assert parse_rhythm(r"\{0,1\} + 4\mathbb{Z}_{12}", 12).onsets == (0, 1, 4, 5, 8, 9)
    assert parse_rhythm("I_3", 3).onsets == (0, 1, 2)


@pytest.mark.parametrize(
    "text", ["⟨4⟩", "<8>", r"\langle 4 \rangle", "4Z", "4ℤ", r"$4\mathbb{Z}$", "A = < 4 >", "{4Z}"]
)
def test_a_subgroup(text):
    assert parse_rhythm(text, 12) == parse_rhythm(f"{text} mod 12") == Rhythm(12, [0, 4, 8])
    with pytest.raises(InputError, match="subgroups need --period"):
        parse_rhythm(text)


@pytest.mark.parametrize(
    ("text", "period", "onsets"),
    [
        ("{0,1} + ⟨4⟩", 12, (0, 1, 4, 5, 8, 9)),
        ("⟨0,1⟩ ⊕ 4Z", 12, (0, 1, 4, 5, 8, 9)),
        ("1 + <4>", 12, (1, 5, 9)),
        ("4Z_12", None, (0, 4, 8)),
        ("4Z/12Z", None, (0, 4, 8)),
        ("<1000>", 2000, (0, 1000)),
        ("<1100>", 4, (0, 1)),
        ("⟨0, 4⟩", 12, (0, 4)),
    ],
)
def test_subgroups_in_sums_and_lists_in_angle_brackets(text, period, onsets):
    assert parse_rhythm(text, period).onsets == onsets


def test_a_voice_takes_the_period_of_the_other():
    onsets = " ".join(map(str, OUTER.onsets))
    assert parse_pair("(8 8 2 8 8 38)", onsets) == (INNER, OUTER)
    assert parse_pair(onsets, "(8 8 2 8 8 38)") == (OUTER, INNER)


@pytest.mark.parametrize("notation", [name for name in get_args(Notation) if name != "label"])
@given(rhythms())
def test_every_notation_reads_back(notation, rhythm):
    assert parse_rhythm(format_rhythm(rhythm, notation), rhythm.period) == rhythm


@pytest.mark.parametrize("notation", [name for name in get_args(Notation) if name != "label"])
def test_every_short_rhythm_reads_back(notation):
    for n in range(1, 9):
        for bits in range(1, 1 << n):
            rhythm = Rhythm(n, [beat for beat in range(n) if bits >> beat & 1])
            assert parse_rhythm(format_rhythm(rhythm, notation), n) == rhythm


PIECES = [*"018x^+*⊕{}()[],;.I_|=A \\٣²", "72", "-3", ".5", "...", "mod", "Φ", "/", "-"]


@settings(max_examples=1500)
@given(
    st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)),
    st.sampled_from([None, 1, 12, 72]),
    st.sampled_from([None, *get_args(Notation)]),
)
def test_fuzzing_finds_only_clean_errors(text, period, notation):
    with suppress(InputError):
        assert parse_rhythm(text, period, notation=notation).period == period or period is None
