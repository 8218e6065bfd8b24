"""Check that a period's counts agree with the kinds that it says it stores."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from ..record.contents import contents
from ..record.manifest import Kind, Onsets, Period, Tally
from ..record.tally import packed, split_counts
from ..record.ways import ways_of
from .example_checks import examine, is_vuza_canon
from .family_checks import family_faults
from .kind_checks import kind_example_faults, kind_faults
from .total_checks import total_faults


@lru_cache(maxsize=1 << 10)
def _tally_faults(n: int, tally: Tally) -> list[str]:
    """They take longest to find, and a download asks both before and after it merges."""
    splits = map(family_faults, split_counts(Period(n, tally=tally)), tally.splits)
    return [*chain(*splits, *(kind_example_faults(n, kind) for kind in tally.kinds))]


def claim_faults(period: Period) -> Iterator[str]:
    """Of a whole period."""
    n, held = period.period, contents(period)
    stored = held.whole_kinds

    def partners(onsets: Onsets) -> set[Kind]:
        own = set(examine(n, packed(onsets)).divisors) if stored else set()
        return {k for k in stored if k.size * len(onsets) == n and own.isdisjoint(k.divisors)}

    for listing in period.listings:
        if not examine(n, packed(listing.source)).aperiodic:
            yield f"the rhythm {list(listing.source)} is periodic."
        if not {one.kind for one in listing.kinds} <= partners(listing.source):
            yield f"the listing of {list(listing.source)} has a kind that does not tile with it."
    claims = [(listing.source, listing.count, True) for listing in period.listings]
    claims += ((s.rhythm.onsets, s.count, s.listed) for s in (*held.constructions, *held.voices))
    for onsets, count, listed in dict.fromkeys(claims):
        rows = sum(stored[kind] for kind in partners(onsets))
        if rows > count.value or listed != (rows == count.value):
            yield f"{list(onsets)} has {count.complements} complements, but {rows} are stored."
    for split in period.witness_search or ():
        for a, b in split.witnesses:
            if not is_vuza_canon(n, examine(n, packed(a.onsets)), examine(n, packed(b.onsets))):
                yield f"the witness {list(a.onsets)}, {list(b.onsets)} is not a Vuza canon."
    yield from _tally_faults(n, period.tally) if period.tally else ()
    yield from total_faults(held)
    yield from kind_faults(held)
    if period.abstract and period.abstract != held.abstract(period.abstract.file):
        yield "the manifest's abstract does not agree with the tally."
    if period.abstract and period.ways and period.ways != ways_of(period):
        yield "the manifest's ways do not agree with the tally."
