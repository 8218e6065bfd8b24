"""A canon laid out in time. A beat of the cycle is a sixteenth note."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..generator import InputError
from .canon import Canon
from .pitches import Pitch, assign_pitches

Entries = Literal["steady", "staggered"]

BEATS_A_QUARTER = 4
MAX_BEATS = 200_000
_SLOWEST, _FASTEST = 10, 1000
_BARS = (16, 12, 8, 20, 18, 10, 14, 6, 28, 22, 26, 4, 15, 9, 7, 5, 11, 13, 3)  # most familiar first


@dataclass(frozen=True)
class Performance:
    canon: Canon
    tempo: float  # quarter notes a minute
    beats: int
    notes: list[list[int]]  # when each voice strikes, in order
    pitches: list[Pitch]

    @property
    def bar(self) -> int:
        """Beats a bar. The cycle is a whole number of bars, if any usual length divides it."""
        return next((bar for bar in _BARS if self.canon.period % bar == 0), _BARS[0])

    @property
    def meter(self) -> tuple[int, int]:
        unit = next(unit for unit in (4, 2, 1) if self.bar % unit == 0)
        return self.bar // unit, 16 // unit


def perform(
    canon: Canon, tempo: float, cycles: int, pitches: Sequence[int | str] | None, entries: Entries
) -> Performance:
    if not _SLOWEST <= tempo <= _FASTEST:
        raise InputError(f"--tempo must be from {_SLOWEST} to {_FASTEST}, not {tempo:g}.")
    beats, notes = lay_out(canon, cycles, entries)
    return Performance(canon, tempo, beats, notes, assign_pitches(canon.outer.size, pitches))


def lay_out(canon: Canon, cycles: int, entries: Entries) -> tuple[int, list[list[int]]]:
    """The length in beats, and each voice's notes. Staggered entries take one more cycle."""
    if cycles < 1:
        raise InputError(f"--cycles must be 1 or more, not {cycles}.")
    if entries not in ("steady", "staggered"):
        raise InputError(f"--entries must be steady or staggered, not {entries!r}.")
    n, staggered = canon.period, entries == "staggered"
    beats = n * (cycles + staggered)
    if beats > MAX_BEATS:
        raise InputError(f"That is past the limit of {MAX_BEATS:,} beats. Lower --cycles.")
    notes = [
        sorted(
            beat
            for a in canon.inner.onsets
            for beat in range(a + b if staggered else (a + b) % n, beats, n)
        )
        for b in canon.outer.onsets
    ]
    return beats, notes
