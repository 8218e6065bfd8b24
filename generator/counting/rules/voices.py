"""A voice as a function from its inputs to its outputs, and a barred divisor as clauses."""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from ...rhythms.arithmetic import prime_powers, primes
from .clauses import INPUTS, OUTPUTS, Clause, Levels, Product, Terms, each, factored, level, reading

Owns = tuple[tuple[bool, ...], ...]  # for each prime, whether each level is the voice's own
Parting = tuple[int, ...]  # a divisor, as its exponents. A prime's full exponent is "never"


@dataclass(frozen=True)
class Voice:
    owns: Owns

    @classmethod
    def owning(cls, n: int, powers: Container[int]) -> "Voice":
        """Level v of p is own if p^(v+1) is among the powers. The primes are n's, in order."""
        return cls(
            tuple(tuple(q in powers for r, q in prime_powers(n) if r == p) for p in primes(n))
        )

    @cached_property
    def levels(self) -> list[list[Levels]]:
        return [
            [level(prime, owns[:v].count(own), own) for v, own in enumerate(owns)]
            for prime, owns in enumerate(self.owns)
        ]

    @cached_property
    def everything(self) -> Levels:
        return sum(map(sum, self.levels))

    def barring(self, divisor: Parting) -> list[Clause]:
        """The clauses that bar a divisor, and all that are above it in the voice's order."""
        choices = []
        for levels, v in zip(self.levels, divisor, strict=True):
            # The onsets differ in an output at or before v, and agree on the inputs before that.
            ways = [
                sum(levels[:k]) & INPUTS | o for k, o in enumerate(levels[: v + 1]) if o & OUTPUTS
            ]
            if v == len(levels) or levels[v] & INPUTS:  # or they agree on the inputs before v
                ways.append(sum(levels[:v]) & INPUTS)
            choices.append(ways)
        return [clause for clause in map(sum, product(*choices)) if clause & OUTPUTS]

    @cached_property
    def _tiling(self) -> list[Clause]:
        """The other side's standard set has the divisors above the period."""
        return self.barring(tuple(map(len, self.owns)))

    def sets(self, clauses: Iterable[Clause]) -> Product:
        """Those that tile with the other side's standard set, and meet the clauses."""
        reads = dict.fromkeys(each(self.everything & OUTPUTS), self.everything & INPUTS)
        return factored(reads, [*self._tiling, *clauses])

    def aperiodic(self, clauses: Iterable[Clause]) -> Terms:
        """The shift n/p fixes a set when p's last level is an input that no output reads."""
        sets, read = self.sets(clauses), 0
        for part in sets:
            for inputs in part.reads:
                read |= inputs
        lasts = sum(levels[-1] for levels in self.levels) & INPUTS
        return () if lasts & ~read else reading(sets, lasts)
