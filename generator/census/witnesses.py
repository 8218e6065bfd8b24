"""The witness search: a few canons whose complements are all the Vuza rhythms of a period.

docs/completeness.md has the proof.
"""

from collections.abc import Iterable, Iterator
from math import gcd

from ..methods.deadline import Deadline
from ..methods.encoding import (
    Clause,
    check_literals,
    complement_clauses,
    decode,
    not_both,
    voice_variables,
)
from ..methods.solvers import Oracle
from ..rhythms.arithmetic import divisors
from ..rhythms.conditions import standard_set
from ..rhythms.rhythm import Rhythm
from .split import Split

Witness = tuple[Rhythm, Rhythm]


def check_witness_size(n: int, mend: str = "Leave out --complete.") -> None:
    # Two clauses of three literals for each pair of beats, and the two tilings.
    check_literals(5 * n * n, f"the witness search of period {n}", mend)


def gcd_variable(n: int, d: int) -> int:
    """g_d, which gives the divisor d to the inner voice if true and to the outer if false."""
    return 2 * voice_variables(n) + 1 + divisors(n).index(d)


def split_clauses(split: Split) -> Iterator[Clause]:
    """(A, B) is a Vuza canon of this split whose voices have T2."""
    n = split.period
    a, b = 1, 1 + voice_variables(n)
    # Each voice is aperiodic, contains 0, and tiles with the other side's standard set.
    yield from complement_clauses(standard_set(n, split.outer), a)
    yield from complement_clauses(standard_set(n, split.inner), b)
    # Their divisor sets are disjoint, so by Sands they tile with each other.
    for gap in range(1, n // 2 + 1):
        g = gcd_variable(n, gcd(gap, n))
        yield from not_both(n, gap, a, g)
        yield from not_both(n, gap, b, -g)


def witness_clause(witness: Witness) -> Clause:
    """No way of sharing out the divisors that suits this witness is asked about again."""
    a, b = witness
    n = a.period
    return [*(-gcd_variable(n, d) for d in a.divisors), *(gcd_variable(n, d) for d in b.divisors)]


def new_witnesses(split: Split, solver: str, known: Iterable[Witness] = ()) -> Iterator[Witness]:
    """The witnesses that the split needs beyond those known. It ends only on a proof."""
    check_witness_size(split.period)
    with Oracle(solver, Deadline()) as oracle:
        yield from witnesses_on(oracle, split, known)


def witnesses_on(oracle: Oracle, split: Split, known: Iterable[Witness] = ()) -> Iterator[Witness]:
    n = split.period
    oracle.add(split_clauses(split))
    oracle.add(map(witness_clause, known))
    while (model := oracle.solve()) is not None:
        a, b = (
            Rhythm(n, decode(model, n, first).tolist()).normal_form()
            for first in (1, 1 + voice_variables(n))
        )
        yield a, b
        oracle.add([witness_clause((a, b))])
