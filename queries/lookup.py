"""Find rhythms by their labels."""

from typing import TYPE_CHECKING

from ..catalog.internal import Location
from ..generator import Rhythm
from ..generator.internal import LABEL
from .asking import clear_sql_errors
from .connection import connect
from .coverage import absent_label

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def find_rhythm(label: str, catalog: Location = None) -> Rhythm:
    """The rhythm that has this label: a listed one, a construction's, or a witness's voice."""
    return Finder(catalog).rhythm(label)


class Finder:
    """Looks up labels on one connection, opened when it is first needed."""

    def __init__(self, catalog: Location = None) -> None:
        self._catalog = catalog
        self._database: DuckDBPyConnection | None = None

    def find(self, labels: list[str]) -> dict[str, Rhythm]:
        """Those of the labels that the catalog has, with their normal forms."""
        valid = [label for label in labels if LABEL.fullmatch(label)]
        if not valid:
            return {}
        self._database = self._database or connect(self._catalog)
        among = ", ".join(f"'{label}'" for label in valid)  # the pattern admits no quote
        sql = " UNION ALL ".join(
            f"SELECT label, period, onsets FROM {view} WHERE label IN ({among})"
            for view in ("rhythms", "constructions", "witnesses")
        )
        with clear_sql_errors():
            rows = self._database.execute(sql).fetchall()
        return {label: Rhythm(n, onsets).normal_form() for label, n, onsets in rows}

    def rhythm(self, label: str) -> Rhythm:
        if not (found := self.find([label])):
            raise absent_label(label)
        return found[label]
