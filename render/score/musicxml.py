"""A performance as a MusicXML score, with a staff a player."""

from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby

from ...generator import InputError
from ..instruments import SECTION
from ..metre import Metre
from ..parts import Part
from ..percussion import ONE_LINE
from ..performance import Note, Performance
from .form import Form, form_of
from .staff import Symbol, accidentals, bars_of, clef_of
from .values import beams

MAX_MEASURES = 300_000  # over all the staves
_ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd">\n'
    '<score-partwise version="4.0">'
)


def musicxml(performance: Performance, warn: Callable[[str], None]) -> bytes:
    form = form_of(performance)
    if len(performance.parts) * len(form.bars) > MAX_MEASURES:
        raise InputError(
            f"The score is past the limit of {MAX_MEASURES:,} bars over all its staves. "
            "Give a longer --metre, or swap the two rhythms for fewer voices."
        )
    if form.repeat_from is None:
        warn(
            f"A cycle of {performance.canon.period} beats ends inside a triplet, so the score is "
            "written out, with no repeat signs. --subdivision 8, 16 or 32 would have them."
        )
    return "\n".join(_score(performance, form)).encode()


def _score(performance: Performance, form: Form) -> Iterator[str]:
    title = str(performance.canon) if performance.title is None else performance.title
    yield _HEAD
    yield f"<work><work-title>{escape(title, quote=False)}</work-title></work>"
    yield _page(len(performance.parts))
    yield "<part-list>"
    staves = sorted(
        zip(performance.parts, performance.notes, strict=True), key=lambda p: p[0].staff
    )
    for _, members in groupby((part for part, _ in staves), lambda part: SECTION[part.instrument]):
        section = list(members)
        # The bar lines of a one-line staff are easy to miss, unless they run on to the next.
        joined = any(part.instrument.unpitched for part in section)
        yield (
            '<part-group type="start" number="1"><group-symbol>bracket</group-symbol>'
            f"{'<group-barline>yes</group-barline>' * joined}</part-group>"
        )
        for part in section:
            yield (
                f'<score-part id="P{part.staff + 1}"><part-name>{part.name}</part-name>'
                f"<part-abbreviation>{part.abbreviation}</part-abbreviation>"
                f"{_instruments(part)}</score-part>"
            )
        yield '<part-group type="stop" number="1"/>'
    yield "</part-list>"
    for part, notes in staves:
        yield f'<part id="P{part.staff + 1}">'
        yield from _measures(performance, form, part, notes)
        yield "</part>"
    yield "</score-partwise>\n"


def _instruments(part: Part) -> str:
    """One for a pitched part, and one for each voice of a percussionist."""
    named, played = "", ""
    for voice in part.voices if part.instrument.unpitched else part.voices[:1]:
        instrument, sound = voice.instrument, ""
        midi = f"<midi-program>{instrument.program + 1}</midi-program>"
        if voice.stroke:  # MusicXML counts channels and keys from 1
            sound = f"<instrument-sound>{instrument.sound}</instrument-sound>"
            midi = (
                f"<midi-channel>10</midi-channel>{midi}"
                f"<midi-unpitched>{voice.stroke.key + 1}</midi-unpitched>"
            )
        named += (
            f'<score-instrument id="I{voice.index + 1}"><instrument-name>{instrument.name}'
            f"</instrument-name>{sound}</score-instrument>"
        )
        played += f'<midi-instrument id="I{voice.index + 1}">{midi}</midi-instrument>'
    return named + played


def _page(staves: int) -> str:
    """A4 or A3, with staves small enough for a system to fit. Past that the page grows."""
    needed = 110 * staves + 450  # in tenths, of which a staff is 40 high
    width, height = (210, 297) if staves <= 12 else (297, 420)
    millimetres = max(3.5, min(7, 40 * height / needed))
    scale = 40 / millimetres
    return (
        f"<defaults><scaling><millimeters>{millimetres:.2f}</millimeters><tenths>40</tenths>"
        f"</scaling><page-layout><page-height>{max(needed, height * scale):.0f}</page-height>"
        f"<page-width>{width * scale:.0f}</page-width></page-layout></defaults>"
    )


def _entries(performance: Performance, part: Part) -> dict[int, str]:
    """What is written at the beat where each of the part's voices begins its rhythm."""
    marks = {}
    for voice in part.voices:
        beat = next(beat for beat, note in performance.strikes[voice.index] if note == 0)
        mixed = any(other.instrument is not voice.instrument for other in part.voices)
        mark = f"v. {voice.index + 1}" + f" {voice.instrument.abbreviation}" * mixed
        marks[beat] = mark if len(part.voices) > 1 else "entry"
    return marks


def _measures(performance: Performance, form: Form, part: Part, notes: list[Note]) -> Iterator[str]:
    entries = _entries(performance, part)
    bars, before = bars_of(part, notes, form), None
    for number, ((start, metre), symbols) in enumerate(zip(form.bars, bars, strict=True), 1):
        last = number == len(form.bars)
        yield f'<measure number="{number}">'
        if start == form.repeat_from:
            yield _barline("left", "heavy-light", '<repeat direction="forward"/>')
        if not start:
            yield _attributes(part, metre)
        elif metre != before:
            yield f"<attributes>{_time(metre)}</attributes>"
        before = metre
        if not part.staff and not start:
            yield _tempo(performance)
        if not part.staff and start == form.repeat_from:
            yield _words(f"play {form.times} times" if form.times > 1 else "repeat ad lib.")
        if symbols:
            yield from _notes(symbols, metre, start, entries, last)
        else:
            yield f'<note><rest measure="yes"/><duration>{metre.beats}</duration></note>'
        if last:
            repeat = f'<repeat direction="backward" times="{form.times}"/>'
            yield _barline("right", "light-heavy", "" if form.repeat_from is None else repeat)
        yield "</measure>"


def _barline(location: str, style: str, repeat: str) -> str:
    return f'<barline location="{location}"><bar-style>{style}</bar-style>{repeat}</barline>'


def _time(metre: Metre) -> str:
    return f"<time><beats>{metre.numerator}</beats><beat-type>{metre.unit}</beat-type></time>"


def _attributes(part: Part, metre: Metre) -> str:
    opening = f"<attributes><divisions>{metre.subdivision // 4}</divisions>"
    if part.instrument.unpitched:
        lines = 1 if len(part.voices) <= ONE_LINE else 5
        return (
            f"{opening}{_time(metre)}<clef><sign>percussion</sign></clef>"
            f"<staff-details><staff-lines>{lines}</staff-lines></staff-details></attributes>"
        )
    clef, (degrees, semitones) = clef_of(part), part.instrument.written
    shift = f"<clef-octave-change>{clef.octaves}</clef-octave-change>" if clef.octaves else ""
    octaves = int(semitones / 12)
    transpose = (
        f"<transpose><diatonic>{7 * octaves - degrees}</diatonic>"
        f"<chromatic>{12 * octaves - semitones}</chromatic>"
        + (f"<octave-change>{-octaves}</octave-change>" if octaves else "")
        + "</transpose>"
    )
    return (
        f"{opening}<key><fifths>0</fifths></key>{_time(metre)}"
        f"<clef><sign>{clef.sign}</sign><line>{clef.line}</line>{shift}</clef>"
        f"{transpose if semitones else ''}</attributes>"
    )


def _tempo(performance: Performance) -> str:
    tempo, metre = performance.tempo, performance.metre
    # Compound time is counted in dotted quarters, where that is a number for a metronome.
    dotted = metre.unit == 8 and set(metre.groups) == {3} and tempo % 1.5 == 0
    return (
        '<direction placement="above"><direction-type><metronome><beat-unit>quarter</beat-unit>'
        f"{'<beat-unit-dot/>' * dotted}<per-minute>{tempo / 1.5 if dotted else tempo:g}"
        f'</per-minute></metronome></direction-type><sound tempo="{tempo:g}"/></direction>'
    )


def _words(text: str, style: str = "") -> str:
    return (
        f'<direction placement="above"><direction-type><words{style}>{text}</words>'
        "</direction-type></direction>"
    )


def _head(symbol: Symbol) -> str:
    if not (pitch := symbol.pitch):
        return "<rest/>"
    if symbol.voice and symbol.voice.stroke:
        return (
            f"<unpitched><display-step>{pitch.step}</display-step>"
            f"<display-octave>{pitch.octave}</display-octave></unpitched>"
        )
    alter = f"<alter>{pitch.alter}</alter>" if pitch.alter else ""
    return f"<pitch><step>{pitch.step}</step>{alter}<octave>{pitch.octave}</octave></pitch>"


def _notes(
    bar: list[Symbol], metre: Metre, start: int, entries: dict[int, str], last_bar: bool
) -> Iterator[str]:
    beamed = beams(metre, [symbol.value for symbol in bar if symbol.pitch])
    for symbol, accidental in zip(bar, accidentals(bar), strict=True):
        value = symbol.value
        struck = symbol.voice if symbol.voice and symbol.voice.stroke else None
        if mark := entries.get(start + value.start):
            yield _words(mark, ' font-weight="bold"')
        ties = ["stop"] * symbol.tied_from + ["start"] * symbol.tied_on
        xml = [f"<note>{_head(symbol)}<duration>{value.end - value.start}</duration>"]
        xml += [f'<tie type="{tie}"/>' for tie in ties]
        if struck:
            xml.append(f'<instrument id="I{struck.index + 1}"/>')
        xml += [f"<type>{value.name}</type>", "<dot/>" * value.dotted]
        if accidental is not None:
            xml.append(f"<accidental>{_ACCIDENTALS[accidental]}</accidental>")
        if value.in_triplet:
            xml.append(
                "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
                f"<normal-type>{'eighth' if metre.subdivision == 12 else '16th'}</normal-type>"
                "</time-modification>"
            )
        if struck:
            xml.append("<stem>up</stem>")
        xml += [f'<beam number="{k}">{b}</beam>' for k, b in enumerate(beamed.get(value, ()), 1)]
        if symbol.tied_on and last_bar and symbol is bar[-1]:
            ties[-1] = "let-ring"  # over the repeat sign, where there is no note to draw it to
        marks = [f'<tied type="{tie}"/>' for tie in ties]
        if value.in_triplet and value.start % 3 == 0:
            marks.append('<tuplet type="start" bracket="yes"/>')
        if value.in_triplet and value.end % 3 == 0:
            marks.append('<tuplet type="stop"/>')
        if marks:
            xml += ["<notations>", *marks, "</notations>"]
        yield "".join(xml) + "</note>"
