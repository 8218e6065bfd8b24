"""Search every canon of a period, family by family.

Every canon has one voice within a recorded family, and the other within the free divisors outside
it. Any two such voices tile, so a *case*, which is a family and a way round, needs only a rhythm
for each. All work is measured in conflicts, so that no result depends on a clock.
"""

import heapq
import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import chain, product

from ..census.families import SplitCount
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..methods.solvers import DEFAULT_SOLVER, Oracle
from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from ..workers.progress import Progress
from .candidates import FIRST_BUDGET, Candidates, Picks
from .request import Request

Voices = tuple[Rhythm, Rhythm]
Case = tuple[tuple[Candidates, frozenset[int]], ...]  # each voice, and the divisors barred to it
Turn = tuple[int, Iterable[Voices]]  # conflicts that were spent in vain, or else canons

# Until this many rhythms are given, canons come from each case in turn and share no voice if that
# is easy. Then a case goes on while it is easy, and k rhythms for each voice give k^2 canons.
_VARIED = 200
PATIENCE = 10_000  # conflicts for a bound that need not be settled


class Search(ExitStack):
    """Its solvers keep what they learn until it is closed."""

    def __init__(
        self,
        counts: Sequence[SplitCount],
        request: Request,
        seed: int,
        deadline: Deadline,
        progress: Progress | None = None,
    ) -> None:
        super().__init__()
        self.request, self._deadline, self._progress = request, deadline, progress or Progress()
        self._oracle = lambda: self.enter_context(Oracle(DEFAULT_SOLVER, deadline))
        self._given: set[Rhythm] = set()
        self._chance = Chance(operator.index(seed))
        cases, widest = list[Case](), set[Case]()
        for own in (self._cases_of(c, side) for c in counts for side in request.sides(c.split)):
            deadline.check()
            cases += own
            widest.update(a for a in own if not any(_is_wider(b, a) for b in own))
        self._cases = [cases[i] for i in self._chance.shuffled(len(cases))]
        self._widest = [case for case in self._cases if case in widest]

    def _cases_of(self, count: SplitCount, side: int) -> list[Case]:
        """Those in which this side of the split is the inner voice."""
        split, cases = count.split, []
        voices = [
            Candidates(split, side ^ role, self.request.wishes(role), self._chance, self._oracle)
            for role in (0, 1)
        ]
        for family in count.families:
            used = frozenset(family.free_divisors)
            rest = frozenset(split.free_divisors) - used
            cases.append(tuple((v, rest if v.side == family.side else used) for v in voices))
        return cases

    def first(self, bound: int, conflicts: float = math.inf) -> Voices | None:
        """A canon that keeps to the bound, or None if there is none."""
        request, cases = self.request, self._picks(self._widest, bound)
        within = f" for {request.option_at(bound)}" if request.least else ""
        self._progress.stage(f"Searching {len(cases):,} cases{request.where}{within}", len(cases))
        return next(self._race(cases, conflicts, self._progress), None)

    def improving(self) -> Iterator[tuple[Voices, int]]:
        """Canons with their measures, each less than the one before. It ends on a proof.

        If no wish asks for the least, there is one at most, and its measure is the period.
        """
        n = self.request.period
        if not self.request.least:
            yield from [(canon, n)] if (canon := self.first(n)) else []
            return
        ((role, wish),) = self.request.least
        # Bisect, but pass over a bound that is slow to settle: only the last one needs a proof.
        low, bound = (-n, -1) if wish.name == "shortest" else (1, n)
        best = bound + 1
        while True:
            canon, last = None, bound == best - 1
            with suppress(OverBudgetError):
                canon = self.first(bound, math.inf if last else PATIENCE)
            if canon:
                yield canon, (best := wish.measure(canon[role]))
            elif last:
                return
            else:
                low = bound + 1
            bound = min((low + best) // 2, best - 1)

    def canons(self, bound: int, first: Voices) -> Iterator[Voices]:
        """Each that keeps to the bound, once. Cases with a rhythm in hand lead."""
        cases, seen = self._picks(self._cases, bound), set()
        cases.sort(key=lambda case: any(one.voice.wishes and not one.has_some() for one in case))
        # The solver has favourites, so half the seeds pass over the one that it gave first.
        self._given.update(rhythm for rhythm in first if self._chance.below(2))
        for canon in self._race(cases, math.inf, Progress()):
            self._given.update(canon if len(self._given) < _VARIED else ())
            if canon not in seen:
                seen.add(canon)
                yield canon

    def _picks(self, cases: list[Case], bound: int) -> list[list[Picks]]:
        return [[Picks(v, bars, bound, self._given) for v, bars in case] for case in cases]

    def _race(self, cases: list[list[Picks]], conflicts: float, told: Progress) -> Iterator[Voices]:
        """The case that has had the least work takes the next turn. One that ends is a step."""
        queue = [(0, i, self._turns(*case)) for i, case in enumerate(cases)]
        while queue:
            self._deadline.check()
            work, i, turns = heapq.heappop(queue)
            if turn := next(turns, None):
                wasted, canons = turn
                if (conflicts := conflicts - wasted) < 0:
                    raise OverBudgetError
                for canon in canons:
                    self._deadline.check()
                    yield canon
                work += wasted or FIRST_BUDGET * (len(self._given) < _VARIED)
                heapq.heappush(queue, (work, i, turns))
            told.advance(int(not turn))

    def _turns(self, inner: Picks, outer: Picks) -> Iterator[Turn]:
        """Those of one case. They end when it has given all its canons, some more than once."""
        # A first rhythm for each voice. One with no wishes surely has it, so it waits for the
        # other. Two with wishes race to fail.
        while lacking := [one for one in (inner, outer) if not one.taken]:
            for one in [one for one in lacking if one.voice.wishes] or lacking:
                if inner.has_none() or outer.has_none():
                    return
                if wasted := one.take():
                    yield wasted, ()
        a, b = inner.taken, outer.taken
        i = j = 0  # every pair of a[:i] and b[:j] has been given
        while True:
            # The two newest rhythms share no voice with an earlier canon.
            yield 0, [(a[-1], b[-1])]
            # When variety is over or cannot be had, all the other new pairs follow.
            if inner.ended or outer.ended or len(self._given) >= _VARIED:
                yield 0, chain(product(a[i:], b), product(a[:i], b[j:]))
                i, j = len(a), len(b)
            if inner.ended and outer.ended:
                return
            for one in (inner, outer):
                while wasted := one.take():
                    yield wasted, ()


def _is_wider(a: Case, b: Case) -> bool:
    """Whether it bars less to each voice that has wishes. Then it has a canon if the other has."""
    wished = [own < other for (voice, own), (_, other) in zip(a, b, strict=True) if voice.wishes]
    return any(wished) and all(wished)
