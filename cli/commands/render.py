"""`vuza render`."""

import shlex
import shutil
import sys
import textwrap
from pathlib import Path
from typing import Any, BinaryIO

import click
from click.core import ParameterSource

from ... import generator, queries, render as rendering
from ...generator.rhythms.errors import InputError, quoted
from .. import options
from ..outputs import check_output
from ..progress import note, say, shown
from .check import file_entries
from .find import found_canons, wishes

# All that the grid in a terminal can show.
_DRAWN = ("cycles", "entries", "start", "instruments", "players")
_TABLES = (".csv", ".json", ".parquet", ".txt")  # no rhythm ends so: --file was forgotten
_ONE_RHYTHM = (
    "That is one rhythm, and a canon has two rhythms. Put the entries beside it: "
    "`vuza complements` lists those that fit."
)


class _ListingInstruments(click.Command):
    def format_epilog(self, _: click.Context, formatter: click.HelpFormatter) -> None:
        from ...render.instruments import NAMED, PERCUSSION

        pitched = (name for name in NAMED if name not in PERCUSSION)
        for heading, names in (("Unpitched percussion", PERCUSSION), ("Instruments", pitched)):
            lines = textwrap.wrap(" ".join(names), 75, break_on_hyphens=False)
            formatter.write("\n    ".join([f"\n  {heading}:", *lines]) + "\n")


@click.command(cls=_ListingInstruments, context_settings={"show_default": True})
@click.argument("texts", metavar="[INNER OUTER | PAIR]", nargs=-1)
@click.option("--file", type=click.File("rb"), help="Take a canon from a file that `check` reads.")
@click.option("--row", type=click.IntRange(1), metavar="N", help="Which of them.  [default: 1]")
@click.option("--sample", type=int, metavar="PERIOD", help="Draw a canon by chance instead.")
@click.option("--voices", type=int, metavar="V", help="How many voices the sampled canon has.")
@wishes
@click.option("--seed", type=int, metavar="S", help="Makes the same draw again.  [default: fresh]")
@options.output(help="A .mid, .musicxml, .wav or .svg file.  [default: draw the grid here]")
@click.option("--parts", metavar="DIR", help="Also write a file for each player, in this folder.")
@click.option("--tempo", default=90.0, help="Quarter notes a minute.")
@click.option("--metre", metavar="METRE", help="As 9/8 or 2+2+3/8.  [default: one that fits]")
@click.option("--subdivision", default=16, help="A beat's note value: 8, 16, 32; triplets 12, 24.")
@click.option("--cycles", default=1, help="How many steady cycles to play.")
@options.choice("--entries", ["steady", "staggered"], "Staggered voices enter in an extra cycle.")
@click.option("--start", default=0, metavar="BEAT", help="Begin the cycle at this beat.")
@click.option("--closest", is_flag=True, help="Begin where the entries are closest together.")
@click.option("--players", type=int, metavar="N", help="Share the voices among so many.")
@click.option("--instruments", metavar="LIST", help="For the players in turn: flute,claves.")
@click.option("--pitches", metavar="LIST", help="For the voices in turn: C4,Eb4,G4 or 60,63,67.")
@click.option("--melody", metavar="LIST", help="Pitches for the notes in turn, in every voice.")
@click.option("--legato", is_flag=True, help="Hold each note until its voice's next.")
@click.option("--title", metavar="TEXT", help="The name of the piece.")
@options.choice("--layout", ["grid", "circle"], "The picture in an .svg file.")
@options.typed_rhythm
def render(
    texts: tuple[str, ...],
    file: BinaryIO | None,
    row: int | None,
    sample: int | None,
    closest: bool,
    period: int | None,
    reading: str | None,
    catalog: str | None,
    **style: Any,
) -> None:
    """Draw a canon, or write it as MIDI, a score or sound.

    Each voice plays INNER, and enters at an onset of OUTER. PAIR holds both, and so does a row
    that `find` or `sample` wrote. With --sample, they are drawn by chance from all the canons of a
    period, or found among those that meet the wishes --inner and --outer, which `vuza find --help`
    lists. A motif that was wished for begins the piece.

    \b
    Example:
      vuza render --sample 108 --voices 6 --output canon.musicxml
      vuza render --sample 360 --inner longest=8 --players 3 --output canon.wav
      vuza render --file found.csv --players 3 --output canon.musicxml --parts parts
      vuza render "(8 8 2 8 8 38)" "(1 5 6 9 4 11 6 3 3 1 20 3)" --output canon.mid
    """
    from ...render.saving import changed_options

    drawing = {name: style.pop(name) for name in ("voices", "inner", "outer", "timeout", "seed")}
    if style["output"]:
        _check_places(style["output"], style["parts"])
    elif flags := [f"--{name}" for name in changed_options(style) if name not in _DRAWN]:
        need = "needs" if len(flags) == 1 else "need"
        raise click.UsageError(f"{', '.join(flags)} {need} a file. Add --output.")
    if row and not file:
        raise click.UsageError("--row is for a file of canons. Add --file FILE.")
    if sample is not None:
        if texts or file or (period, reading) != (None, None):
            raise click.UsageError(
                "--sample draws its own rhythms. Leave out INNER, OUTER, --file, --period and --as."
            )
        canon = _sampled(sample, closest, catalog=catalog, **drawing)
        say(f"again  {_again(canon, style)}")
    elif flags := [f"--{name}" for name in drawing if _given(name)]:
        are = "is" if len(flags) == 1 else "are"
        raise click.UsageError(f"{', '.join(flags)} {are} for a drawn canon. Add --sample PERIOD.")
    elif file and not texts:
        entry = _row(file_entries(file, period, reading, False, catalog), row)
        canon = _written(entry, "", closest)
    elif len(texts) in (1, 2) and not file and not texts[0].endswith(_TABLES):
        canon = _written(options.typed(texts, period, reading, catalog), texts[-1].lower(), closest)
    else:
        raise click.UsageError("Give two rhythms in quotes, or --file FILE, or --sample PERIOD.")
    if canon.inner.periodic or canon.outer.periodic:
        note("This is a canon but not a Vuza canon: a voice is periodic.")
    elif canon.period == 1:
        note("This is a canon but not a Vuza canon: the cycle has only one beat.")
    if output := style.pop("output"):
        rendering.render(canon, output, **style)
    else:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
        say(rendering.draw(canon, width, **{name: style[name] for name in _DRAWN}))


def _given(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) is not ParameterSource.DEFAULT


def _check_places(output: Path, parts: str | None) -> None:
    from ...generator.files import made, try_writing
    from ...render.saving import parts_in

    try:
        with made(folder := Path(parts or ".")):  # the output may lie in it
            check_output(output)
            if parts is not None:
                try_writing(folder)
                for earlier in parts_in(folder, output):
                    check_output(earlier)
    except OSError as error:
        raise click.UsageError(
            f"Cannot write in {parts}: {error.strerror}. Give --parts another folder."
        ) from None


def _row(entries: list["generator.Entry"], row: int | None) -> "generator.Entry":
    """A line that cannot be read is a row too, so that mending it moves no other."""
    for entry in entries:
        if entry.note:
            note(f"Line {entry.line}: {entry.note}")
    rows = [entry for entry in entries if entry.rhythms or entry.error]
    if row and row > len(rows):
        raise InputError(f"The file has no row {row:,}. Its last is --row {len(rows)}.")
    if not row and len(rows) > 1:
        note(f"This is row 1 of {len(rows):,}. --row chooses another.")
    return rows[(row or 1) - 1]


def _written(entry: "generator.Entry", typed: str, closest: bool) -> "rendering.Canon":
    """A typed label names no first beat, so one is chosen. All else is played as it is written."""
    place = f"Line {entry.line}: " if entry.line else ""
    if entry.note and not place:
        note(entry.note)
    if len(entry.rhythms) < 2:
        raise InputError(place + (entry.error or _ONE_RHYTHM))
    turned = []
    for name, rhythm in zip(("inner_start", "outer_start"), entry.rhythms, strict=True):
        start = dict(entry.columns).get(name, "").removesuffix(".0")  # as pandas saves it
        if start and start not in map(str, rhythm.onsets):
            raise InputError(f"{place}{name} is {quoted(start)}. Make it an onset, or empty it.")
        turned.append(rhythm.translate(-int(start or 0)))
    canon = rendering.Canon(*turned)
    if closest or canon.outer.label in typed:
        return canon.closest()
    # `find` and `sample` write normal forms, whose entries may be far apart.
    if (entry.line or canon.outer.code in typed) and canon.outer == canon.outer.normal_form():
        last, least = canon.outer.onsets[-1], canon.closest().outer.onsets[-1]
        if least < last:
            note(f"The entries span {last} beats. With --closest they would span {least}.")
    return canon


def _sampled(
    period: int,
    closest: bool,
    inner: tuple[str, ...],
    outer: tuple[str, ...],
    seed: int | None,
    **how: Any,
) -> "rendering.Canon":
    """Draw or find a canon, and print its names."""
    from ...generator.finding.wishes import opening

    seed = options.seed_or_fresh(seed)
    if inner or outer:
        (pair,) = found_canons(period, inner=inner, outer=outer, seed=seed, **how)
    else:
        (pair,) = queries.sample_canons(period, seed=seed, progress=shown, **how)
    motif, first = opening(pair[0], inner), opening(pair[1], outer)
    canon = rendering.Canon(pair[0].translate(-(motif or 0)), pair[1].translate(-(first or 0)))
    if closest or first is None:
        canon = canon.closest()
    # A span holds only from after the longest rest.
    if motif is None and any("span" in wish.lower() for wish in inner):
        canon = rendering.Canon(
            rendering.Canon(canon.outer, canon.inner).closest().outer, canon.outer
        )
    for name, rhythm in (("inner", canon.inner), ("outer", canon.outer)):
        say(f"{name}  {rhythm.label}  {rhythm.code}")
    say(f"seed   {seed}")
    return canon


def _again(canon: "rendering.Canon", values: dict[str, Any]) -> str:
    """The command for the same file. Codes give it with any catalog, and a seed may not."""
    words = [canon.inner.code, canon.outer.code]
    for name, value in values.items():
        if _given(name):
            text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
            words += [f"--{name}"] if value is True else [f"--{name}", text]
    return shlex.join(["vuza", "render", *words])
