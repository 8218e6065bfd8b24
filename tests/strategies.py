"""Inputs for the property-based tests."""

from hypothesis import strategies as st

from vuza.generator import Rhythm


@st.composite
def rhythms(draw, longest=60):
    """Repeating a pattern makes ties between rotations, and cyclotomic factors, common."""
    m, repeats = draw(st.integers(1, longest)), draw(st.sampled_from([1, 1, 2, 3]))
    pattern = draw(st.sets(st.integers(0, m - 1), min_size=1))
    extra = draw(st.sets(st.integers(0, m * repeats - 1), max_size=1))
    return Rhythm(m * repeats, {x + k * m for x in pattern for k in range(repeats)} | extra)
