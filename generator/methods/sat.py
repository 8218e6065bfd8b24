"""The `sat` method: the whole instance on one solver, as the article solves it."""

from collections.abc import Iterator

from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Rows, normal_forms
from .deadline import Deadline
from .encoding import check_encoding_size, complement_clauses, decode, translates_through_zero
from .solvers import Oracle


def sat_complements(a: Rhythm, solver: str, deadline: Deadline) -> Iterator[Rows]:
    """Each class as the solver finds it. Blocking its translates leaves no repeats to filter."""
    check_encoding_size(a, "Try --method auto, which encodes only the rhythm's cores.")
    with Oracle(solver, deadline) as oracle:
        oracle.add(complement_clauses(a))
        while (model := oracle.solve()) is not None:
            onsets = decode(model, a.period)
            yield normal_forms(onsets[None], a.period)
            oracle.add((-1 - translates_through_zero(onsets, a.period)).tolist())
