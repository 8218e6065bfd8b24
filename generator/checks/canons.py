"""Whether two rhythms are a Vuza canon."""

from dataclasses import dataclass

from ..rhythms.arithmetic import members
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm

_BEATS_SHOWN = 24


@dataclass(frozen=True)
class Verdict:
    """How two voices cover their cycle. It is true when they are a Vuza canon."""

    inner: Rhythm
    outer: Rhythm
    doubled: tuple[int, ...]  # beats struck more than once
    missed: tuple[int, ...]

    @property
    def tiles(self) -> bool:
        return not self.doubled and not self.missed

    @property
    def is_vuza(self) -> bool:
        a, b = self.inner, self.outer
        return self.tiles and a.period > 1 and not (a.periodic or b.periodic)

    def __bool__(self) -> bool:
        return self.is_vuza

    @property
    def faults(self) -> tuple[str, ...]:
        """Why this is not a Vuza canon, a sentence a reason."""
        beats = (("Struck twice or more", self.doubled), ("Missed", self.missed))
        voices = (("inner", self.inner), ("outer", self.outer))
        return (
            *(f"{what}: {_some(found)}." for what, found in beats if found),
            *(
                f"The {name} voice is periodic: it repeats after {voice.least_period} "
                f"beat{'s' * (voice.least_period > 1)}."
                for name, voice in voices
                if voice.periodic
            ),
            *["The cycle has only one beat."] * (self.inner.period == 1),
        )


def _some(beats: tuple[int, ...]) -> str:
    more = f" and {len(beats) - _BEATS_SHOWN} more" if len(beats) > _BEATS_SHOWN else ""
    return f"beat{'s' * (len(beats) > 1)} {' '.join(map(str, beats[:_BEATS_SHOWN]))}{more}"


def check_periods(inner: Rhythm, outer: Rhythm) -> int:
    if inner.period != outer.period:
        raise InputError(
            f"The voices have different periods, {inner.period} and {outer.period}. "
            "If one of them is a list of onsets, add --period."
        )
    return inner.period


def check_canon(inner: Rhythm, outer: Rhythm) -> Verdict:
    """Whether the voices strike every beat once with neither periodic, and if not, why.

    >>> check_canon(Rhythm(9, [0, 1, 5]), Rhythm(9, [0, 3, 6])).faults
    ('The outer voice is periodic: it repeats after 3 beats.',)
    """
    n = check_periods(inner, outer)
    few, many = sorted((inner.onsets, outer.onsets), key=len)
    # A set of beats is the bits of one integer, and an entry shifts it round the cycle.
    pattern = sum([1 << onset for onset in many])
    twice_over, cycle = pattern << n | pattern, (1 << n) - 1
    struck = doubled = 0
    for entry in few:
        voice = twice_over >> (n - entry)
        doubled |= struck & voice
        struck |= voice
    return Verdict(inner, outer, tuple(members(doubled & cycle)), tuple(members(~struck & cycle)))
