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
from .total_rows import Row, kind_row, period_row, size_rows, total_cells


def _source_row(source: Source) -> Row:
    rhythm = source.rhythm
    return {
        "period": rhythm.period,
        "label": source.label,
        "size": rhythm.size,
        "onsets": rhythm.onsets,
        "divisors": source.kind.divisors,
        "complement_count": source.count.complements,
        "complement_count_approx": float(source.count.complements),
        "listed": source.listed,
    }


def _periods(held: Contents) -> Iterator[Row]:
    yield asdict(held.summary())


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


def _totals(held: Contents) -> Iterator[Row]:
    if held.totals:
        yield period_row(held.totals, sum(held.kinds.values()))


def _totals_by_size(held: Contents) -> Iterator[Row]:
    if held.totals:
        yield from size_rows(held.totals)


def _families(held: Contents) -> Iterator[Row]:
    for split, family in stored_families(held.period):
        yield {
            "period": split.period,
            "size": split.size(family.side),
            "split": split.powers(family.side),
            "free_divisors": family.free_divisors,
            "onsets": unpacked(family.rhythm),
            "partner_onsets": unpacked(family.partner),
            **total_cells(rhythm=whole(family.rhythms), complement=whole(family.complements)),
        }


def _kind_totals(held: Contents) -> Iterator[Row]:
    for kind in held.period.tally.kinds if held.period.tally else ():
        yield kind_row(kind_totals(held.period.period, kind))


_ROWS = (
    *(_periods, _constructions, _kinds, _witnesses),
    *(_totals, _totals_by_size, _families, _kind_totals),
)


@lru_cache(maxsize=1 << 10)
def _parts(period: Period) -> list[pa.Table]:
    """Each commit writes the tables whole, but changes few periods."""
    rows = (list(rows(contents(period))) for rows in _ROWS)
    return list(map(pa.Table.from_pylist, rows, map(schema, TABLES)))


def small_tables(periods: Iterable[Period]) -> Iterator[tuple[str, pa.Table]]:
    """Of whole periods. Nothing, if there is none."""
    for name, *parts in zip(TABLES, *map(_parts, periods), strict=True):
        if parts:
            yield name, pa.concat_tables(parts).combine_chunks()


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
    ordered = new_manifest(periods).periods
    tables = small_tables(ordered)
    return new_manifest(
        ordered, [write_parquet(name, [table], f"{name}/", staging) for name, table in tables]
    )
