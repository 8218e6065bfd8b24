"""A place on the staff, a size and a MIDI key for each unpitched voice."""

from collections import Counter
from typing import NamedTuple

from ..generator import InputError
from .instruments import PERCUSSION, SCORE_ORDER, Instrument, Seat
from .pitches import Pitch, parse_pitch

MAX_VOICES = 15  # of one percussionist: five lines, and a ledger line on each side
ONE_LINE = 3  # voices that fit above, on and below a single line


class Stroke(NamedTuple):
    place: Pitch  # as if in the treble clef, where a single line is E4
    key: int  # on General MIDI's drum channel
    semitones: float  # above the instrument's usual size


def strokes(seats: list[Seat]) -> dict[int, Stroke]:
    """The voices of an instrument get sizes of it, from small to large down the score.

    No player has a key twice. Where General MIDI has too few, those of like instruments stand in.
    """
    totals = Counter(instrument for seat in seats for instrument in seat.values())
    taken = Counter(key for instrument in totals for key in instrument.keys)
    above, found = Counter[Instrument](), {}
    for seat in seats:
        places = iter(_places(len(seat)))
        held = {key for instrument in seat.values() for key in instrument.keys}
        for instrument in sorted(set(seat.values()), key=SCORE_ORDER.__getitem__):
            voices, total = [v for v in seat if seat[v] is instrument], totals[instrument]
            own = instrument.keys
            first = min(above[instrument] * len(own) // total, len(own) - len(voices))
            keys = iter(own[max(0, first) :])
            for voice in voices:
                key = next(keys, None) or _stand_in(instrument, held, taken)
                held.add(key)
                taken[key] += 1
                semitones = ((total - 1) / 2 - above[instrument]) * min(4, 18 / total)
                above[instrument] += 1
                found[voice] = Stroke(next(places), key, semitones)
    return found


def _stand_in(instrument: Instrument, held: set[int], taken: Counter[int]) -> int:
    """Of the keys that are least in use, the one whose instrument is nearest in the table."""
    return min(
        (taken[key], abs(SCORE_ORDER[other] - SCORE_ORDER[instrument]), key)
        for other in PERCUSSION.values()
        for key in other.keys
        if key not in held
    )[2]


def _places(count: int) -> list[Pitch]:
    """From the top down, and in the spaces if there are enough of them.

    >>> [" ".join(map(str, _places(count))) for count in (1, 2, 3, 4, 7)]
    ['E4', 'F4 D4', 'F4 E4 D4', 'E5 C5 A4 F4', 'E5 D5 C5 B4 A4 G4 F4']
    """
    if count > MAX_VOICES:
        raise InputError(
            f"A percussionist would have {count} voices, past the limit of {MAX_VOICES}. "
            "Raise --players."
        )
    middle = parse_pitch("E4" if count <= ONE_LINE else "B4")
    step = 2 if count in (2, 4, 5, 6) else 1
    top = middle.degree + (count - 1) * step // 2
    return [Pitch.natural(top - i * step) for i in range(count)]
