"""Check a period's families against the definitions, and its sums against each other."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import prod

from ...generator.census import Family, SplitCount
from ..record.contents import Contents
from ..record.manifest import CountedSplit, StoredFamily
from ..record.tally import split_count, unpacked, whole
from .row_checks import divisors_of, is_normal, is_vuza_canon, plain_divisors, primes_of


@lru_cache(maxsize=4)
def _standard_divisors(n: int, powers: tuple[int, ...]) -> frozenset[int]:
    """Two beats of a standard set part, in each prime's digits, at one of its powers or nowhere."""

    def allows(d: int, p: int) -> bool:
        own = max(q for q in divisors_of(d) if set(primes_of(q)) <= {p})
        return n % (own * p) != 0 or own * p in powers

    return frozenset(d for d in divisors_of(n)[:-1] if all(allows(d, p) for p in primes_of(n)))


def _example_faults(n: int, inner: tuple[int, ...], family: StoredFamily) -> Iterator[str]:
    outer = tuple(q for q in divisors_of(n) if len(primes_of(q)) == 1 and q not in inner)
    own, other = (outer, inner) if family.side else (inner, outer)
    rhythm, partner = unpacked(family.rhythm), unpacked(family.partner)
    if not is_vuza_canon(n, rhythm, partner):
        yield "has a rhythm and a partner that are not a Vuza canon"
    if not is_normal(n, rhythm) or not is_normal(n, partner):
        yield "has a rhythm that is not in normal form"
    used, fixed, barred = (
        set(plain_divisors(n, rhythm)),
        *(_standard_divisors(n, powers) for powers in (own, other)),
    )
    # By Sands, these say that each voice tiles with the standard set of the other.
    in_split = barred.isdisjoint(used) and fixed.isdisjoint(plain_divisors(n, partner))
    if not in_split or len(rhythm) != prod(primes_of(q)[0] for q in own):
        yield "has a rhythm of another split"
    elif tuple(sorted(used - fixed)) != family.free_divisors:
        yield "has a rhythm that uses other free divisors"


def _sum_faults(count: SplitCount, stored: CountedSplit) -> Iterator[tuple[Family, str]]:
    for family, record in zip(count.families, stored.families, strict=True):
        used, others = set(family.free_divisors), count.rhythms[1 - family.side]
        facing = (f for f in count.families if f.side != family.side)
        recorded = sum(f.rhythms for f in facing if used.isdisjoint(f.free_divisors))
        if not recorded <= family.complements <= others:
            yield family, "has a number of complements that the other side's totals rule out"
        if not family.rhythms <= whole(record.partner_complements) <= count.rhythms[family.side]:
            yield family, "has a number of rhythms that its partner's complements rule out"


def _split_faults(n: int, stored: CountedSplit) -> Iterator[str]:
    count, where = split_count(n, stored), f"split {list(stored.inner)}"
    for family in stored.families:
        for fault in _example_faults(n, stored.inner, family):
            yield f"the family {list(family.free_divisors)} of {where} {fault}."
    for wrong, fault in _sum_faults(count, stored):
        yield f"the family {list(wrong.free_divisors)} of {where} {fault}."
    for side, total in enumerate(count.rhythms):
        # A Vuza rhythm is in a family, or tiles with one.
        own = sum(f.rhythms for f in count.families if f.side == side)
        if not own <= total <= own + sum(f.complements for f in count.families if f.side != side):
            yield f"the families of {where} do not add up to its {total} rhythms."


def total_faults(held: Contents) -> Iterator[str]:
    """The lists and the other counts lie within the totals, and whole lists equal them."""
    if held.period.tally is None or held.totals is None:
        return
    n = held.period.period
    for stored in held.period.tally.splits:
        yield from _split_faults(n, stored)
    if not held.totals.proved:  # then a list may hold rhythms that the totals leave out
        return
    rhythms = Counter({one.size: one.rhythm_total for one in held.totals.by_size})
    canons = Counter({one.size: one.canon_total for one in held.totals.by_size})
    listed: Counter[int] = Counter()
    for kind, rows in held.kinds.items():
        listed[kind.size] += rows
    for what, found, total in (
        ("rhythms", listed, rhythms),
        ("canons", held.canons_by_size(), canons),
    ):
        for size in sorted({*found, *total}):
            if found[size] > total[size] or (held.complete and found[size] < total[size]):
                yield f"it lists {found[size]} {what} of size {size}, of a total of {total[size]}."
    for source in (*held.constructions, *held.voices):
        if source.count.value > rhythms[n // source.kind.size]:
            yield f"{source.label} has more complements than the total for their size."
