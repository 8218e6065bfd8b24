"""A MIDI channel for each part, on which no other can cut off its notes or change its sound."""

from dataclasses import dataclass

from ...generator import InputError
from ..performance import Performance

DRUMS = 9  # which players call channel 10
_CHANNELS = [channel for channel in range(16) if channel != DRUMS]
_PORTS = 128


@dataclass(frozen=True)
class _Claim:
    """What one or more parts need of a channel."""

    program: int
    keys: set[tuple[int, int]]  # a key, and when it must be left alone

    def admit(self, other: "_Claim") -> bool:
        if other.program != self.program or not self.keys.isdisjoint(other.keys):
            return False
        self.keys.update(other.keys)
        return True


def assign_channels(performance: Performance) -> list[tuple[int, int]]:
    """The port and channel of each part. Not all players know ports, so they come last."""
    pitched = [i for i, part in enumerate(performance.parts) if not part.instrument.unpitched]
    channels = [(0, DRUMS)] * len(performance.parts)
    slots = _in_turn(performance, pitched) or _packed(performance, pitched)
    for part, slot in zip(pitched, slots, strict=True):
        channels[part] = slot // len(_CHANNELS), _CHANNELS[slot % len(_CHANNELS)]
    return channels


def _claim(performance: Performance, part: int) -> _Claim:
    notes = performance.notes[part]
    if performance.legato:
        keys = {(note.pitch.midi, 0) for note in notes}
    else:
        # Tracks are merged in no set order, so a note's end can stop one that starts just then.
        # The file may be looped, which joins its last beat to its first.
        keys = {(n.pitch.midi, t % performance.beats) for n in notes for t in (n.start, n.end)}
    return _Claim(performance.parts[part].instrument.program, keys)


def _in_turn(performance: Performance, parts: list[int]) -> list[int] | None:
    channels: list[_Claim] = []
    for i, part in enumerate(parts):
        claim = _claim(performance, part)
        if i < len(_CHANNELS):
            channels.append(claim)
        elif not channels[i % len(_CHANNELS)].admit(claim):
            return None
    return [i % len(_CHANNELS) for i in range(len(parts))]


def _packed(performance: Performance, parts: list[int]) -> list[int]:
    channels: list[_Claim] = []
    slots = []
    for part in parts:
        claim = _claim(performance, part)
        slot = next((i for i, other in enumerate(channels) if other.admit(claim)), len(channels))
        if slot == _PORTS * len(_CHANNELS):
            raise InputError(
                f"The voices would cut off each other's notes even on MIDI's {_PORTS} ports. "
                "Leave out --legato, or swap the two rhythms for fewer voices."
            )
        if slot == len(channels):
            channels.append(claim)
        slots.append(slot)
    return slots
