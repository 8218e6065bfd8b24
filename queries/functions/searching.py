"""The functions that search or draw. They take Arrow's columns, and give each row a list."""

from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa

from ... import generator
from ...catalog.storage.folder import Location
from ...generator import InputError, Rhythm
from ...generator.rhythms.arithmetic import decimal_text
from ...generator.rhythms.arrow import integers, lists, texts
from ...generator.rhythms.labels import label_bytes
from ..sampling import sample_canon_batches
from .describing import duration_lists
from .offering import MAX_DRAWS

MAX_COMPLEMENTS = 1_000_000
MAX_ONSETS = 50_000_000  # in the complements found for one rhythm, which are held in memory
_PAUSED_DRAWS = 8  # a LIMIT abandons a draw, so only the latest are kept


def _check_count(count: int, most: int, mend: str) -> None:
    if not 0 <= count <= most:
        raise InputError(f"count must be between 0 and {most:,}, not {count}. {mend}")


def _as_lists(lengths: Any, parts: list[pa.Array]) -> pa.Array:
    return pa.ListArray.from_arrays(integers(np.cumsum([0, *lengths])), pa.concat_arrays(parts))


def count_complements(onsets: pa.Array, periods: pa.Array) -> list[str]:
    rhythms = map(Rhythm, periods.to_pylist(), onsets.to_pylist())
    return [decimal_text(generator.count_complements(rhythm)) for rhythm in rhythms]


def find_complements(*columns: pa.Array) -> pa.Array:
    parts, lengths = [_complement_rows(np.empty((0, 1), np.int32), 1)], []
    mend = "`vuza complements` writes any number to a file."
    for onsets, n, (count,) in zip(*(column.to_pylist() for column in columns), strict=True):
        rhythm = Rhythm(n, onsets)
        most = min(MAX_COMPLEMENTS, MAX_ONSETS * rhythm.size // n)
        _check_count(count or 0, most, mend)
        limit = most + 1 if count is None else count
        found = list(generator.complement_batches(rhythm, limit=limit))
        lengths.append(sum(map(len, found)))
        if lengths[-1] > most:
            raise InputError(
                f"A rhythm has more than {most:,} complements. Give count := N for the first N, "
                f"or ask count_complements() how many. {mend}"
            )
        parts += (_complement_rows(rows, n) for rows in found)
    return _as_lists(lengths, parts)


def _complement_rows(rows: Any, n: int) -> pa.Array:
    columns = [texts(label_bytes(rows, n)), lists(rows), duration_lists(rows, n)]
    return pa.StructArray.from_arrays(columns, ["label", "onsets", "durations"])


def sample_canons(catalog: Location, paused: dict[Any, Any], *columns: pa.Array) -> pa.Array:
    """A row asks for the canon at one place of a draw. The next may come in a later call.

    So `paused` has, for a request and a place, the canons drawn from there on, and those to come.
    """
    places, hashes = map(np.from_dlpack, columns[-2:])  # the hashes are of the requests
    apart = (np.diff(places) != 1) | (np.diff(hashes) != 0)
    parts, lengths = [], []
    for first, end in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(places)]):
        n, (voices,), count, seed, start = (column[first].as_py() for column in columns[:-1])
        _check_count(count, MAX_DRAWS, "`vuza sample` writes more to a file.")
        request, wanted, skipped = (n, voices, count, seed), end - first, 0
        drawn, batches = paused.pop((request, start), (None, None))
        if not batches:
            batches = sample_canon_batches(
                n, count, voices=voices, seed=int(seed), jobs=1, catalog=catalog
            )
            drawn, skipped = pa.Table.from_batches([next(batches)]), start
        while len(drawn) < skipped + wanted and (more := next(batches, None)):
            drawn = pa.Table.from_batches([*drawn.to_batches(), more])
        paused[request, start + wanted] = drawn.slice(skipped + wanted), batches
        if len(paused) > _PAUSED_DRAWS:
            del paused[next(iter(paused))]
        parts.append(drawn.slice(skipped, wanted).to_struct_array().combine_chunks())
        lengths += [int(count > 0)] * wanted
    return _as_lists(lengths, parts)
