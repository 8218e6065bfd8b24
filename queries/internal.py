"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from typing import TYPE_CHECKING

from ..generator.lazy import on_first_use

if TYPE_CHECKING:
    from .absent import absent_label
    from .asking import clear_sql_errors, prepared
    from .exporting import query_to_parquet, stream_query
    from .lookup import Finder, unlisted_labels
    from .text_rows import csv_lines, json_lines
else:
    __getattr__, __dir__ = on_first_use(globals())

__all__ = [
    "Finder",
    "absent_label",
    "clear_sql_errors",
    "csv_lines",
    "json_lines",
    "prepared",
    "query_to_parquet",
    "stream_query",
    "unlisted_labels",
]
