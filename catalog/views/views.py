"""The SQL that makes the views, which runs in plain DuckDB.

`partial.VIEW` has every stored row, and `whole.VIEW` those of the whole periods. VIEW is that, with
a branch that refuses a query for another period. The schema `stored` has their parts.
"""

import glob
import re
import tomllib
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import Any

from ..record.manifest import TABLES, File
from ..storage.columns import COLUMNS
from ..storage.folder import Opened, catalog_option, open_catalog, shipped_folder

LEAST_DUCKDB = "2.0.1"
VIEWS = (*TABLES, "rhythms", "canons", "complements")
_TRAITS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_STATEMENT = re.compile(r"(?:--.*|'[^']*'|[^;'])+;")  # a folder's name may have a semicolon
_TARGET = re.compile(r"^(?:CREATE \w+|DELETE FROM) ([\w.]+)", re.MULTILINE)
_PART = re.compile(r"(?<![`\w/])(?:stored|partial|whole)\.\w+")


def template(name: str, **values: str) -> str:
    return Template(Path(__file__).with_name(f"{name}.sql").read_text("utf-8")).substitute(values)


@dataclass(frozen=True)
class Views:
    """Those of one catalog, or of one that is laid over the shipped one."""

    layers: Sequence[Opened]
    released: bool = False  # its files are found through the macro `vuza_files`

    def sql(self, database: Any, names: Collection[str] | None = None) -> str:
        """For all, or for those `names`, since each statement takes a millisecond or more."""
        option = "" if self.released else catalog_option(self.layers[0].folder)
        # A refusal gives a period's total even if only the shipped catalog has it.
        counted = self.layers if self.released else [*self.layers, open_catalog(shipped_folder())]
        totals = (f"SELECT period, canon_total FROM {self._table(x, 'totals')}" for x in counted)
        parts = [
            *self._tables(),
            template("shared", totals=" UNION ".join(totals), option=_quoted(option)),
            *self._rhythms(database),
            template("complements"),
            *_refusing(),
        ]
        kept, needed = list[str](), set(names or ())
        for statement in reversed(_STATEMENT.findall("\n".join(parts))):
            if names is None or _TARGET.findall(statement)[0] in needed:
                needed.update(_PART.findall(statement))
                kept.insert(0, statement)
        # Binding a view reads its files' footers, which can wait until it is used.
        sql = re.sub(r"(?m)^CREATE VIEW \S+", r"\g<0> WITH (defer_binding)", "".join(kept))
        return f"CREATE SCHEMA stored; CREATE SCHEMA partial; CREATE SCHEMA whole;\n{sql}"

    def _read(self, layer: Opened, files: list[File], every_footer: bool = False) -> str:
        """With every footer, DuckDB knows the range of the periods as it plans."""
        paths = f"[{', '.join(_quoted(glob.escape(str(layer.path(file)))) for file in files)}]"
        if self.released:  # a manifest's paths need no escaping
            paths = f"vuza_files({[file.path for file in files]})"
        # Untold, DuckDB takes every file to be as long as the first, and plans its joins badly.
        how = f"explicit_cardinality = {sum(f.rows for f in files)}, union_by_name = {every_footer}"
        return f"read_parquet({paths}, hive_partitioning = false, {how})"

    def _table(self, layer: Opened, table: str) -> str:
        if file := layer.tables.get(table):
            return self._read(layer, [file])
        nulls = ", ".join(f"NULL::{column.type} AS {column.name}" for column in COLUMNS[table])
        return f"(SELECT {nulls} LIMIT 0)"

    def _tables(self) -> Iterator[str]:
        """A build replaces a catalog's tables, so they are copied into memory."""
        own, *shipped = self.layers
        how = "VIEW" if self.released or own.folder == shipped_folder() else "TABLE"
        for table in TABLES:
            name = f"own_{table}" if shipped else table
            yield f"CREATE {how} stored.{name} AS FROM {self._table(own, table)};"
            if shipped:
                traits = {"key": "period", "worth": "count(*)", **_TRAITS[table]}
                yield template(
                    "overlay", table=table, shipped=self._table(shipped[0], table), **traits
                )
            if table != "periods" or not shipped:
                yield f"CREATE VIEW partial.{table} AS SELECT {_cast(table)} FROM stored.{table};"
        if shipped:
            yield template("periods")

    def _rhythms(self, database: Any) -> Iterator[str]:
        """A whole period is the first catalog's to have it whole. Fragments are chosen by kind."""
        owners, local = dict[int, int](), Views(self.layers)
        for i, layer in enumerate(self.layers):
            sql = f"SELECT period, {i} FROM {local._table(layer, 'periods')} WHERE complete"
            owners = dict(database.execute(sql).fetchall()) | owners
        begun = [{listing.period for listing in layer.manifest.listings} for layer in self.layers]
        shared = begun[0] & begun[1] - owners.keys() if begun[1:] else set()
        for part in ("partial", "whole"):
            terms = defaultdict[str, list[str]](list)
            for i, layer in enumerate(self.layers):
                files = defaultdict[tuple[str, bool], list[File]](list)
                for listing in layer.manifest.listings:
                    n, size = listing.period, listing.size
                    if owners.get(n, i if part == "partial" else None) == i:
                        shape = "singles" if size is None else "dense" if size**2 > n else "sparse"
                        files[shape, n in shared] += listing.files
                for (shape, is_shared), some in files.items():
                    chosen = f" WHERE kind {'NOT ' * i}IN (SELECT kind FROM stored.own_kinds)"
                    terms[shape].append(
                        self._read(layer, some, part == "whole") + chosen * is_shared
                    )
            none = [self._table(self.layers[0], "rhythms")]
            shapes = ("singles", "sparse", "dense")
            rows = {shape: " UNION ALL FROM ".join(terms[shape] or none) for shape in shapes}
            yield template("rows", part=part, **rows)


def release_views(opened: Opened) -> str:
    """A release's views.sql, which needs only DuckDB."""
    import duckdb

    views = Views([opened], released=True).sql(duckdb.connect())
    return f"{template('release', least=LEAST_DUCKDB)}{views}\n"


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _cast(view: str, source: str = "") -> str:
    """A view's columns, from themselves or from one `source`. The files have totals as text."""
    exact = re.compile(r"\w+_total|complement_count").fullmatch
    stored = {c.name: "BIGNUM" if exact(c.name) else c.type for c in COLUMNS.get(view, ())}
    _, *columns = _TRAITS[view].get("columns", stored).items()
    return ", ".join(["period", *(f"{source or name}::{kind} AS {name}" for name, kind in columns)])


def _refusing() -> Iterator[str]:
    """`periods` refuses nothing, since it tells what the catalog has."""
    yield "CREATE VIEW periods AS FROM partial.periods;"
    for view in (view for view in VIEWS if view != "periods"):
        traits = {"held": f"partial.{view}", "shares": view, "fragments": "", **_TRAITS[view]}
        if traits["shares"] == view:
            texts = {key: _quoted(traits[key]) for key in ("mend", "fragments")}
            periods = {"held": traits["held"], "begun": traits.get("begun", traits["held"])}
            yield template("refusal", view=view, **texts, **periods)
        refusal = f"SELECT {_cast(view, 'no')} FROM stored.{traits['shares']}_refusal('{view}')"
        schema = "whole" if "columns" in traits or "begun" in traits else "partial"
        yield f"CREATE VIEW {view} AS {refusal} UNION ALL FROM {schema}.{view};"
