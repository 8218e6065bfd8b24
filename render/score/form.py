"""Which bars a score writes out, and which it repeats."""

from dataclasses import dataclass

from ..metre import Metre
from ..performance import Performance


@dataclass(frozen=True)
class Form:
    bars: list[tuple[int, Metre]]  # the first beat and the metre of each that is written
    repeat_from: int | None  # the beat of the opening repeat sign. The other ends the score
    times: int

    @property
    def end(self) -> int:
        start, metre = self.bars[-1]
        return start + metre.beats


def form_of(performance: Performance) -> Form:
    """The cycles that differ from the steady one, and then that one between repeat signs."""
    if not performance.cycle_has_bars:
        return Form(performance.bars, None, 1)
    n = performance.canon.period
    cycles, opening = performance.beats // n, int(performance.staggered)
    # A part rests until its first note. In a steady cycle it holds a note there instead.
    for part, notes in zip(performance.parts, performance.notes, strict=True):
        if performance.holds(part):
            opening = min(max(opening, -(-notes[0].start // n)), cycles - 1)
    bars = [bar for bar in performance.bars if bar[0] < (opening + 1) * n]
    return Form(bars, opening * n, cycles - opening)
