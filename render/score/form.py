"""Which bars a score writes out, and which it repeats."""

from typing import NamedTuple

from ..metre import Metre
from ..performance import Performance


class Form(NamedTuple):
    bars: list[tuple[int, Metre]]  # the first beat and the metre of each that is written
    repeat_from: int | None  # the beat of the opening repeat sign. The other ends the score
    times: int
    end: int


def form_of(performance: Performance) -> Form:
    """The cycles that differ from the steady one, and then that one between repeat signs."""
    if not performance.cycle_has_bars:
        return Form(performance.bars, None, 1, performance.beats)
    n = performance.canon.period
    cycles, opening = performance.beats // n, int(performance.staggered)
    # A part rests until its first note. In a steady cycle it holds a note there instead.
    for part, notes in performance.notes.items():
        if performance.holds(part):
            opening = min(max(opening, -(-notes[0].start // n)), cycles - 1)
    bars = [bar for bar in performance.bars if bar[0] < (opening + 1) * n]
    return Form(bars, opening * n, cycles - opening, (opening + 1) * n)
