"""A canon to stand for each family, and counting a stored split again."""

from collections.abc import Iterator

from ..census.by_counter import sides
from ..census.families import SplitCount
from ..counting.shapes.counting import Counts
from ..methods.chance import Chance
from ..rhythms.rhythm import Rhythm
from .sources import Partners, inside, members


def examples(count: SplitCount, counts: Counts) -> Iterator[tuple[Rhythm, Rhythm, int]]:
    """A rhythm of each family, one of its complements, and how many that has in turn."""
    both, chance = sides(count.split, counts), Chance(0)
    partners = [Partners(counts, count.split, chance) for _ in both]
    for family in count.families:
        side, partner = both[family.side], partners[family.side].of(family)
        complements = side.avoiding(side.bits(count.family_of(1 - family.side, partner)))
        yield members(count, family).example(chance, counts), partner, complements


def recount(count: SplitCount, partners: list[Rhythm]) -> list[tuple[int, int, int]]:
    """Each stored family's rhythms, its complements, and its partner's complements."""
    both, found = sides(count.split, Counts(), count.plain), []
    for family, partner in zip(count.families, partners, strict=True):
        side, other, used = both[family.side], both[1 - family.side], family.free_divisors
        lesser = (f.rhythms for f in inside(count, family.side, used) if f != family)
        rhythms = side.within(side.bits(used)) - sum(lesser)
        theirs = side.bits(count.family_of(other.side, partner))
        found.append((rhythms, other.avoiding(side.bits(used)), side.avoiding(theirs)))
    return found
