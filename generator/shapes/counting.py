"""W, the number of sets of a shape: by the rules while one fits, and then by the counter."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from ..counter.classes import Classes, Problem
from ..counter.tilings import Counter
from ..rhythms.errors import OverBudgetError
from .rules import rule_for
from .shape import Sets


def periodic_terms(sets: Sets) -> Iterator[tuple[int, Sets]]:
    """Signed terms whose sets add up to the aperiodic ones. The first is the whole.

    Only a prime whose last level is own can make a set repeat.
    """
    found = [(1, sets)]
    yield found[0]
    for p in (tree.prime for tree in sets.shape.trees if tree.owns[-1]):
        for sign, term in found[:]:
            (tree,) = (tree for tree in term.shape.trees if tree.prime == p)
            found.append((-sign, term.without_last(tree)))
            yield found[-1]


@dataclass(frozen=True)
class Counts:
    """Counts on one counter, and no sets twice."""

    known: Classes = field(default_factory=lambda: Classes(Counter()))
    _from_tiles: bool = False
    _totals: dict[Sets, int] = field(default_factory=dict)
    _quickest: dict[Sets, Problem] = field(default_factory=dict)

    @cached_property
    def of_complements(self) -> "Counts":
        """The same, for sets that bar just what is at or above the divisors of some actual tiles.

        Two cosets may then stand for all, which rests on the fibre lemma.
        """
        return replace(self, _from_tiles=True)

    def total(self, sets: Sets) -> int:
        if (total := self._totals.get(sets)) is None:
            if rule := rule_for(sets):
                total = rule.count(self.total)
            else:
                through_zero = self.known.through_zero(self.problem(sets))
                total = through_zero * sets.shape.period // sets.shape.size
            self._totals[sets] = total
        return total

    def classes(self, sets: Sets) -> int:
        """The aperiodic ones, up to translation."""
        if any(tree.owns[-1] and sets.ignores_last(tree) for tree in sets.shape.trees):
            return 0
        if not self.total(sets):
            return 0
        aperiodic = sum(sign * self.total(term) for sign, term in periodic_terms(sets))
        classes, rest = divmod(aperiodic, sets.shape.period)
        assert classes >= 0 and not rest, "the counts of tilings disagree"
        return classes

    def ways(self, sets: Sets) -> list[Problem]:
        """With two cosets of each prime that can have them, and then plainly."""
        trees = sets.shape.trees if self._from_tiles else ()
        fibred = [tree.prime for tree in trees if tree.owns[0] and tree.prime > 2]
        return [sets.problem(prime) for prime in (*reversed(fibred), 1)]

    def problem(self, sets: Sets) -> Problem:
        """The sets as the counter is quickest to count them. No one way always is."""
        if sets not in self._quickest:
            if self.known.counter.nodes >= self.known.counter.limit:
                raise OverBudgetError  # before the counter is loaded
            ways = self.ways(sets)
            winner, _ = self.known.counter.race(
                [partial(self.known.through_zero, way) for way in ways]
            )
            self._quickest[sets] = ways[winner]
        return self._quickest[sets]
