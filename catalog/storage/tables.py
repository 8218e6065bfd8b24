"""The small tables: read them a period at a time, and write them again with changed periods."""

import json
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from operator import mod
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.json

from ..record.manifest import TABLES, CatalogError, File, Kind, Listing, Manifest, manifest_of
from ..record.period import Period
from ..record.rows import Row, kind_in
from ..record.settling import single_row, singles
from .columns import COLUMNS
from .parquet import read_table, row_groups, schema, table_of, write_parquet


@lru_cache(maxsize=3 * len(TABLES))
def by_period(path: Path) -> dict[int, pa.Table]:
    """A file's name holds its hash, so what has been read under that name stays true."""
    table = read_table(path)
    periods = table["period"].to_pylist()
    sizes = table["size"].to_pylist() if "size" in table.schema.names else periods
    if periods != sorted(periods) or 0 in sizes or any(map(mod, periods, sizes)):
        raise CatalogError(f"{path} has a period out of order, or a size that cannot tile it.")
    return {n: table.slice(bisect_left(periods, n), rows) for n, rows in Counter(periods).items()}


def as_table(name: str, rows: list[Row]) -> pa.Table:
    """Through JSON, since PyArrow takes half a second to import pandas if it is given lists."""
    if not rows:
        return pa.Table.from_batches([], schema(name))
    text = "\n".join(json.dumps({c.name: c.cell(row) for c in COLUMNS[name]}) for row in rows)
    table = pyarrow.json.read_json(
        pa.BufferReader(text.encode()),
        pyarrow.json.ReadOptions(use_threads=False, block_size=len(text) + 1),
        pyarrow.json.ParseOptions(explicit_schema=schema(name)),
    )
    return table_of(name, {column: table[column].chunk(0) for column in table.column_names})


def assembled(
    periods: Iterable[Period], held: Mapping[str, tuple[File, Path]], staging: Path
) -> Manifest:
    """The manifest of these periods. A table that is not as it is held is written to `staging`."""
    periods = [_with_singles(one, staging) if one.changes else one for one in periods]

    def table_file(name: str) -> File:
        before = by_period(held[name][1]) if name in held else {}
        after = {n: before[n] for one in periods if (n := one.period) in before}
        after |= {p.period: as_table(name, p.changes[name]) for p in periods if name in p.changes}
        parts = [after[n] for n in sorted(after) if len(after[n])]
        if name in held and parts == list(before.values()):
            return held[name][0]
        groups = [pa.concat_tables(parts).combine_chunks()] if parts else []
        return write_parquet(name, groups, f"{name}/", staging)

    listings = (listing for one in periods for listing in one.listings)
    records = ((one.period, record) for one in periods for record in one.records())
    return manifest_of(map(table_file, TABLES if periods else ()), listings, records)


def _with_singles(period: Period, staging: Path) -> Period:
    n, listings = period.period, [listing for listing in period.listings if listing.rhythm]
    if rows := [single_row(n, tuple(row["onsets"])) for row in singles(period)]:
        table = as_table("rhythms", sorted(rows, key=lambda row: row["onsets"]))
        file = write_parquet("rhythms", [table], f"rhythms/{n}/singles-", staging)
        listings.append(Listing(n, None, (file,)))
    return replace(period, listings=tuple(listings))


def kinds_in(paths: Iterable[Path]) -> Counter[Kind]:
    """How many rows of each kind some files of rhythms have."""
    found = Counter[Kind]()
    for path in paths:
        for group in row_groups(path, ["kind", "size", "divisors"]):
            _, firsts, counts = np.unique(group["kind"], return_index=True, return_counts=True)
            for first, rhythms in zip(firsts.tolist(), counts.tolist(), strict=True):
                found[kind_in(group.slice(first, 1).to_pylist()[0])] += rhythms
    return found
