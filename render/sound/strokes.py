"""The sound of one stroke on an unpitched instrument: a few dying partials, and a band of noise."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...generator.rhythms import Array


@dataclass(frozen=True)
class _Body:
    hertz: float  # of the lowest partial
    partials: tuple[float, ...]  # as multiples of it. Each is half as strong as the one before
    decay: float  # of the lowest, a second. Higher ones die sooner
    noise: float  # its strength beside that partial's
    band: float  # the middle of the noise, in hertz
    noise_decay: float
    bursts: int = 1  # of noise, 9 ms apart


_SKIN, _BAR = (1, 1.59, 2.14, 2.3), (1, 2.76, 5.4)  # the modes of a membrane, and of a free bar
_BODIES = {
    "Triangle": _Body(3100, (1, 1.47, 2.09, 2.76), 6, 0.1, 9000, 80),
    "Cymbal": _Body(2300, (1, 1.34, 1.83, 2.51), 9, 3, 7500, 8),
    "Hi-Hat": _Body(5200, (1, 1.41), 60, 6, 9500, 55),
    "Tambourine": _Body(4700, (1, 1.23, 1.62), 20, 2.5, 8000, 22, bursts=2),
    "Maracas": _Body(3000, (), 0, 1, 6000, 45, bursts=2),
    "Agogo": _Body(900, (1, 2.42, 3.9), 13, 0.1, 4000, 200),
    "Cowbell": _Body(560, (1, 1.48, 2.6, 3.7), 17, 0.2, 3000, 150),
    "Wood Block": _Body(900, (1, 1.7, 2.9), 55, 0.3, 2500, 350),
    "Claves": _Body(2400, _BAR, 42, 0.1, 5000, 600),
    "Side Stick": _Body(480, (1, 2.3, 3.5), 75, 0.9, 2500, 130),
    "Hand Clap": _Body(1000, (), 0, 1, 1400, 40, bursts=3),
    "Snare Drum": _Body(190, _SKIN, 28, 1.2, 3800, 22),
    "Bongo": _Body(400, _SKIN, 30, 0.2, 2500, 200),
    "Timbale": _Body(310, _SKIN, 14, 0.35, 3500, 70),
    "Conga": _Body(220, _SKIN, 18, 0.15, 1500, 160),
    "Tom-Tom": _Body(130, _SKIN, 11, 0.2, 1000, 70),
    "Bass Drum": _Body(58, _SKIN, 11, 0.2, 400, 90),
}


@lru_cache(maxsize=256)
def stroke(name: str, semitones: float, samples: int, rate: int) -> Array:
    body, scale, t = _BODIES[name], 2 ** (semitones / 12), np.arange(samples) / rate
    sound = body.noise * _noise(body.band * scale, samples, rate)
    since = t - 0.009 * np.minimum(t // 0.009, body.bursts - 1)
    sound *= np.exp(-np.where(t < 0.009 * (body.bursts - 1), 250, body.noise_decay) * since)
    for i, ratio in enumerate(body.partials):
        if (hertz := body.hertz * scale * ratio) < rate / 2:
            sound += np.sin(2 * np.pi * hertz * t) * np.exp(-body.decay * ratio * t) / 2**i
    sound *= np.minimum(1, np.minimum(t / 0.0005, t[::-1] / 0.05))  # a step would click
    # A short sound needs a higher peak than a tone to be as loud.
    loud: Array = (1.6 * sound / np.abs(sound).max()).astype(np.float32)
    return loud


def _noise(middle: float, samples: int, rate: int) -> Array:
    """About two octaves of it. NumPy promises that this generator's numbers never change."""
    spectrum = np.fft.rfft(np.random.RandomState(0).uniform(-1, 1, samples))
    octaves = np.log2(np.maximum(np.fft.rfftfreq(samples, 1 / rate), 1) / middle)
    noise = np.fft.irfft(spectrum * np.exp(-(octaves**2)), samples)
    level: Array = noise / (2 * noise.std())
    return level
