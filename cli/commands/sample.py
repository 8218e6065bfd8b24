"""Draw canons from all that a period has."""

from contextlib import closing
from typing import Any

import click

from ... import queries
from .. import options
from ..progress import shown
from ..tables import Output, held


@click.command()
@click.argument("period")
@click.option("--voices", type=int, metavar="V", help="Only canons with this many voices.")
@click.option("--count", default=1, metavar="K", help="How many to draw.", show_default=True)
@click.option("--seed", type=int, metavar="S", help="Which draw.  [default: a fresh one]")
@options.jobs
@options.timeout
@options.notation
@options.catalog
@options.table
def sample(period: str, output: Output, **how: Any) -> None:
    """Draw Vuza canons uniformly from all that exist.

    A seed's first rows are the same for any --count and --jobs. If time runs out, none is printed,
    and the exit status is 3.

    \b
    Example:
      vuza sample 900 --voices 30
      vuza sample 108 --count 5 --seed 1 --notation durations
      vuza sample 360 --count 10000 --seed 1 --output draws.parquet
    """
    from ...generator.drawing.columns import Columns
    from ...generator.rhythms.construction import check_vuza_period

    n = check_vuza_period(options.one_period(period))
    how["seed"] = options.seed_or_fresh(how["seed"])
    codes = options.needs_codes(n, how["notation"], how["catalog"])
    # The draws of a run that times out favour quick ones, and only a file can be taken back.
    holding = how["timeout"] is not None and not output.path
    with closing(queries.sample_canon_batches(n, codes=codes, progress=shown, **how)) as batches:
        output.write(Columns(codes).schema.names, held(batches) if holding else batches)
