"""What a person may ask of a voice: reading a wish, and checking it with no solver."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from math import gcd

from ..rhythms.arguments import check_text, shown
from ..rhythms.arithmetic import divisors
from ..rhythms.errors import InputError
from ..rhythms.rhythm import Rhythm

MEASURED = ("longest", "span", "shortest")
_VALID = (
    "longest=N, shortest=N, span=N, longest=least, span=least, motif=1,1,2, palindromic, "
    "not-palindromic, primitive, not-primitive, divisor=D, not-divisor=D"
)
_WISH = re.compile(
    r"(?:longest|span)=least|(?:not-)?(?:palindromic|primitive)"
    r"|(?:longest|shortest|span|(?:not-)?divisor)=[0-9]{1,30}|motif=[0-9]{1,30}(?:,[0-9]{1,30})*"
)


@dataclass(frozen=True, order=True)
class Wish:
    """With no number, `longest` and `span` ask for their least, and `shortest` for its most."""

    name: str
    numbers: tuple[int, ...] = ()

    def __str__(self) -> str:
        value = "least" if self.is_least else ",".join(map(str, self.numbers))
        return f"{self.name}={value}" if value else self.name

    @property
    def is_least(self) -> bool:
        return self.name in MEASURED and not self.numbers

    def within(self, bound: int) -> "Wish":
        """With a bound on its measure in place of `least`."""
        return Wish(self.name, (abs(bound),)) if self.is_least else self

    def measures(self, n: int) -> range:
        return range(-n, 0) if self.name == "shortest" else range(1, n + 1)

    def measure(self, rhythm: Rhythm) -> int:
        """What `least` makes small."""
        longest = max(durations := rhythm.durations)
        measures = longest, rhythm.period - longest, -min(durations)
        return measures[MEASURED.index(self.name)]

    def holds(self, rhythm: Rhythm) -> bool:
        """
        >>> rhythm = Rhythm(72, [0, 8, 16, 18, 26, 34])
        >>> [parse_wish(text, 72).holds(rhythm) for text in ("span=34", "motif=38,8", "primitive")]
        [True, True, False]
        """
        durations = rhythm.durations
        match self.name.removeprefix("not-"):
            case _ if self.is_least:
                has = True
            case "longest" | "span":
                has = self.measure(rhythm) <= self.numbers[0]
            case "shortest":
                has = min(durations) >= self.numbers[0]
            case "motif":
                has = _in_a_row(self.numbers, durations)
            case "palindromic":
                has = _in_a_row(durations[::-1], durations)
            case "primitive":
                has = gcd(*durations) == 1
            case _:
                has = self.numbers[0] in rhythm.divisors
        return has != self.name.startswith("not-")


def _in_a_row(motif: tuple[int, ...], durations: tuple[int, ...]) -> bool:
    twice = durations * 2
    return any(twice[i : i + len(motif)] == motif for i in range(len(durations)))


def parse_wish(text: str, n: int) -> Wish:
    """Refuse what is no wish, and what no rhythm of period n could meet."""
    tidy = re.sub(r" ?([=,]) ?", r"\1", " ".join(check_text(text, "A wish").lower().split()))
    if not _WISH.fullmatch(tidy := re.sub(r"(?<=[0-9]) (?=[0-9])", ",", tidy)):
        raise InputError(
            f"{shown(text)} is not a wish. Give each its own --inner or --outer, from: {_VALID}."
        )
    wish = Wish(tidy.partition("=")[0], tuple(map(int, re.findall("[0-9]+", tidy))))
    if wish.name.endswith("divisor") and wish.numbers[0] not in divisors(n)[:-1]:
        raise InputError(
            f"No rhythm of period {n} has the divisor {wish.numbers[0]}. "
            f"Give {wish.name} one of: {', '.join(map(str, divisors(n)[:-1]))}."
        )
    if 0 in wish.numbers:
        raise InputError(f"{shown(text)} has a length of 0 beats. Give lengths of 1 or more.")
    if wish.name in ("motif", "shortest") and sum(wish.numbers) > n:
        raise InputError(f"{shown(text)} is longer than the period. Keep it within {n} beats.")
    return wish


def motif_onsets(wish: Wish) -> tuple[int, ...]:
    return tuple(accumulate(wish.numbers, initial=0))


def opening(rhythm: Rhythm, wishes: Iterable[str]) -> int | None:
    """The onset at which a wished-for motif begins, or else what `contains` or `is` gave.

    >>> opening(Rhythm(72, [0, 2, 10, 18, 56, 64]), ["primitive", "motif=8,8,2"])
    56
    """
    n, onsets = rhythm.period, set(rhythm.onsets)
    for name in ("motif", "contains", "is"):
        for text in wishes:
            if text.partition("=")[0].strip().lower() == name:
                value = text.partition("=")[2]
                if name == "is":
                    from ..notation.parsing import parse_rhythm

                    beats = parse_rhythm(value, n, lookup=lambda _: rhythm.normal_form()).onsets
                else:
                    beats = tuple(map(int, re.findall("[0-9]+", value)))
                for i, a in enumerate(rhythm.onsets):
                    if name == "motif":
                        if (rhythm.durations * 2)[i : i + len(beats)] == beats:
                            return a
                    elif all((a + b - min(beats)) % n in onsets for b in beats):
                        return a
    return None
