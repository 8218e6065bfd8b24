"""The commands that make, inspect and move catalogs."""

import sys
import textwrap
from collections.abc import Callable
from dataclasses import asdict, fields
from decimal import Decimal
from typing import Any

import click

from ... import catalog as library
from .. import options
from ..options import F
from ..progress import note, say, shown
from ..tables import Output

_WIDTH = 80


def _budget(name: str, default: int, text: str) -> Callable[[F], F]:
    """It is read as a float, so that 1e6 and inf will do."""
    how: dict[str, Any] = {"type": float, "default": default, "show_default": True}
    return click.option(name, metavar="NODES", help=text, **how)


def _report(summary: "library.Summary", output: Output) -> None:
    from ...catalog.storage.sizes import human_bytes
    from ...generator.rhythms.arithmetic import decimal_text

    names, rows = [field.name for field in fields(library.PeriodSummary)], []
    if output.is_for_reading:  # as much as fits a terminal
        names = ["period", "state", "rhythm_count", "canon_count", "canon_total", "bytes"]
    for period in summary.periods:
        row = asdict(period)
        # As text, since a total can pass every integer type.
        row |= {name: row[name] and decimal_text(row[name]) for name in row if "total" in name}
        if output.is_for_reading:
            total, row["bytes"] = period.canon_total or 0, human_bytes(period.bytes)
            row["canon_total"] = row["canon_total"] if total < 10**14 else f"{Decimal(total):.3e}"
        rows.append([row[name] for name in names])
    output.write(names, rows)
    sys.stdout.flush()
    note(f"The catalog is at {summary.location}")
    for line in "\n".join(summary.notes).splitlines():
        # A command is indented, and stays in one piece so that it can be pasted.
        note(line if line.startswith(" ") else textwrap.fill(line, _WIDTH))


@click.command()
@click.argument("periods", metavar="[PERIOD]...", nargs=-1)
@click.option(
    "--construction", metavar="P1,N1,P2,N2,N3", multiple=True, help="Only this construction."
)
@click.option("--complete", is_flag=True, help="Count every Vuza canon, and list those that fit.")
@click.option("--totals", is_flag=True, help="Store only the periods' totals, counted by formula.")
@click.option(
    "--max-rows",
    default=1_000_000,
    metavar="N",
    show_default=True,
    help="Count but do not list a rhythm that has more complements.",
)
@_budget("--kind-budget", 10_000, "Store no kinds of a period if a split of it takes more.")
@_budget("--larger-kind-budget", 10_000, "The same for the kinds of the larger voices.")
@_budget("--class-budget", 10_000, "The same for the palindromic, primitive and affine classes.")
@_budget("--plain-budget", 0, "Check the totals by the plain search, unless a split takes more.")
@_budget("--counter-budget", 0, "Check the totals on the counter, unless a split takes more.")
@options.search
@options.jobs
@options.scheduler
@options.catalog
@options.table
def build(
    periods: tuple[str, ...], construction: tuple[str, ...], output: Output, **how: Any
) -> None:
    """Build a catalog, or add to one.

    A PERIOD may be a range. What the catalog has is skipped, and an interrupted build resumes.

    \b
    Example:
      vuza build 72-200 --complete
      vuza build 2001-2200 --totals
      vuza build --construction 2,2,3,3,5
    """
    wanted = options.vuza_periods_in(periods)
    chosen = list(map(options.construction, construction))
    _report(library.build(wanted, constructions=chosen, progress=shown, **how), output)


@click.command()
@click.argument("source", required=False)
@options.catalog
@options.table
def info(source: str | None, catalog: str | None, output: Output) -> None:
    """Show what a catalog holds.

    SOURCE is a published catalog: an http(s) URL, a folder, an fsspec URL or `shipped`.

    \b
    Example:
      vuza info
    """
    location = options.catalog_to_read(catalog) if source is None else source
    _report(library.info(location, progress=shown), output)


@click.command()
@click.option("--deep", is_flag=True, help="Also search and count again, on another solver.")
@_budget("--budget", 10_000, "With --deep, give up a period's second count if a split takes more.")
@options.jobs
@options.catalog
def verify(deep: bool, budget: float, jobs: int | None, catalog: str | None) -> None:
    """Check every file, row and count of a catalog.

    \b
    Example:
      vuza verify --deep
    """
    from ...catalog.verifying.report import what_was_checked

    folder = options.catalog_to_read(catalog)
    result = library.verify(folder, deep=deep, budget=budget, jobs=jobs, progress=shown)
    say("\n".join(result.faults or what_was_checked(result, budget if deep else None)))
    if not result.ok:
        raise click.ClickException(
            "The catalog does not verify. Delete any file named above and build its period again, "
            "or build into a new folder."
        )


@click.command()
@click.argument("destination")
@click.option("--author", metavar="NAMES", help='For the citation, as in "A. One and B. Two".')
@click.option("--replace", is_flag=True, help="Also take out what the catalog lacks.")
@options.catalog
def publish(destination: str, catalog: str | None, **how: Any) -> None:
    """Verify the catalog, then write it out for any static host.

    DESTINATION is a folder or an fsspec URL. It must be new, empty, or an earlier release.
    A release loses no period, list, family, kind or class unless you give --replace.

    \b
    Example:
      vuza publish site
    """
    folder = options.catalog_to_read(catalog)
    result = library.publish(destination, catalog=folder, progress=shown, **how)
    say(
        f"Published to {result.location}: {len(result.sent)} files sent, "
        f"{len(result.unchanged)} unchanged, {len(result.removed)} removed."
    )


@click.command()
@click.argument("source")
@click.option(
    "--period", "periods", metavar="N", multiple=True, help="A period or a range.  [default: all]"
)
@options.catalog
@options.table
def download(source: str, periods: tuple[str, ...], catalog: str | None, output: Output) -> None:
    """Add periods of a published catalog to yours.

    SOURCE is an http(s) URL, a folder, an fsspec URL, or `shipped` for the catalog in the package.
    `vuza info SOURCE` shows what it has.

    \b
    Example:
      vuza download shipped --period 180
      vuza download site --period 72 --catalog mine
    """
    spans = map(options.period_range, options.pieces(periods))
    wanted = [range(low, high + 1) for low, high in spans]
    _report(library.download(source, wanted or None, catalog=catalog, progress=shown), output)
