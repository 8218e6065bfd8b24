"""`vuza check`: one rhythm, a pair, or a file of either."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from . import options
from .tables import Output, readable

if TYPE_CHECKING:
    from ..generator import Entry, Rhythm
    from ..queries.internal import Finder

Row = dict[str, Any]
_UNSETTLED = {"tiles": "not settled", "affine_normal_form": "too large to compute"}


@click.command()
@click.argument("texts", metavar="RHYTHM [RHYTHM]", nargs=-1)
@click.option(
    "--file", type=click.File("rb"), metavar="FILE", help="Check each line of a text or CSV file."
)
@options.notation
@options.typed_rhythm
@options.table
def check(
    texts: tuple[str, ...],
    file: BinaryIO | None,
    notation: Any,
    period: int | None,
    reading: str | None,
    catalog: str | None,
    output: Output,
) -> None:
    """Describe a rhythm, or say whether two are a Vuza canon.

    The exit status is 1 if a pair is not one, and 2 if a line of the file cannot be read.

    \b
    Example:
      vuza check "{0,8,16} + {0,18}" --period 72
      vuza check "(8 8 2 8 8 38)" "(1 5 6 9 4 11 6 3 3 1 20 3)"
    """
    from ..generator import Entry, parse_pair, parse_rhythm, read_rhythms
    from ..generator.internal import MAX_BYTES

    if len(texts) > 2:
        raise click.UsageError('Put each rhythm in quotes, as in: vuza check "0 1 5" --period 9')
    if bool(texts) == bool(file):
        raise click.UsageError("Give one rhythm, two rhythms, or --file.")
    labels = options.finder(catalog)
    parsing = options.parsing(reading, labels)
    if file:
        entries = list(read_rhythms(file.read(MAX_BYTES + 1), period, **parsing))
    elif len(texts) == 1:
        entries = [Entry(0, (parse_rhythm(texts[0], period, **parsing),))]
    else:
        entries = [Entry(0, parse_pair(texts[0], texts[1], period, **parsing))]
    for entry in entries:
        if not entry.rhythms:
            options.note(f"Line {entry.line}: {entry.error or 'skipped, as a title.'}")
    rows = _rows([entry for entry in entries if entry.rhythms], notation, labels)
    if file or not output.is_for_reading:
        names = list(dict.fromkeys(name for row in rows for name in row)) or ["line"]
        output.write(names, ([row.get(name) for name in names] for row in rows))
    else:
        click.echo(_in_words(rows[0]))
    if any(entry.error for entry in entries):
        raise click.exceptions.Exit(2)
    if not all(row.get("vuza_canon", True) for row in rows):
        raise click.exceptions.Exit(1)


def _rows(entries: list["Entry"], notation: Any, labels: Callable[[], "Finder"]) -> list[Row]:
    from ..generator import check_canon, describe, format_rhythm, is_vuza_period

    def spelt(rhythm: "Rhythm | None") -> object:
        return rhythm and (format_rhythm(rhythm, notation) if notation else rhythm.onsets)

    def one(rhythm: "Rhythm") -> Row:
        description = describe(rhythm)
        return {
            "period": rhythm.period,
            "size": rhythm.size,
            "onsets": spelt(rhythm),
            "normal_form": spelt(rhythm.normal_form()),
            "durations": rhythm.durations,
            "periodic": rhythm.periodic,
            "least_period": rhythm.least_period,
            "divisors": rhythm.divisors,
            "cyclotomic": rhythm.cyclotomic,
            "t1": description.t1,
            "t2": description.t2,
            "tiles": description.tiles,
            "affine_normal_form": spelt(description.affine_normal_form),
            "label": rhythm.label if known and rhythm.label in known else None,
        }

    def two(inner: "Rhythm", outer: "Rhythm") -> Row:
        verdict = check_canon(inner, outer)
        return {
            "period": inner.period,
            "inner_onsets": spelt(inner),
            "outer_onsets": spelt(outer),
            "tiles": verdict.tiles,
            "vuza_canon": verdict.is_vuza,
            "faults": " ".join(verdict.faults),
        }

    alone = (entry.rhythms[0] for entry in entries if len(entry.rhythms) == 1)
    possible = [rhythm.label for rhythm in alone if is_vuza_period(rhythm.period)]
    known = labels().find(possible) if possible else {}
    return [
        ({"line": entry.line} if entry.line else {})
        | (one(*entry.rhythms) if len(entry.rhythms) == 1 else two(*entry.rhythms))
        for entry in entries
    ]


def _in_words(row: Row) -> str:
    if row.get("vuza_canon"):
        return f"This is a Vuza canon of period {row['period']}."
    if "faults" in row:
        verdict = (
            "a canon, but not a Vuza canon" if row["tiles"] else "not a canon, so not a Vuza canon"
        )
        return f"This is {verdict}.\n" + str(row["faults"]).replace(". ", ".\n")
    lines = []
    for name, value in row.items():
        text = ("yes" if value else "no") if isinstance(value, bool) else readable(value)
        text = _UNSETTLED.get(name, "not in the catalog") if value is None else text or "none"
        lines.append(f"{name.upper() if len(name) == 2 else name.replace('_', ' '):20}{text}")
    return "\n".join(lines)
