"""Take a result out of DuckDB with no number rounded, in memory that does not grow with it."""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import duckdb

_BATCH_ROWS = 16_384
# In the name of a type, not of a struct's field. pandas and Parquet would spoil or refuse these.
_BIGNUM = re.compile(r"\bBIGNUM(?=[\[,)]|$)")
_HUGEINT = re.compile(r"\bU?HUGEINT(?=[\[,)]|$)")
_NOT_IN_PARQUET = re.compile(r"\b(BIGNUM|U?HUGEINT|BIT|INTERVAL)(?=[\[,)]|$)")
_PLAIN_TYPES = {"BOOLEAN", "INTEGER", "BIGINT", "VARCHAR", "INTEGER[]"}


@dataclass(frozen=True)
class Result:
    """A SELECT that has yet to run."""

    database: duckdb.DuckDBPyConnection
    select: str
    values: dict[str, object] | None = None
    searches: bool = False  # then it must run on this thread, which alone hears Ctrl-C

    @cached_property
    def relation(self) -> Any:
        return self.database.sql(self.select, params=self.values)

    def kept(self, table: str) -> "Result":
        """Run it now, binding it just once."""
        self.database.execute(f"CREATE TEMP TABLE {table} AS FROM (\n{self.select}\n)", self.values)
        return Result(self.database, f"FROM {table}")

    def named_apart(self) -> "Result":
        """A join can repeat a name, and the keys of JSON and Parquet cannot."""
        repeats = len({*self.relation.columns}) < len(self.relation.columns)
        return replace(self, select=f"FROM (\n{self.select}\n)") if repeats else self

    def exact(self, as_text: re.Pattern[str] = _BIGNUM) -> "Result":
        """With each HUGEINT column as BIGINT if it all fits, and then some types as text."""
        types, result, cells = list(map(str, self.relation.types)), self, []
        if any(map(_HUGEINT.search, types)):  # its values decide its type
            result = self.kept("vuza_wide_rows")
        elif not any(map(as_text.search, types)):
            return self
        for i, (name, kind) in enumerate(zip(self.relation.columns, types, strict=True), 1):
            narrow = _HUGEINT.sub("BIGINT", kind)
            lost = f"TRY_CAST(#{i} AS {narrow})::TEXT IS DISTINCT FROM #{i}::TEXT"
            if narrow != kind and not result.relation.filter(lost).limit(1).fetchall():
                kind = narrow
            cells.append(f'''#{i}::{as_text.sub("VARCHAR", kind)} AS "{name.replace('"', '""')}"''')
        return replace(result, select=f"SELECT {', '.join(cells)} FROM (\n{result.select}\n)")

    def rows_for(self, layout: str) -> Iterator[Any]:
        """Arrow's batches for Parquet, and for the long lines of CSV or JSON. Otherwise, rows."""
        types = set(map(str, self.relation.types))
        if layout == "parquet":
            return self.exact(_NOT_IN_PARQUET)._batches()
        if layout in ("csv", "json") and "INTEGER[]" in types and types <= _PLAIN_TYPES:
            return self._batches()
        running = self.database.execute(self.select, self.values)
        return chain.from_iterable(iter(lambda: running.fetchmany(2048), []))

    def _batches(self) -> Iterator[Any]:
        """At least one."""
        import pyarrow as pa

        reader = self.relation.to_arrow_reader(_BATCH_ROWS)  # a connection's would hold them all
        none = pa.record_batch([pa.nulls(0, kind) for kind in reader.schema.types], reader.schema)
        try:
            yield next(reader, none)
            yield from reader if self.searches else self._ahead(reader)
        except OSError as error:  # how Arrow passes DuckDB's errors on
            failure = duckdb.IOException if str(error).startswith("IO Error") else duckdb.Error
            raise failure(str(error)) from None

    def _ahead(self, reader: Iterator[Any]) -> Iterator[Any]:
        """Each is fetched while the one before is used."""
        with ThreadPoolExecutor(1) as thread:
            coming = thread.submit(next, reader, None)
            try:
                while (batch := coming.result()) is not None:
                    coming = thread.submit(next, reader, None)
                    yield batch
            finally:
                if not coming.done():
                    self.database.interrupt()
