"""Verify one file of rhythms, row by row."""

import glob
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..record.manifest import File, Kind, Listing, Onsets, kind_number
from ..storage.parquet import mismatch
from .row_checks import Array, Fault, divisors_of, fixing_units, row_faults

_BATCH_CELLS = 1 << 21
_REPEATED = """SELECT label FROM rhythms
    WHERE hash(label) IN (SELECT hash(label) FROM rhythms GROUP BY ALL HAVING count(*) > 1)
    GROUP BY ALL HAVING count(*) > 1 ORDER BY ALL LIMIT 10"""


@dataclass
class Found:
    """What some files hold, by kind."""

    rhythms: Counter[Kind] = field(default_factory=Counter)
    palindromes: Counter[Kind] = field(default_factory=Counter)
    fixings: Counter[Kind] = field(default_factory=Counter)  # the sum of `fixing_units`

    def __add__(self, other: "Found") -> "Found":
        return Found(*(own + vars(other)[name] for name, own in vars(self).items()))


def check_file(path: Path, file: File, listing: Listing, classes: bool) -> tuple[list[str], Found]:
    """Its faults, and what it holds. The fixings are counted only for `classes`."""
    faults, found = list[str](), Found()
    if fault := file.damage(path) or mismatch(path, file):
        return [f"{file.path} {fault}."], found
    # Singles differ in size.
    start, rows = 0, max(64, _BATCH_CELLS // listing.period) if listing.rhythm else 1
    try:
        with path.open("rb") as stream:
            for batch in pq.ParquetFile(stream).iter_batches(rows, use_threads=False):
                for what, wrong in _batch_faults(batch, listing.period, listing.rhythm):
                    if wrong.any():
                        faults.append(f"{file.path}: row {start + wrong.argmax()} {what}.")
                if faults:
                    break
                found += _found(batch, listing.period, classes)
                start += len(batch)
    except (pa.ArrowException, OSError) as error:
        faults.append(f"{file.path} cannot be read: {error}")
    return faults, found


def _found(batch: pa.RecordBatch, n: int, classes: bool) -> Found:
    onsets = batch["onsets"].flatten().to_numpy().reshape(len(batch), -1)
    palindromic = batch["palindromic"].to_numpy(zero_copy_only=False)
    _, firsts, index = np.unique(batch["kind"].to_numpy(), return_index=True, return_inverse=True)
    kinds = [Kind(onsets.shape[1], tuple(batch["divisors"][i].as_py())) for i in firsts.tolist()]
    weights = [None, palindromic, *([fixing_units(n, onsets, palindromic)] if classes else [])]
    sums = (np.bincount(index, own).astype(int).tolist() for own in weights)
    return Found(*(Counter(dict(zip(kinds, own, strict=True))) for own in sums))


def _members(column: pa.ListArray, n: int) -> tuple[Array, Array]:
    """Which divisors of n each list holds, and which lists are anything but such a set in order."""
    lengths, values = np.diff(column.offsets.to_numpy()), column.flatten().to_numpy()
    position = np.full(n + 2, -1, np.int32)
    position[divisors_of(n)] = np.arange(len(divisors_of(n)))
    places = position[values.clip(0, n + 1)]
    rows = np.repeat(np.arange(len(column), dtype=np.int32), lengths)
    members = np.zeros((len(column), len(divisors_of(n))), bool)
    cells = rows * members.shape[1] + places
    members.ravel()[cells] = True
    wrong = np.zeros(len(column), bool)
    wrong[rows[(places < 0) | (np.diff(cells, prepend=-1) <= 0)]] = True
    return members, wrong


def _batch_faults(batch: pa.RecordBatch, n: int, partner: Onsets | None) -> Iterator[Fault]:
    names = ("period", "size", "palindromic", "shortest", "longest", "kind")
    stored = {name: batch[name].to_numpy(zero_copy_only=False) for name in names}
    lengths = np.diff(batch["onsets"].offsets.to_numpy())
    size = n // len(partner) if partner else max(1, int(lengths[0]))
    ends = np.frombuffer(batch["label"].buffers()[1], np.int32, len(batch) + 1)
    width = len(f"{n}.{size}.") + 16
    misshapen = (lengths != size) | (stored["size"] != size) | (np.diff(ends) != width)
    yield "has the wrong period", stored["period"] != n
    yield "has the wrong size, or a label of the wrong length", misshapen
    if misshapen.any():
        return
    stored["label"] = np.frombuffer(batch["label"].buffers()[2], f"S{width}", len(batch), ends[0])
    for name in ("divisors", "cyclotomic"):
        stored[name], wrong = _members(batch[name], n)
        yield f"has a malformed list of {name}", wrong
    onsets = batch["onsets"].flatten().to_numpy().reshape(-1, size)
    yield from row_faults(n, onsets, partner, stored)
    numbers, firsts, index = np.unique(stored["kind"], return_index=True, return_inverse=True)
    found = [Kind(size, tuple(batch["divisors"][first].as_py())) for first in firsts.tolist()]
    misnumbered = numbers != [kind_number(n, kind) for kind in found]
    strays = (stored["divisors"] != stored["divisors"][firsts][index]).any(axis=1)
    yield "has the wrong value of kind", misnumbered[index] | strays


def repeated_labels(paths: list[Path]) -> list[str]:
    """The first few that the files hold twice. Their hashes meet first, since those are smaller."""
    import duckdb

    with TemporaryDirectory(prefix="vuza-") as spill:
        config: Any = {"memory_limit": "500MB", "threads": 2, "temp_directory": spill}
        with duckdb.connect(config=config) as database:
            try:
                rows: Any = database.read_parquet([glob.escape(str(path)) for path in paths])
                return [label for (label,) in rows.query("rhythms", _REPEATED).fetchall()]
            except duckdb.IOException as error:
                raise OSError(str(error)) from None
