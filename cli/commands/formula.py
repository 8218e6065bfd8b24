"""The command that prints a total as a formula."""

from typing import Any

import click

from ... import generator
from .. import options
from ..progress import note, say, shown


@click.command()
@click.argument("words", metavar="PERIOD|SIGNATURE", nargs=-1, required=True)
@options.choice("--of", ["canons", "rhythms"], "What to count.")
@options.choice("--format", ["text", "latex", "python"], "How to print it.", "layout")
def formula(words: tuple[str, ...], of: Any, layout: str) -> None:
    """Print the number of Vuza canons as a formula in the period's primes.

    A SIGNATURE is a period's exponents, as 3,2 or p^3q^2. One formula serves
    all its periods, in the letters that you typed. A long one is given only as Python.

    \b
    Example:
      vuza formula 72
      vuza formula "p^2q^2r" --of rhythms --format latex
      vuza formula 180 --format python > total.py
    """
    if len(words) > 1 and all(word.isdecimal() and len(word) > 1 for word in words):
        raise click.UsageError("Give one period, or one signature such as 3,2.")
    found = generator.formula(" ".join(words), of, progress=shown)
    say(getattr(found, layout)())
    if layout != "python":  # which has them as comments
        note("\n".join(found.notes))
