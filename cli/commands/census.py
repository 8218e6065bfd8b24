"""The commands on all the canons of a period: count them, by a formula too, and prove that."""

import sys
from typing import Any

import click

from ... import generator
from ...generator.rhythms.arithmetic import decimal_text
from ...generator.rhythms.errors import CUT_SHORT
from .. import options
from ..progress import note, say, shown
from ..tables import Output

Row = dict[str, Any]


@click.command()
@click.argument("periods", metavar="PERIOD...", nargs=-1, required=True)
@click.option("--inner", metavar="WISH", multiple=True, help="Count only such inner voices.")
@click.option("--outer", metavar="WISH", multiple=True, help="Count only such outer voices.")
@options.choice("--up-to", ["translation", "affine"], "Which rhythms count as one.")
@click.option("--by-size", is_flag=True, help="A row for each size of rhythm.")
@click.option("--by-class", is_flag=True, help="The same, with the columns of class_totals.")
@click.option("--by-kind", is_flag=True, help="A row for each size and divisor set.")
@click.option("--only-smaller", is_flag=True, help="With --by-kind: spare the larger voices.")
@click.option("--counter", is_flag=True, help="Count on the counter, and not by formula.")
@click.option("--plain", is_flag=True, help="Use the slowest search, which needs no order theorem.")
@options.solver
@options.jobs
@options.scheduler
@options.timeout
@options.table
def census(
    periods: Any, by_size: bool, by_class: bool, by_kind: bool, output: Output, **how: Any
) -> None:
    """Count every Vuza rhythm and canon of the periods, afresh.

    A PERIOD may be a range. Totals that the shipped catalog has are compared with it.

    A WISH is palindromic, primitive or divisor=D, each also with not-. The canons are then those
    whose voices meet their wishes, and the rhythms are those that meet the inner ones.

    After a timeout or Ctrl-C the exit status is 3. The periods that finished are printed, but
    --output writes no file.

    \b
    Example:
      vuza census 72-400
      vuza census 900 --inner primitive --outer primitive --up-to affine
      vuza census 360 --by-class
      vuza census 144 --by-kind
    """
    from ...catalog.censuses import census, census_by_class, census_by_kind
    from ...catalog.record.rows import kind_row, new_row

    inner, outer, up_to, only_smaller = map(how.pop, ("inner", "outer", "up_to", "only_smaller"))
    ways = {name: how.pop(name) for name in ("plain", "counter")}
    is_wished = bool(inner or outer) or up_to != "translation"
    if by_size + by_class + by_kind > 1:
        raise click.UsageError("Give only one of --by-size, --by-class and --by-kind.")
    if is_wished and (by_class or by_kind):
        raise click.UsageError("Wishes and --up-to go only with --by-size, or with no --by option.")
    if by_kind and ways["plain"]:
        raise click.UsageError("Kinds are counted only with the order theorem. Drop --plain.")
    if only_smaller and not by_kind:
        raise click.UsageError("--only-smaller chooses among kinds. Add --by-kind.")
    # Read by the census, so that a long range is on its clock.
    wanted = (n for word in periods for n in options.vuza_periods_in([word]))
    rows, how["progress"] = list[Row](), shown
    try:
        if by_kind:
            kinds = census_by_kind(wanted, larger=not only_smaller, **how)
            rows.extend(_row("kind_totals", **kind_row(one)) for one in kinds)
        elif by_class:
            classes = census_by_class(wanted, **ways, **how)
            rows.extend(_row("class_totals", **new_row(**vars(one))) for one in classes)
        else:
            # A file of wished-for totals must not pass for one of all.
            asked = {"inner": " ".join(inner), "outer": " ".join(outer), "up_to": up_to}
            view = "totals_by_size" if by_size else "totals"
            for totals in census(wanted, inner=inner, outer=outer, up_to=up_to, **ways, **how):
                for one in totals.by_size if by_size else [totals]:
                    cells = vars(totals) | vars(one) | {"signature": totals.signature}
                    rows.append(_row(view, **new_row(**cells)) | (asked if is_wished else {}))
    except CUT_SHORT:
        if output.path:  # a file would later pass for the whole census
            note(f"{output.path} is not written.")
        if rows:
            _write(Output("table", None) if output.path else output, rows)
            sys.stdout.flush()
        raise
    _write(output, rows)


def _row(view: str, **cells: Any) -> Row:
    """The view's columns, but for the one that tells what a catalog lists."""
    from ...catalog.storage.columns import COLUMNS

    return {column.name: column.cell(cells) for column in COLUMNS[view] if column.name != "listed"}


def _write(output: Output, rows: list[Row]) -> None:
    output.write(list(rows[0]), [list(row.values()) for row in rows])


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
