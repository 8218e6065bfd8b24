"""How much a catalog knows of a period. A page takes a total from here, or shows none."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from ....generator.census import SizeTotals
from ...record.contents import Contents
from .markup import Html, tag

State = Literal["complete", "counted", "counted with T2", "partial", "constructions only"]

MEANINGS: dict[State, str] = {
    "complete": "The totals are exact, and proved to miss no canon. All are listed.",
    "counted": "The totals are exact, and proved to miss no canon. Not all are listed.",
    "counted with T2": "The canons that have T2 are counted. They are not proved to be all.",
    "partial": "Some canons are listed. This catalog does not say how many exist.",
    "constructions only": "Complements are counted, but no canon is listed and there is no total.",
}


@dataclass(frozen=True)
class Standing:
    period: int
    state: State
    totals: tuple[SizeTotals, ...]  # from the fewest voices. Empty if they are not known
    listed: tuple[SizeTotals, ...]  # the same figures, of what is listed

    @property
    def canon_total(self) -> int | None:
        return sum(one.canon_total for one in self.totals) if self.totals else None

    @property
    def rhythm_total(self) -> int | None:
        return sum(one.rhythm_total for one in self.totals) if self.totals else None

    @property
    def canon_count(self) -> int:
        return sum(one.canon_total for one in self.listed)

    @property
    def rhythm_count(self) -> int:
        return sum(one.rhythm_total for one in self.listed)


def standing(held: Contents) -> Standing:
    n, canons, rhythms = held.period.period, held.canons_by_size(), Counter[int]()
    for kind, rows in held.kinds.items():
        rhythms[kind.size] += rows
    listed = tuple(SizeTotals(s, n // s, rhythms[s], canons[s]) for s in sorted(rhythms)[::-1])
    if held.complete:  # then the lists give the totals, even in format 1, which has no families
        return Standing(n, "complete", listed, listed)
    if held.totals:
        state: State = "counted" if held.totals.proved else "counted with T2"
        return Standing(n, state, held.totals.by_size[::-1], listed)
    return Standing(n, "partial" if listed else "constructions only", (), listed)


def badge(state: State) -> Html:
    return tag("span", state, class_=f"badge {state.lower().replace(' ', '-')}")
