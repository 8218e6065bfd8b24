"""A performance as a Standard MIDI File, with a track a voice."""

import io
from collections.abc import Callable, Iterator
from heapq import merge
from operator import itemgetter
from typing import Any

from ..generator import InputError
from .channels import assign_channels
from .performance import Performance

_TICKS_A_QUARTER = 480
_MAX_TRACKS = 32_767

_Events = Iterator[tuple[int, Any]]  # a beat and a message, in order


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
    ticks = 4 * _TICKS_A_QUARTER // performance.metre.subdivision
    file = MidiFile(type=1, ticks_per_beat=_TICKS_A_QUARTER, charset="utf-8")
    for voice, (port, channel) in enumerate(channels):
        track, now = file.add_track(performance.parts[voice].name.replace("♭", "b")), 0
        if ports > 1:
            track.append(MetaMessage("midi_port", port=port))
        events = _played(performance, voice, channel)
        for beat, message in (
            events if voice else merge(_conducted(performance), events, key=itemgetter(0))
        ):
            message.time, now = (beat - now) * ticks, beat
            track.append(message)
        track.append(MetaMessage("end_of_track", time=(performance.beats - now) * ticks))
    stream = io.BytesIO()
    file.save(file=stream)
    return stream.getvalue()


def _conducted(performance: Performance) -> _Events:
    from mido import MetaMessage, bpm2tempo

    if performance.title:
        yield 0, MetaMessage("text", text=performance.title)
    yield 0, MetaMessage("set_tempo", tempo=bpm2tempo(performance.tempo))
    before = None
    for beat, metre in performance.bars:
        if metre != before:
            yield beat, MetaMessage("time_signature", numerator=metre.count, denominator=metre.unit)
        before = metre


def _played(performance: Performance, voice: int, channel: int) -> _Events:
    from mido import Message

    program = performance.parts[voice].instrument.program
    yield 0, Message("program_change", channel=channel, program=program)
    for start, end, pitch in performance.notes[voice]:
        yield start, Message("note_on", channel=channel, note=pitch.midi, velocity=88)
        yield end, Message("note_off", channel=channel, note=pitch.midi)
