"""A performance as sound, in 16-bit mono. Each family of instruments has a simple tone."""

import io
import struct
import wave
from functools import lru_cache

import numpy as np

from ...generator import InputError
from ...generator.rhythms import Array
from ..instruments import Timbre
from ..performance import Performance
from .strokes import stroke

RATE = 44_100
MAX_MINUTES = 30
MAX_HELD_MINUTES = 600  # over all the voices
_RING = RATE * 2 // 5  # samples that a struck note sounds for
# The strengths of the harmonics, from the fundamental up.
_HARMONICS: dict[Timbre, tuple[float, ...]] = {
    "mallet": (1, 0.25, 0, 0.2),
    "plucked": (1, 0.55, 0.3, 0.2, 0.1, 0.05),
    "flute": (1, 0.2, 0.06),
    "reed": (1, 0.7, 0.75, 0.35, 0.2, 0.1),
    "clarinet": (1, 0.04, 0.55, 0.04, 0.3, 0, 0.12),
    "brass": (1, 0.8, 0.6, 0.45, 0.3, 0.18, 0.1),
    "bowed": (1, 0.5, 0.33, 0.25, 0.2, 0.16, 0.14, 0.12),
    "sung": (1, 0.45, 0.25, 0.06),
}
# How fast each harmonic dies away, a second. The other timbres are sustained.
_DECAYS: dict[Timbre, tuple[int, ...]] = {
    "mallet": (11, 20, 30, 40),
    "plucked": (6, 8, 11, 14, 18, 22),
}


def wav(performance: Performance) -> bytes:
    beats_a_minute = performance.tempo * performance.metre.subdivision / 4
    _check_length(performance, performance.beats / beats_a_minute)
    step = 60 * RATE / beats_a_minute
    sound = np.zeros(round(performance.beats * step) + _RING, np.float32)
    for notes in performance.notes:
        for note in notes:
            voice, start = note.voice, round(note.start * step)
            timbre = voice.instrument.timbre
            if voice.stroke:
                tone = stroke(voice.instrument.name, voice.stroke.semitones, _RING, RATE)
            elif timbre in _DECAYS and not performance.legato:
                tone = _struck(timbre, note.pitch.hertz)
            else:
                tone = _held(timbre, note.pitch.hertz, round(note.end * step) - start)
            sound[start : start + len(tone)] += tone
    sound *= 0.85 * 32767 / max(sound.max(), -sound.min())
    stream = io.BytesIO()
    with wave.open(stream, "wb") as file:
        file.setparams((1, 2, RATE, len(sound), "NONE", "not compressed"))
        file.writeframes(sound.astype(np.int16).tobytes())
    if performance.title:
        _add_title(stream, performance.title)
    return stream.getvalue()


def _check_length(performance: Performance, minutes: float) -> None:
    if minutes > MAX_MINUTES:
        raise InputError(
            f"The sound would last {minutes:.0f} minutes, past the limit of {MAX_MINUTES}. "
            "Lower --cycles or raise --tempo."
        )
    if (held := minutes * sum(map(performance.holds, performance.parts))) > MAX_HELD_MINUTES:
        raise InputError(
            f"The voices would hold notes for {held:,.0f} minutes in all, past the limit of "
            f"{MAX_HELD_MINUTES}. Lower --cycles, raise --tempo, or leave out --legato."
        )


def _harmonics(timbre: Timbre, hertz: float) -> list[tuple[int, float]]:
    numbered = enumerate(_HARMONICS[timbre], 1)
    return [(k, strength) for k, strength in numbered if strength and k * hertz < RATE / 2]


@lru_cache(maxsize=256)
def _struck(timbre: Timbre, hertz: float) -> Array:
    t = np.arange(_RING) / RATE
    tone = np.zeros(_RING)
    for k, strength in _harmonics(timbre, hertz):
        tone += strength * np.sin(2 * np.pi * k * hertz * t) * np.exp(-_DECAYS[timbre][k - 1] * t)
    # Short ramps at both ends, since a step would click.
    ramps: Array = np.minimum(1, np.minimum(t / 0.002, t[::-1] / 0.05))
    return (tone * ramps).astype(np.float32)


@lru_cache(maxsize=256)
def _loop(timbre: Timbre, hertz: float) -> Array:
    """A whole number of waves, about half a second of them, so that it repeats without a seam."""
    waves = round(hertz / 2)
    phase = np.linspace(0, 2 * np.pi * waves, round(waves * RATE / hertz), endpoint=False)
    tone = np.sum([strength * np.sin(k * phase) for k, strength in _harmonics(timbre, hertz)], 0)
    loop: Array = (tone / np.abs(tone).max()).astype(np.float32)
    return loop


@lru_cache
def _attack(level: float) -> Array:
    """An accent that falls to `level`, so that each strike is heard above the notes held."""
    fall = np.linspace(1, 0, _RING) ** 4
    attack: Array = np.minimum(1, np.arange(_RING) / (0.005 * RATE)) * (level + (1 - level) * fall)
    return attack


def _held(timbre: Timbre, hertz: float, samples: int) -> Array:
    level = 0.2 if timbre in _DECAYS else 0.4
    tone = np.resize(_loop(timbre, hertz), samples)
    tone[:_RING] *= _attack(level)[:samples]
    tone[_RING:] *= level
    release = min(RATE // 50, samples // 2)
    tone[-release:] *= np.linspace(1, 0, release)
    return tone


def _add_title(stream: io.BytesIO, title: str) -> None:
    """The standard library writes no tags, so append RIFF's list of them and mend the length."""
    text = title.encode() + b"\0"
    tags = b"INFOINAM" + struct.pack("<I", len(text)) + text + b"\0" * (len(text) % 2)
    stream.seek(0, io.SEEK_END)
    stream.write(b"LIST" + struct.pack("<I", len(tags)) + tags)
    length = stream.tell()
    stream.seek(4)
    stream.write(struct.pack("<I", length - 8))
