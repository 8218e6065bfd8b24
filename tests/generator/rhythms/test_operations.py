import inspect

import numpy as np
import pytest
import sympy
from expected import INNER, OUTER
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import rhythms

from vuza import generator
from vuza.generator import Construction, InputError, Rhythm, check_canon

x = sympy.Symbol("x")


@settings(max_examples=50)
@given(rhythms(20), st.integers())
def test_affine_maps_keep_the_affine_normal_form(a, k):
    n = a.period
    assert set(a.translate(k).onsets) == {(onset + k) % n for onset in a.onsets}
    assert set(a.retrograde().onsets) == {-onset % n for onset in a.onsets}
    assert a.palindromic == (a.retrograde().label == a.label)
    assert a.least_period == min(d for d in range(1, n + 1) if a.translate(d) == a)
    assert a.multiply(sympy.nextprime(n)).affine_normal_form() == a.affine_normal_form()
    assert Rhythm.from_polynomial(n, a.polynomial) == a


def test_operations():
    assert INNER.direct_sum(OUTER) == Rhythm(72, range(72))
    assert INNER.multiply(5).onsets == (0, 8, 18, 26, 40, 58)
    assert check_canon(INNER.multiply(5), OUTER)
    assert INNER.reduce(24) == Rhythm(24, [0, 2, 8, 10, 16, 18])
    assert INNER.reduce(18) == Rhythm(18, [0, 8, 16])
    assert INNER.polynomial == sympy.Poly((1 + x**8 + x**16) * (1 + x**18))
    assert Rhythm.from_polynomial(8, (1 + x) * (1 + x**7) - 1) == Rhythm(8, [0, 1, 7])
    assert Rhythm.from_polynomial(8, sympy.Integer(1)) == Rhythm(8, [0])
    assert Construction(*np.array([2, 2, 3, 3, 2])).rhythm == INNER


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: INNER.multiply(3), "not a unit of Z_72"),
        (lambda: INNER.reduce(7), "not a divisor"),
        (lambda: INNER.reduce(0), "not a divisor"),
        (lambda: INNER.direct_sum(INNER), "not direct: 8 is repeated"),
        (lambda: INNER.direct_sum(Rhythm(8, [0])), "different periods"),
        (lambda: Rhythm.from_polynomial(8, 1 + 2 * x), r"x\^1 has 2"),
        (lambda: Rhythm.from_polynomial(8, 1 + x**8), r"x\^0 has 2"),
        (lambda: Rhythm.from_polynomial(8, 1 + 1 / x), "not a polynomial"),
        (lambda: Rhythm.from_polynomial(8, x + sympy.Symbol("y")), "one variable"),
        (lambda: Rhythm.from_polynomial(8, x - x), "no onsets"),
        (lambda: Rhythm(72, "0 8 16"), "parse_rhythm"),
        (lambda: Rhythm(72, INNER.polynomial), "from_polynomial"),
        (lambda: Rhythm(72, [10**5000]), "outside"),
        (lambda: check_canon([0, 8, 16], OUTER), r"inner must.*Rhythm\(period, \[0, 8, 16\]\)"),
        (lambda: generator.describe("x..x"), r"parse_rhythm\('x..x', period\)"),
        (lambda: generator.describe(Construction(2, 2, 3, 3, 2)), r"\.rhythm"),
        (lambda: generator.read_rhythms("canons.csv"), "read_bytes"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


GOOD_CALLS = [
    (Rhythm, {"period": 8, "onsets": [0]}),
    (Rhythm.from_polynomial, {"period": 8, "polynomial": x}),
    (INNER.translate, {"beats": 1}),
    (INNER.multiply, {"unit": 1}),
    (INNER.direct_sum, {"other": OUTER}),
    (INNER.reduce, {"divisor": 8}),
    (Construction, {"p1": 2, "n1": 2, "p2": 3, "n2": 3, "n3": 2}),
    (generator.check_canon, {"inner": INNER, "outer": OUTER}),
    (generator.check_integers, {"onsets": [0]}),
    (generator.constructions, {"period": 72}),
    (generator.describe, {"rhythm": INNER}),
    (generator.encode, {"rhythm": INNER, "file_format": "cnf"}),
    (generator.factor_polynomial, {"rhythm": INNER}),
    (generator.format_rhythm, {"rhythm": INNER}),
    (generator.is_vuza_period, {"period": 72}),
    (generator.parse_pair, {"inner": "x.", "outer": "xx"}),
    (generator.parse_rhythm, {"text": "x."}),
    (generator.read_rhythms, {"data": b"x."}),
    (generator.vuza_periods, {"maximum": 72}),
]


@pytest.mark.parametrize(("function", "good"), GOOD_CALLS, ids=lambda f: getattr(f, "__name__", ""))
def test_a_wrong_type_is_named(function, good):
    function(**good)
    for name in inspect.signature(function).parameters:
        for wrong in (object(), 1j, [1.5], np.zeros((2, 2)), np.array(0.5), True):
            with pytest.raises(InputError, match="must be") as raised:
                function(**good | {name: wrong})
            assert isinstance(raised.value, TypeError)
