"""SQL over a catalog. The names below are the public interface; docs/sql.md has the views."""

from typing import TYPE_CHECKING

from ..generator.lazy import on_first_use

if TYPE_CHECKING:
    from ..generator.finding import Finding
    from .asking import query
    from .connection import QueryWarning, connect
    from .finding import find_canons
    from .library import NamedQuery, Parameter, named_queries
    from .lookup import find_rhythm
    from .sampling import sample_canons
else:
    __getattr__, __dir__ = on_first_use(globals())

__all__ = [
    "Finding",
    "NamedQuery",
    "Parameter",
    "QueryWarning",
    "connect",
    "find_canons",
    "find_rhythm",
    "named_queries",
    "query",
    "sample_canons",
]
