"""The commands on all the canons of a period, listed or not."""

from typing import Any

import click

from .. import options
from ..tables import Output


@click.command()
@click.argument("periods", metavar="PERIOD...", nargs=-1, required=True)
@click.option("--by-size", is_flag=True, help="A row for each size of rhythm.")
@options.solver
@options.jobs
@options.scheduler
@options.table
def census(periods: tuple[str, ...], by_size: bool, output: Output, **how: Any) -> None:
    """Count every Vuza rhythm and canon of the periods, afresh.

    A PERIOD may be a range. No catalog is read or written.

    \b
    Example:
      vuza census 72-400
      vuza census 900 --by-size
    """
    from ...catalog import census
    from ...catalog.internal import COLUMNS, period_row, size_rows
    from ..progress import shown

    wanted = options.vuza_periods_in(periods)
    with shown() as progress:
        counted = list(census(wanted, progress=progress, **how))
    names = [column.name for column in COLUMNS["totals_by_size" if by_size else "totals"]]
    rows = (row for one in counted for row in (size_rows(one) if by_size else [period_row(one, 0)]))
    output.write(names, ([row[name] for name in names] for row in rows))
