"""Join another catalog's period to our own, so that each rhythm is still stored once.

A listing holds whole kinds, so a row is new exactly when its kind is.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from msgspec.structs import replace

from .contents import contents, kind_number
from .files import staged
from .manifest import CatalogError, File, Listing, Period
from .parquet import write_parquet


def surviving(ours: Period, theirs: Period, missing: set[str]) -> Period:
    """Our period, without what the other can give back of the files that we have lost."""
    offered = contents(theirs).whole_kinds

    def replaceable(listing: Listing) -> bool:
        lost = any(file.path in missing for file in listing.files)
        return lost and all(stored.kind in offered for stored in listing.kinds)

    if ours.listings == theirs.listings and any(map(replaceable, ours.listings)):
        return replace(ours, listings=())  # all are taken again, in the same order
    return replace(ours, listings=tuple(x for x in ours.listings if not replaceable(x)))


def new_listings(ours: Period, theirs: Period) -> list[Listing]:
    held = contents(ours).whole_kinds
    return [x for x in theirs.listings if any(stored.kind not in held for stored in x.kinds)]


def check_agreement(ours: Period, theirs: Period) -> None:
    def claims(period: Period) -> dict[object, object]:
        counts = {c.parameters: c.count.complements for c in period.constructions}
        return dict([*counts.items(), *contents(period).whole_kinds.items()])

    mine = claims(ours)
    if any(mine.get(key, value) != value for key, value in claims(theirs).items()):
        raise CatalogError(
            f"The two catalogs disagree on a count of period {ours.period}. "
            "Download into a new folder with --catalog, and run `vuza verify --deep` on each."
        )


def merge(ours: Period, theirs: Period, staging: Path) -> Period:
    """The files of `new_listings` must be waiting in `staging`."""
    n, held = ours.period, contents(ours).whole_kinds
    listings = list(ours.listings)
    for listing in new_listings(ours, theirs):
        kinds = tuple(stored for stored in listing.kinds if stored.kind not in held)
        files = listing.files
        if kinds != listing.kinds:
            numbers = [kind_number(n, stored.kind) for stored in kinds]
            stem = f"rhythms/{n}/{kinds[0].kind.size}-"
            parts = (
                write_parquet("rhythms", _rows_of_kinds(file, numbers, staging), stem, staging)
                for file in files
            )
            files = tuple(part for part in parts if part.rows)
        listings.append(replace(listing, kinds=kinds, files=files))
    counted = {c.parameters: c for c in (*theirs.constructions, *ours.constructions)}
    return replace(
        ours,
        constructions=tuple(counted[key] for key in sorted(counted)),
        census=theirs.census if ours.census is None else ours.census,
        listings=tuple(listings),
    )


def _rows_of_kinds(file: File, numbers: list[int], staging: Path) -> Iterator[pa.Table]:
    with staged(staging, file).open("rb") as stream:
        parquet = pq.ParquetFile(stream)
        for group in map(parquet.read_row_group, range(parquet.num_row_groups)):
            yield group.filter(np.isin(group["kind"].to_numpy(), numbers))
