"""What a person may ask of a voice: reading a wish, and checking it with no solver."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ..checks.description import primitive
from ..rhythms.arithmetic import divisors
from ..rhythms.errors import InputError, quoted
from ..rhythms.rhythm import Rhythm, as_row

MEASURED = ("longest", "span", "shortest")
PATTERNS = ("motif", "contains", "is")  # these begin at an onset
_VALID = (
    "longest=N, shortest=N, span=N, longest=least, span=least, motif=1,1,2, contains=0,3,8, "
    "is=RHYTHM, palindromic, not-palindromic, primitive, not-primitive, divisor=D, not-divisor=D"
)
_WISH = re.compile(
    r"(?:longest|span)=least|(?:not-)?(?:palindromic|primitive)"
    r"|(?:longest|shortest|span|(?:not-)?divisor)=[0-9]{1,30}"
    r"|(?:motif|contains)=[(\[{]? ?[0-9]{1,30}(?:,[0-9]{1,30})* ?[)\]}]?"
)
Lookup = Callable[[str], Rhythm]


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

    @property
    def pattern(self) -> list[int]:
        """The onsets that one of `PATTERNS` asks for, from 0."""
        if self.name == "motif":
            return list(accumulate(self.numbers, initial=0))
        first = min(self.numbers)
        return sorted(onset - first for onset in self.numbers)

    def within(self, bound: int) -> "Wish":
        """With a bound on its measure in place of `least`."""
        return Wish(self.name, (abs(bound),)) if self.is_least else self

    def measure(self, rhythm: Rhythm) -> int:
        """What `least` makes small."""
        longest = max(durations := rhythm.durations)
        measures = longest, rhythm.period - longest, -min(durations)
        return measures[MEASURED.index(self.name)]

    def starts(self, rhythm: Rhythm) -> list[int]:
        """The onsets at which one of `PATTERNS` begins."""
        n, onsets = rhythm.period, set(rhythm.onsets)
        if self.name == "motif":
            twice, length = rhythm.durations * 2, len(self.numbers)
            return [a for i, a in enumerate(rhythm.onsets) if twice[i : i + length] == self.numbers]
        if self.name == "is" and len(self.numbers) != rhythm.size:
            return []
        pattern = self.pattern
        return [a for a in rhythm.onsets if all((a + b) % n in onsets for b in pattern)]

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
            case "motif" | "contains" | "is":
                has = bool(self.starts(rhythm))
            case "palindromic":
                has = Wish("motif", durations[::-1]).holds(rhythm)
            case "primitive":
                has = bool(primitive(as_row(rhythm), rhythm.period)[0])
            case _:
                has = self.numbers[0] in rhythm.divisors
        return has != self.name.startswith("not-")


def kept_rhythm(text: str, n: int | None, lookup: Lookup | None) -> Rhythm | None:
    """The rhythm of `is=`, or None if this is another wish."""
    name, _, typed = text.partition("=")
    if name.strip().lower() != "is":
        return None
    from ..notation.parsing import parse_rhythm

    try:
        return parse_rhythm(typed.strip(), n, lookup=lookup)
    except InputError as error:
        # These commands have neither option.
        message = re.sub(r"--as (\w+)", r'"\1:" before it', str(error))
        raise type(error)(f"{quoted(text)}: {message.replace('--period', 'PERIOD')}") from None


def parse_wish(text: str, n: int, lookup: Lookup | None = None, ranging: bool = False) -> Wish:
    """Refuse what is no wish, and what no rhythm of period n could meet.

    Refuse too a `not-divisor` that all meet, unless it may matter at other periods of a range.
    """
    if rhythm := kept_rhythm(text, n, lookup):
        return Wish("is", rhythm.onsets)
    tidy = re.sub(r" ?([=,]) ?", r"\1", " ".join(text.lower().split()))
    if not _WISH.fullmatch(tidy := re.sub(r"(?<=[0-9]) (?=[0-9])", ",", tidy)):
        raise InputError(
            f"{quoted(text)} is not a wish. Give each its own --inner or --outer, from: {_VALID}."
        )
    name, numbers = tidy.partition("=")[0], tuple(map(int, re.findall("[0-9]+", tidy)))
    is_divisor = name == "divisor" or (name == "not-divisor" and not ranging)
    if is_divisor and numbers[0] not in divisors(n)[:-1]:
        raise InputError(
            f"No rhythm of period {n} has the divisor {numbers[0]}. "
            f"Give {name} one of: {', '.join(map(str, divisors(n)[:-1]))}."
        )
    if name == "contains":
        if len(set(numbers)) < len(numbers):
            raise InputError(f"{quoted(text)} repeats an onset. For durations, wish for a motif.")
        beats = max(numbers) - min(numbers) + 1
    elif 0 in numbers:
        raise InputError(f"{quoted(text)} has a length of 0 beats. Give lengths of 1 or more.")
    else:
        beats = sum(numbers) if name in ("motif", "shortest") else 0
    if beats > n:
        raise InputError(f"{quoted(text)} is longer than the period. Keep it within {n} beats.")
    return Wish(name, numbers)


def first_of(wishes: Sequence[Wish], names: Sequence[str]) -> Wish | None:
    """The first wish that has the earliest of these names."""
    return next((wish for name in names for wish in wishes if wish.name == name), None)


def opening(rhythm: Rhythm, wishes: Iterable[str]) -> int | None:
    """The onset at which a wished-for motif begins, or else what `contains` or `is` gave.

    >>> opening(Rhythm(72, [0, 2, 10, 18, 56, 64]), ["primitive", "motif=8,8,2"])
    56
    """
    # A label stands for a normal form, and only this rhythm's own can place it.
    own = [parse_wish(text, rhythm.period, lambda _: rhythm.normal_form(), True) for text in wishes]
    wish = first_of(own, PATTERNS)
    return min(wish.starts(rhythm), default=None) if wish else None


def _numbers(wishes: Sequence[Wish], name: str) -> list[int]:
    return [wish.numbers[0] for wish in wishes if wish.name == name and not wish.is_least]


def duration_bounds(wishes: Sequence[Wish], n: int) -> tuple[int, int]:
    return max([1, *_numbers(wishes, "shortest")]), min([n, *_numbers(wishes, "longest")])


def has_room(wishes: Sequence[Wish], size: int, n: int) -> bool:
    """If not, no aperiodic rhythm of that size meets the wishes. Its durations add up to n."""
    if kept := first_of(wishes, ["is"]):
        rhythm = Rhythm(n, kept.numbers)
        return rhythm.size == size and all(wish.holds(rhythm) for wish in wishes)
    shortest, longest = duration_bounds(wishes, n)
    rest = n - min([n - 1, *_numbers(wishes, "span")])
    motifs = (wish.numbers for wish in wishes if wish.name == "motif")
    return (
        not any(Wish(f"not-{wish.name}", wish.numbers) in wishes for wish in wishes)
        and all(len(wish.numbers) <= size for wish in wishes)
        and size * shortest < n < size * longest
        and rest <= min(longest, n - (size - 1) * shortest)
        and all(
            (size - len(motif)) * shortest <= n - sum(motif) <= (size - len(motif)) * longest
            for motif in motifs
        )
    )
