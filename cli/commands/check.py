"""`vuza check`: one rhythm, a pair, or a file of either."""

from typing import Any, BinaryIO

import click

from ... import generator
from .. import options
from ..tables import Output


@click.command()
@click.argument("texts", metavar="RHYTHM [RHYTHM]", nargs=-1)
@click.option(
    "--file",
    type=click.File("rb"),
    metavar="FILE",
    help="Check each line of a text, CSV, JSON or Parquet file.",
)
@click.option("--integers", is_flag=True, help="Say whether the set tiles the integers.")
@click.option("--factor", is_flag=True, help="Add the cyclotomic factors of the polynomial.")
@options.notation
@options.typed_rhythm
@options.table
def check(texts: tuple[str, ...], file: BinaryIO | None, output: Output, **how: Any) -> None:
    """Describe a rhythm, or say whether two are a Vuza canon.

    The exit status is 1 if a pair is not one, or if --integers finds no tiling. It is 2 if a line
    of the file cannot be read.

    \b
    Example:
      vuza check "{0,8,16} + {0,18}" --period 72 --factor
      vuza check "(8 8 2 8 8 38)" "(1 5 6 9 4 11 6 3 3 1 20 3)"
      vuza check "Z_8 = {0,1,4,5} + {0,2}"
      vuza check "0 4 8 9 13 17" --integers
    """
    from .check_report import report

    if len(texts) > 2:
        raise click.UsageError('Put each rhythm in quotes, as in: vuza check "0 1 5" --period 9')
    if bool(texts) == bool(file):
        raise click.UsageError("Give one rhythm, two rhythms, or --file.")
    if how["integers"] and len(texts) == 2:
        raise click.UsageError('--integers takes one set, in quotes, as in: "0 4 8 9 13 17"')
    notation, factor = how.pop("notation"), how.pop("factor")
    entries = file_entries(file, **how) if file else [options.typed(texts, **how)]
    if status := report(entries, output, notation, factor):
        raise click.exceptions.Exit(status)


def file_entries(
    file: BinaryIO, period: int | None, reading: Any, integers: bool, catalog: str | None
) -> list["generator.Entry"]:
    """A file with labels is read twice: first to gather them, so that one query finds them all."""
    from ...generator.notation.files.document import MAX_BYTES, read_file
    from ...generator.notation.reader import Reader

    data, wanted = file.read(MAX_BYTES + 1), set()

    def gather(label: str) -> generator.Rhythm:
        wanted.add(label)
        return generator.Rhythm(int(label.partition(".")[0]), [0])

    entries = list(read_file(data, Reader.of(period, reading, gather, integers)))
    if not wanted:
        return entries
    from ...queries.lookup import absent_label, find_rhythms

    found = find_rhythms(wanted, catalog)

    def lookup(label: str) -> generator.Rhythm:
        if label not in found:
            raise absent_label(label)
        return found[label]

    return list(read_file(data, Reader.of(period, reading, lookup, integers)))
