"""Find rhythms by their labels."""

from collections.abc import Collection

from ..catalog.storage.folder import Location, folders_to_search, open_catalog
from ..generator import Rhythm
from ..generator.rhythms.errors import InputError, quoted
from ..generator.rhythms.labels import LABEL

_FILTERED_LABELS = 5000  # so few let DuckDB skip row groups. More are joined, in one reading
_LOOKUP = " UNION ALL ".join(
    f"SELECT label, period, onsets FROM partial.{view} WHERE label IN ({{0}})"
    for view in ("rhythms", "constructions", "witnesses")
)


def find_rhythm(label: str, catalog: Location = None) -> Rhythm:
    """The rhythm that has this label: a listed one, a construction's, or a witness's voice."""
    if not (found := find_rhythms([label], catalog)):
        raise absent_label(label)
    return found[label]


def is_listed(n: int, catalog: Location) -> bool:
    """Whether every label of the period leads back to its rhythm."""
    return any(open_catalog(folder).period(n).complete for folder in folders_to_search(catalog))


def absent_label(label: str) -> InputError:
    if not LABEL.fullmatch(label):
        return InputError(f"{quoted(label)} is not a label. Copy one from the column `label`.")
    return InputError(
        f"The catalog has no rhythm {label}. A label holds no onsets, so only a catalog that lists "
        "the rhythm can read it. Check the label and --catalog, or give the rhythm's code or its "
        "onsets, which need no catalog. `vuza sample --notation code` and SQL's code() write codes."
    )


def find_rhythms(labels: Collection[str], catalog: Location) -> dict[str, Rhythm]:
    """Those that the catalog has, or else the shipped one, with their normal forms."""
    from .asking import clear_sql_errors, open_database

    found: dict[str, Rhythm] = {}
    for folder in folders_to_search(catalog):
        if wanted := sorted(x for x in labels if LABEL.fullmatch(x) and x not in found):
            among = str(wanted)[1:-1]  # their pattern admits no quote
            if len(wanted) > _FILTERED_LABELS:
                among = f"SELECT unnest(string_split('{','.join(wanted)}', ','))"
            with clear_sql_errors():
                rows = open_database(folder, _LOOKUP).execute(_LOOKUP.format(among)).fetchall()
            found |= {label: Rhythm(n, onsets).normal_form() for label, n, onsets in rows}
    return found
