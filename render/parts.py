"""Who plays each voice, on what, and in which order the parts stand."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ..generator import InputError
from .arguments import whole
from .instruments import SCORE_ORDER, UNNAMED, Instrument, Seat, parse_instruments
from .percussion import Stroke, strokes
from .pitches import Pitch
from .tuning import melodies


@dataclass(frozen=True)
class Voice:
    index: int
    instrument: Instrument
    melody: tuple[Pitch, ...]  # as they sound. The notes of the rhythm take them in turn
    stroke: Stroke | None = None  # if it is unpitched. Its one pitch is then a place on the staff


@dataclass(frozen=True)
class Part:
    """What one player reads: a staff of the score, and a track of MIDI."""

    name: str
    abbreviation: str
    voices: tuple[Voice, ...]
    staff: int  # from 0, down the score

    @property
    def instrument(self) -> Instrument:
        """Only a percussionist has others."""
        return self.voices[0].instrument


def seat_players(voices: int, instruments: object, players: object) -> list[Seat]:
    """The players take the voices and the instruments in turn. They are returned in score order.

    All voices have as many notes, so no share is more even than this one.
    """
    count = voices if players is None else whole("players", players)
    has = f"the canon has only {voices} voice{'s' * (voices > 1)}"
    if count < 1:
        raise InputError(f"--players must be 1 or more, not {count}.")
    if count > voices:
        raise InputError(f"--players is {count}, but {has}. Lower it, or take more voices.")
    named = [UNNAMED] if instruments is None else parse_instruments(instruments)
    if len(named) > voices:
        raise InputError(
            f"--instruments names {len(named)}, but {has}. "
            "Name fewer, or take a canon with more voices."
        )
    seats = []
    for player in range(count):
        own = named[player % len(named) :: count]
        if len(set(own)) > 1 and not all(instrument.unpitched for instrument in own):
            raise InputError(
                f"The players take --instruments in turn, so player {player + 1} would have "
                f"{' and '.join(dict.fromkeys(one.name.lower() for one in own))}. Only unpitched "
                "percussion can share a player. Name fewer, reorder them, or raise --players."
            )
        seats.append({v: own[i % len(own)] for i, v in enumerate(range(player, voices, count))})
    return sorted(seats, key=lambda seat: min(map(SCORE_ORDER.__getitem__, seat.values())))


def assign_parts(
    seats: list[Seat], notes: int, pitches: object, melody: object, warn: Callable[[str], None]
) -> list[Part]:
    """In the order of their first voices. `notes` is how many the rhythm has."""
    struck = [seat for seat in seats if _first(seat).unpitched]
    pitched = [seat for seat in seats if not _first(seat).unpitched]
    tunes, sounds = melodies(pitched, notes, pitches, melody, warn), strokes(struck)
    tunes |= {voice: (stroke.place,) for voice, stroke in sounds.items()}
    parts: list[Part] = []
    for seat, (name, short) in zip(seats, _names(seats), strict=True):
        if _first(seat) is not UNNAMED or _shared(seats):
            numbers = [str(voice + 1) for voice in seat]
            listed = ", ".join(numbers if len(seat) < 5 else [*numbers[:2], "...", numbers[-1]])
            name += f" (voice{'s' * (len(seat) > 1)} {listed})"
            short += f" (v. {listed})" * (len(seat) == 1)
        voices = (Voice(v, instrument, tunes[v], sounds.get(v)) for v, instrument in seat.items())
        parts.append(Part(name, short, tuple(voices), len(parts)))
    return sorted(parts, key=lambda part: part.voices[0].index)


def players_of(seats: list[Seat]) -> dict[int, str]:
    """Who plays each voice, in score order. It is empty if the voices are all there is to tell."""
    if _first(seats[0]) is UNNAMED and not _shared(seats):
        return {}
    return {
        voice: f"{name}: {instrument.name.lower()}" if _mixed(seat) else name
        for seat, (name, _) in zip(seats, _names(seats), strict=True)
        for voice, instrument in seat.items()
    }


def _first(seat: Seat) -> Instrument:
    return next(iter(seat.values()))


def _mixed(seat: Seat) -> bool:
    return len(set(seat.values())) > 1


def _shared(seats: list[Seat]) -> bool:
    return any(len(seat) > 1 for seat in seats)


def _names(seats: list[Seat]) -> list[tuple[str, str]]:
    """Each player's name and its abbreviation. Those that would have the same are numbered."""
    titles = [
        ("Percussion", "Perc.") if _mixed(seat) else (_first(seat).name, _first(seat).abbreviation)
        for seat in seats
    ]
    if _first(seats[0]) is UNNAMED and _shared(seats):
        titles = [("Player", "")] * len(seats)
    totals, seen, names = Counter(titles), Counter[str](), []
    for seat, (name, short) in zip(seats, titles, strict=True):
        seen[name] += 1
        number = f" {seen[name]}" if totals[name, short] > 1 or not short else ""
        key = f" in {_first(seat).key}" if _first(seat).key else ""
        names.append((f"{name}{number}{key}", f"{short}{number}".strip()))
    return names
