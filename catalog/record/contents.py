"""What follows from a period's record: what is listed, what is complete, and the totals.

Nothing stores these claims, so none can outlive its grounds. A rhythm's complements are listed
when the stored rhythms that tile with it are as many as its count.
"""

import hashlib
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from ...generator import Rhythm
from ...generator.internal import Split
from .manifest import Count, Kind, Period


def kind_of(rhythm: Rhythm) -> Kind:
    return Kind(rhythm.size, rhythm.divisors)


def kind_number(n: int, kind: Kind) -> int:
    """The `kind` column: an integer joins far faster than a list."""
    text = f"{n}:{kind.size}:{','.join(map(str, kind.divisors))}"
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8]) >> 1


def tile(n: int, a: Kind, b: Kind) -> bool:
    """Sands' criterion."""
    return a.size * b.size == n and set(a.divisors).isdisjoint(b.divisors)


@dataclass(frozen=True)
class Source:
    """A construction's rhythm or a witness's voice, in normal form."""

    rhythm: Rhythm
    label: str
    count: Count
    listed: bool


@dataclass(frozen=True)
class PeriodSummary:
    """One period of a catalog."""

    period: int
    complete: bool
    rhythm_count: int
    canon_count: int
    constructions: int
    listed_constructions: int
    bytes: int


@dataclass(frozen=True)
class Contents:
    period: Period
    constructions: list[Source]
    voices: list[Source]
    whole_kinds: dict[Kind, int]
    seeds: list[Rhythm]

    @property
    def kinds(self) -> dict[Kind, int]:
        return dict(sorted({**self.whole_kinds, **Counter(map(kind_of, self.seeds))}.items()))

    @property
    def t2_proved(self) -> bool:
        return all(Split(self.period.period, s.inner).t2_proved for s in self.period.census or ())

    @property
    def complete(self) -> bool:
        return bool(self.voices) and self.t2_proved and all(v.listed for v in self.voices)

    def summary(self) -> PeriodSummary:
        n, kinds = self.period.period, self.kinds
        return PeriodSummary(
            period=n,
            complete=self.complete,
            rhythm_count=sum(kinds.values()),
            canon_count=sum(kinds[a] * kinds[b] for a in kinds for b in kinds if tile(n, a, b)),
            constructions=len(self.constructions),
            listed_constructions=sum(source.listed for source in self.constructions),
            bytes=sum(file.bytes for file in self.period.files()),
        )


@lru_cache(maxsize=1 << 14)
def _normalized(rhythm: Rhythm) -> tuple[Rhythm, str]:
    return rhythm.normal_form(), rhythm.label


@lru_cache(maxsize=1 << 10)
def contents(period: Period) -> Contents:
    n = period.period
    whole = {stored.kind: stored.rhythms for listing in period.listings for stored in listing.kinds}

    def source(rhythm: Rhythm, count: Count) -> Source:
        rhythm, label = _normalized(rhythm)
        stored = sum(rows for kind, rows in whole.items() if tile(n, kind, kind_of(rhythm)))
        return Source(rhythm, label, count, stored == count.value)

    constructions = [source(c.construction.rhythm, c.count) for c in period.constructions]
    voices = [source(Rhythm(n, voice.onsets), voice.count) for voice in period.voices()]
    listed = {s.rhythm for s in (*constructions, *voices) if s.listed}
    seeds = sorted(rhythm for rhythm in listed if kind_of(rhythm) not in whole)
    return Contents(period, constructions, voices, whole, seeds)
