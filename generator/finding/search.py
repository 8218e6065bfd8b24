"""Search every canon of a period, family by family.

Every canon has one voice within a recorded family, and the other within the free divisors outside
it. Any two such voices tile, so a *case*, which is a family and a way round, needs only a rhythm
for each. All work is measured in conflicts, so that no result depends on a clock.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import product

from ..census.families import SplitCount
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..methods.solvers import DEFAULT_SOLVER, Oracle
from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from .question import Question
from .voice import FIRST_BUDGET, Share, Voice

Canon = tuple[Rhythm, Rhythm]
Case = tuple[tuple[Voice, frozenset[int]], ...]  # each voice, and the free divisors barred to it
Watch = Callable[[int, int, int], None]  # hears the bound, and how many cases are settled of all

# Until this many rhythms are given, canons come from each case in turn and share no voice if that
# is easy. Then a case goes on while it is easy, and k rhythms for each voice give k^2 canons.
_VARIED = 200
PATIENCE = 10_000  # conflicts for a bound that need not be settled


class Search:
    """Its solvers last as long as `solvers` is open, and keep what they learn."""

    def __init__(
        self,
        counts: Sequence[SplitCount],
        question: Question,
        seed: int,
        deadline: Deadline,
        solvers: ExitStack,
        watch: Watch = lambda *_: None,
    ) -> None:
        def new_oracle() -> Oracle:
            return solvers.enter_context(Oracle(DEFAULT_SOLVER, deadline))

        self.question, self._deadline, self._watch = question, deadline, watch
        self._given: set[Rhythm] = set()
        self._chance = chance = Chance(seed)
        cases, widest = [], set()
        for count, side in product(counts, (0, 1)):
            split, own = count.split, []
            if question.voices in (None, split.size(1 - side)):
                voices = [
                    Voice(
                        split, side ^ role, question.wishes(role), chance, self._given, new_oracle
                    )
                    for role in (0, 1)
                ]
                for family in count.families:
                    used = frozenset(family.free_divisors)
                    rest = frozenset(split.free_divisors) - used
                    own.append(tuple((v, rest if v.side == family.side else used) for v in voices))
            cases += own
            widest |= {a for a in own if not any(_is_wider(b, a) for b in own)}
        self._cases = [cases[i] for i in chance.shuffled(len(cases))]
        self._widest = [case for case in self._cases if case in widest]

    def first(self, bound: int, conflicts: float = math.inf) -> Canon | None:
        """A canon that keeps to the bound, or None if there is none."""
        return next(self._race(self._widest, bound, conflicts), None)

    def canons(self, bound: int, first: Canon) -> Iterator[Canon]:
        """All that keep to the bound, some more than once. Cases with a rhythm in hand lead."""

        def is_open(case: Case) -> bool:
            return any(v.wishes and not v.has_some(v.share(barred, bound)) for v, barred in case)

        # The solver has favourites, so half the seeds pass over the one that it gave first.
        self._given.update(rhythm for rhythm in first if self._chance.below(2))
        for canon in self._race(sorted(self._cases, key=is_open), bound, math.inf):
            self._given.update(canon if len(self._given) < _VARIED else ())
            yield canon

    def improving(self) -> Iterator[tuple[Canon, int]]:
        """Canons with their measures, each less than the one before. It ends on a proof."""
        ((role, wish),) = self.question.least
        # Bisect, but pass over a bound that is slow to settle: only the last one needs a proof.
        measures = wish.measures(self.question.period)
        low, best, bound = measures.start, measures.stop, measures[-1]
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

    def _race(self, cases: list[Case], bound: int, conflicts: float) -> Iterator[Canon]:
        """The case that has had the least work goes next."""
        queue = [
            (0, i, _canons([(v, v.share(barred, bound)) for v, barred in case], self._given))
            for i, case in enumerate(cases)
        ]
        while queue:
            self._deadline.check()
            self._watch(bound, len(cases) - len(queue), len(cases))
            spent, i, case = heapq.heappop(queue)
            if isinstance(step := next(case, None), int):
                if (conflicts := conflicts - step) < 0:
                    raise OverBudgetError
                heapq.heappush(queue, (spent + step, i, case))
            elif step is not None:
                for canon in step:
                    self._deadline.check()
                    yield canon
                heapq.heappush(
                    queue, (spent + FIRST_BUDGET * (len(self._given) < _VARIED), i, case)
                )


def _is_wider(a: Case, b: Case) -> bool:
    """Whether it bars less to each voice that has wishes. Then it has a canon if the other has."""
    wished = [own < other for (voice, own), (_, other) in zip(a, b, strict=True) if voice.wishes]
    return any(wished) and all(wished)


def _canons(case: list[tuple[Voice, Share]], given: set[Rhythm]) -> Iterator[list[Canon] | int]:
    """The canons of a case. A number is a budget of conflicts that gave no answer."""
    streams = {role: voice.rhythms(share) for role, (voice, share) in enumerate(case)}
    found: tuple[list[Rhythm], list[Rhythm]] = ([], [])
    # A voice with no wishes surely exists, so it waits. Two with wishes race to fail.
    while missing := [role for role in (0, 1) if not found[role]]:
        for role in [role for role in missing if case[role][0].wishes] or missing:
            if any(voice.has_none(share) for voice, share in case):
                return
            if (step := next(streams[role], None)) is None:
                return
            if isinstance(step, int):
                yield step
            else:
                found[role].append(step)
    (inner, outer), paired = found, (0, 0)
    while True:
        yield [(inner[-1], outer[-1])]
        if len(streams) < 2 or len(given) >= _VARIED:
            i, j = paired
            yield [*product(inner[i:], outer), *product(inner[:i], outer[j:])]
            paired = len(inner), len(outer)
        if not streams:
            return
        for role, stream in list(streams.items()):
            while isinstance(step := next(stream, None), int):
                yield step
            if step:
                found[role].append(step)
            else:
                del streams[role]
