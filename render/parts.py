"""Who plays each voice, and on which pitches."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from typing import TypeVar

from ..generator import InputError
from .canon import Canon
from .instruments import UNNAMED, Instrument, parse_instruments
from .pitches import Pitch, parse_pitch, parse_pitches

T = TypeVar("T")

_PENTATONIC, _DIATONIC = (0, 2, 4, 7, 9), (0, 2, 4, 5, 7, 9, 11)
# The sparsest of these scales that has a note for every voice is used, with its range.
_SCALES = ((_PENTATONIC, 48, 88), (_DIATONIC, 36, 96), (range(12), 33, 105))


@dataclass(frozen=True)
class Part:
    name: str
    abbreviation: str
    instrument: Instrument
    melody: tuple[Pitch, ...]  # as they sound. The notes of the rhythm take them in turn


def assign_parts(
    canon: Canon, instruments: object, pitches: object, melody: object, warn: Callable[[str], None]
) -> list[Part]:
    """Voices take the instruments and the pitches in turn, and start again if they run out."""
    voices = canon.outer.size
    named = [UNNAMED] if instruments is None else parse_instruments(instruments)
    if len(named) > voices:
        raise InputError(
            f"--instruments names {len(named)}, but the canon has only {voices} "
            f"voice{'s' * (voices > 1)}. Name fewer, or take a canon with more voices."
        )
    players = _in_turn(named, voices)
    if melody is not None and pitches is not None:
        raise InputError("--melody and --pitches both set the pitches. Give only one of them.")
    if melody is not None:
        tune = _tune(canon, melody)
        fitted = {player: _in_reach(tune, player, warn) for player in dict.fromkeys(named)}
        melodies = [fitted[player] for player in players]
    else:
        if pitches is not None:
            chosen = _given_pitches(players, parse_pitches(pitches, "pitches"), warn)
        else:
            chosen = _scale(voices) if instruments is None else _easy_pitches(players)
        melodies = [(pitch,) for pitch in chosen]

    totals, seen, parts = Counter(players), Counter[Instrument](), []
    for player, notes in zip(players, melodies, strict=True):
        seen[player] += 1
        number = f" {seen[player]}" if totals[player] > 1 or player is UNNAMED else ""
        name = f"{player.name}{number}" + (f" in {player.key}" if player.key else "")
        parts.append(Part(name, f"{player.abbreviation}{number}".strip(), player, notes))
    return parts


def _in_turn(items: Sequence[T], count: int) -> list[T]:
    return list(islice(cycle(items), count))


def _tune(canon: Canon, melody: object) -> list[Pitch]:
    tune = parse_pitches(melody, "melody")
    if len(tune) > canon.inner.size:
        raise InputError(
            f"--melody has {len(tune)} pitches, but the inner rhythm has notes for only "
            f"{canon.inner.size}. Give no more than that."
        )
    return tune


def _reaches(player: Instrument, lowest: int, highest: int) -> bool:
    low, _, high = player.range
    return low.midi <= lowest and highest <= high.midi


def _range_of(player: Instrument) -> str:
    low, _, high = player.range
    return f"the range of the {player.name.lower()}, {low} to {high}"


def _in_reach(
    tune: list[Pitch], player: Instrument, warn: Callable[[str], None]
) -> tuple[Pitch, ...]:
    """The tune, moved by the fewest octaves that let the instrument play it."""
    lowest, highest = min(p.midi for p in tune), max(p.midi for p in tune)
    for octaves in sorted(range(-9, 10), key=abs):
        if _reaches(player, lowest + 12 * octaves, highest + 12 * octaves):
            if octaves:
                warn(
                    f"The melody leaves {_range_of(player)}, so it is played there {abs(octaves)} "
                    f"octave{'s' * (abs(octaves) > 1)} {'higher' if octaves > 0 else 'lower'}."
                )
            return tuple(Pitch(p.step, p.alter, p.octave + octaves) for p in tune)
    raise InputError(
        f"In no octave does --melody fit {_range_of(player)}. Narrow it, or change --instruments."
    )


def _given_pitches(
    players: list[Instrument], given: list[Pitch], warn: Callable[[str], None]
) -> list[Pitch]:
    if len(given) > len(players):
        warn(
            f"--pitches gives one pitch a voice, so only the first {len(players)} of its "
            f"{len(given)} are used. --melody gives one a note."
        )
    chosen = _in_turn(given, len(players))
    for voice, (player, pitch) in enumerate(zip(players, chosen, strict=True), 1):
        if not _reaches(player, pitch.midi, pitch.midi):
            raise InputError(
                f"Voice {voice} has {pitch}, which is outside {_range_of(player)}. "
                "Change --pitches or --instruments."
            )
    return chosen


def _scale(voices: int) -> list[Pitch]:
    for degrees, low, high in _SCALES:
        scale = [key for key in range(low, high + 1) if key % 12 in degrees]
        if len(scale) >= voices:
            break
    spare = max(0, len(scale) - voices) // 2
    keys = scale[spare : spare + voices][::-1]  # a score has its highest voice at the top
    return _in_turn(list(map(parse_pitch, keys)), voices)


def _easy_pitches(players: list[Instrument]) -> list[Pitch]:
    """Near each instrument's easy pitch, pentatonic and all different as far as ranges allow."""
    taken = Counter[int]()
    chosen: dict[Instrument, list[int]] = {player: [] for player in players}
    ranked = {player: _keys_by_ease(player) for player in chosen}
    for player in sorted(players, key=lambda player: len(ranked[player])):  # the narrowest first
        key = min(ranked[player], key=taken.__getitem__)
        taken[key] += 1
        chosen[player].append(key)
    for keys in chosen.values():
        keys.sort()  # the first player of an instrument takes the highest
    return [parse_pitch(chosen[player].pop()) for player in players]


def _keys_by_ease(player: Instrument) -> list[int]:
    low, easy, high = (pitch.midi for pitch in player.range)
    return sorted(
        range(low, high + 1),
        key=lambda key: (
            abs(key - easy) > 12,
            key % 12 not in _PENTATONIC,
            key % 12 not in _DIATONIC,
            abs(key - easy),
        ),
    )
