"""A canon to stand for each family, and counting a stored split again."""

from dataclasses import dataclass

from ..counter.classes import Classes
from ..counter.tilings import Counter
from ..methods.chance import Chance
from ..rhythms.rhythm import Rhythm
from .drawing import family_complements, family_members
from .families import SplitCount, count_split
from .split import Split


@dataclass(frozen=True)
class Example:
    """A rhythm of a family, one of its complements, and how many complements that has in turn."""

    rhythm: Rhythm
    partner: Rhythm
    partner_complements: int


def count_with_examples(split: Split, solver: str) -> tuple[SplitCount, list[Example]]:
    known, chance = Classes(Counter()), Chance(0)
    count, examples = count_split(split, solver, known), []
    partners: tuple[dict[Rhythm, int], ...] = ({}, {})
    for family in count.families:
        # Few partners make few lists, if the period is listed.
        usable = partners[family.side]
        fitting = (b for b in usable if set(b.divisors).isdisjoint(family.free_divisors))
        if (partner := next(fitting, None)) is None:
            partner = family_complements(known, split, family).draw(chance)
            usable[partner] = known.count(split.standard(1 - family.side), split.used_by(partner))
        rhythm = family_members(known, count, family).draw(chance)
        examples.append(Example(rhythm, partner, usable[partner]))
    return count, examples


def count_again(
    count: SplitCount, partners: list[Rhythm], solver: str
) -> tuple[SplitCount, list[tuple[int, int, int]]]:
    """A new search, and each old family's rhythms, complements and partner's complements."""
    known, split, found = Classes(Counter()), count.split, []
    again = count_split(split, solver, known)
    for family, partner in zip(count.families, partners, strict=True):
        used, tile = set(family.free_divisors), split.standard(1 - family.side)
        inside = (
            f for f in count.families if f.side == family.side and set(f.free_divisors) < used
        )
        rhythms = known.count(tile, set(split.free_divisors) - used) - sum(
            f.rhythms for f in inside
        )
        complements = known.count(split.standard(family.side), used)
        found.append((rhythms, complements, known.count(tile, split.used_by(partner))))
    return again, found
