"""`vuza render`."""

import shutil
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .. import options

if TYPE_CHECKING:
    from ...generator import Rhythm

_DRAWN = ("cycles", "entries", "start")  # all that the grid in a terminal can show
# Spelled out, since importing the library would slow --help. A test keeps it true.
_INSTRUMENTS = """\b
Instruments:
  piccolo flute alto-flute recorder oboe english-horn clarinet bass-clarinet
  bassoon contrabassoon soprano-saxophone alto-saxophone tenor-saxophone
  baritone-saxophone horn trumpet trombone bass-trombone tuba timpani
  glockenspiel xylophone vibraphone marimba tubular-bells celesta piano
  harpsichord organ accordion harp guitar electric-guitar bass-guitar
  soprano alto tenor baritone bass violin viola cello double-bass
"""


@click.command(epilog=_INSTRUMENTS)
@click.argument("inner", required=False)
@click.argument("outer", required=False)
@click.option("--sample", type=int, metavar="PERIOD", help="Draw a canon by chance instead.")
@click.option("--voices", type=int, metavar="V", help="How many voices the sampled canon has.")
@click.option("--seed", type=int, metavar="S", help="Makes the same draw again.  [default: fresh]")
@click.option(
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A .mid, .musicxml, .wav or .svg file.  [default: draw the grid here]",
)
@click.option("--tempo", default=90.0, help="Quarter notes a minute.", show_default=True)
@click.option(
    "--metre",
    metavar="METRE",
    help="Such as 3/4, 9/8 or 2+2+3/8.  [default: one that divides the cycle]",
)
@click.option(
    "--subdivision",
    default=16,
    help="The note value of a beat of the cycle: 8, 16 or 32, or 12 or 24 for triplets.",
    show_default=True,
)
@click.option("--cycles", default=1, help="How many steady cycles to play.", show_default=True)
@click.option(
    "--entries",
    type=click.Choice(["steady", "staggered"]),
    default="steady",
    help="Staggered voices come in one by one, during an extra first cycle.",
    show_default=True,
)
@click.option("--start", default=0, metavar="BEAT", help="Begin the cycle at this beat.")
@click.option("--instruments", metavar="LIST", help="For the voices in turn: flute,cello.")
@click.option("--pitches", metavar="LIST", help="For the voices in turn: C4,Eb4,G4 or 60,63,67.")
@click.option("--melody", metavar="LIST", help="Pitches for the notes in turn, in every voice.")
@click.option("--legato", is_flag=True, help="Hold each note until its voice's next.")
@click.option("--title", metavar="TEXT", help="The name of the piece.")
@click.option(
    "--layout",
    type=click.Choice(["grid", "circle"]),
    default="grid",
    help="The picture in an .svg file.",
    show_default=True,
)
@options.typed_rhythm
def render(
    inner: str | None,
    outer: str | None,
    sample: int | None,
    voices: int | None,
    seed: int | None,
    output: Path | None,
    period: int | None,
    reading: str | None,
    catalog: str | None,
    **style: Any,
) -> None:
    """Draw a canon, or write it as MIDI, a score or sound.

    Each voice plays INNER, and enters at an onset of OUTER. With --sample, they are drawn by
    chance from all the canons of a period.

    \b
    Example:
      vuza render --sample 108 --voices 6 --output canon.musicxml
      vuza render "(8 8 2 8 8 38)" "(1 5 6 9 4 11 6 3 3 1 20 3)" --output canon.mid
    """
    from ... import render as rendering
    from ...generator import parse_pair

    if not output:
        _refuse_what_needs_a_file(style)
    if sample is not None:
        if (inner, period, reading) != (None, None, None):
            raise click.UsageError(
                "--sample draws its own rhythms. Leave out INNER, OUTER, --period and --as."
            )
        pair = _sampled(sample, voices, seed, catalog)
    elif (voices, seed) != (None, None):
        raise click.UsageError("--voices and --seed are for a drawn canon. Add --sample PERIOD.")
    elif inner is None or outer is None:
        raise click.UsageError("Give two rhythms, INNER and OUTER, or --sample PERIOD.")
    else:
        pair = parse_pair(inner, outer, period, **options.parsing(reading, options.finder(catalog)))
    canon = rendering.Canon(*pair)
    if canon.inner.periodic or canon.outer.periodic:
        options.note("This is a canon but not a Vuza canon: a voice is periodic.")
    elif canon.period == 1:
        options.note("This is a canon but not a Vuza canon: the cycle has only one beat.")
    if output:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as remarks:
            rendering.render(canon, output, **style)
        for remark in remarks:
            options.note(str(remark.message))
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        click.echo(rendering.draw(canon, width, **{name: style[name] for name in _DRAWN}))


def _refuse_what_needs_a_file(style: dict[str, Any]) -> None:
    from ...render import render as write

    defaults = write.__kwdefaults__ or {}
    flags = [f"--{k}" for k, value in style.items() if k not in _DRAWN and value != defaults[k]]
    if flags:
        need = "needs" if len(flags) == 1 else "need"
        raise click.UsageError(f"{', '.join(flags)} {need} a file. Add --output.")


def _sampled(
    period: int, voices: int | None, seed: int | None, catalog: str | None
) -> tuple["Rhythm", "Rhythm"]:
    """Draw a canon, and print how to find it again: no catalog need list its labels."""
    from ...generator import format_rhythm
    from ...queries import sample_canons
    from ..progress import shown

    seed = options.seed_or_fresh(seed)
    with shown() as progress:
        ((inner, outer),) = sample_canons(
            period, voices=voices, seed=seed, catalog=catalog, progress=progress
        )
    # The rhythms themselves give this canon with any catalog and in any release. A seed may not.
    typed = (f'"{format_rhythm(rhythm, "durations")}"' for rhythm in (inner, outer))
    click.echo(f"inner  {inner.label}\nouter  {outer.label}\nseed   {seed}")
    click.echo(f"again  vuza render {' '.join(typed)}")
    return inner, outer
