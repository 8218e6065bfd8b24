"""A performance as a MusicXML score, with a staff a voice."""

from collections.abc import Iterator

from ..generator import InputError
from .performance import BEATS_A_QUARTER, Performance
from .pitches import Pitch

MAX_MEASURES = 300_000  # over all the staves
_RESTS = {4: "quarter", 2: "eighth", 1: "16th"}
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd">\n'
    '<score-partwise version="4.0">'
)


def musicxml(performance: Performance) -> bytes:
    if len(performance.notes) * -(-performance.beats // performance.bar) > MAX_MEASURES:
        raise InputError(
            f"The score is past the limit of {MAX_MEASURES:,} bars over all its staves. "
            "Lower --cycles, or swap the two rhythms for fewer voices."
        )
    return "\n".join(_score(performance)).encode()


def _score(performance: Performance) -> Iterator[str]:
    numbers = range(1, len(performance.notes) + 1)
    yield _HEAD
    yield f"<work><work-title>{performance.canon}</work-title></work>"
    yield "<part-list>"
    yield '<part-group type="start" number="1"><group-symbol>bracket</group-symbol></part-group>'
    for i in numbers:
        yield (
            f'<score-part id="P{i}"><part-name>Voice {i}</part-name>'
            f"<part-abbreviation>{i}</part-abbreviation></score-part>"
        )
    yield '<part-group type="stop" number="1"/>'
    yield "</part-list>"
    for i in numbers:
        yield f'<part id="P{i}">'
        yield from _part(performance, i - 1)
        yield "</part>"
    yield "</score-partwise>\n"


def _part(performance: Performance, voice: int) -> Iterator[str]:
    struck, pitch, bar = set(performance.notes[voice]), performance.pitches[voice], performance.bar
    for number, start in enumerate(range(0, performance.beats, bar), 1):
        yield f'<measure number="{number}">'
        if not start:
            yield _attributes(performance, pitch)
        if not start and not voice:
            tempo = f"{performance.tempo:g}"
            yield (
                '<direction placement="above"><direction-type><metronome>'
                f"<beat-unit>quarter</beat-unit><per-minute>{tempo}</per-minute>"
                f'</metronome></direction-type><sound tempo="{tempo}"/></direction>'
            )
        yield from _bar([beat in struck for beat in range(start, start + bar)], pitch)
        if start + bar >= performance.beats:
            yield '<barline location="right"><bar-style>light-heavy</bar-style></barline>'
        yield "</measure>"


def _attributes(performance: Performance, pitch: Pitch) -> str:
    count, unit = performance.meter
    sign, line = ("G", 2) if pitch.midi >= 60 else ("F", 4)
    octaves = (pitch.midi > 84) + (pitch.midi > 96) - (pitch.midi < 36)
    shift = f"<clef-octave-change>{octaves}</clef-octave-change>" if octaves else ""
    return (
        f"<attributes><divisions>{BEATS_A_QUARTER}</divisions><key><fifths>0</fifths></key>"
        f"<time><beats>{count}</beats><beat-type>{unit}</beat-type></time>"
        f"<clef><sign>{sign}</sign><line>{line}</line>{shift}</clef></attributes>"
    )


def _bar(struck: list[bool], pitch: Pitch) -> Iterator[str]:
    if not any(struck):
        yield f'<note><rest measure="yes"/><duration>{len(struck)}</duration></note>'
        return
    alter = f"<alter>{pitch.alter}</alter>" if pitch.alter else ""
    sound = f"<pitch><step>{pitch.step}</step>{alter}<octave>{pitch.octave}</octave></pitch>"
    accidental = {1: "sharp", -1: "flat"}.get(pitch.alter)
    beat = 0
    while beat < len(struck):
        if struck[beat]:
            sign = f"<accidental>{accidental}</accidental>" if accidental else ""
            yield f"<note>{sound}<duration>1</duration><type>16th</type>{sign}</note>"
            accidental, length = None, 1  # it holds for the rest of the bar
        else:
            # The longest rest that starts on a multiple of its own length.
            length = next(k for k in _RESTS if beat % k == 0 and struck[beat:][:k] == [False] * k)
            yield f"<note><rest/><duration>{length}</duration><type>{_RESTS[length]}</type></note>"
        beat += length
