"""Drawn canons in the columns of the view `canons`."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ..notation.spelling import format_rows
from ..notation.voice import Notation
from ..rhythms.arrow import integers, lists, texts
from ..rhythms.codes import code_bytes
from ..rhythms.labels import label_bytes
from ..rhythms.rows import Rows

ROLES = ("inner", "outer")


@dataclass(frozen=True)
class Columns:
    codes: bool = False  # whether each voice's code follows
    notation: Notation | None = None  # in which the onsets are text

    @property
    def schema(self) -> pa.Schema:
        onsets = pa.string() if self.notation else pa.list_(pa.int32())
        each = {"label": pa.string(), "onsets": onsets}
        each |= {"code": pa.string()} if self.codes else {}
        voices = {f"{role}_{name}": kind for name, kind in each.items() for role in ROLES}
        return pa.schema({"period": pa.int32(), "voices": pa.int32()} | voices)

    def batch(self, n: int, *voices: Rows) -> pa.RecordBatch:
        """From the normal forms of the inner voices, and of the outer."""
        columns = [integers(np.full(len(voices[1]), x)) for x in (n, voices[1].shape[1])]
        columns += [texts(label_bytes(rows, n)) for rows in voices]
        if self.notation:
            columns += [format_rows(rows, n, self.notation).splitlines() for rows in voices]
        else:
            columns += map(lists, voices)
        columns += [texts(code_bytes(rows, n)) for rows in voices if self.codes]
        return pa.record_batch(columns, schema=self.schema)
