"""The command that writes a proof for others to check."""

from typing import Any

import click

from .. import options
from ..tables import Output


@click.command()
@click.argument("period")
@click.option("--output", metavar="DIR", required=True, help="A new or empty folder.")
@click.option(
    "--timeout",
    type=float,
    default=600,
    metavar="S",
    help="Fail if not done after S seconds.",
    show_default=True,
)
@options.jobs
def prove(period: str, output: str, **how: Any) -> None:
    """Write DRAT proofs of a period's witness search.

    Each split gets a DIMACS formula and a DRAT proof that it is unsatisfiable.
    A README says what that shows, and how to check it without vuza.

    \b
    Example:
      vuza prove 120 --output proof
    """
    from ...catalog import prove
    from ..progress import shown

    n = options.one_period(period)
    with shown() as progress:
        proofs = prove(n, output, progress=progress, **how)
    Output("table", None).write(
        ["formula", "witnesses", "proof_bytes"],
        ([proof.cnf.name, len(proof.witnesses), proof.drat.stat().st_size] for proof in proofs),
    )
    options.note(f"{proofs[0].cnf.with_name('README.md')} says how to check the proof.")
