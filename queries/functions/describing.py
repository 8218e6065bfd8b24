"""The functions that describe rhythms, a whole Arrow batch at a time. DuckDB passes no NULL."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from ...generator import InputError, Rhythm
from ...generator.checks import description
from ...generator.rhythms.arrow import integers, lists, sets, texts, truths
from ...generator.rhythms.codes import code_bytes
from ...generator.rhythms.invariants import profiles, shapes
from ...generator.rhythms.labels import label_bytes
from ...generator.rhythms.rhythm import affine_normal_forms, check_period
from ...generator.rhythms.rows import Array, Rows, normal_forms

_CELLS = 1 << 22  # rhythms times beats, in one call of a kernel


def duration_lists(rows: Rows, n: int) -> pa.Array:
    return lists(np.diff(rows, append=rows[:, :1] + n))


def _sets(kernel: Any, pick: Callable[[Any], tuple[int, ...]], rows: Rows, n: int) -> pa.Array:
    """The kernel gives its distinct results, and which is each row's."""
    distinct, index = kernel(rows, n)
    return sets(list(map(pick, distinct)), index)


def _strike_all(a: Rows, b: Rows, n: int) -> pa.Array:
    struck = np.zeros((len(a), 2, n), bool)  # two turns of the cycle
    if a.shape[1] * b.shape[1] == n:
        starts = np.arange(0, struck.size, 2 * n)[:, None]
        struck.ravel()[(a + starts)[:, :, None] + b[:, None]] = True
    return truths(np.asarray((struck[:, 0] | struck[:, 1]).all(axis=1)))


def _by_shape(kernel: Callable[..., pa.Array], *columns: pa.Array, empty: bool = False) -> pa.Array:
    """A kernel takes sorted rows of one size for each voice, and then their one period."""
    *voices, periods = columns
    if any(voice.flatten().null_count for voice in voices):
        raise InputError("An onset is NULL. Give whole numbers only.")
    # `to_numpy` would first import pandas, if it can.
    ends = [np.from_dlpack(voice.offsets) - voice.offsets[0].as_py() for voice in voices]
    beats = [np.from_dlpack(voice.flatten()) for voice in voices]
    keys, results = np.array([np.from_dlpack(periods), *map(np.diff, ends)]), []
    order = np.lexsort(keys)
    for alike in np.split(order, np.flatnonzero(np.diff(keys[:, order]).any(axis=0)) + 1):
        n, *sizes = keys[:, alike[0]].tolist()
        for some in np.array_split(alike, 1 + len(alike) * check_period(n) // _CELLS):
            cells = zip(beats, ends, sizes, strict=True)
            rows = (flat[starts[some, None] + np.arange(size)] for flat, starts, size in cells)
            results.append(kernel(*(_checked(voice, n, empty) for voice in rows), n))
    return pa.concat_arrays(results).take(integers(np.argsort(order)))


def _checked(rows: Array, n: int, empty: bool) -> Rows:
    if (rows[:, 1:] <= rows[:, :-1]).any():
        rows = np.sort(rows)
    wrong = (rows[:, 1:] == rows[:, :-1]).any(axis=1) | ((rows < 0) | (rows >= n)).any(axis=1)
    if wrong.any() or not (rows.size or empty):
        Rhythm(n, rows[wrong.argmax()].tolist())  # which says what is wrong
    return rows.astype(np.int32)


durations = partial(_by_shape, duration_lists, empty=True)
divisors = partial(_by_shape, partial(_sets, profiles, lambda profile: profile.divisors))
cyclotomic = partial(_by_shape, partial(_sets, profiles, lambda profile: profile.cyclotomic))
palindromic = partial(_by_shape, lambda rows, n: truths(shapes(rows, n)[0]))
primitive = partial(_by_shape, lambda rows, n: truths(description.primitive(rows, n)))
# Empty where there is none, since DuckDB takes no NULL from here.
spectrum = partial(_by_shape, partial(_sets, description.spectra, lambda found: found or ()))
label = partial(_by_shape, lambda rows, n: texts(label_bytes(normal_forms(rows, n), n)))
code = partial(_by_shape, lambda rows, n: texts(code_bytes(rows, n)))
affine_normal_form = partial(_by_shape, lambda rows, n: lists(affine_normal_forms(rows, n)))
tiles = partial(_by_shape, _strike_all)
