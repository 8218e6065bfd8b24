"""A performance as a Standard MIDI File, with a track a part."""

import io
from collections import Counter
from collections.abc import Callable, Iterator
from heapq import merge
from operator import itemgetter
from typing import Any

from ...generator import InputError
from ..instruments import PERCUSSION
from ..performance import Performance
from .channels import DRUMS, assign_channels

_TICKS_A_QUARTER = 480
_MAX_TRACKS = 32_767

_Events = Iterator[tuple[int, Any]]  # a tick and a message, in order


def midi(performance: Performance, warn: Callable[[str], None]) -> bytes:
    from mido import MetaMessage, MidiFile

    if len(performance.parts) > _MAX_TRACKS:
        raise InputError(f"MIDI is limited to {_MAX_TRACKS:,} tracks. Swap the two rhythms.")
    channels = assign_channels(performance)
    ports = max(port for port, _ in channels) + 1
    if ports > 1:
        warn(
            f"The voices need more than MIDI's 15 channels, so the file uses {ports} ports. "
            "If your player ignores ports, give each track an instrument of its own."
        )
    _tell_of_drums(performance, warn)
    ticks = 4 * _TICKS_A_QUARTER // performance.metre.subdivision
    file = MidiFile(type=1, ticks_per_beat=_TICKS_A_QUARTER, charset="utf-8")
    for part, (port, channel) in enumerate(channels):
        track, now = file.add_track(performance.parts[part].name.replace("♭", "b")), 0
        if ports > 1:
            track.append(MetaMessage("midi_port", port=port))
        events = _played(performance, part, channel, ticks)
        for tick, message in (
            events if part else merge(_conducted(performance, ticks), events, key=itemgetter(0))
        ):
            message.time, now = tick - now, tick
            track.append(message)
        track.append(MetaMessage("end_of_track", time=performance.beats * ticks - now))
    stream = io.BytesIO()
    file.save(file=stream)
    return stream.getvalue()


def _tell_of_drums(performance: Performance, warn: Callable[[str], None]) -> None:
    voices = [voice for part in performance.parts for voice in part.voices]
    struck = [(voice.instrument, voice.stroke.key) for voice in voices if voice.stroke]
    uses = Counter(key for _, key in struck)
    alike = {one.name.lower(): 0 for one, key in struck if uses[key] > 1}
    borrowed = {key for one, key in struck if key not in one.keys}
    lenders = [one.name.lower() for one in PERCUSSION.values() if borrowed.intersection(one.keys)]
    if lenders:
        warn(
            "General MIDI has too few sizes of these instruments to keep a player's voices apart, "
            f"so the file also uses: {', '.join(lenders)}. Name more --instruments to choose."
        )
    if alike:
        warn(
            f"General MIDI has too few sizes of {', '.join(alike)}, so some voices sound alike. "
            "Name more --instruments, or write a .wav file."
        )


def _conducted(performance: Performance, ticks: int) -> _Events:
    from mido import MetaMessage, bpm2tempo

    if performance.title:
        yield 0, MetaMessage("text", text=performance.title)
    yield 0, MetaMessage("set_tempo", tempo=bpm2tempo(performance.tempo))
    before = None
    for beat, metre in performance.bars:
        if metre != before:
            signature = MetaMessage("time_signature", numerator=metre.count, denominator=metre.unit)
            yield beat * ticks, signature
        before = metre


def _played(performance: Performance, part: int, channel: int, ticks: int) -> _Events:
    from mido import Message

    program = performance.parts[part].instrument.program
    yield 0, Message("program_change", channel=channel, program=program)
    # All drums share a channel, so a stroke ends a tick early, or it might stop the next one.
    early = channel == DRUMS
    for note in performance.notes[part]:
        yield note.start * ticks, Message("note_on", channel=channel, note=note.key, velocity=88)
        yield note.end * ticks - early, Message("note_off", channel=channel, note=note.key)
