"""Draw uniformly by going down through the counter, taking each branch in proportion to its count.

The wanted sets may be one in 10^10 of a problem's solutions, so rejection alone won't do. But
their number is a signed sum of problems' counts, and stays one when entries are fixed. So entries
are chosen by those exact sums, until the wanted sets are common among what is left.
"""

from collections import Counter as Signs
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

from ...methods.chance import Chance
from ...rhythms.arithmetic import members
from ...rhythms.errors import VuzaError
from ...rhythms.rhythm import Rhythm
from .classes import Classes, Problem
from .tilings import Tilings

_COMMON = 16  # rejection takes over when one solution in this many is wanted
_HOPELESS = 200  # times the rejections that are due, which has a chance below 10^-86
_REMEMBERED = 1 << 14


class Ranking:
    """Numbers the solutions within any settled entries."""

    def __init__(self, tilings: Tilings) -> None:
        self.count = lru_cache(_REMEMBERED)(tilings.count)
        self.enter = lru_cache(_REMEMBERED)(tilings.enter)
        self.regions = lru_cache(_REMEMBERED)(tilings.regions)

    def unrank(self, entries: int, rank: int) -> list[int]:
        chosen, stack = 0, [(entries, rank)]
        while stack:
            entries, rank = stack.pop()
            decided, regions = self.regions(entries)
            chosen |= decided
            for region, choices in regions:
                rank, own = divmod(rank, self.count(region))
                for entry in members(choices):
                    if own < (count := self.count(branch := self.enter(region, entry))):
                        stack.append((branch, own))
                        break
                    own -= count
        return members(chosen)


@dataclass
class Prefix:
    """Some entries are fixed. `terms` has what is left of each problem that still has solutions."""

    entries: int
    solutions: int
    wanted: int
    terms: list[tuple[int, Tilings, int]]

    @property
    def is_common(self) -> bool:
        return self.solutions <= _COMMON * self.wanted


class Descent:
    """Some aperiodic solutions of `whole`: `classes` of them, up to translation.

    Adding those of the signed problems `less` leaves just the ones that pass `is_outside`.
    """

    def __init__(
        self,
        counter: Classes,
        whole: Problem,
        classes: int,
        less: Iterable[tuple[int, Problem]] = (),
        is_outside: Callable[[Rhythm], bool] | None = None,
    ) -> None:
        self._counter, self._signed, self._is_outside = counter, [(1, whole), *less], is_outside
        self.period, tilings = whole.tile.period, whole.tilings(counter)
        self.ranking = Ranking(tilings)
        wanted = classes * self.period // whole.tile.size
        self._start = Prefix(tilings.through_zero(), counter.through_zero(whole), wanted, [])
        self._branches: dict[int, list[Prefix]] = {}

    @cached_property
    def exact_start(self) -> Prefix:
        """The start with its terms, which cost counts that mere rejection can do without."""
        signs: Signs[Problem] = Signs()
        for sign, part in self._signed:
            for own, problem in part.terms():
                signs[problem] += sign * own
        for problem, sign in signs.items():
            if sign and self._counter.through_zero(problem):
                tilings = problem.tilings(self._counter)
                self._start.terms.append((sign, tilings, tilings.through_zero()))
        return self._start

    def branches(self, prefix: Prefix) -> list[Prefix]:
        """The ways to fix one more entry that leave a wanted set."""
        if prefix.entries not in self._branches:
            if len(self._branches) >= _REMEMBERED:
                self._branches.clear()
            _, regions = self.ranking.regions(prefix.entries)
            choices = members(regions[0][1]) if regions else []
            found = [branch for x in choices if (branch := self.fixed(prefix, x)).wanted]
            if sum(branch.wanted for branch in found) != prefix.wanted:
                raise miscounted()
            self._branches[prefix.entries] = found
        return self._branches[prefix.entries]

    def fixed(self, prefix: Prefix, entry: int) -> Prefix:
        entries = self.ranking.enter(prefix.entries, entry)
        branch = Prefix(entries, self.ranking.count(entries), 0, [])
        for sign, tilings, before in prefix.terms if branch.solutions else ():
            if count := tilings.count(after := tilings.enter(before, entry % tilings.period)):
                branch.wanted += sign * count
                branch.terms.append((sign, tilings, after))
        return branch

    def draw(self, chance: Chance) -> Rhythm:
        """In normal form. Every class has as many translates through 0 as any other."""
        prefix = self._start if self._start.is_common else self.exact_start
        while not prefix.is_common:
            self._counter.deadline.check()
            branches = self.branches(prefix)
            prefix = branches[chance.weighted(list(accumulate(b.wanted for b in branches)))]
        if not prefix.solutions:
            raise miscounted()
        for _ in range(_HOPELESS * _COMMON):
            self._counter.deadline.check()
            rank = chance.below(prefix.solutions)
            drawn = Rhythm(self.period, self.ranking.unrank(prefix.entries, rank))
            if not drawn.periodic and (not self._is_outside or self._is_outside(drawn)):
                return drawn.normal_form()
        raise miscounted()


def miscounted() -> VuzaError:
    return VuzaError(
        "A family does not have the rhythms counted for it. "
        "This is a fault in vuza: please report it."
    )
