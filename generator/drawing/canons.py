"""Draw the canons of a whole period, in batches."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import pyarrow as pa

from ..census.families import SplitCount
from ..counting.counter.classes import Classes
from ..counting.shapes.counting import Counts
from ..methods.chance import Chance
from ..methods.deadline import Deadline
from ..rhythms.arrow import integers
from ..rhythms.rows import Array, Rows, normal_forms
from ..workers.running import Workers
from .columns import Columns
from .sources import Source, complements, inside, members

Pairing = tuple[Source, Source]  # any inner voice from the first tiles with any outer one

# To change these changes what seeds draw.
_GROWTH = 8  # of each batch over the last, so that a few draws cost little
_BATCH_ONSETS = 1 << 22


def pairings(counts: Sequence[SplitCount], voices: int | None) -> list[Pairing]:
    """Every ordered canon is in exactly one. They come by the size of their inner voice."""
    found = []
    for count in counts:
        for family in count.families:
            # A canon with both voices in families goes with that of side 0.
            taken = inside(count, 0, complements(count.split, family).ideal) if family.side else []
            a, b = members(count, family), complements(count.split, family, taken)
            found += [(a, b), (b, a)] if b.classes else []
    fitting = [(inner, outer) for inner, outer in found if voices in (None, outer.size)]
    return sorted(fitting, key=lambda pairing: pairing[0].size)


def draw_batches(
    pairs: list[Pairing], count: int, seed: int, columns: Columns, workers: Workers
) -> Iterator[pa.RecordBatch]:
    """A batch depends on the seed and on its place alone. The last is drawn whole and then cut.

    So a seed's first canons are the same for any count and any workers.
    """
    longest = max(1, _BATCH_ONSETS // max(inner.size + outer.size for inner, outer in pairs))
    weights = [inner.classes * outer.classes for inner, outer in pairs]

    def tasks() -> Iterator[Callable[[], pa.RecordBatch]]:
        start, many, chance = 0, 1, Chance(seed)
        while start < count:
            used, chosen = np.unique(chance.choices(weights, many), return_inverse=True)
            own, cut = [pairs[i] for i in used], count - start
            yield partial(_batch, own, chosen, cut, (seed, start), columns, workers.deadline)
            start, many = start + many, min(many * _GROWTH, longest)

    return workers.map(tasks(), workers.width)


def _batch(
    pairs: list[Pairing],
    chosen: Array,
    cut: int,
    seed: tuple[int, int],
    columns: Columns,
    deadline: Deadline,
) -> pa.RecordBatch:
    """A canon of each pairing that was chosen, up to the cut."""
    chance, n = Chance(*seed), pairs[0][0].split.period
    counts = Counts(Classes(deadline))  # new, since how it draws depends on what it has counted
    by_size: dict[int, list[list[Rows]]] = {}
    shares = np.bincount(chosen).tolist(), np.bincount(chosen[:cut], minlength=len(pairs))
    for pair, share, kept in zip(pairs, *shares, strict=True):
        voices = [source.draw(share, chance, counts)[:kept] for source in pair]
        if kept:
            by_size.setdefault(pair[0].size, []).append(voices)
    parts = []
    for own in by_size.values():
        inner, outer = (normal_forms(np.vstack(v), n) for v in zip(*own, strict=True))
        parts.append(columns.batch(n, inner, outer))
    places = chosen[:cut].argsort(kind="stable").argsort()
    return pa.concat_batches(parts).take(integers(places))
