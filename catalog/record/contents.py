"""What follows from a period's record: what is listed, what is complete, and the totals.

Nothing stores these claims, so none can outlive its grounds. A rhythm's complements are listed
when the stored rhythms that tile with it are as many as its count.
"""

import hashlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from ...generator import Rhythm
from ...generator.census import Split, Totals, splits, totals_of
from ...generator.rhythms import label_bytes, normal_forms, profiles
from .manifest import Count, Kind, Onsets, Period, Voice
from .tally import split_counts, stored_families, unpacked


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
    kind: Kind
    count: Count
    listed: bool


@dataclass(frozen=True)
class PeriodSummary:
    """One period of a catalog. A count is of what is listed, and a total of all that exist."""

    period: int
    complete: bool
    rhythm_count: int
    canon_count: int
    constructions: int
    listed_constructions: int
    bytes: int
    rhythm_total: int | None = None  # None until the period is built with `complete`
    canon_total: int | None = None


@dataclass(frozen=True)
class Contents:
    """A catalog has thousands of voices, so each part is worked out only if it is asked for."""

    period: Period

    @cached_property
    def whole_kinds(self) -> dict[Kind, int]:
        return {one.kind: one.rhythms for listing in self.period.listings for one in listing.kinds}

    @cached_property
    def totals(self) -> Totals | None:
        return totals_of(split_counts(self.period)) if self.period.tally else None

    @cached_property
    def constructions(self) -> list[Source]:
        counted = self.period.constructions
        return self._sources([Voice(c.construction.rhythm.onsets, c.count) for c in counted])

    @cached_property
    def witnesses(self) -> list[tuple[Split, Voice, Voice]]:
        """The solver's. Without those, each family's rhythm and partner do as well."""
        period = self.period
        if period.census is not None or period.tally is None:
            solved = ((Split(period.period, s.inner), s.witnesses) for s in period.census or ())
            return [(split, a, b) for split, pairs in solved for a, b in pairs]
        origin, found = period.tally.origin, []
        for split, family in stored_families(period):
            a = Voice(unpacked(family.rhythm), Count(family.complements, origin))
            b = Voice(unpacked(family.partner), Count(family.partner_complements, origin))
            found.append((split, b, a) if family.side else (split, a, b))
        return found

    @cached_property
    def voices(self) -> list[Source]:
        """The inner and the outer voice of each witness in turn."""
        return self._sources([voice for _, *pair in self.witnesses for voice in pair])

    @cached_property
    def seeds(self) -> list[Rhythm]:
        sources = (*self.constructions, *self.voices) if self.whole_kinds else ()
        return sorted({s.rhythm for s in sources if s.listed and s.kind not in self.whole_kinds})

    @cached_property
    def kinds(self) -> dict[Kind, int]:
        return dict(sorted({**self.whole_kinds, **Counter(map(kind_of, self.seeds))}.items()))

    @property
    def t2_proved(self) -> bool:
        searched = self.period.census is not None or self.period.tally is not None
        return not searched or all(split.t2_proved for split in splits(self.period.period))

    @property
    def all_listed(self) -> bool:
        return bool(self.whole_kinds and self.voices and all(v.listed for v in self.voices))

    @property
    def complete(self) -> bool:
        return self.all_listed and self.t2_proved

    def canons_by_size(self) -> Counter[int]:
        """The listed canons, by the size of their inner voice."""
        n, kinds, found = self.period.period, self.kinds, Counter[int]()
        for a in kinds:
            found[a.size] += kinds[a] * sum(kinds[b] for b in kinds if tile(n, a, b))
        return found

    def summary(self) -> PeriodSummary:
        sources = self.constructions if self.whole_kinds else ()
        return PeriodSummary(
            period=self.period.period,
            complete=self.complete,
            rhythm_count=sum(self.kinds.values()),
            canon_count=self.canons_by_size().total(),
            constructions=len(self.period.constructions),
            listed_constructions=sum(source.listed for source in sources),
            bytes=sum(file.bytes for file in self.period.files()),
            rhythm_total=self.totals.rhythm_total if self.totals else None,
            canon_total=self.totals.canon_total if self.totals else None,
        )

    def _sources(self, voices: list[Voice]) -> list[Source]:
        n, sources = self.period.period, []
        known = _described(n, tuple(dict.fromkeys(voice.onsets for voice in voices)))
        for voice in voices:
            rhythm, label, kind = known[voice.onsets]
            stored = sum(rows for other, rows in self.whole_kinds.items() if tile(n, other, kind))
            sources.append(Source(rhythm, label, kind, voice.count, stored == voice.count.value))
        return sources


@lru_cache(maxsize=1 << 10)
def _described(n: int, rhythms: tuple[Onsets, ...]) -> dict[Onsets, tuple[Rhythm, str, Kind]]:
    """The normal form, label and kind of each, worked out a size at a time."""
    found = {}
    for size, group in groupby(sorted(rhythms, key=len), len):
        rows = normal_forms(np.array(given := list(group)), n)
        (distinct, index), labels = profiles(rows, n), label_bytes(rows, n)
        for onsets, row, label, i in zip(given, rows.tolist(), labels, index, strict=True):
            found[onsets] = Rhythm(n, row), bytes(label).decode(), Kind(size, distinct[i].divisors)
    return found


@lru_cache(maxsize=1 << 10)
def contents(period: Period) -> Contents:
    return Contents(period)
