"""A period's families, between the generator's form and the manifest's."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from ...generator.census import Example, Family, Split, SplitCount
from ...generator.rhythms import decimal_text
from .manifest import CountedSplit, Onsets, Period, StoredFamily


def whole(digits: str) -> int:
    """Unlike `int`, this does not stop at 4,300 digits."""
    return int(Decimal(digits))


def packed(onsets: Iterable[int]) -> str:
    """
    >>> packed([0, 1, 5]), unpacked("23")
    ('23', (0, 1, 5))
    """
    return format(sum(1 << onset for onset in onsets), "x")


def unpacked(beats: str) -> Onsets:
    return tuple([i for i, bit in enumerate(reversed(f"{int(beats, 16):b}")) if bit == "1"])


def stored_split(count: SplitCount, examples: list[Example]) -> CountedSplit:
    families = tuple(
        StoredFamily(
            side=1 if family.side else 0,
            free_divisors=family.free_divisors,
            rhythms=decimal_text(family.rhythms),
            complements=decimal_text(family.complements),
            rhythm=packed(example.rhythm.onsets),
            partner=packed(example.partner.onsets),
            partner_complements=decimal_text(example.partner_complements),
        )
        for family, example in zip(count.families, examples, strict=True)
    )
    inner, outer = map(decimal_text, count.rhythms)
    return CountedSplit(
        count.split.inner, count.nodes, (inner, outer) if families else None, families
    )


def split_count(n: int, counted: CountedSplit) -> SplitCount:
    inner, outer = map(whole, counted.rhythms or ("0", "0"))
    families = tuple(
        Family(f.side, f.free_divisors, whole(f.rhythms), whole(f.complements))
        for f in counted.families
    )
    return SplitCount(Split(n, counted.inner), families, (inner, outer), counted.nodes)


def split_counts(period: Period) -> list[SplitCount]:
    """None at all, if the period is not counted."""
    return [split_count(period.period, c) for c in (period.tally.splits if period.tally else ())]


def stored_families(period: Period) -> Iterator[tuple[Split, StoredFamily]]:
    for counted in period.tally.splits if period.tally else ():
        split = Split(period.period, counted.inner)
        yield from ((split, family) for family in counted.families)
