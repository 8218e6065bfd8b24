"""One part as its player reads it: a clef, and bars of written notes and rests."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..instruments import Instrument
from ..performance import Note
from ..pitches import Pitch, parse_pitch
from .form import Form
from .values import Value, spell


class Clef(NamedTuple):
    sign: str
    line: int
    octaves: int
    middle: Pitch  # on the middle line

    def ledger_lines(self, pitch: Pitch) -> int:
        return max(0, abs(pitch.degree - self.middle.degree) // 2 - 2)


_CLEFS = {
    "treble": Clef("G", 2, 0, parse_pitch("B4")),
    "8va": Clef("G", 2, 1, parse_pitch("B5")),
    "15ma": Clef("G", 2, 2, parse_pitch("B6")),
    "8vb": Clef("G", 2, -1, parse_pitch("B3")),
    "alto": Clef("C", 3, 0, parse_pitch("C4")),
    "tenor": Clef("C", 4, 0, parse_pitch("A3")),
    "bass": Clef("F", 4, 0, parse_pitch("D3")),
    "bass-8vb": Clef("F", 4, -1, parse_pitch("D2")),
}


class Symbol(NamedTuple):
    value: Value
    pitch: Pitch | None = None  # as written. A rest has none
    voice: int = 0
    tied_from: bool = False
    tied_on: bool = False


def written_pitches(instrument: Instrument, notes: Sequence[Note]) -> dict[Pitch, Pitch]:
    return {pitch: pitch.transposed(*instrument.written) for pitch in {n.pitch for n in notes}}


def clef_of(instrument: Instrument, notes: Sequence[Note]) -> Clef:
    """The best usual clef, unless it needs over two ledger lines and another needs fewer."""
    usual, _, unusual = instrument.clefs.partition("/")
    pitches = written_pitches(instrument, notes).values()

    def lines(name: str) -> int:
        return max(map(_CLEFS[name].ledger_lines, pitches))

    names = [min(usual.split(), key=lines), *unusual.split()]
    return _CLEFS[min(names, key=lambda name: max(2, lines(name)))]


def bars_of(instrument: Instrument, notes: Sequence[Note], form: Form) -> Iterator[list[Symbol]]:
    """The symbols of each written bar. A silent bar has none."""
    written = written_pitches(instrument, notes)
    # The last note is tied over the repeat sign just if the repeated bars open with a tie.
    seam = form.repeat_from
    tied_round = seam is not None and any(note.start < seam < note.end for note in notes)
    i = 0
    for start, metre in form.bars:
        symbols: list[Symbol] = []
        now, end = start, start + metre.beats
        while i < len(notes) and notes[i].start < end:
            note = notes[i]
            begin = max(note.start, start)
            symbols += map(Symbol, spell(metre, now - start, begin - start, rest=True))
            now = min(note.end, end)
            for value in spell(metre, begin - start, now - start, rest=False):
                stop = start + value.end
                tied_on = tied_round if stop == form.end else stop < note.end
                tied_from = start + value.start > note.start
                symbols.append(Symbol(value, written[note.pitch], note.voice, tied_from, tied_on))
            if note.end > end:
                break
            i += 1
        if symbols:
            symbols += map(Symbol, spell(metre, now - start, metre.beats, rest=True))
        yield symbols


def long_rests(bars: Sequence[list[Symbol]], form: Form) -> dict[int, int]:
    """The number of each one's first bar, and how many it has. A new metre or a repeat ends it."""
    kinds = (
        (not symbols, metre, start < (form.repeat_from or 0))
        for (start, metre), symbols in zip(form.bars, bars, strict=True)
    )
    found, number = {}, 1
    for (silent, _, _), run in groupby(kinds):
        if (count := len(list(run))) > 1 and silent:
            found[number] = count
        number += count
    return found


def accidentals(bar: Sequence[Symbol]) -> Iterator[int | None]:
    """The alteration to print before each symbol, if any."""
    holding: dict[int, int | None] = {}
    for symbol in bar:
        pitch = symbol.pitch
        if pitch is None or holding.get(pitch.degree, 0) == pitch.alter:
            yield None
        elif symbol.tied_from:
            holding[pitch.degree] = None  # tied over the bar line: the next one there is spelled
            yield None
        else:
            holding[pitch.degree] = pitch.alter
            yield pitch.alter
