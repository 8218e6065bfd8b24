"""The columns of the stored tables, from columns.toml."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class StoredColumn:
    name: str
    type: str  # in SQL
    description: str
    since: int = 1  # the first format that stores it


_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
COLUMNS = {
    table: tuple(StoredColumn(name, *facts) for name, facts in described.items())
    for table, described in _TABLES.items()
}


def columns(table: str, format_version: int) -> tuple[StoredColumn, ...]:
    return tuple(column for column in COLUMNS[table] if column.since <= format_version)
