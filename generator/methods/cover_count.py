"""Count a core's complements without meeting each one.

A core has many complements when parts of a tiling can move on their own. So once some entries
are chosen, the open beats fall into regions that no entry joins, whose counts multiply.
Sets of beats are the bits of an integer.
"""

from dataclasses import dataclass
from math import gcd

from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from .deadline import Deadline

_REGIONS = 50_000  # a core that has more does not fall apart, and is left to the compiled search


@dataclass(slots=True)
class _Branch:
    count: int
    chosen: list[int]
    regions: list[tuple["_Region", int]]  # each with its shift


@dataclass(slots=True)
class _Region:
    count: int
    branches: list[_Branch]


class _Counter:
    def __init__(self, a: Rhythm, deadline: Deadline) -> None:
        self._n, self._onsets, self._deadline = a.period, a.onsets, deadline
        self._all = (1 << a.period) - 1
        self._tile = sum(1 << onset for onset in a.onsets)
        self._reach = sum(1 << -onset % a.period for onset in a.onsets)
        # Sands: no difference in a complement has its gcd with n in Div(A).
        barred = {*a.divisors, a.period}
        self._clash = sum(1 << gap for gap in range(a.period) if gcd(gap, a.period) in barred)
        self._known: dict[int, _Region] = {}

    def through_zero(self) -> _Branch:
        return self._enter(0, self._all, self._all)

    def _moved(self, beats: int, shift: int) -> int:
        return (beats << shift | beats >> self._n - shift) & self._all

    def _ways(self, entries: int) -> tuple[int, int, int]:
        """The beats that at least one, two and three of the entries strike."""
        one = two = three = 0
        twice = entries << self._n | entries
        for onset in self._onsets:
            struck = twice >> self._n - onset
            three |= two & struck
            two |= one & struck
            one |= struck
        return one & self._all, two & self._all, three & self._all

    def _striking(self, beats: int) -> int:
        """The entries that strike any of the beats."""
        entries, twice = 0, beats << self._n | beats
        for onset in self._onsets:
            entries |= twice >> onset
        return entries

    def _enter(self, entry: int, entries: int, beats: int) -> _Branch:
        """Choose an entry, then those that it forces, and split what is left into regions."""
        chosen, forced = [], 1 << entry
        while forced:
            while forced:
                entry = _lowest(forced)
                chosen.append(entry)
                beats &= ~self._moved(self._tile, entry)
                entries &= ~self._moved(self._clash, entry)
                forced &= entries
            one, two, _ = self._ways(entries)
            if one != beats:
                return _Branch(0, [], [])
            if one != two:
                forced = entries & self._striking(one & ~two)
        count, regions = 1, []
        while entries and count:
            region, grown = 0, entries & -entries
            while region != grown != entries:
                region, grown = grown, entries & self._striking(self._ways(grown)[0])
            entries &= ~grown
            shift = _lowest(grown)  # translates of a region have the same count
            regions.append((self._region(grown >> shift), shift))
            count *= regions[-1][0].count
        return _Branch(count, chosen, regions)

    def _region(self, entries: int) -> _Region:
        """The ways to cover exactly the beats that a connected set of entries strikes."""
        if entries not in self._known:
            if len(self._known) >= _REGIONS:
                raise OverBudgetError
            self._deadline.check()
            beats, _, three = self._ways(entries)
            choices = entries & self._moved(self._reach, _lowest(beats & ~three or beats))
            branches = []
            while choices:
                if (branch := self._enter(_lowest(choices), entries, beats)).count:
                    branches.append(branch)
                choices &= choices - 1
            self._known[entries] = _Region(sum(branch.count for branch in branches), branches)
        return self._known[entries]


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


class Covers:
    """All the complements that contain 0, periodic ones included, each with a rank."""

    def __init__(self, a: Rhythm, deadline: Deadline) -> None:
        try:
            self._root = _Counter(a, deadline).through_zero()
        except RecursionError:
            raise OverBudgetError from None
        self._period, self.count = a.period, self._root.count

    def unrank(self, rank: int) -> Rhythm:
        onsets: list[int] = []
        stack = [(self._root, rank, 0)]
        while stack:
            branch, rank, offset = stack.pop()
            onsets += (entry + offset for entry in branch.chosen)
            for region, shift in branch.regions:
                rank, own = divmod(rank, region.count)
                for option in region.branches:
                    if own < option.count:
                        stack.append((option, own, offset + shift))
                        break
                    own -= option.count
        return Rhythm(self._period, onsets)
