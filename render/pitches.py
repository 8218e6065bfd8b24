"""A pitch for each voice."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, islice

from ..generator import InputError
from ..generator.internal import shorten

_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_SPELLINGS = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
_ALTERATIONS = {"": 0, "#": 1, "♯": 1, "b": -1, "♭": -1}
_LOWEST, _HIGHEST = 12, 127  # scores have no octave below 0
# The sparsest of these scales that has a note for every voice is used, with its range.
_SCALES = (((0, 2, 4, 7, 9), 48, 88), ((0, 2, 4, 5, 7, 9, 11), 36, 96), (range(12), 33, 105))


@dataclass(frozen=True)
class Pitch:
    step: str
    alter: int
    octave: int

    @property
    def midi(self) -> int:
        return 12 * (self.octave + 1) + _SEMITONES[self.step] + self.alter

    @property
    def hertz(self) -> float:
        return float(440 * 2 ** ((self.midi - 69) / 12))


def parse_pitch(given: int | str) -> Pitch:
    """
    >>> parse_pitch("Bb3").midi, parse_pitch(60)
    (58, Pitch(step='C', alter=0, octave=4))
    """
    text = str(given).strip()
    if re.fullmatch(r"[0-9]{1,3}", text):
        text = f"{_SPELLINGS[int(text) % 12]}{int(text) // 12 - 1}"
    if name := re.fullmatch(r"([A-Ga-g])([#♯b♭]?)([0-9])", text):
        pitch = Pitch(name[1].upper(), _ALTERATIONS[name[2]], int(name[3]))
        if _LOWEST <= pitch.midi <= _HIGHEST:
            return pitch
    raise InputError(
        f"{shorten(str(given))} is not a pitch. Give --pitches names from C0 to G9, such as "
        f"C4,Eb4,F#4, or MIDI numbers from {_LOWEST} to {_HIGHEST}."
    )


def assign_pitches(voices: int, given: Sequence[int | str] | None) -> list[Pitch]:
    """Voices take the pitches in turn, and start again from the first if they run out."""
    if given is None:
        for degrees, low, high in _SCALES:
            scale = [key for key in range(low, high + 1) if key % 12 in degrees]
            if len(scale) >= voices:
                break
        spare = max(0, len(scale) - voices) // 2
        given = scale[spare : spare + voices][::-1]  # a score has its highest voice at the top
    elif isinstance(given, str):
        given = re.findall(r"[^\s,;]+", given)
    if not len(given):
        raise InputError("--pitches is empty. Give some, such as C4,E4,G4, or leave it out.")
    return list(islice(cycle(list(map(parse_pitch, given))), voices))
