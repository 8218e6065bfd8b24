"""`vuza query`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import click

from ... import generator
from .. import options
from ..layouts import Row, one_by_one
from ..outputs import check_output
from ..tables import Output


@click.command()
@click.argument("sql", metavar="SQL|NAME", required=False)
@click.option("--param", "given", metavar="KEY=VALUE", multiple=True, help="The value of $KEY.")
@click.option("--list", "listing", is_flag=True, help="List the named queries, or show NAME's SQL.")
@options.notation
@options.catalog
@options.table
def query(sql: str | None, given: Any, listing: bool, output: Output, **how: Any) -> None:
    """Ask the catalog a question, in SQL or by a query's name.

    The views rhythms, canons, kinds, constructions, complements and witnesses have stored rows.
    totals, totals_by_size, class_totals, kind_totals and families count all that exist. A view
    refuses a period that it does not hold whole, and partial.VIEW has every row that is stored.
    The table functions sample_canons and find_complements need no list.

    \b
    Example:
      vuza query "select size, count(*) from rhythms where period = 72 group by size"
      vuza query "select inner_onsets from sample_canons(900, voices := 30, count := 5)"
      vuza query affine-classes --param period=120
    """
    if listing:
        _list(sql, output)
        return
    if sql is None:
        raise click.UsageError("Give SQL or a query's name. --list shows the names.")
    from ...queries.asking import ask, clear_sql_errors

    values = {}
    for key, equals, value in (pair.removeprefix("$").partition("=") for pair in given):
        if not (key and equals) or key in values:
            raise click.UsageError(f"--param takes KEY=VALUE, once for each key. Check {key!r}.")
        values[key] = value
    if output.path:
        check_output(output.path, [sql, *values.values()])
    with clear_sql_errors():
        asked = ask(sql, values, how["catalog"])
        result = asked.named_apart() if output.layout in ("json", "parquet") else asked
        names, rows = result.relation.columns, result.rows_for(output.layout)
        if how["notation"]:
            rows = _spelt(asked.relation.columns, one_by_one(rows), how["notation"])
        replace(output, as_selected=len(sql.split()) > 1).write(names, rows)


def _list(name: str | None, output: Output) -> None:
    from ...queries.library import named_queries, named_query

    if name is None:
        rows = (
            (q.name, " ".join(_usage(p.name, p.default) for p in q.parameters), q.description)
            for q in named_queries().values()
        )
        output.write(["name", "parameters", "description"], rows)
    elif named := named_query(name):
        click.echo(named.sql, nl=False)
    else:
        raise click.UsageError("--list takes a query's name, and not SQL. Alone, it lists them.")


def _usage(name: str, default: str | None) -> str:
    return name if default is None else f"[{name}]" if default == "NULL" else f"[{name}={default}]"


def _spelt(names: Row, rows: Iterable[Row], notation: Any) -> Iterator[Row]:
    places = {i for i, name in enumerate(names) if name.endswith("onsets")}
    if "period" not in names or not places:
        raise click.UsageError("--notation needs the columns period and onsets. Select them.")
    for row in rows:
        n, cells = row[names.index("period")], list(row)
        for i in places:
            if isinstance(row[i], list):
                cells[i] = generator.format_rhythm(generator.Rhythm(n, row[i]), notation)
        yield cells
