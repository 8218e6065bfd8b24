"""A performance as a Standard MIDI File, with a track a voice."""

import io

from ..generator import InputError
from .performance import BEATS_A_QUARTER, Performance

_TICKS = 120  # a beat
_MARIMBA = 12
_MAX_TRACKS = 32_767
# Channel 9 is for drums. No two notes of a canon overlap, so voices can share the other fifteen.
_CHANNELS = [channel for channel in range(16) if channel != 9]


def midi(performance: Performance) -> bytes:
    from mido import Message, MetaMessage, MidiFile, bpm2tempo

    if len(performance.notes) > _MAX_TRACKS:
        raise InputError(f"MIDI is limited to {_MAX_TRACKS:,} tracks. Swap the two rhythms.")
    file = MidiFile(type=1, ticks_per_beat=_TICKS * BEATS_A_QUARTER)
    for i, (beats, pitch) in enumerate(zip(performance.notes, performance.pitches, strict=True)):
        track, channel, now = file.add_track(f"Voice {i + 1}"), _CHANNELS[i % len(_CHANNELS)], 0
        if i == 0:
            count, unit = performance.meter
            track.append(MetaMessage("set_tempo", tempo=bpm2tempo(performance.tempo)))
            track.append(MetaMessage("time_signature", numerator=count, denominator=unit))
        track.append(Message("program_change", channel=channel, program=_MARIMBA))
        note = {"channel": channel, "note": pitch.midi}
        for beat in beats:
            track.append(Message("note_on", velocity=88, time=(beat - now) * _TICKS, **note))
            track.append(Message("note_off", time=_TICKS, **note))
            now = beat + 1
        track.append(MetaMessage("end_of_track", time=(performance.beats - now) * _TICKS))
    stream = io.BytesIO()
    file.save(file=stream)
    return stream.getvalue()
