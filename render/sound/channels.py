"""A MIDI channel for each part, on which no other can cut off its notes or change its sound."""

from collections.abc import Callable, Iterable

from ...generator import InputError
from ..parts import ScorePart
from ..performance import Performance

DRUMS = 9  # which players call channel 10
_CHANNELS = [channel for channel in range(16) if channel != DRUMS]
_PORTS = 128

_Claim = tuple[int, set[tuple[int, int]]]  # a program, and each key with when it must be left alone


def assign_channels(performance: Performance) -> dict[ScorePart, tuple[int, int]]:
    """The port and channel of each part. Not all players know ports, so they come last."""
    claims = {p: _claim(performance, p) for p in performance.notes if not p.instrument.unpitched}
    width = len(_CHANNELS)
    for slots_for in (lambda i: [i % width], lambda _: range(_PORTS * width)):  # in turn, or packed
        if (slots := _fit(claims, slots_for)) is not None:
            pitched = {part: (at // width, _CHANNELS[at % width]) for part, at in slots.items()}
            return dict.fromkeys(performance.notes, (0, DRUMS)) | pitched
    raise InputError(
        f"The voices would cut off each other's notes even on MIDI's {_PORTS} ports. "
        "Leave out --legato, or swap the two rhythms for fewer voices."
    )


def _claim(performance: Performance, part: ScorePart) -> _Claim:
    # Tracks are merged in no set order, so a note's end can stop one that starts just then.
    # The file may be looped, which joins its last beat to its first. A held key is never free.
    loop = 1 if performance.legato else performance.beats
    keys = {(n.pitch.midi, t % loop) for n in performance.notes[part] for t in (n.start, n.end)}
    return part.instrument.program, keys


def _fit(
    claims: dict[ScorePart, _Claim], slots_for: Callable[[int], Iterable[int]]
) -> dict[ScorePart, int] | None:
    """Each part in the first of its slots that can take it."""
    taken: dict[int, _Claim] = {}
    found = {}
    for i, (part, (program, keys)) in enumerate(claims.items()):
        for slot in slots_for(i):
            playing, busy = taken.setdefault(slot, (program, set()))
            if playing == program and busy.isdisjoint(keys):
                busy |= keys
                found[part] = slot
                break
        else:
            return None
    return found
