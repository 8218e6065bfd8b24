"""SQL over a catalog. The names below are the public interface; docs/sql.md has the views."""

from .asking import query
from .connection import connect
from .library import NamedQuery, Parameter, named_queries
from .lookup import find_rhythm
from .sampling import sample_canons

__all__ = [
    "NamedQuery",
    "Parameter",
    "connect",
    "find_rhythm",
    "named_queries",
    "query",
    "sample_canons",
]
