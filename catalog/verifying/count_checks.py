"""Check a period's counts against each other, wherever two of them cover the same rhythms."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import gcd

from ...generator import InputError, is_vuza_period
from ...generator.census.families import Family, SplitCount, Way
from ...generator.census.split import Split
from ..record.manifest import TABLES, CatalogError, Kind
from ..record.period import Period
from ..record.rows import Row, construction_in, kind_in, sizes_in, sizes_listed, tiling_rows, whole
from ..record.settling import kinds_by_listing, settled
from ..storage.columns import COLUMNS
from .example_checks import Examples
from .file_checks import Found
from .row_checks import examiner, primes_of, units_of


def period_faults(period: Period) -> list[str]:
    """All that can be checked without the files of rhythms."""
    try:
        if not is_vuza_period(period.period):
            return ["it has no Vuza canons."]
        period = period.in_memory()
        # The other checks take the rhythms and their kinds to be sound.
        return [*Examples(period).faults()] or [*_derived_faults(period), *count_faults(period)]
    except (CatalogError, InputError) as error:  # a count or a rhythm that is not one
        return [str(error)]


def count_faults(period: Period) -> Iterator[str]:
    for check in (_list_faults, _total_faults, _family_faults, _kind_faults, _class_faults):
        yield from check(period)


def _derived_faults(period: Period) -> Iterator[str]:
    n, expected = period.period, settled(period)
    for table in TABLES:
        rounded = [c for c in COLUMNS[table] if c.name.endswith("_approx")]
        rows = [row | {c.name: c.cell(row) for c in rounded} for row in expected.rows(table)]
        voices = all(row["size"] * row["voices"] == n for row in rows if "voices" in row)
        if rows != period.rows(table) or not voices:
            yield f"its rows of {table} do not follow from the rest."
    if len(set(map(construction_in, rows := period.rows("constructions")))) < len(rows):
        yield "it has a construction twice."
    for result in ("constructions", "totals", "families", "kind_totals", "class_totals"):
        if period.has(result) != bool(period.origins_of(result)):
            yield f"it has rows of {result} or says where they came from, but not both."


def _list_faults(period: Period) -> Iterator[str]:
    n, whole_kinds, by_listing = period.period, period.whole_kinds, kinds_by_listing(period)
    facts = examiner(n, rhythms := [listing.rhythm for listing in by_listing if listing.rhythm])
    yield from (f"the rhythm {list(x)} is periodic." for x in rhythms if facts(x).periodic)
    listed = {Kind(len(x), tuple(facts(x).divisors)) for x in rhythms}
    if sum(map(len, by_listing.values())) != len(whole_kinds):
        yield "it has a kind that no listing holds."
    for row in period.counted_rows():
        count, stored = whole(row["complement_count"]), tiling_rows(n, kind_in(row), whole_kinds)
        if stored > count or (stored < count and kind_in(row) in listed):
            yield f"{row['label']} has {row['complement_count']} complements, and {stored} stored."


def _total_faults(period: Period) -> Iterator[str]:
    """The lists and the other counts lie within the totals, and whole lists equal them."""
    if not (sizes := period.by_size):
        return
    n, rhythms = period.period, Counter({one.size: one.rhythm_total for one in sizes})
    canons = Counter({one.size: one.canon_total for one in sizes})
    for size, pairs in canons.items():
        own, other = rhythms[size], rhythms[n // size]
        if len(primes_of(size)) < 2:
            yield f"it has totals of size {size}, which no Vuza rhythm has."
        # The voices of a canon can be swapped, and every Vuza rhythm is in one.
        if pairs != canons[n // size] or not own <= pairs <= own * other:
            yield f"the totals of size {size} do not fit those of size {n // size}."
    listed = sizes_listed(n, period.kinds)
    for one in listed:
        if one.rhythm_total > rhythms[one.size] or one.canon_total > canons[one.size]:
            yield f"it lists more than its totals of size {one.size}."
    if period.complete and listed != sizes:
        yield "it is listed, but its lists do not have its totals."
    for row in period.counted_rows():
        if whole(row["complement_count"]) > rhythms[n // row["size"]]:
            yield f"{row['label']} has more complements than the total for their size."


def stored_splits(period: Period) -> list[tuple[SplitCount, list[Row]]]:
    """Each split that has families, with their rows. Its sides' totals are not stored."""
    n, found = period.period, defaultdict[Split, list[tuple[Family, Row]]](list)
    way: Way = "plain" if period.has_plain_families else "counter"
    for row in period.rows("families"):
        split = Split(n, tuple(row["split"]))
        # The inner voice is the smaller, or else the one whose prime powers come first.
        side = (row["size"], split.inner) > (n // row["size"], split.outer)
        counts = whole(row["rhythm_total"]), whole(row["complement_total"])
        family = Family(int(side), tuple(row["free_divisors"]), *counts)
        found[Split(n, split.outer) if side else split].append((family, row))
    return [
        (SplitCount(split, tuple(f for f, _ in own), (0, 0), 0, way), [r for _, r in own])
        for split, own in found.items()
    ]


def _family_faults(period: Period) -> Iterator[str]:
    """The families give the canons of each size exactly, and bounds on its rhythms."""
    if not (period.has("families") and period.by_size):
        return
    n, canons, own, others = period.period, Counter[int](), Counter[int](), Counter[int]()
    for count, rows in stored_splits(period):
        for size in (rows[0]["size"], n // rows[0]["size"]):
            canons[size] += count.canons
        for family, row in zip(count.families, rows, strict=True):
            own[row["size"]] += family.rhythms
            others[n // row["size"]] += family.complements
    totals = {one.size: (one.rhythm_total, one.canon_total) for one in period.by_size}
    for size in sorted({*canons, *totals}):
        rhythms, pairs = totals.get(size, (0, 0))
        # A Vuza rhythm is in a family, or tiles with one.
        if pairs != canons[size] or not own[size] <= rhythms <= own[size] + others[size]:
            yield f"the families do not add up to the totals of size {size}."


def _kind_faults(period: Period) -> Iterator[str]:
    n, rows, both = period.period, period.rows("kind_totals"), period.has_done("larger-kinds")
    counted = {kind_in(r): (whole(r["rhythm_total"]), whole(r["complement_total"])) for r in rows}

    def is_counted(size: int) -> bool:
        return both or (bool(rows) and size * size <= n)

    if len(counted) < len(rows):
        yield "it has a kind twice."
    wanted = {one for one in period.by_size if is_counted(one.size)}
    for size in sorted({one.size for one in wanted and wanted ^ set(sizes_in(n, rows))}):
        yield f"the kinds of size {size} do not add up to the totals of that size."
    kinds, whole_kinds, complete = period.kinds, period.whole_kinds, period.complete
    for kind in sorted({*counted, *(k for k in kinds if is_counted(k.size))}) if kinds else ():
        each, complements = counted.get(kind, (0, 0))
        listed = kinds.get(kind, 0)
        if listed > each or (listed < each and (complete or kind in whole_kinds)):
            yield f"{kind} has {each} rhythms, but {listed} are listed."
        listed = tiling_rows(n, kind, kinds)
        if listed > complements or (listed < complements and complete):
            yield f"{kind} has {complements} complements, but {listed} are listed."
    for row in (row for row in period.counted_rows() if is_counted(row["size"])):
        if counted.get(kind_in(row), (0, 0))[1] != whole(row["complement_count"]):
            yield f"{row['label']} does not have the complements of {kind_in(row)}."


def _pairs(period: Period, name: str) -> dict[int, tuple[int, ...]]:
    columns = f"{name}rhythm_total", f"{name}canon_total"
    return {r["size"]: tuple(whole(r[c]) for c in columns) for r in period.rows("class_totals")}


def _class_faults(period: Period) -> Iterator[str]:
    n, totals = period.period, _pairs(period, "")
    if totals and period.by_size and sizes_in(n, period.rows("class_totals")) != period.by_size:
        yield "its classes do not have its totals by size."
    for name in ("palindromic", "primitive", "affine"):
        for size, (rhythms, canons) in (own := _pairs(period, f"{name}_")).items():
            partners, swapped = own.get(n // size, (0, 0))
            most = min(totals[size][1], rhythms * partners)
            within = rhythms <= totals[size][0] and canons <= most
            # No affine class has more rhythms than there are units.
            enough = name != "affine" or rhythms * len(units_of(n)) >= totals[size][0]
            if not (within and enough and canons == swapped):
                yield f"its {name} totals of size {size} do not fit its other totals."


def listed_class_faults(period: Period, held: Found) -> Iterator[str]:
    """Of a complete period, and all its files."""
    n = period.period
    found = {
        "palindromic": held.palindromes,
        "primitive": {k: rows for k, rows in period.kinds.items() if gcd(*k.divisors) == 1},
        # A unit keeps a rhythm's kind, so Burnside's lemma gives the classes of each.
        "affine": {kind: fixings // len(units_of(n)) for kind, fixings in held.fixings.items()},
    }
    for name, kinds in found.items():
        listed = {one.size: (one.rhythm_total, one.canon_total) for one in sizes_listed(n, kinds)}
        for size, pair in _pairs(period, f"{name}_").items():
            if pair != (seen := listed.get(size, (0, 0))):
                yield (
                    f"its {name} totals of size {size} are {pair[0]} rhythms and {pair[1]} canons, "
                    f"but the lists have {seen[0]} and {seen[1]}."
                )
