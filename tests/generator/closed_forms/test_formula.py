"""Formulas give the reference totals, and say the same in every format."""

import ast
import re
from fractions import Fraction
from functools import cache
from itertools import chain, permutations, product
from xml.etree import ElementTree

import numpy as np
import pytest
from expected import TOTALS

from vuza.catalog import Progress, census
from vuza.generator import Construction, InputError, VuzaError, count_complements, formula
from vuza.generator.census.patterns import placed
from vuza.generator.census.split import splits
from vuza.generator.closed_forms import derivation, expansion
from vuza.generator.closed_forms.equations import Equation
from vuza.generator.closed_forms.signatures import LETTERS, ranked_primes
from vuza.generator.closed_forms.totals import short_formula
from vuza.generator.closed_forms.typesetting import program
from vuza.generator.rhythms.arithmetic import signature
from vuza.generator.rhythms.errors import StuckError

SHORT = [(3, 2), (3, 1, 1), (2, 2, 1), (3, 3), (5, 2), (3, 2, 1), (5, 1, 1), (3, 1, 1, 1), (1,) * 5]
LONG = [(4, 2, 1), (3, 3, 1)]  # each has families that are empty where a prime is 2
COLUMNS = {"canons": "ordered_canons", "rhythms": "rhythms"}

derived = cache(formula)


def total_in(source):
    exec(source, names := {})
    return names["total"]


@pytest.mark.parametrize("of", COLUMNS)
@pytest.mark.parametrize("exponents", SHORT + LONG, ids=str)
def test_python_gives_the_reference_totals(exponents, of):
    found = derived(exponents, of)
    assert found.identity and found.is_short == (exponents in SHORT)
    total = total_in(found.python())
    periods = [n for n in TOTALS if signature(n) == exponents]
    totals = [total(*ranked_primes(n)) for n in periods]
    assert periods and totals == [int(TOTALS[n][COLUMNS[of]]) for n in periods]
    assert set(map(type, totals)) == {int}


def test_python_gives_totals_past_the_reference():
    (totals,) = census([3**3 * 7**2 * 5])
    assert total_in(derived((3, 2, 1), "canons").python())(3, 7, 5) == totals.canon_total


def test_the_bracket_counts_the_complements_of_a_construction():
    exec(derived((2, 2, 1), "canons").python(), names := {})
    for p1, n1, p2, n2, n3 in ((2, 2, 3, 3, 2), (2, 2, 3, 5, 2), (2, 3, 5, 7, 2)):
        rhythm = Construction(p1, n1, p2, n2, n3).rhythm
        assert names["V"](n1, p2, n2, p1, n3) == rhythm.period * count_complements(rhythm)


def value_of(text, primes, letters=LETTERS):
    """Of equations in the notation of `text()`, in exact fractions."""
    text = re.sub(r"\n +", " ", text).replace("^", "**")
    text = re.sub(r"sum of f\((.*?)\) over all orders of ([\w, ]+)", r"over('\1', '\2')", text)
    (_, total), *others = (line.split(" = ") for line in text.splitlines())
    letters = letters[: len(primes)]
    names = dict(zip(letters, map(Fraction, primes), strict=True))

    def over(arguments, groups):
        groups = [re.findall(r"\w+", group) for group in groups.split("and")]
        for orders in product(*map(permutations, groups)):
            moved = dict(zip(chain(*groups), chain(*orders), strict=True))
            yield names["f"](*(names[moved.get(x, x)] for x in arguments.split(",")))

    names["over"] = lambda *words: sum(over(*words))
    for left, right in sorted(others, key=lambda line: "(" not in line[0]):
        name, call, arguments = left.partition("(")
        names[name] = eval(f"lambda {arguments[:-1]}: {right}" if call else right, names)
    return eval(total, names)


def latex_as_text(latex):
    body = re.fullmatch(r"\\begin{aligned}\n(.*)\n\\end{aligned}", latex, re.DOTALL)[1]
    body = re.sub(r"\\mathrm{(\w+)}", r"\1", body.replace(" \\\\\n&\\quad", ""))
    body = (
        re.sub(r"\\left|\\right|&| \\\\|\\cdot", "", body)
        .replace("}{", ")/(")
        .replace(r"\frac", "")
    )
    body = re.sub(r"\\sum_{Sym\((.*?)\)} (f\(.*?\))", r"(SUM\2OVER\1)", body)
    body = re.sub(r"(?<=[\w)}]) +(?=[\w({])", "*", body.replace(", ", ","))
    body = body.replace("SUM", "sum of ").replace("OVER", " over all orders of ")
    return body.replace("{", "(").replace("}", ")")


def mathml_as_text(node):
    if (tag := node.tag.removeprefix("{http://www.w3.org/1998/Math/MathML}")) in ("mi", "mn", "mo"):
        return {"\N{INVISIBLE TIMES}": "*", "−": " - ", "=": " = "}.get(node.text, node.text)
    parts = list(map(mathml_as_text, node))
    if parts and (over := re.fullmatch(r"∑Sym\((.*)\)", parts[0])):
        return f"(sum of {parts[1]} over all orders of {over[1]})"
    layouts = {"msup": "{}^({})", "mfrac": "({})/({})", "msub": "{}_{}"}
    assert tag in (*layouts, "math", "mtable", "mtr", "mtd", "mrow", "munder"), "not MathML Core"
    if tag == "mtr":
        return ("\n" if parts[0] else " ") + "".join(parts)
    return layouts[tag].format(*parts) if tag in layouts else "".join(parts)


@pytest.mark.parametrize("of", COLUMNS)
@pytest.mark.parametrize("exponents", SHORT, ids=str)
def test_every_format_says_the_same(exponents, of):
    found = derived(exponents, of)
    mathml = mathml_as_text(ElementTree.fromstring(found.mathml())).strip()
    for primes in ((2, 3, 5, 7, 11), (3, 5, 2, 11, 7)):
        total = total_in(found.python())(*(primes := primes[: len(exponents)]))
        for text in (found.text(), latex_as_text(found.latex()), mathml):
            assert value_of(text, primes) == total


@pytest.mark.parametrize(
    ("typed", "primes", "period"),
    [
        ("p^2 q^3", {"p": 2, "q": 3}, 108),
        ("q^3 p^2", {"p": 3, "q": 2}, 72),
        ("p q^2 r^2", {"p": 5, "q": 2, "r": 3}, 180),
        ("a b^3 x", {"a": 3, "b": 2, "x": 5}, 120),  # V's own letters
        ("p_1 p_{2}^3 p_3 p_4", {"p_1": 3, "p_2": 2, "p_3": 5, "p_4": 7}, 840),
    ],
)
def test_a_formula_keeps_the_typed_letters(typed, primes, period):
    found, canons = formula(typed), int(TOTALS[period]["ordered_canons"])
    total = total_in(found.python())
    assert total(**primes) == total(*primes.values()) == canons
    assert value_of(found.text(), primes.values(), list(primes)) == canons
    latex = latex_as_text(re.sub(r"_{(\d)}", r"_\1", found.latex()))
    for text in (latex, mathml_as_text(ElementTree.fromstring(found.mathml())).strip()):
        assert value_of(text, primes.values(), list(primes)) == canons
    assert " ".join(sorted(typed.replace("{2}", "2").split())) in found.notes[0]


def test_python_takes_any_integers_and_only_different_primes():
    total = total_in(derived((3, 2), "canons").python())
    assert total(*np.array([5, 7])) == total(5, 7) > 2**64
    for wrong in ((4, 3), (2, 9), (3, 3), (1, 2), (0, 2), (-2, 3), (2.5, 3)):
        with pytest.raises(ValueError, match="different primes"):
            total(*wrong)


def test_small_formulas_are_readable():
    assert len(derived((3, 2), "canons").text()) < 100
    for exponents, of in product(SHORT, COLUMNS):
        assert max(map(len, derived(exponents, of).text().splitlines())) <= 110
    assert len(derived((2, 2, 1), "canons").text()) < 300


def test_a_long_formula_is_refused_with_its_size():
    found = derived((4, 2, 1), "canons")
    for written in (found.text, found.latex, found.mathml):
        with pytest.raises(InputError, match=r"too long to read: [\d,]+ characters.*python"):
            written()


def test_a_sum_of_any_length_compiles():
    terms = [f"p^{k % 7 + 1}" for k in range(7_000)]
    source = program([Equation("canons", ["A / p"]), Equation("A", terms)], "pq", [])
    assert total_in(source)(2, 3) == 1_000 * 127
    assert not any(isinstance(node, ast.Div | ast.Import) for node in ast.walk(ast.parse(source)))


@pytest.mark.parametrize(
    "typed",
    [
        *("3,1,1", "1 3 1", "(3, 1, 1)", "p^3qr", "p^3*q*r", "p³qr", "p^3 q r", "q·r·p³", "p3qr"),
        *("P**3*Q*R", r"$p^{3} \cdot q r$", "p_1^3 p_2 p_3", 120, "120", "1,032", [1, 1, 3]),
    ],
)
def test_ways_to_type_a_signature(typed):
    assert formula(typed).signature == (3, 1, 1)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *((typed, "No period p.* has Vuza canons") for typed in ("2,2", "pqrs", "p^9q", [5])),
        *((typed, "No period up to 50,000") for typed in ("13,2", "1,1,1,1,1,1,1", [10**30, 1])),
        *((typed, "not a period or a") for typed in ("", "p^3p^2", "72-108", "2³", "help", "-72")),
        ("9" * 5000, "not a period or a"),
        (71, "nearest period that has some is 72"),
        (50_004, "50,?000"),
        *((typed, "each 1 or more") for typed in ("3,0,2", [])),
        ("f^3 g^2", "f is a function"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_no_signature_is_explained(typed, cause):
    with pytest.raises(InputError, match=cause):
        formula(typed)


def test_a_signature_with_no_formula_says_what_counts_it():
    with pytest.raises(VuzaError, match=r"no formula.*finite sums.*vuza census 1764") as raised:
        formula(1764)
    assert not isinstance(raised.value, InputError)


def test_short_formulas_are_those_that_are_short():
    assert short_formula((2, 2, 1), "rhythms").text() == derived((2, 2, 1), "rhythms").text()
    for exponents in ((2, 2, 2), (4, 2, 1), (9, 2), (5, 3, 1), (6, 6)):
        assert short_formula(exponents) is None
    with pytest.raises(InputError, match="canons, rhythms"):
        short_formula((3, 2), "voices")


def test_a_derivation_reports_progress():
    class Heard(Progress):
        total = done = 0

        def stage(self, name, total):
            self.total += total

        def advance(self, steps):
            self.done += steps

    formula((7, 2), progress=(heard := Heard()))
    assert heard.done == heard.total > 1


def test_zeros_that_are_not_expanded_are_only_tested(monkeypatch):
    monkeypatch.setattr(expansion, "_MOST_WORK", 0)
    found = formula(180)
    assert not found.identity and "only tested at random points" in found.python()
    assert found.text() == derived((2, 2, 1), "canons").text()


def patterns(period):
    return [placed(split).pattern for split in splits(period)]


def test_only_a_zero_expands_to_nothing():
    ring, every = expansion.Ring(), [derivation.derived(own, "canons") for own in patterns(360)]
    zeros = [zero for _, own in every for zero in own]
    counts = [count for own, _ in every for summand in own for count in summand]
    assert zeros and all(map(ring.vanishes, zeros))
    assert counts and not any(map(ring.vanishes, counts))
    assert not any(ring.vanishes(zero[1:]) for zero in zeros)


def test_a_family_that_is_empty_at_some_primes_is_noticed():
    def never_zero(pattern):
        sides = derivation.replayed(pattern)
        return derivation.never_zero([s.family(used) for s in sides for used in s.recorded], 3)

    assert all(map(never_zero, patterns(360))) and not all(map(never_zero, patterns(720)))
    with pytest.raises(StuckError):
        list(map(derivation.replayed, patterns(900)))
