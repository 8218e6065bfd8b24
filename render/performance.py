"""A canon laid out in time. MIDI, score and sound are all written from this, so they agree."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ..generator import InputError
from .arguments import choice, whole
from .canon import Canon
from .metre import Metre
from .parts import Part, Voice
from .pitches import Pitch

Entries = Literal["steady", "staggered"]
Strikes = list[tuple[int, int]]  # in order: the beat, and which note of the rhythm it is

MAX_BEATS = 200_000


class Note(NamedTuple):
    start: int
    end: int
    pitch: Pitch
    voice: Voice

    @property
    def key(self) -> int:
        return self.voice.stroke.key if self.voice.stroke else self.pitch.midi


@dataclass(frozen=True)
class Performance:
    canon: Canon
    beats: int
    strikes: list[Strikes]  # of each voice
    parts: list[Part]
    metre: Metre
    tempo: float  # quarter notes a minute
    staggered: bool
    legato: bool
    title: str | None

    @cached_property
    def notes(self) -> list[list[Note]]:
        """What each part plays. A held note lasts until the part's next, or the piece's end."""
        played = []
        for part in self.parts:
            strikes = sorted(
                (beat, voice.melody[i % len(voice.melody)], voice)
                for voice in part.voices
                for beat, i in self.strikes[voice.index]
            )
            nexts = [beat for beat, _, _ in strikes[1:]] + [self.beats]
            played.append(
                [
                    Note(beat, end if self.holds(part) else beat + 1, pitch, voice)
                    for (beat, pitch, voice), end in zip(strikes, nexts, strict=True)
                ]
            )
        return played

    def holds(self, part: Part) -> bool:
        return self.legato and not part.instrument.unpitched

    @property
    def cycle_has_bars(self) -> bool:
        """Whether each cycle can begin a bar. It cannot if it ends inside a triplet."""
        return not self.metre.triplets or self.canon.period % 3 == 0

    @cached_property
    def bars(self) -> list[tuple[int, Metre]]:
        """The first beat and the metre of each bar."""
        if self.cycle_has_bars:
            metres = self.metre.bars(self.canon.period) * (self.beats // self.canon.period)
        else:
            metres = [self.metre] * -(-self.beats // self.metre.beats)
        bars, start = [], 0
        for metre in metres:
            bars.append((start, metre))
            start += metre.beats
        return bars


def lay_out(canon: Canon, cycles: int, entries: Entries, start: int) -> tuple[int, list[Strikes]]:
    """The length in beats, and each voice's strikes. Staggered entries take one more cycle."""
    n, cycles, start = canon.period, whole("cycles", cycles), whole("start", start)
    if cycles < 1:
        raise InputError(f"--cycles must be 1 or more, not {cycles}.")
    if not 0 <= start < n:
        raise InputError(f"--start must be a beat of the cycle, from 0 to {n - 1}, not {start}.")
    staggered = choice("entries", entries, ("steady", "staggered")) == "staggered"
    beats = n * (cycles + staggered)
    if beats > MAX_BEATS:
        raise InputError(f"That is past the limit of {MAX_BEATS:,} beats. Lower --cycles.")
    strikes = [
        sorted(
            (beat, i)
            for i, a in enumerate(canon.inner.onsets)
            for beat in range(a + entry if staggered else (a + entry) % n, beats, n)
        )
        for entry in ((b - start) % n for b in canon.outer.onsets)
    ]
    return beats, strikes
