"""Pitches, as they are typed, spelled and transposed."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..generator.rhythms.errors import InputError, quoted

Typed = Sequence[int | str] | None  # pitches as a caller gives them

_STEPS = "CDEFGAB"
_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_SPELLINGS = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
_ALTERATIONS = {"": 0, "#": 1, "♯": 1, "b": -1, "♭": -1}
_LOWEST, _HIGHEST = 12, 127  # scores have no octave below 0


class Pitch(NamedTuple):
    step: str
    alter: int
    octave: int

    @classmethod
    def natural(cls, degree: int) -> "Pitch":
        return cls(_STEPS[degree % 7], 0, degree // 7)

    @property
    def midi(self) -> int:
        return 12 * (self.octave + 1) + _SEMITONES[self.step] + self.alter

    @property
    def degree(self) -> int:
        """Lines and spaces above C0."""
        return 7 * self.octave + _STEPS.index(self.step)

    def transposed(self, degrees: int, semitones: int) -> "Pitch":
        """
        >>> print(*(parse_pitch(name).transposed(1, 2) for name in ("Eb4", "E4", "D#4")))
        F4 F#4 F4
        """
        natural = Pitch.natural(self.degree + degrees)
        moved = Pitch(natural.step, self.midi + semitones - natural.midi, natural.octave)
        plain = parse_pitch(moved.midi)
        # No one wants to read an E sharp or a double flat that the composer did not type.
        awkward = abs(moved.alter) > 1 or (degrees % 7 and not plain.alter)
        return plain if awkward else moved

    def __str__(self) -> str:
        return f"{self.step}{'#' * self.alter}{'b' * -self.alter}{self.octave}"


def parse_pitch(given: int | str, option: str = "pitches") -> Pitch:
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
        f"{quoted(str(given))} is not a pitch. Give --{option} names from C0 to G9, such as "
        f"C4,Eb4,F#4, or MIDI numbers from {_LOWEST} to {_HIGHEST}."
    )


def listed(given: Sequence[int | str], name: str, example: str, between: str) -> list[str]:
    """A list, which may also be typed as one string."""
    words = filter(str.strip, re.split(between, given)) if isinstance(given, str) else given
    if not (items := list(map(str, words))):
        raise InputError(f"--{name} is empty. Give some, such as {example}, or leave it out.")
    return items


def parse_pitches(given: Typed, option: str) -> list[Pitch]:
    items = [] if given is None else listed(given, option, "C4,E4,G4", r"[\s,;]")
    return [parse_pitch(item, option) for item in items]
