"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from .asking import clear_sql_errors, is_plain, query_once, query_to_parquet, record_batches
from .coverage import absent_label, caveat
from .library import named_query
from .lookup import Finder
from .text_rows import csv_lines, json_lines

__all__ = [
    "Finder",
    "absent_label",
    "caveat",
    "clear_sql_errors",
    "csv_lines",
    "is_plain",
    "json_lines",
    "named_query",
    "query_once",
    "query_to_parquet",
    "record_batches",
]
