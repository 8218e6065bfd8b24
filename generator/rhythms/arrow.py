"""Arrays of rhythms as Arrow's columns.

They are made from buffers, since `pyarrow.array` would first import pandas, if it can, and Arrow's
`take` and `cast` would load its kernels in every worker.
"""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from .rows import Array


def _buffer(numbers: Array, kind: type = np.int32) -> pa.Buffer:
    return pa.py_buffer(np.ascontiguousarray(numbers, kind).ravel())


def integers(numbers: Array, kind: type = np.int32) -> pa.Array:
    buffers = [None, _buffer(numbers, kind)]
    return pa.Array.from_buffers(pa.from_numpy_dtype(kind), numbers.size, buffers)


def truths(flags: Array) -> pa.Array:
    bits = _buffer(np.packbits(flags, bitorder="little"), np.uint8)
    return pa.Array.from_buffers(pa.bool_(), len(flags), [None, bits])


def lists(rows: Array) -> pa.Array:
    ends = integers(np.arange(len(rows) + 1) * rows.shape[1])
    return pa.ListArray.from_arrays(ends, integers(rows))


def sets(distinct: Sequence[Sequence[int]], index: Array) -> pa.Array:
    """Row i is `distinct[index[i]]`. No member is negative."""
    lengths = np.array(list(map(len, distinct)))
    padded = [[*one, *[-1] * (lengths.max() - len(one))] for one in distinct]
    cells, ends = np.array(padded, np.int32).take(index, axis=0), lengths.take(index).cumsum()
    return pa.ListArray.from_arrays(integers(np.append(0, ends)), integers(cells[cells >= 0]))


def texts(letters: Array) -> pa.Array:
    """From ASCII, a text a row."""
    ends = np.arange(len(letters) + 1) * letters.shape[1]
    return pa.StringArray.from_buffers(len(letters), _buffer(ends), _buffer(letters, np.uint8))
