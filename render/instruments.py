"""The instruments that can be named: their ranges, clefs, transpositions and sounds."""

import difflib
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..generator import InputError
from ..generator.notation import shorten
from .arguments import listed, typed
from .pitches import Pitch, parse_pitch

Timbre = Literal[
    "mallet", "plucked", "flute", "reed", "clarinet", "brass", "bowed", "sung", "unpitched"
]

# How far above its sound an instrument is written, in degrees and semitones.
_WRITTEN = {
    "": (0, 0),
    "M2": (1, 2),
    "P4": (3, 5),
    "P5": (4, 7),
    "M6": (5, 9),
    "P8": (7, 12),
    "M9": (8, 14),
    "M13": (12, 21),
    "-P8": (-7, -12),
    "-P15": (-14, -24),
}


@dataclass(frozen=True, eq=False)
class Instrument:
    name: str
    abbreviation: str
    program: int  # of General MIDI, from 0
    timbre: Timbre
    compass: str  # the lowest, an easy and the highest pitch, as they sound
    clefs: str = "treble"  # those after a slash are only for notes far from the staff
    interval: str = ""
    keys: tuple[int, ...] = ()  # if unpitched: on General MIDI's drum channel, from high to low
    sound: str = ""  # if unpitched: its name among MusicXML's standard sounds

    @property
    def unpitched(self) -> bool:
        return bool(self.keys)

    @cached_property
    def range(self) -> tuple[Pitch, ...]:
        return tuple(map(parse_pitch, self.compass.split()))

    @property
    def written(self) -> tuple[int, int]:
        return _WRITTEN[self.interval]

    @property
    def key(self) -> str:
        """What a transposing instrument is "in": the sound of its written C."""
        return {0: "", 2: "B♭", 5: "G", 7: "F", 9: "E♭"}[self.written[1] % 12]


Seat = dict[int, Instrument]  # one player's voices, from 0, and what each is played on


def _unpitched(name: str, abbreviation: str, sound: str, *keys: int) -> Instrument:
    return Instrument(name, abbreviation, 0, "unpitched", "", "percussion", "", keys, sound)


# What plays when no instrument is named. It sounds as a marimba.
UNNAMED = Instrument("Voice", "", 12, "mallet", "C0 C4 G9", "treble bass / 8va 15ma bass-8vb")

_WOODWIND = (
    Instrument("Piccolo", "Picc.", 72, "flute", "D5 D6 C8", interval="-P8"),
    Instrument("Flute", "Fl.", 73, "flute", "C4 E5 D7"),
    Instrument("Alto Flute", "A. Fl.", 73, "flute", "G3 A4 G6", interval="P4"),
    Instrument("Recorder", "Rec.", 74, "flute", "C5 A5 D7", "8va"),
    Instrument("Oboe", "Ob.", 68, "reed", "Bb3 C5 A6"),
    Instrument("English Horn", "E. Hn.", 69, "reed", "E3 G4 B5", interval="P5"),
    Instrument("Clarinet", "Cl.", 71, "clarinet", "D3 G4 Bb6", interval="M2"),
    Instrument("Bass Clarinet", "B. Cl.", 71, "clarinet", "Db2 D3 F5", interval="M9"),
    Instrument("Bassoon", "Bsn.", 70, "reed", "Bb1 D3 E5", "bass / tenor"),
    Instrument("Contrabassoon", "Cbsn.", 70, "reed", "Bb0 D2 Bb3", "bass / tenor", "P8"),
    Instrument("Soprano Saxophone", "S. Sax.", 64, "reed", "Ab3 A4 E6", interval="M2"),
    Instrument("Alto Saxophone", "A. Sax.", 65, "reed", "Db3 E4 A5", interval="M6"),
    Instrument("Tenor Saxophone", "T. Sax.", 66, "reed", "Ab2 A3 E5", interval="M9"),
    Instrument("Baritone Saxophone", "Bar. Sax.", 67, "reed", "C2 D3 A4", interval="M13"),
)
_BRASS = (
    Instrument("Horn", "Hn.", 60, "brass", "B1 C4 F5", "treble / bass", "P5"),
    Instrument("Trumpet", "Tpt.", 56, "brass", "E3 G4 C6", interval="M2"),
    Instrument("Trombone", "Tbn.", 57, "brass", "E2 G3 D5", "bass / tenor"),
    Instrument("Bass Trombone", "B. Tbn.", 57, "brass", "Bb1 C3 Bb4", "bass"),
    Instrument("Tuba", "Tba.", 58, "brass", "D1 G2 F4", "bass"),
)
_PERCUSSION = (
    Instrument("Timpani", "Timp.", 47, "mallet", "D2 C3 A3", "bass"),
    Instrument("Glockenspiel", "Glock.", 9, "mallet", "G5 A6 C8", interval="-P15"),
    Instrument("Xylophone", "Xyl.", 13, "mallet", "F4 A5 C8", interval="-P8"),
    Instrument("Vibraphone", "Vib.", 11, "mallet", "F3 A4 F6"),
    Instrument("Marimba", "Mar.", 12, "mallet", "C2 G4 C7", "treble bass"),
    Instrument("Tubular Bells", "T. Bells", 14, "mallet", "C4 A4 F5"),
    # Neighbours sound alike, so that one can stand in for another.
    _unpitched("Triangle", "Tri.", "metal.triangle", 81),
    _unpitched("Cymbal", "Cym.", "metal.cymbal.ride", 51, 59),
    _unpitched("Hi-Hat", "H.H.", "metal.hi-hat", 42, 44),
    _unpitched("Tambourine", "Tamb.", "drum.tambourine", 54),
    _unpitched("Maracas", "Mrcs.", "rattle.maraca", 70),
    _unpitched("Agogo", "Ag.", "metal.bells.agogo", 67, 68),
    _unpitched("Cowbell", "Cow.", "metal.bells.cowbell", 56),
    _unpitched("Wood Block", "W. Bl.", "wood.wood-block", 76, 77),
    _unpitched("Claves", "Clv.", "wood.claves", 75),
    _unpitched("Side Stick", "S. St.", "drum.snare-drum", 37),
    _unpitched("Hand Clap", "Clap", "effect.hand-clap", 39),
    _unpitched("Snare Drum", "S. Dr.", "drum.snare-drum", 38, 40),
    _unpitched("Bongo", "Bgo.", "drum.bongo", 60, 61),
    _unpitched("Timbale", "Timb.", "drum.timbale", 65, 66),
    _unpitched("Conga", "Cga.", "drum.conga", 63, 64),
    _unpitched("Tom-Tom", "Tom", "drum.tom-tom", 50, 48, 47, 45, 43, 41),
    _unpitched("Bass Drum", "B. Dr.", "drum.bass-drum", 36, 35),
)
_KEYS_AND_PLUCKED = (
    Instrument("Harp", "Hp.", 46, "plucked", "C1 G4 G7", "treble bass / 8va bass-8vb"),
    Instrument("Celesta", "Cel.", 8, "mallet", "C4 A5 C8", "treble bass", "-P8"),
    Instrument("Piano", "Pno.", 0, "plucked", "A0 E4 C8", "treble bass / 8va 15ma bass-8vb"),
    Instrument("Harpsichord", "Hpsd.", 6, "plucked", "F1 E4 F6", "treble bass"),
    Instrument("Organ", "Org.", 19, "flute", "C2 E4 C7", "treble bass"),
    Instrument("Accordion", "Acc.", 21, "reed", "F3 A4 A6"),
    Instrument("Guitar", "Gtr.", 24, "plucked", "E2 A3 B5", "8vb"),
    Instrument("Electric Guitar", "E. Gtr.", 27, "plucked", "E2 A3 D6", "8vb"),
    Instrument("Bass Guitar", "B. Gtr.", 33, "plucked", "E1 D2 G4", "bass", "P8"),
)
_SINGERS = (
    Instrument("Soprano", "S.", 52, "sung", "C4 C5 C6"),
    Instrument("Alto", "A.", 52, "sung", "F3 E4 F5"),
    Instrument("Tenor", "T.", 52, "sung", "C3 A3 C5", "8vb"),
    Instrument("Baritone", "Bar.", 52, "sung", "G2 G3 G4", "bass"),
    Instrument("Bass", "B.", 52, "sung", "E2 D3 E4", "bass"),
)
_STRINGS = (
    Instrument("Violin", "Vln.", 40, "bowed", "G3 D5 E7"),
    Instrument("Viola", "Vla.", 41, "bowed", "C3 D4 E6", "alto / treble"),
    Instrument("Cello", "Vc.", 42, "bowed", "C2 E3 A5", "bass / tenor treble"),
    Instrument("Double Bass", "Db.", 43, "bowed", "E1 D2 G4", "bass / tenor treble", "P8"),
)
_SECTIONS = ((UNNAMED,), _WOODWIND, _BRASS, _PERCUSSION, _KEYS_AND_PLUCKED, _SINGERS, _STRINGS)
SECTION = {row: i for i, section in enumerate(_SECTIONS) for row in section}
SCORE_ORDER = {row: i for i, row in enumerate(SECTION)}
_NAMED = {row.name.lower().replace(" ", "-"): row for row in SECTION if row is not UNNAMED}
INSTRUMENTS = {name: row for name, row in _NAMED.items() if not row.unpitched}
PERCUSSION = {name: row for name, row in _NAMED.items() if row.unpitched}
_ALIASES = {
    "cor-anglais": "english-horn",
    "french-horn": "horn",
    "violoncello": "cello",
    "contrabass": "double-bass",
    **{name.removesuffix("ophone"): name for name in INSTRUMENTS if "saxophone" in name},
    "snare": "snare-drum",
    "clap": "hand-clap",
    "tom": "tom-tom",
    **{name.replace("-", "") + s: name for name in PERCUSSION for s in ("", "s")},
    **{f"{name}s": name for name in PERCUSSION},
}


def parse_instruments(given: object) -> list[Instrument]:
    """
    >>> [instrument.name for instrument in parse_instruments("flute, Alto Sax")]
    ['Flute', 'Alto Saxophone']
    """
    return list(map(_find, listed("instruments", given, "flute,cello", separators=",;")))


def _find(given: object) -> Instrument:
    text = typed("instruments[...]", given, str, "a name, such as 'flute'").strip()
    name = re.sub(r"[\s_-]+", "-", text.lower())
    if found := _NAMED.get(_ALIASES.get(name, name)):
        return found
    holding = [known for known in _NAMED if len(name) > 2 and name in known]
    alike = difflib.get_close_matches(name[:40], [*_NAMED, *_ALIASES], cutoff=0)
    nearest = dict.fromkeys(holding or (_ALIASES.get(known, known) for known in alike))
    raise InputError(
        f"{shorten(text)} is not a known instrument. The nearest are: {', '.join(nearest)}. "
        "Put commas between names; `vuza render --help` lists them all."
    )
