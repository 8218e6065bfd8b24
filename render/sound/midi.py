"""A performance as a Standard MIDI File, with a track a part."""

import io
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from ...generator import InputError
from ..instruments import PERCUSSION
from ..parts import ScorePart
from ..performance import Performance
from .channels import DRUMS, assign_channels

_TICKS_A_QUARTER = 480
_MAX_TRACKS = 32_767


def midi(performance: Performance, warn: Callable[[str], None]) -> Iterator[bytes]:
    from mido import MetaMessage, MidiFile

    if len(performance.parts) > _MAX_TRACKS:
        raise InputError(f"MIDI is limited to {_MAX_TRACKS:,} tracks. Swap the two rhythms.")
    channels = assign_channels(performance)
    ports = max(port for port, _ in channels.values()) + 1
    if ports > 1:
        warn(
            f"The voices need more than MIDI's 15 channels, so the file uses {ports} ports. "
            "If your player ignores ports, give each track an instrument of its own."
        )
    _tell_of_drums(performance, warn)
    for title, parts in performance.files:
        file = MidiFile(type=1, ticks_per_beat=_TICKS_A_QUARTER, charset="utf-8")
        for part in sorted(parts, key=lambda part: min(part.seat)):
            port, channel = channels[part]
            events = [] if file.tracks else list(_conducted(performance, title))
            events += _played(performance, part, channel)
            track, now = file.add_track(part.name.replace("♭", "b")), 0
            if ports > 1 and len(parts) > 1:
                track.append(MetaMessage("midi_port", port=port))
            for tick, message in sorted(events, key=itemgetter(0)):
                message.time, now = tick - now, tick
                track.append(message)
        file.save(file=(stream := io.BytesIO()))
        yield stream.getvalue()


def _tell_of_drums(performance: Performance, warn: Callable[[str], None]) -> None:
    seated = [item for part in performance.notes for item in part.seat.items()]
    struck = [(one, performance.strokes[voice].key) for voice, one in seated if one.unpitched]
    uses = Counter(key for _, key in struck)
    borrowed = {key for one, key in struck if key not in one.keys}
    if lenders := [str(one) for one in PERCUSSION.values() if borrowed.intersection(one.keys)]:
        warn(
            "General MIDI has too few sizes of these instruments to keep a player's voices apart, "
            f"so the file also uses: {', '.join(lenders)}. Name more --instruments to choose."
        )
    if alike := dict.fromkeys(str(one) for one, key in struck if uses[key] > 1):
        warn(
            f"General MIDI has too few sizes of {', '.join(alike)}, so some voices sound alike. "
            "Name more --instruments, or write a .wav file."
        )


def _conducted(performance: Performance, title: str | None) -> Iterator[tuple[int, Any]]:
    """Ticks and messages, which the first track holds."""
    from mido import MetaMessage, bpm2tempo

    ticks = 4 * _TICKS_A_QUARTER // performance.metre.subdivision
    if title:
        yield 0, MetaMessage("text", text=title)
    yield 0, MetaMessage("set_tempo", tempo=bpm2tempo(performance.tempo))
    for metre, bars in groupby(performance.bars, itemgetter(1)):
        signature = MetaMessage("time_signature", numerator=metre.count, denominator=metre.unit)
        yield next(bars)[0] * ticks, signature


def _played(performance: Performance, part: ScorePart, channel: int) -> Iterator[tuple[int, Any]]:
    from mido import Message, MetaMessage

    ticks = 4 * _TICKS_A_QUARTER // performance.metre.subdivision
    yield 0, Message("program_change", channel=channel, program=part.instrument.program)
    # All drums share a channel, so a stroke ends a tick early, or it might stop the next one.
    drum = channel == DRUMS
    for start, end, voice, pitch in performance.notes[part]:
        key = performance.strokes[voice].key if drum else pitch.midi
        yield start * ticks, Message("note_on", channel=channel, note=key, velocity=88)
        yield end * ticks - drum, Message("note_off", channel=channel, note=key)
    yield performance.beats * ticks, MetaMessage("end_of_track")
