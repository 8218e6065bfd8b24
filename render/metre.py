"""Metres and bars.

A *beat* is always one of the canon's cycle. Those of a metre are its *groups*.
"""

import re
from dataclasses import dataclass
from operator import index

from ..generator.rhythms.errors import InputError, quoted

MAX_BAR = 128  # beats
_SUBDIVISIONS = (8, 16, 32, 12, 24)
_UNITS = (1, 2, 4, 8, 16, 32)
_USUAL = (  # most familiar first
    "4/4 3/4 2/4 5/4 9/8 5/8 7/8 3/8 7/4 11/8 13/8 1/4 15/16 9/16 7/16 5/16 11/16 13/16 3/16"
)


@dataclass(frozen=True)
class Metre:
    groups: tuple[int, ...]  # in units: 6/8 is (3, 3), and 3/4 is (1, 1, 1)
    unit: int
    subdivision: int  # beats in a whole note
    additive: bool = False  # whether the signature shows the groups

    @property
    def count(self) -> int:
        return sum(self.groups)

    @property
    def beats(self) -> int:
        return self.count * self.subdivision // self.unit

    @property
    def triplets(self) -> bool:
        return self.subdivision % 3 == 0

    @property
    def numerator(self) -> str:
        return "+".join(map(str, self.groups)) if self.additive else str(self.count)

    def bars(self, beats: int) -> list["Metre"]:
        """Bars that hold just so many beats, in whole triplets if any. The last may be short."""
        full, left = divmod(beats, self.beats)
        if not left:
            return [self] * full
        unit = next(u for u in _UNITS if u >= self.unit and left * u % self.subdivision == 0)
        return [self] * full + [_plain(left * unit // self.subdivision, unit, self.subdivision)]


def usual_groups(count: int) -> tuple[int, ...]:
    """Threes if they fit, and otherwise twos with a last three.

    >>> usual_groups(9), usual_groups(7), usual_groups(1)
    ((3, 3, 3), (2, 2, 3), (1,))
    """
    if count % 3 == 0:
        return (3,) * (count // 3)
    return (2,) * (count // 2 - 1) + (2 + count % 2,) if count > 1 else (1,)


def _plain(count: int, unit: int, subdivision: int) -> Metre:
    grouped = unit >= 8 or (count > 3 and count % 3 == 0)
    return Metre(usual_groups(count) if grouped else (1,) * count, unit, subdivision)


def choose_metre(given: str | None, subdivision: int, period: int) -> Metre:
    """The metre given, or else the most familiar that makes the cycle a whole number of bars.

    >>> choose_metre("2+2+3/8", 16, 72).beats, choose_metre(None, 16, 72).numerator
    (14, '3')
    """
    if (subdivision := index(subdivision)) not in _SUBDIVISIONS:
        raise InputError(
            f"--subdivision must be 8, 16 or 32, or 12 or 24 for triplets, not {subdivision}."
        )
    if given is None:
        usual = [_parse(text, subdivision) for text in _USUAL.split()]
        fitting = (m for m in usual if subdivision % m.unit == 0 and period % m.beats == 0)
        return next(fitting, usual[0])
    metre = _parse(given, subdivision)
    typed = quoted(f"{metre.numerator}/{metre.unit}")
    if subdivision % metre.unit:
        others = ", ".join(str(s) for s in _SUBDIVISIONS if s % metre.unit == 0)
        raise InputError(
            f"At --subdivision {subdivision}, the unit of the metre {typed} is not a whole number "
            f"of beats. Change --metre, or take --subdivision from: {others}."
        )
    if metre.beats > MAX_BAR:
        raise InputError(
            f"A bar of {typed} is past the limit of {MAX_BAR} beats. Give a shorter --metre."
        )
    return metre


def _parse(text: str, subdivision: int) -> Metre:
    count = "[1-9][0-9]{0,2}"
    bare = re.sub(r"\s*([+/])\s*", r"\1", text.strip()[:1000])
    match = re.fullmatch(rf"\(?({count}(?:\+{count})*)\)?/({count})", bare)
    if not match or int(match[2]) not in _UNITS:
        raise InputError(
            f"{quoted(text)} is not a metre. Give --metre as in 3/4, 9/8 or 2+2+3/8, "
            "with 1, 2, 4, 8, 16 or 32 below."
        )
    groups, unit = tuple(map(int, match[1].split("+"))), int(match[2])
    if len(groups) == 1:
        return _plain(groups[0], unit, subdivision)
    return Metre(groups, unit, subdivision, additive=True)
