"""Results as rows of the tables, and back. A count is decimal text, as it can pass any integer."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from ... import generator
from ...generator.census.totals import KindTotals, SizeTotals, by_size
from ...generator.rhythms.arithmetic import decimal_text
from .manifest import CatalogError, Kind, kind_number, tile

# By the names of the columns. A row that is not yet stored may lack the rounded ones.
Row = dict[str, Any]
PARAMETERS = ("p1", "n1", "p2", "n2", "n3")


def whole(digits: str) -> int:
    """Unlike `int`, this does not stop at 4,300 digits."""
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 20_000):
        raise CatalogError(f"The catalog has {digits[:20]!r} for a count. Restore it from a copy.")
    return int(Decimal(digits))


def new_row(**cells: Any) -> Row:
    """With each cell as it will be when it is read again."""

    def stored(name: str, cell: Any) -> Any:
        if name.endswith("_total") or name == "complement_count":
            return decimal_text(cell)
        return list(cell) if isinstance(cell, tuple) else cell

    return {name: stored(name, cell) for name, cell in cells.items()}


def counted_row(rhythm: "generator.Rhythm", complements: int, **cells: Any) -> Row:
    """The row of a construction, or of a witness's voice."""
    names = "period", "label", "size", "onsets", "divisors"
    own = {name: getattr(rhythm, name) for name in names}
    return new_row(**own | cells, complement_count=complements, listed=False)


def kind_row(one: KindTotals) -> Row:
    cells, kind = dict(vars(one)), kind_number(one.period, Kind(one.size, one.divisors))
    onsets, partner = cells.pop("rhythm").onsets, cells.pop("partner").onsets
    return new_row(**cells, onsets=onsets, partner_onsets=partner, kind=kind)


def counts_in(rows: Iterable[Row]) -> list[Row]:
    """What any two right answers share. Their examples may differ."""
    names = ("size", "divisors")
    return [{k: v for k, v in row.items() if k in names or k.endswith("_total")} for row in rows]


def kind_in(row: Row) -> Kind:
    return Kind(row["size"], tuple(row["divisors"]))


def construction_in(row: Row) -> "generator.Construction":
    return generator.Construction(*(row[name] for name in PARAMETERS))


def kind_of(rhythm: "generator.Rhythm") -> Kind:
    return Kind(rhythm.size, rhythm.divisors)


def tiling_rows(n: int, kind: Kind, kinds: Mapping[Kind, int]) -> int:
    """How many rhythms of those kinds tile with one of this."""
    return sum(rows for other, rows in kinds.items() if tile(n, kind, other))


def sizes_in(n: int, rows: Iterable[Row]) -> tuple[SizeTotals, ...]:
    """What some rows of totals, kinds or classes add up to."""
    parts = ((row["size"], whole(row["rhythm_total"]), whole(row["canon_total"])) for row in rows)
    return by_size(n, parts)


def sizes_listed(n: int, kinds: Mapping[Kind, int]) -> tuple[SizeTotals, ...]:
    """So many rhythms of each kind, and the canons among them."""
    return by_size(n, ((k.size, kinds[k], kinds[k] * tiling_rows(n, k, kinds)) for k in kinds))
