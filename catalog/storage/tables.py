"""The small tables and the seed files, which restate the manifest for readers of Parquet."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow as pa
from msgspec.structs import replace

from ...generator.internal import Split, as_row
from ..record.contents import Contents, Source, contents, kind_number
from ..record.manifest import TABLES, Manifest, Period, new_manifest
from .parquet import schema, write_parquet
from .rhythm_columns import rhythm_batches

Row = dict[str, Any]


def _source_row(source: Source) -> Row:
    rhythm = source.rhythm
    return {
        "period": rhythm.period,
        "label": source.label,
        "size": rhythm.size,
        "onsets": rhythm.onsets,
        "divisors": rhythm.divisors,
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
    splits = [split.inner for split in held.period.census or () for _ in split.witnesses]
    for i, source in enumerate(held.voices):
        yield {
            **_source_row(source),
            "witness": i // 2 + 1,
            "voice": "outer" if i % 2 else "inner",
            "split": splits[i // 2],
            "t2_proved": Split(held.period.period, splits[i // 2]).t2_proved,
        }


def small_tables(periods: Iterable[Period]) -> Iterator[tuple[str, pa.Table]]:
    held = list(map(contents, periods))
    for name, rows in zip(TABLES, (_periods, _constructions, _kinds, _witnesses), strict=True):
        table = [row for period in held for row in rows(period)]
        yield name, pa.Table.from_pylist(table, schema(name))


def with_seeds(period: Period, staging: Path) -> Period:
    n, seeds = period.period, contents(period).seeds
    if not seeds:
        return replace(period, seeds=None)
    table = pa.Table.from_batches(rhythm_batches(n, map(as_row, seeds), lambda _: True, Counter()))
    return replace(period, seeds=write_parquet("rhythms", [table], f"rhythms/{n}/seeds-", staging))


def with_tables(periods: Iterable[Period], staging: Path) -> Manifest:
    ordered = new_manifest(periods).periods
    tables = small_tables(ordered) if ordered else ()
    return new_manifest(
        ordered, [write_parquet(name, [table], f"{name}/", staging) for name, table in tables]
    )
