"""The instruments that can be named: their ranges, clefs, transpositions and sounds."""

import difflib
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..generator.rhythms.errors import InputError, quoted
from .pitches import parse_pitch


@dataclass(frozen=True, eq=False)
class Instrument:
    """A row of instruments.toml."""

    name: str
    section: str
    short: str
    alias: str = ""
    program: int = 0  # of General MIDI, from 0
    timbre: str = ""
    compass: str = ""  # as it sounds
    easy: str = ""  # a pitch in the middle of it
    clefs: str = "treble"  # those after a slash are only for notes far from the staff
    c4: str = "C4"  # how a written C4 sounds
    keys: Sequence[int] = ()  # if unpitched: on General MIDI's drum channel, from high to low
    sound: str = ""  # if unpitched: its name among MusicXML's standard sounds

    @property
    def unpitched(self) -> bool:
        return bool(self.keys)

    @cached_property
    def reach(self) -> range:
        low, high = map(parse_pitch, self.compass.split(" to "))
        return range(low.midi, high.midi + 1)

    @cached_property
    def written(self) -> tuple[int, int]:
        """How far above its sound it is written, in degrees and semitones."""
        written, sounding = parse_pitch("C4"), parse_pitch(self.c4)
        return written.degree - sounding.degree, written.midi - sounding.midi

    def __str__(self) -> str:
        return self.name.lower()


Seat = dict[int, Instrument]  # one player's voices, from 0, and what each is played on

_TABLE = tomllib.loads(Path(__file__).with_name("instruments.toml").read_text("utf-8"))
_ROWS = [Instrument(name, key, **row) for key in _TABLE for name, row in _TABLE[key].items()]
UNNAMED = _ROWS[0]
SCORE_ORDER = {row: i for i, row in enumerate(_ROWS)}
NAMED = {str(row).replace(" ", "-"): row for row in _ROWS[1:]}
PERCUSSION = {name: row for name, row in NAMED.items() if row.unpitched}
_SPELLINGS = {
    **{name: name for name in NAMED},
    **{row.alias: name for name, row in NAMED.items() if row.alias},
    **{name.replace("-", "") + s: name for name in PERCUSSION for s in ("", "s")},
    **{f"{name}s": name for name in PERCUSSION},
}


def parse_instrument(text: str) -> Instrument:
    """
    >>> parse_instrument("Alto Sax").name
    'Alto Saxophone'
    """
    if (name := re.sub(r"[\s_-]+", "-", text.lower())) in _SPELLINGS:
        return NAMED[_SPELLINGS[name]]
    holding = [known for known in NAMED if len(name) > 2 and name in known]
    alike = difflib.get_close_matches(name[:40], _SPELLINGS, cutoff=0)
    nearest = holding or dict.fromkeys(_SPELLINGS[known] for known in alike)
    raise InputError(
        f"{quoted(text)} is not a known instrument. The nearest are: {', '.join(nearest)}. "
        "Put commas between names; `vuza render --help` lists them all."
    )
