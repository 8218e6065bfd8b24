"""A performance as sound: a mallet tone a voice, in 16-bit mono."""

import io
import wave
from functools import lru_cache

import numpy as np

from ..generator import InputError
from ..generator.internal import Array
from .performance import BEATS_A_QUARTER, Performance

RATE = 44_100
MAX_MINUTES = 30
_RING = RATE * 2 // 5  # samples that a note sounds for
_PARTIALS = ((1, 1.0, 11), (2, 0.25, 20), (4, 0.2, 40))  # multiple, strength, decay a second


@lru_cache(maxsize=128)
def _tone(hertz: float) -> Array:
    t = np.arange(_RING) / RATE
    tone = np.zeros(_RING)
    for multiple, strength, decay in _PARTIALS:
        if multiple * hertz < RATE / 2:
            tone += strength * np.sin(2 * np.pi * multiple * hertz * t) * np.exp(-decay * t)
    # Short ramps at both ends, since a step would click.
    ramps: Array = np.minimum(1, np.minimum(t / 0.002, t[::-1] / 0.05))
    return (tone * ramps).astype(np.float32)


def wav(performance: Performance) -> bytes:
    minutes = performance.beats / BEATS_A_QUARTER / performance.tempo
    if minutes > MAX_MINUTES:
        raise InputError(
            f"The sound would last {minutes:.0f} minutes, past the limit of {MAX_MINUTES}. "
            "Lower --cycles or raise --tempo."
        )
    step = 60 * RATE / BEATS_A_QUARTER / performance.tempo
    sound = np.zeros(round(performance.beats * step) + _RING, np.float32)
    for beats, pitch in zip(performance.notes, performance.pitches, strict=True):
        for beat in beats:
            start = round(beat * step)
            sound[start : start + _RING] += _tone(pitch.hertz)
    sound *= 0.85 * 32767 / max(sound.max(), -sound.min())
    stream = io.BytesIO()
    with wave.open(stream, "wb") as file:
        file.setparams((1, 2, RATE, len(sound), "NONE", "not compressed"))
        file.writeframes(sound.astype(np.int16).tobytes())
    return stream.getvalue()
