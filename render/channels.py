"""A MIDI channel for each voice, on which no other can cut off its notes or change its sound."""

from dataclasses import dataclass

from ..generator import InputError
from .performance import Performance

_CHANNELS = [channel for channel in range(16) if channel != 9]  # 9 is for drums
_PORTS = 128


@dataclass(frozen=True)
class _Claim:
    """What one or more voices need of a channel."""

    program: int
    keys: set[tuple[int, int]]  # a key, and when it must be left alone

    def admit(self, other: "_Claim") -> bool:
        if other.program != self.program or not self.keys.isdisjoint(other.keys):
            return False
        self.keys.update(other.keys)
        return True


def assign_channels(performance: Performance) -> list[tuple[int, int]]:
    """The port and channel of each voice. Not all players know ports, so they come last."""
    slots = _in_turn(performance) or _packed(performance)
    return [(slot // len(_CHANNELS), _CHANNELS[slot % len(_CHANNELS)]) for slot in slots]


def _claim(performance: Performance, voice: int) -> _Claim:
    notes = performance.notes[voice]
    if performance.legato:
        keys = {(note.pitch.midi, 0) for note in notes}
    else:
        # Tracks are merged in no set order, so a note's end can stop one that starts just then.
        # The file may be looped, which joins its last beat to its first.
        keys = {(n.pitch.midi, t % performance.beats) for n in notes for t in (n.start, n.end)}
    return _Claim(performance.parts[voice].instrument.program, keys)


def _in_turn(performance: Performance) -> list[int] | None:
    channels: list[_Claim] = []
    for voice in range(len(performance.parts)):
        claim = _claim(performance, voice)
        if voice < len(_CHANNELS):
            channels.append(claim)
        elif not channels[voice % len(_CHANNELS)].admit(claim):
            return None
    return [voice % len(_CHANNELS) for voice in range(len(performance.parts))]


def _packed(performance: Performance) -> list[int]:
    channels: list[_Claim] = []
    slots = []
    for voice in range(len(performance.parts)):
        claim = _claim(performance, voice)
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
