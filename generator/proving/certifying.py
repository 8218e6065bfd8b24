"""A split's count by formula, with its grounds, as data that others can check.

readme_totals.md has the format. Each level is called by its prime power.
"""

from pathlib import Path
from typing import Any

from ..census.by_formula import ExactSide, covered
from ..census.covers import RuleSide
from ..census.families import SplitCount, split_count
from ..census.split import Split
from ..counting.rules.clauses import INPUTS, OUTPUTS, Clause, Levels, Part, Terms, each
from ..counting.rules.rules import Step, step_for
from ..counting.shapes.counting import Counts
from ..methods.solvers import DEFAULT_SOLVER
from ..rhythms.arithmetic import decimal_text, members
from .papers import json_text
from .refutations import split_name


def certify(folder: Path, split: Split, counts: Counts) -> tuple[SplitCount, int]:
    """Write the split's file. Give its count, and how many counts it states with no steps."""
    first, second = map(_Replay, covered(split, DEFAULT_SOLVER, counts))
    a, b = (second, first) if first.real else (first, second)
    count = split_count((first, second), counts.counter, "formula")
    totals = {
        "families": [len(a.recorded), len(b.recorded)],
        "rhythms": list(map(decimal_text, count.rhythms)),
        "canons": decimal_text(count.canons),
    }
    record = {"totals": totals, "cover": _cover(first, second), "A": a.record(), "B": b.record()}
    (folder / f"{split_name(split)}.json").write_bytes(json_text(record).encode())
    return count, sum(own["by"] != "steps" for side in "AB" for own in record[side]["counts"])


class _Replay(RuleSide):
    """A searched side, asked again as a checker would. `counted` then has no mere attempts."""

    def __init__(self, found: ExactSide) -> None:
        super().__init__(found.pattern, found.side, found.values)
        self.found, self.split, self.real, self.free = found, found.split, found.real, found.free
        self._steps: dict[Part, dict[str, Any]] = {}  # each after those that it needs
        trees = zip(self.values.primes, self.pattern.voices[self.side].levels, strict=True)
        self._names = {level: p**v for p, levels in trees for v, level in enumerate(levels, 1)}
        for used, rhythms in found.recorded.items():
            if rhythms:  # a pattern's family may be empty at small primes
                self.recorded[used] = rhythms
                for share in (*self.just_inside(used), used):
                    self.within(share)

    def count(self, allowed: int) -> int:
        return self.found.within(allowed)

    def record(self) -> dict[str, Any]:
        counts = [
            {"within": self.divisors(share), "classes": decimal_text(count), "by": self._by(share)}
            for share, count in self.counted.items()
        ]
        families = [
            {"ideal": self.divisors(used), "rhythms": decimal_text(rhythms)}
            for used, rhythms in self.recorded.items()
        ]
        return {"families": families, "counts": counts, "steps": list(self._steps.values())}

    def _by(self, share: int) -> str:
        if share in self.found.stuck:
            return "the counter"
        self._add_steps(self.pattern.within(self.side, share))
        return "steps"

    def _add_steps(self, terms: Terms) -> None:
        for part in (part for _, product in terms for part in product):
            if part.clauses and part not in self._steps:
                self._add_step(part)

    def _add_step(self, part: Part) -> None:
        self.values.deadline.check()
        rule, on = "slices", list[Any]()
        if isinstance(step := step_for(part), Step):
            rule, on = step.rule, self._levels(step.copies) or list(map(self._clause, step.on))
            self._add_steps(step.terms)
        reads = zip(each(part.outputs), part.reads, strict=True)
        self._steps[part] = {
            "reads": sorted([self._names[o], self._levels(inputs)] for o, inputs in reads),
            "clauses": sorted(map(self._clause, part.clauses)),
            "rule": rule,
            "on": on,
            "count": decimal_text(self.values.total(((1, (part,)),))),
        }

    def _levels(self, levels: Levels) -> list[int]:
        return sorted([self._names[level] for level in each(levels)])

    def _clause(self, clause: Clause) -> list[list[int]]:
        return [self._levels(clause & INPUTS), self._levels(clause & OUTPUTS)]


def _cover(*sides: _Replay) -> Any:
    """A decision tree that shows every way to share out the free divisors to be settled.

    A branch is a divisor, and the trees for when A has it and when B has.
    A leaf is a side, and a share with nothing left that holds all that the side can still be given.
    """

    def tree(given: list[int], leaves: list[tuple[_Replay, int]]) -> Any:
        """Work towards the leaf that is nearest, by the divisor that settles most of its way."""
        sides[0].values.deadline.check()
        leaves = [(side, share) for side, share in leaves if not given[side.side] & ~share]
        assert leaves, "the search left a share unsettled"
        undecided = sides[0].everything & ~given[0] & ~given[1]
        side, share = min(leaves, key=lambda leaf: (undecided & ~leaf[1]).bit_count())
        if not (outside := undecided & ~share):
            side.within(share)  # so that its count is stated
            return {"side": "AB"[side.real], "nothing_left_in": side.divisors(share)}
        i = max(members(outside), key=lambda i: (side.above[i] & outside).bit_count())
        cases = [given[0] | sides[0].below[i], given[1]], [given[0], given[1] | sides[1].below[i]]
        return [*side.divisors(1 << i), *(tree(cases[own.real], leaves) for own in sides)]

    return tree([0, 0], [(side, share) for side in sides for share in side.found.exhausted])
