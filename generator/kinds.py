"""Every kind of a split's voices: the rhythms with the same divisor set."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from .census.families import Family, SplitCount
from .census.split import Split
from .census.totals import KindTotals
from .census.ways import count_split
from .counting.counter.classes import Classes
from .counting.shapes.counting import Counts
from .counting.shapes.shape import Sets
from .drawing.by_counter import descent, guess_rhythm
from .drawing.sources import Partners
from .methods.chance import Chance
from .methods.solvers import DEFAULT_SOLVER
from .rhythms.arithmetic import members
from .rhythms.rhythm import Rhythm


def split_kinds(
    split: Split, counts: Counts, larger: Container[bool], solver: str = DEFAULT_SOLVER
) -> list[KindTotals]:
    """Of the sides for which "size² > period" is among `larger`. The families cost no budget."""
    sides = [side for side in (0, 1) if (split.size(side) ** 2 > split.period) in larger]
    count = count_split(split, Counts(Classes(counts.counter.deadline)), solver=solver)
    return sorted(kind for side in sides for kind in _kinds(count, side, counts))


def _kinds(count: SplitCount, side: int, counts: Counts) -> Iterator[KindTotals]:
    split, found, chance = count.split, _Found(counts), Chance(0)
    shape, partners = split.shape(side), Partners(counts, split, chance)
    for root in _roots(count, side):
        found.explore(root, root.allowed & ~shape.period_bit)
    # In order, so that the examples do not depend on which families the solver found.
    for allowed, rhythms in sorted(found.rhythms.items()):
        divisors = tuple(shape.divisors(allowed)[:-1])
        ideal = split.ideal(side, divisors)
        complements = counts.classes(split.shape(1 - side).avoiding(ideal))
        a = found.example(Sets(shape, allowed), chance)
        b = partners.of(Family(side, ideal, rhythms, complements))
        totals = rhythms, complements, rhythms * complements
        yield KindTotals(split.period, a.size, b.size, divisors, *totals, a, b)


def _roots(count: SplitCount, side: int) -> list[Sets]:
    """A Vuza rhythm is in a recorded family, or tiles with one."""
    shape, free = count.split.shape(side), set(count.split.free_divisors)
    barred = (
        free - set(f.free_divisors) if f.side == side else f.free_divisors for f in count.families
    )
    roots = sorted({shape.avoiding(some).allowed for some in barred})
    return [Sets(shape, a) for a in roots if not any(a != b and not a & ~b for b in roots)]


@dataclass
class _Found:
    """The kinds of one side that are known so far. A kind is the bits of its divisors."""

    counts: Counts
    rhythms: dict[int, int] = field(default_factory=dict)  # how many each has

    def within(self, sets: Sets) -> list[int]:
        return [kind for kind in self.rhythms if not kind & ~sets.allowed]

    def left(self, sets: Sets) -> int:
        """The classes that are of no known kind."""
        return self.counts.classes(sets) - sum(self.rhythms[kind] for kind in self.within(sets))

    def explore(self, sets: Sets, optional: int) -> None:
        """Find every kind within the sets. Each that is left has all but `optional` divisors."""
        if not self.left(sets):
            return
        # First settle each divisor that all of those left have, or that all lack.
        for bit in (1 << place for place in members(optional)):
            if not (lacking := self.left(sets.without(bit))):
                optional ^= bit
            elif lacking == self.left(sets):
                sets, optional = sets.without(bit), optional ^ bit
        # Then find those that lack each other divisor in turn. Any that remain have them all.
        for bit in (1 << place for place in members(optional)):
            optional ^= bit
            self.explore(sets.without(bit), optional)
            if not self.left(sets):
                return
        self.rhythms[sets.allowed] = self.left(sets)

    def example(self, kind: Sets, chance: Chance) -> Rhythm:
        if guessed := guess_rhythm(self.counts.counter, kind, chance):
            return guessed
        inside = [other for other in self.within(kind) if other != kind.allowed]
        return descent(self.counts, kind, self.rhythms[kind.allowed], inside).draw(chance)
