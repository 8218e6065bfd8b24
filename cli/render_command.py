"""`vuza render`."""

import shutil
import sys
from pathlib import Path
from typing import Any

import click

from . import options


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
