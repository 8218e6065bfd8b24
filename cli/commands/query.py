"""`vuza query`."""

from collections.abc import Iterable, Iterator
from typing import Any

import click

from .. import options
from ..tables import Output, Row, output_file


@click.command()
@click.argument("sql", metavar="SQL|NAME", required=False)
@click.option("--param", "given", metavar="KEY=VALUE", multiple=True, help="The value of $KEY.")
@click.option("--list", "listing", is_flag=True, help="List the named queries, or show NAME's SQL.")
@options.notation
@options.catalog
@options.table
def query(
    sql: str | None,
    given: tuple[str, ...],
    listing: bool,
    notation: Any,
    catalog: str | None,
    output: Output,
) -> None:
    """Ask the catalog a question, in SQL or by a query's name.

    The views are periods, constructions, complements, rhythms, kinds, canons and witnesses,
    and for all that exist, listed or not, totals, totals_by_size and families.

    \b
    Example:
      vuza query "select size, count(*) from rhythms where period = 72 group by size"
      vuza query random-canon --param period=120 --param seed=7
    """
    from ...queries.internal import (
        caveat,
        clear_sql_errors,
        query_to_parquet,
        stream_query,
    )

    if listing:
        _list(sql, output)
        return
    if sql is None:
        raise click.UsageError("Give SQL or a query's name. --list shows the names.")
    values, folder = _parameters(given), options.catalog_to_read(catalog)
    if output.path and output.layout == "parquet" and not notation:
        with output_file(output.path) as path:
            result = query_to_parquet(sql, values, folder, path)
    else:
        stream = stream_query(
            sql, values, folder, batched=output.layout != "table" and not notation
        )
        result, names, rows = stream.database, stream.names, stream.rows
        with clear_sql_errors():
            if stream.batches:
                output.write_batches(names, stream.batches)
            else:
                output.write(names, _spelt(names, rows, notation) if notation else rows)
    if warning := caveat(result, sql, values):
        options.note(warning)


def _parameters(given: tuple[str, ...]) -> dict[str, str]:
    values = {}
    for pair in given:
        key, equals, value = pair.partition("=")
        if not equals or not key or key.removeprefix("$") in values:
            raise click.UsageError(f"--param takes KEY=VALUE, once for each key, not {pair!r}.")
        values[key.removeprefix("$")] = value
    return values


def _list(name: str | None, output: Output) -> None:
    from ...queries import named_queries

    library = named_queries()
    if name is None:
        rows = (
            (q.name, " ".join(_usage(p.name, p.default) for p in q.parameters), q.description)
            for q in library.values()
        )
        output.write(["name", "parameters", "description"], rows)
    elif name in library:
        click.echo(library[name].sql, nl=False)
    else:
        raise click.UsageError(
            f"There is no query named {name!r}. Choose from: {', '.join(library)}."
        )


def _usage(name: str, default: str | None) -> str:
    return name if default is None else f"[{name}]" if default == "NULL" else f"[{name}={default}]"


def _spelt(names: list[str], rows: Iterable[Row], notation: Any) -> Iterator[Row]:
    from ...generator import Rhythm, format_rhythm

    places = {i for i, name in enumerate(names) if name.endswith("onsets")}
    if "period" not in names or not places:
        raise click.UsageError("--notation needs the columns period and onsets. Select them.")
    for row in rows:
        n = row[names.index("period")]
        yield [
            format_rhythm(Rhythm(n, x), notation) if i in places and isinstance(x, list) else x
            for i, x in enumerate(row)
        ]
