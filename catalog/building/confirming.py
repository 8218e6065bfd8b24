"""Compare fresh totals with a catalog's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from ...generator import VuzaError
from ...generator.census.totals import ClassTotals, SizeTotals, Totals, by_size
from ...generator.evidence import WAYS, Evidence, account, accounts, in_order, periods_named
from ..record.rows import Row, new_row
from ..storage.folder import open_catalog, shipped_folder


class Stored:
    """The totals of one catalog. Where it has a period and its totals are others, each raises."""

    def __init__(self, folder: Path) -> None:
        shipped = folder == shipped_folder()
        self._name = "the shipped catalog" if shipped else f"the catalog at {folder}"
        self._catalog = open_catalog(folder)
        self._period = cache(self._catalog.period)

    def joined(self, fresh: Totals, is_counted: Callable[[int], bool] = bool) -> Totals:
        """With the ways that the catalog ran too."""
        if not (stored := self._period(fresh.period).totals):
            return fresh
        self.check_sizes(fresh.period, fresh.by_size, is_counted)
        evidence = Evidence(in_order([*fresh.counted_by, *stored.counted_by]), fresh.proved)
        return replace(fresh, counted_by=evidence.counted_by, checks=evidence.checks)

    def check_sizes(
        self, n: int, fresh: Iterable[SizeTotals], is_counted: Callable[[int], bool] = bool
    ) -> None:
        if stored := self._period(n).totals:
            same = (one for one in stored.by_size if is_counted(one.size))
            self._refuse(n, [one.size for one in set(same) ^ set(fresh)])

    def check_classes(self, fresh: Sequence[ClassTotals]) -> None:
        n, rows = fresh[0].period, {one.size: new_row(**vars(one)) for one in fresh}
        self.check_sizes(n, by_size(n, ((x.size, x.rhythm_total, x.canon_total) for x in fresh)))
        self._refuse(n, [s for s, row in rows.items() if self._classes.get((n, s), row) != row])

    @cached_property
    def _classes(self) -> dict[tuple[int, int], Row]:
        rows = self._catalog.table("class_totals").to_pylist()
        return {(row["period"], row["size"]): row for row in rows}

    def _refuse(self, n: int, sizes: list[int]) -> None:
        if sizes:
            raise VuzaError(
                f"THE TOTALS OF PERIOD {n} DISAGREE: this count and {self._name} differ for "
                f"rhythms of {', '.join(map(str, sorted(set(sizes))))} onsets. Trust neither. Run "
                "`vuza verify` on the catalog. If it passes, this is a fault in vuza: please "
                "report it."
            )

    def notes(self, counted: Iterable[Totals]) -> Iterator[str]:
        """A row names only its own way, so the catalog's are told even where all is refereed."""
        alone, backed = {}, defaultdict[Evidence, list[int]](list)
        for fresh in counted:
            if (evidence := self.joined(fresh).evidence) == fresh.evidence:
                alone[fresh.period] = evidence
            else:
                backed[evidence].append(fresh.period)
                way = WAYS[fresh.counted_by[0]]
        for evidence, periods in backed.items():
            yield f"{periods_named(periods).capitalize()}: {account(evidence)}"
        if backed:
            yield f"This run counted only {way}. The other ways are those of {self._name}."
        yield from accounts(alone)
