"""Check the example canons of a period's families and kinds against the definitions, all at once.

A convolution counts how often each beat is struck, or each difference occurs. No count passes the
period, so rounding a transform in doubles gives it exactly.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..record.manifest import StoredFamily, StoredKind
from ..record.tally import unpacked
from .row_checks import Array, divisors_of, is_normal

_BATCH_CELLS = 1 << 19


@dataclass(frozen=True)
class Examined:
    size: int
    divisors: tuple[int, ...]
    partner_divisors: tuple[int, ...]
    faults: tuple[str, ...]


def examine(n: int, examples: Sequence[StoredFamily | StoredKind]) -> Iterator[Examined]:
    step = max(1, _BATCH_CELLS // n)
    for start in range(0, len(examples), step):
        batch = examples[start : start + step]
        voices = list(dict.fromkeys(beats for one in batch for beats in (one.rhythm, one.partner)))
        place, onsets = {v: i for i, v in enumerate(voices)}, list(map(unpacked, voices))
        struck = np.zeros((len(voices), n))
        for row, beats in zip(struck, onsets, strict=True):
            row[list(beats)] = 1
        spectra = np.fft.rfft(struck)
        gaps = np.rint(np.fft.irfft(spectra * spectra.conj(), n))
        divisors, normal = _divisors(gaps), [is_normal(n, beats) for beats in onsets]
        aperiodic: Array = gaps[:, 1:].max(axis=1) < gaps[:, 0]
        a, b = np.array([(place[one.rhythm], place[one.partner]) for one in batch]).T
        tiles = (np.rint(np.fft.irfft(spectra[a] * spectra[b], n)) == 1).all(axis=1)
        for i, j, is_vuza in zip(a, b, tiles & aperiodic[a] & aperiodic[b], strict=True):
            faults = ("has a rhythm and a partner that are not a Vuza canon",) * (not is_vuza)
            faults += ("has a rhythm that is not in normal form",) * (not normal[i] & normal[j])
            yield Examined(len(onsets[i]), divisors[i], divisors[j], faults)


def _divisors(gaps: Array) -> list[tuple[int, ...]]:
    n = gaps.shape[1]
    proper, gcds = np.array(divisors_of(n)[:-1]), np.gcd(np.arange(n), n)
    found = np.array([gaps[:, gcds == d].any(axis=1) for d in proper]).T
    return [tuple(proper[row].tolist()) for row in found]
