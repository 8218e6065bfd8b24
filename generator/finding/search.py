"""Search every canon of a period, family by family.

Every canon has one voice within a recorded family, and the other within the free divisors outside
it. Any two such voices tile, so a *case*, which is a family and a way round, needs only a rhythm
for each. All work is measured in conflicts, so that no result depends on a clock.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import product

from ..census.families import SplitCount
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from .question import Question
from .voice import FIRST_BUDGET, Share, Voice

Canon = tuple[Rhythm, Rhythm]
Watch = Callable[[int, int, int], None]  # hears the bound, and how many cases are settled of all

_VARIED = 12  # canons of a case that share no voice, before voices are paired again
PATIENCE = 10_000  # conflicts for a bound that need not be settled


def unwatched(bound: int, settled: int, cases: int) -> None:
    pass


class Search:
    """Its solvers last as long as `solvers` is open, and keep what they learn."""

    def __init__(
        self,
        counts: Sequence[SplitCount],
        question: Question,
        seed: int,
        deadline: Deadline,
        solvers: ExitStack,
    ) -> None:
        self.question, self._deadline = question, deadline
        chance, cases = Chance(seed), []
        for count, side in product(counts, (0, 1)):
            split = count.split
            if question.voices in (None, split.size(1 - side)):
                voices = [
                    Voice(split, side ^ role, question.wishes(role), chance, deadline, solvers)
                    for role in (0, 1)
                ]
                for family in count.families:
                    used = frozenset(family.free_divisors)
                    rest = frozenset(split.free_divisors) - used
                    cases.append([(v, rest if v.side == family.side else used) for v in voices])
        self._cases = [cases[i] for i in chance.shuffled(len(cases))]

    def canons(
        self, bound: int, watch: Watch = unwatched, conflicts: float = math.inf
    ) -> Iterator[Canon]:
        """All that keep to the bound, some more than once. The cases share the work evenly."""
        queue = [
            (0, i, _canons([(voice, voice.share(barred, bound)) for voice, barred in case]))
            for i, case in enumerate(self._cases)
        ]
        while queue:
            self._deadline.check()
            watch(bound, len(self._cases) - len(queue), len(self._cases))
            spent, i, case = heapq.heappop(queue)
            if isinstance(step := next(case, None), int):
                if (conflicts := conflicts - step) < 0:
                    raise OverBudgetError
                heapq.heappush(queue, (spent + step, i, case))
            elif step:
                yield step
                heapq.heappush(queue, (spent + FIRST_BUDGET, i, case))

    def improving(self, watch: Watch = unwatched) -> Iterator[tuple[Canon, int]]:
        """Canons with their values, each less than the one before. It ends on a proof."""
        ((role, wish),) = self.question.least
        # Bisect, but pass over a bound that is slow to settle: only the last one needs a proof.
        measures = wish.measures(self.question.period)
        low, best = measures.start, measures.stop
        bound = best - 1
        while True:
            last = bound == best - 1
            try:
                canon = next(self.canons(bound, watch, math.inf if last else PATIENCE), None)
            except OverBudgetError:
                canon = None
            if canon:
                yield canon, (best := wish.measure(canon[role]))
            elif last:
                return
            else:
                low = bound + 1
            bound = min((low + best) // 2, best - 1)


def _canons(case: list[tuple[Voice, Share]]) -> Iterator[Canon | int]:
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
        yield inner[-1], outer[-1]
        if len(streams) < 2 or len(inner) >= _VARIED:
            yield from product(inner[paired[0] :], outer)
            yield from product(inner[: paired[0]], outer[paired[1] :])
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
