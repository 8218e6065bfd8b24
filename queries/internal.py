"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from .asking import clear_sql_errors, query_to_parquet
from .coverage import absent_label, caveat
from .library import named_query
from .lookup import Finder

__all__ = [
    "Finder",
    "absent_label",
    "caveat",
    "clear_sql_errors",
    "named_query",
    "query_to_parquet",
]
