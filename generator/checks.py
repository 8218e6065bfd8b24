"""What can be said of one rhythm, and whether two are a Vuza canon."""

from dataclasses import dataclass

import numpy as np

from .methods.deadline import Deadline
from .methods.encoding import check_encoding_size, tiling_clauses
from .methods.solvers import DEFAULT_SOLVER, Oracle
from .rhythms.arithmetic import units
from .rhythms.conditions import cannot_tile, has_t1, has_t2
from .rhythms.errors import IncompleteError, InputError
from .rhythms.rhythm import Rhythm

_TILING_SECONDS = 10
_AFFINE_ONSETS = 10_000_000  # over all the multiples of the rhythm by units
_BEATS_SHOWN = 24


@dataclass(frozen=True)
class Description:
    """What a rhythm's own properties do not already say."""

    rhythm: Rhythm
    t1: bool
    t2: bool
    tiles: bool | None  # None where no theorem applies and the solver did not settle it
    affine_normal_form: Rhythm | None  # None where it would take minutes


def describe(rhythm: Rhythm) -> Description:
    """The Coven-Meyerowitz conditions, whether the rhythm tiles, and its affine normal form."""
    small = rhythm.size * len(units(rhythm.period)) <= _AFFINE_ONSETS
    affine = rhythm.affine_normal_form() if small else None
    return Description(rhythm, has_t1(rhythm), has_t2(rhythm), _tiles(rhythm), affine)


def _tiles(rhythm: Rhythm) -> bool | None:
    if cannot_tile(rhythm):
        return False
    if has_t2(rhythm):  # with T1, this gives a tiling by the standard set
        return True
    try:
        check_encoding_size(rhythm, "")
        with Oracle(DEFAULT_SOLVER, Deadline(_TILING_SECONDS)) as oracle:
            oracle.add([[1]])
            oracle.add(tiling_clauses(rhythm, 1))
            return oracle.solve() is not None
    except (IncompleteError, InputError):
        return None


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
        return self.tiles and not self.inner.periodic and not self.outer.periodic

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
        )


def _some(beats: tuple[int, ...]) -> str:
    more = f" and {len(beats) - _BEATS_SHOWN} more" if len(beats) > _BEATS_SHOWN else ""
    return f"beat{'s' * (len(beats) > 1)} {' '.join(map(str, beats[:_BEATS_SHOWN]))}{more}"


def check_canon(inner: Rhythm, outer: Rhythm) -> Verdict:
    """Whether the voices strike every beat once with neither periodic, and if not, why.

    >>> check_canon(Rhythm(9, [0, 1, 5]), Rhythm(9, [0, 3, 6])).faults
    ('The outer voice is periodic: it repeats after 3 beats.',)
    """
    n = inner.period
    if outer.period != n:
        raise InputError(
            f"The voices have different periods, {n} and {outer.period}. "
            "If one of them is a list of onsets, add --period."
        )
    few, many = sorted((inner.onsets, outer.onsets), key=len)
    pattern = np.bincount(many, minlength=n).astype(np.int32)
    strikes = np.zeros(2 * n, np.int32)
    for entry in few:
        strikes[entry : entry + n] += pattern
    strikes = strikes[:n] + strikes[n:]
    doubled, missed = (tuple(np.flatnonzero(x).tolist()) for x in (strikes > 1, strikes == 0))
    return Verdict(inner, outer, doubled, missed)
