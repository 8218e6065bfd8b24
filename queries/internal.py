"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from .asking import clear_sql_errors
from .coverage import absent_label, caveat
from .exporting import query_to_parquet, stream_query
from .library import named_query
from .lookup import Finder
from .text_rows import csv_lines, json_lines

__all__ = [
    "Finder",
    "absent_label",
    "caveat",
    "clear_sql_errors",
    "csv_lines",
    "json_lines",
    "named_query",
    "query_to_parquet",
    "stream_query",
]
