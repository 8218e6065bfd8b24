"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from typing import TYPE_CHECKING

from ..generator.lazy import on_first_use

if TYPE_CHECKING:
    from .absent import absent_label
    from .asking import clear_sql_errors, prepared
    from .exporting import query_to_parquet, stream_query
    from .finding import stream_found
    from .library import named_queries, named_query
    from .lookup import Finder, unlisted_labels
    from .sampling import stream_drawn
else:
    __getattr__, __dir__ = on_first_use(globals())
