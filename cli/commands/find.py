"""Find the canons that a person wishes for."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from typing import Any

import click

from ... import generator
from .. import options
from ..progress import shown
from ..stopping import until_stopped
from ..tables import Output

Voices = tuple["generator.Rhythm", "generator.Rhythm"]


def wishes(command: options.F) -> options.F:
    """--inner, --outer and --timeout, which go on to `found_canons`."""
    inner, outer = (
        click.option(f"--{voice}", multiple=True, metavar="WISH", help=f"A wish for {what}.")
        for voice, what in (("inner", "the rhythm"), ("outer", "the entries"))
    )
    return inner(outer(options.timeout(command)))


def found_canons(n: int, count: int = 1, **how: Any) -> tuple[Voices, ...]:
    """At least one canon. With none to give, this ends the command."""
    with _finding(n, count, **how) as canons:
        return tuple(canons)


@contextmanager
def _finding(period: Any, count: int, **how: Any) -> Iterator[Iterator[Voices]]:
    """The canons as they come. If it is proved that there is none, the exit status is 1."""
    from ...queries.finding import ask

    with until_stopped(ask(period, count=count, progress=shown, **how).canons()) as found:
        if not (first := next(found, None)):
            raise click.exceptions.Exit(1)
        yield chain([first], found)


@click.command()
@click.argument("period", metavar="[PERIOD|RANGE]", required=False)
@click.option("--voices", type=int, metavar="V", help="Only canons with this many voices.")
@wishes
@click.option("--count", default=1, metavar="K", help="How many to find.", show_default=True)
@click.option("--seed", default=0, metavar="S", help="Which of them.", show_default=True)
@options.notation
@options.catalog
@options.table
def find(period: str | None, count: int, notation: Any, output: Output, **how: Any) -> None:
    """Find canons that meet wishes, or prove that none does.

    With a range, they are of the least period that has any.

    \b
    Give --inner or --outer once for each wish:
      longest=N, shortest=N       no duration above N, or below N
      span=N                      at most N beats from first onset to last
      longest=least, span=least   as small as the other wishes allow
      motif=1,1,2                 these durations in a row
      contains=0,3,8              these onsets, shifted, and perhaps others
      is=RHYTHM                   this rhythm, which may tell the period too
      palindromic                 the same backwards
      primitive                   in no coset of a smaller subgroup
      divisor=D                   D is in the divisor set
    The last three can begin with not-.

    The exit status is 0 for a whole answer, and 1 if it is proved that there is none. A timeout or
    Ctrl-C keeps what was found, and makes it 3.

    \b
    Example:
      vuza find 360 --voices 6 --inner longest=8 --notation durations
      vuza find 360 --voices 12 --inner palindromic --outer palindromic
      vuza find 72-400 --inner contains=0,1,2
      vuza find --outer "is=(8 8 2 8 8 38)" --count 6
    """
    periods = None if period is None else options.vuza_periods_in([period.strip()])
    with _finding(periods, count, **how) as canons:
        _write(canons, output, notation, how)


def _write(canons: Iterator[Voices], output: Output, notation: Any, how: dict[str, Any]) -> None:
    """At least one, as they come, in the columns of the view `canons`.

    Then come the codes if the period is not listed, and where each voice's wished-for motif begins.
    """
    from ...generator.drawing.columns import ROLES, Columns
    from ...generator.finding.wishes import opening

    wishes = how["inner"], how["outer"]
    first = next(canons)
    coded = options.needs_codes(first[0].period, notation, how["catalog"])
    placed = [i for i in (0, 1) if wishes[i] and opening(first[i], wishes[i]) is not None]

    @lru_cache(maxsize=1 << 11)  # `find` pairs each rhythm with many
    def cells(voice: "generator.Rhythm", role: int) -> tuple[object, ...]:
        return (
            voice.label,
            generator.format_rhythm(voice, notation) if notation else voice.onsets,
            *([voice.code] if coded else ()),
            opening(voice, wishes[role]) if role in placed else None,
        )

    def row(voices: Voices) -> list[object]:
        *both, starts = zip(cells(voices[0], 0), cells(voices[1], 1), strict=True)
        return [voices[0].period, voices[1].size, *chain(*both), *(starts[i] for i in placed)]

    names = Columns(coded).schema.names + [f"{ROLES[i]}_start" for i in placed]
    output.write(names, map(row, chain([first], canons)))
