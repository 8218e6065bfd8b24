"""The commands that compute, and need no catalog."""

import shutil
import sys
from pathlib import Path
from typing import Any

import click

from . import options
from .tables import Output, output_file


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
    from ..generator import vuza_periods

    output.write(["period"], ([n] for n in vuza_periods(maximum)))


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
    from ..catalog import count_constructions
    from ..generator import format_rhythm
    from ..generator.arithmetic import decimal_text

    rows = (
        (
            c.period,
            *c.parameters,
            decimal_text(count),
            format_rhythm(c.rhythm, notation) if notation else c.rhythm.onsets,
        )
        for c, count in count_constructions(options.vuza_periods_in(wanted), jobs=jobs)
    )
    output.write(["period", "p1", "n1", "p2", "n2", "n3", "complement_count", "onsets"], rows)


@click.command()
@click.argument("words", metavar="RHYTHM", nargs=-1, required=True)
@click.option("--count", is_flag=True, help="Print only how many there are.")
@click.option("--limit", type=int, metavar="K", help="Stop after K.")
@click.option("--sample", type=int, metavar="K", help="Draw K distinct ones, uniformly.")
@click.option("--seed", type=int, metavar="S", help="Which draw --sample makes.  [default: 0]")
@click.option("--timeout", type=float, metavar="S", help="Fail if not done after S seconds.")
@options.search
@options.notation
@options.typed_rhythm
def complements(
    words: tuple[str, ...],
    count: bool,
    limit: int | None,
    sample: int | None,
    seed: int | None,
    notation: Any,
    period: int | None,
    reading: str | None,
    catalog: str | None,
    **search: Any,
) -> None:
    """List, count or sample the aperiodic complements of a rhythm.

    Each translation class is printed once, in normal form, as it is found.

    \b
    Example:
      vuza complements "0 8 16 18 26 34" --period 72
      vuza complements "(8 8 2 8 8 38)" --count
    """
    from ..generator import complement_batches, count_complements, format_rhythm, sample_complements
    from ..generator.arithmetic import decimal_text
    from ..generator.spelling import format_rows

    if count + (limit is not None) + (sample is not None) > 1:
        raise click.UsageError("Give only one of --count, --limit and --sample.")
    if seed is not None and sample is None:
        raise click.UsageError("--seed goes with --sample. Add --sample K, or drop --seed.")
    rhythm, notation = options.one_rhythm(words, period, reading, catalog), notation or "onsets"
    if count:
        click.echo(decimal_text(count_complements(rhythm, **search)))
    elif sample is not None:
        for drawn in sample_complements(rhythm, sample, seed=seed or 0, **search):
            sys.stdout.write(format_rhythm(drawn, notation) + "\n")
    else:
        found = False
        for rows in complement_batches(rhythm, limit=limit, **search):
            sys.stdout.write(format_rows(rows, rhythm.period, notation))
            sys.stdout.flush()
            found = True
        if not found and limit != 0:
            options.note("The rhythm has no aperiodic complement. `vuza check` says if it tiles.")
    if notation == "label" and not count:
        options.note("A label reads back only from a catalog that lists its rhythm.")


@click.command()
@click.argument("inner")
@click.argument("outer")
@click.option(
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A .mid, .musicxml, .wav or .svg file.  [default: draw the grid here]",
)
@click.option(
    "--tempo",
    default=90.0,
    help="Quarter notes a minute. A beat is a sixteenth.",
    show_default=True,
)
@click.option("--cycles", default=1, help="How many steady cycles to play.", show_default=True)
@click.option("--pitches", metavar="LIST", help="For the voices in turn: C4,Eb4,G4 or 60,63,67.")
@click.option(
    "--entries",
    type=click.Choice(["steady", "staggered"]),
    default="steady",
    help="Staggered voices come in one by one, during an extra first cycle.",
    show_default=True,
)
@click.option(
    "--layout",
    type=click.Choice(["grid", "circle"]),
    default="grid",
    help="The picture in an .svg file.",
    show_default=True,
)
@options.typed_rhythm
def render(
    inner: str,
    outer: str,
    output: Path | None,
    period: int | None,
    reading: str | None,
    catalog: str | None,
    **style: Any,
) -> None:
    """Draw a canon, or write it as MIDI, a score or sound.

    Each voice plays INNER, and enters at an onset of OUTER.

    \b
    Example:
      vuza render "(8 8 2 8 8 38)" "(1 5 6 9 4 11 6 3 3 1 20 3)" --output canon.mid
    """
    from .. import render as rendering
    from ..generator import parse_pair

    parsing = options.parsing(reading, options.finder(catalog))
    canon = rendering.Canon(*parse_pair(inner, outer, period, **parsing))
    if canon.inner.periodic or canon.outer.periodic:
        options.note("This is a canon but not a Vuza canon: a voice is periodic.")
    if output:
        rendering.render(canon, output, **style)
    elif (style["layout"], style["tempo"], style["pitches"]) != ("grid", 90, None):
        raise click.UsageError("--layout, --tempo and --pitches need a file. Add --output.")
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        click.echo(rendering.draw(canon, width, cycles=style["cycles"], entries=style["entries"]))


@click.command()
@click.argument("words", metavar="RHYTHM", nargs=-1, required=True)
@click.option(
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="A .cnf file (DIMACS) or an .lp file.",
)
@options.typed_rhythm
def encode(
    words: tuple[str, ...],
    output: Path,
    period: int | None,
    reading: str | None,
    catalog: str | None,
) -> None:
    """Write a rhythm's SAT or ILP model for other solvers.

    \b
    Example:
      vuza encode "(8 8 2 8 8 38)" --output rhythm.cnf
    """
    from .. import generator

    ending: Any = output.suffix.lower().removeprefix(".")
    lines = generator.encode(options.one_rhythm(words, period, reading, catalog), ending)
    with output_file(output) as path, path.open("w", encoding="ascii", newline="") as file:
        file.writelines(lines)
