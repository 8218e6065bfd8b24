"""Systems of clauses on a function, and the rules that take a system apart at no cost.

A beat has a digit at each level of each prime. A set of levels is the bits of an integer. A voice's
own levels are its *inputs*, and the others its *outputs*. A prime is only a place in a list, and
its inputs and outputs are numbered apart, so that many voices share their counts.

A *clause* (π, S) says that no two onsets which agree on the inputs π differ in every output of S.
It is kept as the one set π ∪ S. D(o) is the inputs that the output o may read.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from operator import attrgetter

Levels = int

MOST_PRIMES = 6
MOST_LEVELS = 16  # of one prime


def level(prime: int, index: int, own: bool) -> Levels:
    """Input or output number `index` of the prime in that place."""
    return 1 << 2 * (index * MOST_PRIMES + prime) + (not own)


_OF_PRIME = [
    sum(level(prime, index, own) for index in range(MOST_LEVELS) for own in (True, False))
    for prime in range(MOST_PRIMES)
]
INPUTS = sum(_OF_PRIME) // 3
OUTPUTS = 2 * INPUTS


@cache
def each(levels: Levels) -> tuple[Levels, ...]:
    return tuple(1 << place for place in range(levels.bit_length()) if levels >> place & 1)


@cache
def exponents(levels: Levels) -> tuple[int, ...]:
    """How many of the levels each prime has.

    >>> exponents(level(0, 0, True) | level(0, 0, False) | level(2, 1, True))
    (2, 0, 1, 0, 0, 0)
    """
    return tuple((levels & own).bit_count() for own in _OF_PRIME)


Clause = Levels
Reads = dict[Levels, Levels]  # D


@dataclass(frozen=True, eq=False, slots=True)
class Part:
    """Outputs that clauses link, or one that is in no clause. Equal parts are mostly one object."""

    outputs: Levels
    reads: tuple[Levels, ...]  # D of each output
    clauses: tuple[Clause, ...]

    def with_clauses(self, clauses: Iterable[Clause], unread: Levels = 0) -> "Product":
        """The same outputs under other clauses, with some inputs taken out of every D."""
        reads = zip(each(self.outputs), self.reads, strict=True)
        return factored({o: inputs & ~unread for o, inputs in reads}, clauses)


Product = tuple[Part, ...]  # its count is the product of theirs
Terms = tuple[tuple[int, Product], ...]  # a sum, with a coefficient for each product

_part = lru_cache(maxsize=1 << 19)(Part)


def factored(reads: Reads, clauses: Iterable[Clause]) -> Product:
    """The system's parts, in the order of their outputs. `reads` is used up."""
    least = _least(_cut(reads, clauses))
    groups = list(reads)
    for clause in least:
        linked = sum([group for group in groups if group & clause])
        groups = [group for group in groups if not group & clause]
        groups.append(linked)
    return tuple(
        [
            _part(
                group,
                tuple([reads[o] for o in each(group)]),
                tuple([clause for clause in least if clause & group]),
            )
            for group in sorted(groups)
        ]
    )


def _cut(reads: Reads, clauses: Iterable[Clause]) -> Iterable[Clause]:
    """Narrow D by the clauses of one output. Drop or cut the others by what is still read."""
    narrowed = True
    while narrowed:
        narrowed, kept = False, set()
        for clause in clauses:
            outputs, read = each(clause & OUTPUTS), OUTPUTS
            for o in outputs:
                if not reads[o] & ~clause:  # onsets that agree on π agree in o
                    break
                read |= reads[o]
            else:
                if len(outputs) > 1:
                    kept.add(clause & read)
                else:
                    reads[o] &= clause & INPUTS
                    narrowed = True
        clauses = kept
    return clauses


def _least(clauses: Iterable[Clause]) -> list[Clause]:
    """A clause implies each that holds both its π and its S. Those sort after it."""
    least: list[Clause] = []
    for clause in sorted(clauses):
        for other in least:
            if other & clause == other:
                break
        else:
            least.append(clause)
    return least


def gathered(terms: Iterable[tuple[int, Product]]) -> Terms:
    sums: dict[Product, int] = {}
    for coefficient, product in terms:
        sums[product] = sums.get(product, 0) + coefficient
    return tuple([(coefficient, product) for product, coefficient in sums.items() if coefficient])


@lru_cache(maxsize=1 << 17)
def reading(sets: Product, inputs: Levels) -> Terms:
    """The sets that read every one of the inputs, by inclusion and exclusion."""
    if not inputs:
        return ((1, sets),)
    x = inputs & -inputs
    parts = sorted([own for part in sets for own in _ignoring(part, x)], key=attrgetter("outputs"))
    whole, ignoring = reading(sets, inputs ^ x), reading(tuple(parts), inputs ^ x)
    return gathered([*whole, *[(-sign, term) for sign, term in ignoring]])


@lru_cache(maxsize=1 << 17)
def _ignoring(part: Part, x: Levels) -> Product:
    return part.with_clauses(part.clauses, unread=x)
