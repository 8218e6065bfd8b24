"""Say what the totals that a query reads rest on."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from ...generator.evidence import Evidence, accounts, periods_named
from .aside import WORDS, Aside
from .reads import Read

# Another way of counting checks only the sums of these.
_PARTS = {"kind_totals": "kinds", "families": "families"}


def evidence_in(catalog: str, aside: Aside) -> dict[int, Evidence]:
    rows = aside.rows(f"SELECT period, counted_by, proved FROM {catalog}.stored.totals")
    return {n: Evidence(tuple(ways), proved) for n, ways, proved in rows}


def grounds(reads: list[Read], aside: Aside, told: Collection[tuple[str, int]]) -> Iterator[str]:
    """A query that chooses no periods would have many accounts, and gets one short note."""
    found = defaultdict[str | None, dict[int, Evidence]](dict)
    for read in (read for read in reads if any("_total" in name for name in read.columns)):
        stored, part = evidence_in(read.catalog, aside), _PARTS.get(read.table)
        held = aside.periods(read.source)
        whose = None if read.endless and held <= read.periods else f"the {part} of " if part else ""
        for n in sorted(held & read.periods):
            if part or (read.catalog, n) not in told:
                found[whose][n] = (
                    stored[n].of_kinds
                    if part == "kinds" or (part and "counter" in stored[n].counted_by)
                    else stored[n]
                )
    if periods := sorted(n for n, evidence in found.pop(None, {}).items() if not evidence.refereed):
        yield WORDS["unrefereed"].format(periods=periods_named(periods, 3))
    for whose in sorted(map(str, found)):
        yield from accounts(found[whose], whose)
