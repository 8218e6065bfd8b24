"""The command that writes a proof for others to check."""

from typing import Any

import click

from ...generator.rhythms.arithmetic import decimal_text
from .. import options
from ..progress import note, shown
from ..tables import Output


@click.command()
@click.argument("period")
@click.option("--output", metavar="DIR", required=True, help="A new or empty folder.")
@click.option("--totals", is_flag=True, help="Certify the totals, and not the witnesses.")
@click.option("--timeout", default=600.0, metavar="S", help="Stop after this.  [default: 600 s]")
@options.jobs
def prove(period: str, output: str, totals: bool, **how: Any) -> None:
    """Write a proof of a period's witnesses or totals.

    Each split gets a CNF, in DIMACS, and a DRAT proof that it is unsatisfiable.
    With --totals it gets its families, and the steps behind each count.
    A README says what that shows, and how to check it without vuza.

    The exit status is 1 if a certificate has gaps, and 3, with nothing written, if time runs out.

    \b
    Example:
      vuza prove 120 --output proof
      vuza prove 900 --totals --output certificate
    """
    from ...generator.proving.prover import prove, prove_totals

    n, table = options.one_period(period), Output("table", None)
    made: Any = (prove_totals if totals else prove)(n, output, progress=shown, **how)
    if totals:
        counts = map(decimal_text, (made.totals.rhythm_total, made.totals.canon_total))
        table.write(["period", "rhythm_total", "canon_total"], [[n, *counts]])
        note(f"{made.folder / 'README.md'} says how to check the certificate.")
        if made.unchecked:
            raise click.exceptions.Exit(1)
        return
    rows = ([proof.cnf.name, len(proof.witnesses), proof.drat.stat().st_size] for proof in made)
    table.write(["formula", "witnesses", "proof_bytes"], rows)
    note(f"{made[0].cnf.with_name('README.md')} says how to check the proof.")
