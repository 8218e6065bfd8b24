"""The command that counts all the canons of a period, listed or not."""

import sys
from typing import Any

import click

from ...generator.rhythms.errors import CUT_SHORT
from .. import options
from ..progress import note, shown
from ..tables import Output

Row = dict[str, Any]


@click.command()
@click.argument("periods", metavar="PERIOD...", nargs=-1, required=True)
@click.option("--inner", metavar="WISH", multiple=True, help="Count only such inner voices.")
@click.option("--outer", metavar="WISH", multiple=True, help="Count only such outer voices.")
@options.choice("--up-to", ["translation", "affine"], "Which rhythms count as one.")
@click.option("--by-size", is_flag=True, help="A row for each size of rhythm.")
@click.option("--by-class", is_flag=True, help="The same, with the columns of class_totals.")
@click.option("--by-kind", is_flag=True, help="A row for each size and divisor set.")
@click.option("--only-smaller", is_flag=True, help="With --by-kind: spare the larger voices.")
@click.option("--counter", is_flag=True, help="Count on the counter, and not by formula.")
@click.option("--plain", is_flag=True, help="Use the slowest search, which needs no order theorem.")
@options.solver
@options.jobs
@options.scheduler
@options.timeout
@options.table
def census(
    periods: Any, by_size: bool, by_class: bool, by_kind: bool, output: Output, **how: Any
) -> None:
    """Count every Vuza rhythm and canon of the periods, afresh.

    A PERIOD may be a range. Totals that the shipped catalog has are compared with it.

    A WISH is palindromic, primitive or divisor=D, each also with not-. The canons are then those
    whose voices meet their wishes, and the rhythms are those that meet the inner ones.

    After a timeout or Ctrl-C the exit status is 3. The periods that finished are printed, but
    --output writes no file.

    \b
    Example:
      vuza census 72-400
      vuza census 900 --inner primitive --outer primitive --up-to affine
      vuza census 360 --by-class
      vuza census 144 --by-kind
    """
    from ...catalog.censuses import census, census_by_class, census_by_kind
    from ...catalog.record.rows import kind_row, new_row

    inner, outer, up_to, only_smaller = map(how.pop, ("inner", "outer", "up_to", "only_smaller"))
    ways = {name: how.pop(name) for name in ("plain", "counter")}
    is_wished = bool(inner or outer) or up_to != "translation"
    if by_size + by_class + by_kind > 1:
        raise click.UsageError("Give only one of --by-size, --by-class and --by-kind.")
    if is_wished and (by_class or by_kind):
        raise click.UsageError("Wishes and --up-to go only with --by-size, or with no --by option.")
    if by_kind and ways["plain"]:
        raise click.UsageError("Kinds are counted only with the order theorem. Drop --plain.")
    if only_smaller and not by_kind:
        raise click.UsageError("--only-smaller chooses among kinds. Add --by-kind.")
    # Read by the census, so that a long range is on its clock.
    wanted = (n for word in periods for n in options.vuza_periods_in([word]))
    rows, how["progress"] = list[Row](), shown
    try:
        if by_kind:
            kinds = census_by_kind(wanted, larger=not only_smaller, **how)
            rows.extend(_row("kind_totals", **kind_row(one)) for one in kinds)
        elif by_class:
            classes = census_by_class(wanted, **ways, **how)
            rows.extend(_row("class_totals", **new_row(**vars(one))) for one in classes)
        else:
            # A file of wished-for totals must not pass for one of all.
            asked = {"inner": " ".join(inner), "outer": " ".join(outer), "up_to": up_to}
            view = "totals_by_size" if by_size else "totals"
            for totals in census(wanted, inner=inner, outer=outer, up_to=up_to, **ways, **how):
                for one in totals.by_size if by_size else [totals]:
                    cells = vars(totals) | vars(one) | {"signature": totals.signature}
                    rows.append(_row(view, **new_row(**cells)) | (asked if is_wished else {}))
    except CUT_SHORT:
        if output.path:  # a file would later pass for the whole census
            note(f"{output.path} is not written.")
        if rows:
            _write(Output("table", None) if output.path else output, rows)
            sys.stdout.flush()
        raise
    _write(output, rows)


def _row(view: str, **cells: Any) -> Row:
    """The view's columns, but for the one that tells what a catalog lists."""
    from ...catalog.storage.columns import COLUMNS

    return {column.name: column.cell(cells) for column in COLUMNS[view] if column.name != "listed"}


def _write(output: Output, rows: list[Row]) -> None:
    output.write(list(rows[0]), [list(row.values()) for row in rows])
