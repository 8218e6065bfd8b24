"""The rhythms of one side of a split that meet some wishes, on one solver for all its families."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..census.split import Split
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..methods.encoding import decode, translates_through_zero
from ..methods.solvers import DEFAULT_SOLVER, Oracle
from ..rhythms.errors import OverBudgetError
from ..rhythms.rhythm import Rhythm
from .bounds import has_room
from .formula import Formula, anchor_of, write_asymmetry, write_wish
from .wishes import Wish

FIRST_BUDGET = 300  # conflicts


@dataclass(frozen=True)
class Share:
    """What a voice is asked in one case: to avoid these free divisors, and to keep to a bound."""

    barred: frozenset[int]
    bound: int  # on the wish that asks for the least, and otherwise the period

    def __le__(self, other: "Share") -> bool:
        return self.bound <= other.bound and self.barred >= other.barred


@dataclass
class Voice:
    """It keeps each rhythm that it finds, and each share in which there are no others."""

    split: Split
    side: int
    wishes: tuple[Wish, ...]
    chance: Chance
    deadline: Deadline
    solvers: ExitStack
    _found: list[tuple[Rhythm, Share]] = field(default_factory=list)  # with its tightest share
    _spent: list[Share] = field(default_factory=list)
    _bounds: dict[int, int] = field(default_factory=dict)  # the literal that sets each

    def __post_init__(self) -> None:
        self._least = next((wish for wish in self.wishes if wish.is_least), None)
        self._anchor = anchor_of(self.wishes)

    def share(self, barred: frozenset[int], bound: int) -> Share:
        return Share(barred, bound if self._least else self.split.period)

    def has_none(self, share: Share) -> bool:
        """Whether that is known already, or follows by arithmetic."""
        wishes = [wish.within(share.bound) for wish in self.wishes]
        return not any(own <= share for _, own in self._found) and (
            self._is_spent(share) or not has_room(self.split, self.side, share.barred, wishes)
        )

    def _is_spent(self, share: Share) -> bool:
        return any(share <= spent for spent in self._spent)

    def rhythms(self, share: Share) -> Iterator[Rhythm | int]:
        """Each class in the share once. A number is a budget of conflicts that gave no answer."""
        seen, budget = 0, FIRST_BUDGET
        while True:
            if seen < len(self._found):
                rhythm, own = self._found[seen]
                seen += 1
                if own <= share:
                    yield rhythm
            elif self._is_spent(share):
                return
            else:
                try:
                    self._solve(share, budget)
                    budget = FIRST_BUDGET
                except OverBudgetError:
                    yield budget
                    budget *= 2

    @cached_property
    def _solver(self) -> tuple[Formula, Oracle, dict[int, int]]:
        """With the literal that bars each free divisor."""
        formula, free = Formula(self.split.standard(1 - self.side)), self.split.free_divisors
        bars = dict(zip(free, formula.fresh(len(free)), strict=True))
        for d, literal in bars.items():
            formula.bar(d, when=literal)
        if self._anchor != Wish("palindromic"):
            formula.add(formula.x[:1])
        for wish in self.wishes:
            write_wish(formula, wish, wish == self._anchor)
        return formula, self.solvers.enter_context(Oracle(DEFAULT_SOLVER, self.deadline)), bars

    def _solve(self, share: Share, conflicts: int) -> None:
        """Learn one more rhythm, or that the share has no more."""
        (formula, oracle, bars), n = self._solver, self.split.period
        assumed = [bars[d] for d in sorted(share.barred)]
        if self._least and share.bound < n:
            if share.bound not in self._bounds:
                (literal,) = formula.fresh(1)
                self._bounds[share.bound] = literal
                wish = self._least.within(share.bound)
                write_wish(formula, wish, self._least == self._anchor, literal)
            assumed.append(self._bounds[share.bound])
        oracle.add(formula.new_clauses())
        if conflicts == FIRST_BUDGET:
            signs = f"{self.chance.below(1 << n):0{n}b}"
            oracle.prefer([x if s == "1" else -x for x, s in zip(formula.x, signs, strict=True)])
        if (model := oracle.solve(conflicts, assumed)) is None:
            # The proof names the assumptions that it used, and so answers other shares too.
            used = set(oracle.core())
            barred = frozenset(d for d in share.barred if bars[d] in used)
            self._spent.append(
                Share(barred, share.bound if self._bounds.get(share.bound) in used else n)
            )
            return
        onsets = decode(model, n)
        rhythm = Rhythm(n, onsets.tolist())
        if Wish("not-palindromic") in self.wishes and (axes := _axes(rhythm)):
            # Ruling out every axis at the start would take n^2 clauses.
            write_asymmetry(formula, axes[0])
            return
        if self._anchor == Wish("palindromic"):
            # Only these shifts keep the axis at 0 or 1.
            translates = (onsets + np.array([[0], [n // 2], [(n + 1) // 2]])) % n
        else:
            translates = translates_through_zero(onsets, n)
        formula.add(*(-1 - translates).tolist())
        unused = frozenset(self.split.free_divisors).difference(rhythm.divisors)
        bound = self._least.measure(rhythm) if self._least else n
        self._found.append((rhythm.normal_form(), Share(unused, bound)))


def _axes(rhythm: Rhythm) -> list[int]:
    """The c for which i -> c - i fixes the rhythm. An aperiodic rhythm has at most one."""
    n, onsets = rhythm.period, set(rhythm.onsets)
    sums = ((rhythm.onsets[0] + a) % n for a in rhythm.onsets)
    return [c for c in sums if all((c - a) % n in onsets for a in onsets)]
