"""Inputs for the property-based tests."""

import random

import sympy
from hypothesis import strategies as st

from vuza.generator import Rhythm


@st.composite
def rhythms(draw, longest=60):
    """Repeating a pattern makes ties between rotations, and cyclotomic factors, common."""
    m, repeats = draw(st.integers(1, longest)), draw(st.sampled_from([1, 1, 2, 3]))
    pattern = draw(st.sets(st.integers(0, m - 1), min_size=1))
    extra = draw(st.sets(st.integers(0, m * repeats - 1), max_size=1))
    return Rhythm(m * repeats, {x + k * m for x in pattern for k in range(repeats)} | extra)


def random_rhythms(seed, count, periods):
    """Random sets seldom tile, so most are made by the steps that the reductions undo."""
    draw = random.Random(seed)
    for _ in range(count):
        n = draw.choice(periods)
        if draw.random() < 0.2:
            yield Rhythm(n, draw.sample(range(n), draw.randint(1, min(n, 6))))
            continue
        m, onsets = 1, [0]
        factors = sympy.factorint(n, multiple=True)
        for p in draw.sample(factors, len(factors)):
            step = draw.choice(["spread", "repeat", "lift", "interleave"])
            onsets = {
                "spread": [p * x for x in onsets],
                "repeat": [x + k * m for x in onsets for k in range(p)],
                "lift": [x + m * draw.randrange(p) for x in onsets],
                "interleave": [
                    p * ((x + shift) % m) + k
                    for k, shift in enumerate(draw.choices(range(m), k=p))
                    for x in onsets
                ],
            }[step]
            m *= p
        shift = draw.randrange(n)
        yield Rhythm(n, [(x + shift) % n for x in onsets])
