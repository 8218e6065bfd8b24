"""A performance as a MusicXML score, with a staff a voice."""

from collections.abc import Callable, Iterator
from html import escape

from ...generator import InputError
from ..metre import Metre
from ..parts import Part
from ..performance import Performance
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
    yield '<part-group type="start" number="1"><group-symbol>bracket</group-symbol></part-group>'
    for i, part in enumerate(performance.parts, 1):
        yield (
            f'<score-part id="P{i}"><part-name>{part.name}</part-name>'
            f"<part-abbreviation>{part.abbreviation}</part-abbreviation>"
            f'<score-instrument id="I{i}"><instrument-name>{part.instrument.name}'
            f'</instrument-name></score-instrument><midi-instrument id="I{i}">'
            f"<midi-program>{part.instrument.program + 1}</midi-program></midi-instrument>"
            "</score-part>"
        )
    yield '<part-group type="stop" number="1"/>'
    yield "</part-list>"
    for voice in range(len(performance.parts)):
        yield f'<part id="P{voice + 1}">'
        yield from _measures(performance, form, voice)
        yield "</part>"
    yield "</score-partwise>\n"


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


def _measures(performance: Performance, form: Form, voice: int) -> Iterator[str]:
    part = performance.parts[voice]
    entry = next(beat for beat, note in performance.strikes[voice] if note == 0)
    bars, before = bars_of(part, performance.notes[voice], form), None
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
        if not voice and not start:
            yield _tempo(performance)
        if not voice and start == form.repeat_from:
            yield _words(f"play {form.times} times" if form.times > 1 else "repeat ad lib.")
        if symbols:
            yield from _notes(symbols, metre, entry - start, last)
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
        f"<attributes><divisions>{metre.subdivision // 4}</divisions>"
        f"<key><fifths>0</fifths></key>{_time(metre)}"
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


def _notes(bar: list[Symbol], metre: Metre, entry: int, last_bar: bool) -> Iterator[str]:
    beamed = beams(metre, [symbol.value for symbol in bar if symbol.pitch])
    for symbol, accidental in zip(bar, accidentals(bar), strict=True):
        value, pitch = symbol.value, symbol.pitch
        if value.start == entry:
            yield _words("entry", ' font-weight="bold"')
        head = "<rest/>"
        if pitch:
            alter = f"<alter>{pitch.alter}</alter>" if pitch.alter else ""
            head = f"<pitch><step>{pitch.step}</step>{alter}<octave>{pitch.octave}</octave></pitch>"
        ties = ["stop"] * symbol.tied_from + ["start"] * symbol.tied_on
        xml = [f"<note>{head}<duration>{value.end - value.start}</duration>"]
        xml += [f'<tie type="{tie}"/>' for tie in ties]
        xml += [f"<type>{value.name}</type>", "<dot/>" * value.dotted]
        if accidental is not None:
            xml.append(f"<accidental>{_ACCIDENTALS[accidental]}</accidental>")
        if value.in_triplet:
            xml.append(
                "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
                f"<normal-type>{'eighth' if metre.subdivision == 12 else '16th'}</normal-type>"
                "</time-modification>"
            )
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
