"""Options that several commands share, and the reading of their values."""

import random
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from .. import generator, queries
from ..generator.notation.typed_text import whole_number
from ..generator.rhythms.errors import InputError, quoted
from .progress import note
from .tables import Output

F = TypeVar("F", bound=Callable[..., Any])

METHODS = ("auto", "sat", "ilp", "fill-out")
NOTATIONS = (
    *("onsets", "durations", "binary", "pattern"),
    *("polynomial", "sum", "latex", "label", "code"),
)


def choice(flag: str, choices: Sequence[str], text: str, *name: str) -> Callable[[F], F]:
    """The first is the default."""
    how: dict[str, Any] = {"type": click.Choice(choices), "default": choices[0]}
    return click.option(flag, *name, help=text, show_default=True, **how)


output = partial(click.option, "--output", type=click.Path(path_type=Path), metavar="FILE")
catalog = click.option(
    "--catalog", metavar="DIR", help="The catalog.  [default: $VUZA_CATALOG, else ./vuza-catalog]"
)
jobs = click.option("--jobs", type=int, metavar="N", help="Processes to use.  [default: all cores]")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
solver = click.option(
    "--solver", metavar="NAME", default="maplesat", help="Any PySAT solver.", show_default=True
)
timeout = click.option("--timeout", type=float, metavar="SECONDS", help="Stop after this long.")


def _noted(context: object, option: object, notation: str | None) -> str | None:
    if notation == "label":
        note("A label reads back only from a catalog that lists it. --notation code needs none.")
    return notation


notation = click.option(
    "--notation", type=click.Choice(NOTATIONS), callback=_noted, help="Print rhythms in this way."
)


def search(command: F) -> F:
    return choice("--method", METHODS, "How to search.")(solver(command))


def typed_rhythm(command: F) -> F:
    """--period, --as, and the --catalog that labels are looked up in."""
    period = click.option(
        "--period", type=int, metavar="N", help="Beats in the cycle, if the rhythm does not tell."
    )
    reading = click.option(
        "--as", "reading", type=click.Choice(NOTATIONS), help="How to read an ambiguous rhythm."
    )
    return period(reading(catalog(command)))


def table(command: Callable[..., None]) -> Callable[..., None]:
    """--format and --output, passed on as one `output`."""
    layouts = click.Choice(["table", "csv", "json", "latex"])

    @click.option("--format", "layout", type=layouts, help="How to print rows.  [default: table]")
    @output(help="Write a .csv, .json, .parquet, .tex or .txt file instead.")
    @wraps(command)
    def with_output(layout: str | None, output: Path | None, **others: Any) -> None:
        command(output=Output.chosen(layout, output), **others)

    return with_output


def seed_or_fresh(seed: int | None) -> int:
    if seed is None:
        seed = random.SystemRandom().randrange(10**9)
        note(f"To draw the same again, add --seed {seed}")
    return seed


def catalog_to_read(given: str | None) -> Path:
    from ..catalog.storage.folder import folder_to_read, folder_to_write

    folder = folder_to_read(given)
    if folder != (default := folder_to_write(given)):
        note(f"Using the catalog shipped with vuza, since there is none yet at {default}")
    return folder


def needs_codes(n: int, notation: str | None, catalog: str | None) -> bool:
    """Codes are printed too wherever no list leads back from every label."""
    from ..queries.lookup import is_listed

    return notation != "code" and not is_listed(n, catalog)


def _parsing(reading: str | None, given: str | None) -> dict[str, Any]:
    """The keyword arguments of the library's parsers. The catalog is opened only for a label."""
    return {"notation": reading, "lookup": cache(lambda label: queries.find_rhythm(label, given))}


def one_rhythm(command: Callable[..., None]) -> Callable[..., None]:
    """RHYTHM, in any number of words, and the options for reading it, passed on as `rhythm`."""

    @click.argument("words", metavar="RHYTHM", nargs=-1, required=True)
    @typed_rhythm
    @wraps(command)
    def with_rhythm(words: Sequence[str], period: int | None, reading: Any, **others: Any) -> None:
        how = _parsing(reading, others["catalog"])
        command(rhythm=generator.parse_rhythm(" ".join(words), period, **how), **others)

    return with_rhythm


def typed(
    texts: Sequence[str], period: int | None, reading: Any, catalog: Any, integers: bool = False
) -> "generator.Entry":
    """A rhythm or a pair in one argument, or a pair in two."""
    from ..generator.notation.parsing import read_argument
    from ..generator.notation.reader import Reader

    how = _parsing(reading, catalog)
    if len(texts) == 2:
        return generator.Entry(0, generator.parse_pair(texts[0], texts[1], period, **how))
    return read_argument(texts[0], Reader.of(period, **how, integers=integers))


def period_range(text: str) -> tuple[int, int]:
    from ..generator.rhythms.rhythm import check_period

    if not (match := re.fullmatch(r"([0-9]{1,30})(?:(?:-|–|\.\.)([0-9]{1,30}))?", text)):
        raise InputError(
            f"{quoted(text)} is not a period. Give one like 72, or a range like 72-300."
        )
    low, high = int(match[1]), check_period(int(match[2] or match[1]))
    if low > high:
        raise InputError(f"The range {text} is empty. Put the smaller period first.")
    return low, high


def one_period(text: str) -> int:
    low, high = period_range(text.strip())
    if low < high:
        raise click.UsageError(f"Give one period, not the range {text}.")
    return low


def pieces(words: Iterable[str]) -> list[str]:
    return [piece for word in words for piece in re.findall(r"[^\s,]+", word) or [word]]


def vuza_periods_in(words: Iterable[str]) -> list[int]:
    from ..generator.rhythms.construction import is_vuza_period, nearest_vuza_periods

    found = []
    for low, high in map(period_range, pieces(words)):
        if not (inside := list(filter(is_vuza_period, range(max(low, 1), high + 1)))):
            which = f"Period {low} has no" if low == high else f"No period in {low}-{high} has"
            raise InputError(f"{which} Vuza canons. {nearest_vuza_periods(low, high)}")
        found += inside
    return found


def construction(text: str) -> "generator.Construction":
    if len(numbers := pieces([text.strip("()[] ")])) != 5:
        raise InputError(f"--construction takes five numbers, as in 2,2,3,3,2, not {quoted(text)}.")
    return generator.Construction(*map(whole_number, numbers))
