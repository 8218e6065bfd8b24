"""Check single rhythms and canons, such as the examples of families, against the definitions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .row_checks import Array


@dataclass(frozen=True)
class Examined:
    onsets: Array
    divisors: tuple[int, ...]
    aperiodic: bool
    normal: bool


@lru_cache(maxsize=4)
def _gcds(n: int) -> Array:
    return np.gcd(np.arange(1, n), n)


@lru_cache(maxsize=1 << 10)
def examine(n: int, packed: str) -> Examined:
    """A convolution counts each difference. No count passes n, so doubles round to it exactly."""
    struck = np.frombuffer(f"{int(packed, 16):0{n}b}"[::-1].encode(), np.uint8) == ord("1")
    onsets, spectrum = struck.nonzero()[0], np.fft.rfft(struck)
    gaps = np.rint(np.fft.irfft(spectrum * spectrum.conj(), n))[1:]
    divisors = np.bincount(_gcds(n)[gaps > 0]).nonzero()[0].tolist()
    return Examined(onsets, tuple(divisors), gaps.max() < len(onsets), _is_normal(n, onsets))


def _is_normal(n: int, onsets: Array) -> bool:
    """Durations of two bytes each compare as their bytes do."""
    durations = np.concatenate([onsets[1:], [n]]) - onsets
    word, rivals = durations.astype(">u2").tobytes(), (durations <= durations[0]).nonzero()[0]
    return onsets[0] == 0 and all(word <= word[i:] + word[:i] for i in (2 * rivals).tolist())


def is_vuza_canon(n: int, a: Examined, b: Examined) -> bool:
    if not (a.aperiodic and b.aperiodic and len(a.onsets) * len(b.onsets) == n):
        return False
    return bool(np.bincount(np.add.outer(a.onsets, b.onsets).ravel() % n, minlength=n).all())


def example_faults(n: int, a: Examined, b: Examined) -> Iterator[str]:
    if not is_vuza_canon(n, a, b):
        yield "has a rhythm and a partner that are not a Vuza canon"
    if not (a.normal and b.normal):
        yield "has a rhythm that is not in normal form"
