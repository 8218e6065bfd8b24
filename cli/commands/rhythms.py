"""The commands that compute, and need no catalog."""

import sys
from itertools import starmap
from pathlib import Path
from typing import Any

import click

from ... import generator
from ...generator.rhythms.arithmetic import decimal_text
from .. import options
from ..outputs import check_output, output_file
from ..progress import note, say, shown
from ..stopping import until_stopped
from ..tables import Output


@click.command()
@click.argument("maximum", metavar="[MAX]", type=int, default=1000)
@options.table
def periods(maximum: int, output: Output) -> None:
    """List the periods that have Vuza canons.

    MAX is the last period to consider, 1000 if it is not given.

    \b
    Example:
      vuza periods 300
    """
    output.write(["period"], ([n] for n in generator.vuza_periods(maximum)))


@click.command()
@click.argument("wanted", metavar="PERIOD...", nargs=-1, required=True)
@options.notation
@options.jobs
@options.table
def constructions(wanted: tuple[str, ...], notation: Any, jobs: int | None, output: Output) -> None:
    """List Vuza's constructions and count their complements.

    A PERIOD may be a range, which takes the Vuza periods within it.

    \b
    Example:
      vuza constructions 72-200
    """
    from ...generator.census.running import count_constructions

    def row(c: "generator.Construction", count: int) -> list[object]:
        onsets = generator.format_rhythm(c.rhythm, notation) if notation else c.rhythm.onsets
        return [c.period, *c.parameters, decimal_text(count), onsets]

    rows = starmap(row, count_constructions(options.vuza_periods_in(wanted), jobs=jobs))
    output.write(["period", "p1", "n1", "p2", "n2", "n3", "complement_count", "onsets"], rows)


@click.command()
@click.option("--periodic", is_flag=True, help="Include the periodic complements.")
@options.choice("--up-to", ["translation", "affine", "none"], "Which complements count as one.")
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--limit", type=int, metavar="K", help="Stop after K.")
@click.option("--sample", type=int, metavar="K", help="Draw K distinct ones, uniformly.")
@click.option("--seed", type=int, metavar="S", help="Which draw --sample makes.  [default: 0]")
@options.timeout
@options.search
@options.notation
@options.one_rhythm
def complements(rhythm: "generator.Rhythm", count: bool, notation: Any, **search: Any) -> None:
    """List, count or sample the complements of a rhythm.

    Each aperiodic translation class is printed once, in normal form, as it is found.
    With --periodic --up-to none, every set that tiles with the rhythm is.
    A timeout or Ctrl-C keeps what was printed, and makes the exit status 3.

    \b
    Example:
      vuza complements "0 8 16 18 26 34" --period 72
      vuza complements "(8 8 2 8 8 38)" --count
      vuza complements "(8 8 2 8 8 38)" --periodic --up-to affine
    """
    from ...generator.complement_search.equivalence import no_complement
    from ...generator.notation.spelling import format_rows

    limit, sample, seed, _ = map(search.pop, ("limit", "sample", "seed", "catalog"))
    if count + (limit is not None) + (sample is not None) > 1:
        raise click.UsageError("Give only one of --count, --limit and --sample.")
    if seed is not None and sample is None:
        raise click.UsageError("--seed goes with --sample. Add --sample K, or drop --seed.")
    if notation == "label" and search["up_to"] == "none" and not count:
        raise click.UsageError("Translates share a label. Drop --up-to none or --notation label.")
    notation = notation or "onsets"
    if count:
        say(decimal_text(generator.count_complements(rhythm, **search)))
        return
    if sample is None:
        batches = generator.complement_batches(rhythm, limit=limit, **search)
        texts = (format_rows(rows, rhythm.period, notation) for rows in batches)
    else:
        drawn = generator.sample_complements(rhythm, sample, seed=seed or 0, **search)
        texts = (generator.format_rhythm(one, notation) + "\n" for one in drawn)
    text = ""
    with until_stopped(texts) as whole_lines:
        for text in whole_lines:
            shown.give_way()
            sys.stdout.write(text)
            sys.stdout.flush()
    if not text and 0 not in (limit, sample):
        note(no_complement(search["periodic"]))


@click.command()
@options.output(required=True, help="A .cnf file (DIMACS) or an .lp file.")
@options.one_rhythm
def encode(rhythm: "generator.Rhythm", output: Path, **_: Any) -> None:
    """Write a rhythm's SAT or ILP model for other solvers.

    \b
    Example:
      vuza encode "(8 8 2 8 8 38)" --output rhythm.cnf
    """
    check_output(output)
    ending: Any = output.suffix.lower().removeprefix(".")
    lines = generator.encode(rhythm, ending)
    with output_file(output) as path, path.open("w", encoding="ascii", newline="") as file:
        file.writelines(lines)
