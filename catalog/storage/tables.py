"""The small tables and the seed files, which restate the record for readers of Parquet."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path

import pyarrow as pa
from msgspec.structs import replace

from ...generator import Rhythm
from ..record.contents import Contents, Source, contents, kind_number, kind_of
from ..record.manifest import TABLES, Manifest, Period, new_manifest
from ..record.tally import kind_totals, stored_families, unpacked, whole
from .parquet import schema, write_parquet
from .total_rows import Row, kind_row, period_row, row_with_totals, size_rows


def _source_row(source: Source) -> Row:
    return {
        "period": source.rhythm.period,
        "label": source.label,
        "size": source.kind.size,
        "onsets": source.rhythm.onsets,
        "divisors": source.kind.divisors,
        "complement_count": source.count.complements,
        "complement_count_approx": float(source.count.complements),
        "listed": source.listed,
    }


def _constructions(held: Contents) -> Iterator[Row]:
    for counted, source in zip(held.period.constructions, held.constructions, strict=True):
        construction = counted.construction
        yield {**_source_row(source), **asdict(construction), "onsets": construction.rhythm.onsets}


def _kinds(held: Contents) -> Iterator[Row]:
    n = held.period.period
    for kind, rhythms in held.kinds.items():
        yield {
            "period": n,
            "size": kind.size,
            "divisors": kind.divisors,
            "rhythm_count": rhythms,
            "complete": kind in held.whole_kinds,
            "kind": kind_number(n, kind),
        }


def _witnesses(held: Contents) -> Iterator[Row]:
    for i, source in enumerate(held.voices):
        split = held.witnesses[i // 2][0]
        yield {
            **_source_row(source),
            "witness": i // 2 + 1,
            "voice": "outer" if i % 2 else "inner",
            "split": split.inner,
            "t2_proved": split.t2_proved,
        }


def _families(period: Period) -> Iterator[Row]:
    for split, family in stored_families(period):
        yield row_with_totals(
            period=split.period,
            size=split.size(family.side),
            split=split.powers(family.side),
            free_divisors=family.free_divisors,
            onsets=unpacked(family.rhythm),
            partner_onsets=unpacked(family.partner),
            rhythm_total=whole(family.rhythms),
            complement_total=whole(family.complements),
        )


@lru_cache(maxsize=1 << 10)
def _parts(period: Period) -> dict[str, pa.Table]:
    """Each commit writes the tables whole, but changes few periods."""
    held, kinds = contents(period), period.tally.kinds if period.tally else ()
    rows: dict[str, Iterable[Row]] = {
        "periods": [asdict(held.summary())],
        "constructions": _constructions(held),
        "kinds": _kinds(held),
        "witnesses": _witnesses(held),
        "totals": [period_row(held.totals, sum(held.kinds.values()))] if held.totals else [],
        "totals_by_size": size_rows(held.totals) if held.totals else [],
        "families": _families(period),
        "kind_totals": (kind_row(kind_totals(period.period, kind)) for kind in kinds),
    }
    return {name: pa.Table.from_pylist(list(rows[name]), schema(name)) for name in TABLES}


def small_tables(periods: Iterable[Period]) -> dict[str, pa.Table]:
    """Of whole periods, of which there is at least one."""
    parts = list(map(_parts, periods))
    return {name: pa.concat_tables(p[name] for p in parts).combine_chunks() for name in TABLES}


@lru_cache(maxsize=1 << 12)
def _seed_row(seed: Rhythm) -> Row:
    names = ("period", "label", "size", "onsets", "divisors", "cyclotomic", "palindromic")
    return {name: getattr(seed, name) for name in names} | {
        "shortest": min(seed.durations),
        "longest": max(seed.durations),
        "kind": kind_number(seed.period, kind_of(seed)),
    }


def with_seeds(period: Period, staging: Path) -> Period:
    n, seeds = period.period, contents(period).seeds
    if not seeds:
        return replace(period, seeds=None)
    table = pa.Table.from_pylist(list(map(_seed_row, seeds)), schema("rhythms"))
    return replace(period, seeds=write_parquet("rhythms", [table], f"rhythms/{n}/seeds-", staging))


def with_tables(periods: Iterable[Period], staging: Path) -> Manifest:
    manifest = new_manifest(periods)
    tables = small_tables(manifest.periods).items()
    files = (write_parquet(name, [table], f"{name}/", staging) for name, table in tables)
    return replace(manifest, tables=tuple(files))
