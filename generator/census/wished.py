"""Count the rhythms that meet some wishes, up to translation or up to affine maps.

A split's sums are linear in how many rhythms each side has within a share. So its families serve
as they are, with the wished-for rhythms in place of all. Those are a signed sum of counts, each
with some more divisors barred, and perhaps of palindromes only.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from ..counting.counter.classes import Classes
from ..counting.rules.values import Values
from ..counting.shapes.counting import Counts
from ..counting.shapes.shape import Shape
from ..counting.symmetries import mean
from ..methods.deadline import Deadline
from ..rhythms.arithmetic import members
from ..rhythms.errors import OverBudgetError, StuckError
from .by_formula import ExactSide
from .patterns import placed
from .sides import Ledger, Side
from .split import Split

COUNTABLE = ("palindromic", "primitive", "divisor")  # each also with "not-"
_BY_FORMULA = frozenset(["primitive", "not-primitive"])
_QUICK_SUM = 50_000  # terms


class Term(NamedTuple):
    barred: int = 0  # divisors, as a shape's bits
    palindromic: bool = False


Signed = dict[Term, int]


def _both(some: Signed, others: Signed) -> Signed:
    """The rhythms that are among both."""
    signs = Counter[Term]()
    for a, sign in some.items():
        for b, other in others.items():
            signs[Term(a.barred | b.barred, a.palindromic or b.palindromic)] += sign * other
    return {term: sign for term, sign in signs.items() if sign}


def _all_but(some: Signed) -> Signed:
    return {term: -sign for term, sign in some.items()} | {Term(): 1 - some.get(Term(), 0)}


@dataclass(frozen=True)
class Selection:
    """Which rhythms of a voice count, and whether those of an affine class count as one."""

    wishes: frozenset[str] = frozenset()
    affine: bool = False

    @property
    def needs_counter(self) -> bool:
        """If not, the formulas count it wherever they count the period."""
        return self.affine or not self.wishes <= _BY_FORMULA

    def terms(self, shape: Shape) -> Signed:
        terms = {Term(): 1}
        for wish in sorted(self.wishes):
            match wish.removeprefix("not-").split("="):
                case ["palindromic"]:
                    meeting = {Term(palindromic=True): 1}
                case ["divisor", d]:
                    own = {int(d)} & {*shape.divisors(shape.permitted)[:-1]}
                    meeting = _all_but({Term(shape.bits(own)): 1})
                case _:
                    # A rhythm lies in a coset of pZ if no two onsets part at p's first level. If
                    # it owns that level, it cannot.
                    meeting = {Term(): 1}
                    for first in (tree.parting[0] for tree in shape.trees if not tree.lead):
                        meeting = _both(meeting, _all_but({Term(first & shape.permitted): 1}))
            terms = _both(terms, _all_but(meeting) if wish.startswith("not-") else meeting)
        return terms


class Selected(Ledger):
    """The selected rhythms of a side whose families are recorded."""

    def __init__(self, side: Side, selection: Selection, counts: Counts) -> None:
        super().__init__(side.everything)
        self._all, self._affine, self._counts = side, selection.affine, counts
        self._terms = selection.terms(shape := side.shape)
        self._bits = [shape.bits([d]) for d in side.free]
        for used, rhythms in side.recorded.items():
            if rhythms:
                self.recorded[used] = super().left(used)

    def left(self, allowed: int) -> int:
        return self._all.left(allowed) and super().left(allowed)

    def count(self, allowed: int) -> int:
        terms = self._terms.items() if self._all.within(allowed) else ()
        return sum(sign * self._classes(allowed, term) for term, sign in terms)

    def _classes(self, allowed: int, term: Term) -> int:
        side = self._all
        lost = [i for i in members(allowed) if self._bits[i] & term.barred]
        allowed -= sum(1 << i for i in lost)
        sets = side.sets(allowed)
        # The side's own way of counting needs an ideal, and can bar only free divisors.
        if sets.allowed & term.barred or any(side.above[i] & allowed for i in lost):
            classes = self._counts.classes(sets := sets.without(term.barred))
        else:
            classes = side.within(allowed)
        if not term.palindromic and not self._affine:
            return classes
        over = mean(sets.shape.period, term.palindromic, self._affine)
        return self._counts.mean(sets, over, classes)


def may_meet(split: Split, side: int, ideal: Collection[int], wishes: Iterable[object]) -> bool:
    """False if a count shows that no aperiodic rhythm within the ideal meets the countable wishes.

    It takes milliseconds, since it gives up where it would need the counter.
    """
    place, counts = placed(split), Counts(Classes(limit=0))
    exact = ExactSide(split, place, side ^ place.swapped, Values(place.primes, Deadline()), counts)
    exact.allow(_QUICK_SUM, nodes=0)
    every = frozenset(map(str, wishes))
    for some in (every, every & _BY_FORMULA):
        with suppress(StuckError, OverBudgetError):
            return bool(Selected(exact, Selection(some), counts).within(exact.bits(ideal)))
    return True
