"""The aperiodic complements of a core: a rhythm that no reduction touches.

Cores go to the SAT encoding. If B is a complement, so is u*B for each unit u (Tijdeman), so a
model gives a whole orbit. The solver slows as blocking clauses pile up, so a core that proves
to have many complements is handed to the compiled search. The budgets that decide this count
work, not seconds, so that every machine takes the same path.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from ..methods.deadline import Deadline
from ..methods.encoding import (
    check_encoding_size,
    complement_clauses,
    decode,
    translates_through_zero,
    voice_literals,
)
from ..methods.exact_cover import aperiodic_covers
from ..methods.solvers import Oracle
from ..rhythms.arithmetic import decimal_text, divisors, primes, units
from ..rhythms.conditions import cannot_tile
from ..rhythms.construction import is_vuza_period
from ..rhythms.errors import IncompleteError, InputError, OverBudgetError
from ..rhythms.rhythm import Rhythm
from ..rhythms.rows import Array, Rows, batch_rows, normal_forms, sort_keys

MAX_CORE_ONSETS = 150_000_000  # a core's list is held in memory, at up to 20 bytes an onset
_BLOCKED_LITERALS = 300_000
_QUICK_LITERALS = 3_000_000
_CONFLICTS = 20_000  # for one model
# The compiled search meets periodic complements too, where the encoding excludes them.
_MAX_PERIODIC = 10**10


def search_core(
    a: Rhythm,
    solver: str,
    deadline: Deadline,
    periodic_complements: Callable[[], int],
    engines: set[str],
) -> Iterator[Rows]:
    """Each class once, in normal form. The searches that were used are added to `engines`."""
    orbits = _Orbits(a.period, deadline)
    can_hand_over = cache(lambda: periodic_complements() <= _MAX_PERIODIC)
    try:
        yield from _solve(a, solver, deadline, orbits, can_hand_over, engines)
    except OverBudgetError:
        engines.add("exact-cover")
        for rows in _ahead(_cover_up_to_units(a, deadline)):
            yield from orbits.extend(rows)


def solve_small_core(a: Rhythm, solver: str, deadline: Deadline, engines: set[str]) -> list[Rows]:
    """As `search_core` if the solver alone finishes within its budgets, else `OverBudgetError`."""
    return list(_solve(a, solver, deadline, _Orbits(a.period, deadline), lambda: True, engines))


def is_large_core(a: Rhythm) -> bool:
    """Whether only writing its encoding would take a second or more."""
    return (
        not _forces_a_periodic_voice(a)
        and not cannot_tile(a)
        and voice_literals(a) > _QUICK_LITERALS
    )


def check_core_size(a: Rhythm, classes: int) -> None:
    if classes > (most := MAX_CORE_ONSETS // (a.period // a.size)):
        raise InputError(
            f"A core of period {a.period} has {decimal_text(classes)} complements, too many to "
            f"hold in memory: the limit for their size is {most:,}. "
            f"Use --count, or build with --max-rows {most}."
        )


def _forces_a_periodic_voice(a: Rhythm) -> bool:
    """A core is aperiodic, so an aperiodic complement would make a Vuza canon.

    That needs a Vuza period, and two voices neither of which has a prime-power size (Sands).
    """
    n = a.period
    return not is_vuza_period(n) or min(len(primes(a.size)), len(primes(n // a.size))) < 2


class _Orbits:
    """The classes found so far, closed under multiplication by units."""

    def __init__(self, n: int, deadline: Deadline) -> None:
        self._n, self._deadline = n, deadline
        self._seen: set[bytes] = set()

    def extend(self, rows: Rows) -> Iterator[Rows]:
        """Add the orbits of the rows, and give the classes that are new."""
        frontier = self._new(rows)
        while len(frontier):
            yield frontier
            wide, step = frontier.astype(np.int64), batch_rows(frontier.shape[1])
            frontier = np.vstack(
                [
                    self._new(wide[i : i + step] * u)
                    for u in _unit_generators(self._n)
                    for i in range(0, len(wide), step)
                ]
            )

    def _new(self, rows: Array) -> Rows:
        self._deadline.check()
        if len(self._seen) * rows.shape[1] > MAX_CORE_ONSETS:
            raise IncompleteError(
                f"This core's complements passed the limit of {MAX_CORE_ONSETS:,} onsets in "
                "memory, so the list is incomplete. Use --count, --sample or --method fill-out."
            )
        rows = normal_forms(rows, self._n)
        keys = set(sort_keys(rows).tolist()) - self._seen
        self._seen |= keys
        packed = np.frombuffer(b"".join(sorted(keys)), ">u2")
        return packed.reshape(-1, rows.shape[1]).astype(np.int32)


@cache
def _unit_generators(n: int) -> list[int]:
    generators, reached = [], {1}
    for u in units(n):
        if u not in reached:
            generators.append(u)
            subgroup, power = list(reached), u
            while power not in reached:
                reached.update(power * v % n for v in subgroup)
                power = power * u % n
    return generators


def _solve(
    a: Rhythm,
    solver: str,
    deadline: Deadline,
    orbits: _Orbits,
    can_hand_over: Callable[[], bool],
    engines: set[str],
) -> Iterator[Rows]:
    if _forces_a_periodic_voice(a) or cannot_tile(a):
        return
    check_encoding_size(a, "No reduction applies to it. Try --method fill-out, which needs none.")
    engines.add(solver)
    n, literals = a.period, 0
    with Oracle(solver, deadline) as oracle:
        oracle.add(complement_clauses(a))
        while (model := oracle.solve(_CONFLICTS if can_hand_over() else None)) is not None:
            orbit = np.vstack(list(orbits.extend(decode(model, n)[None])))
            yield orbit
            literals += orbit.size * orbit.shape[1]
            if literals > _BLOCKED_LITERALS and can_hand_over():
                raise OverBudgetError
            for row in orbit:
                oracle.add((-1 - translates_through_zero(row, n)).tolist())


def _ahead(batches: Iterator[Rows]) -> Iterator[Rows]:
    """Run the compiled search, which needs no GIL, on another core than its consumer."""
    thread = ThreadPoolExecutor(1)
    try:
        queue = deque(thread.submit(next, batches, None) for _ in range(64))
        while (rows := queue.popleft().result()) is not None:
            queue.append(thread.submit(next, batches, None))
            if len(rows):
                yield rows
    finally:
        thread.shutdown(cancel_futures=True)


def _cover_up_to_units(a: Rhythm, deadline: Deadline) -> Iterator[Rows]:
    """At least one complement from every orbit.

    No difference in B has its gcd with n in Div(A) (Sands). If d is the least gcd that does
    occur, some translate of some multiple of B contains 0 and d, and avoids all smaller gcds.
    """
    n = a.period
    gcds = np.gcd(np.arange(n), n)
    forbidden = np.isin(gcds, a.divisors)
    for d in divisors(n)[:-1]:
        if not forbidden[d]:
            for rows in aperiodic_covers(a, [0, d], forbidden, deadline):
                # A class comes once for each duration d in it. Keep the translates whose onsets
                # have the least sum, which is far cheaper to see than the normal form.
                sums = n * np.arange(rows.shape[1]) - rows.shape[1] * rows.astype(np.int64)
                beaten = (sums < 0) & (np.diff(rows, axis=1, append=n) == d)
                yield rows[~beaten.any(axis=1)]
            forbidden |= gcds == d
