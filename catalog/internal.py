"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from typing import TYPE_CHECKING

from ..generator.lazy import on_first_use

if TYPE_CHECKING:
    from .families import find_families
    from .progress import listener
    from .record.contents import contents, kind_number
    from .record.manifest import TABLES, CatalogError, File
    from .storage.columns import COLUMNS
    from .storage.files import human_bytes, replacing, synced_meanwhile
    from .storage.folder import (
        Location,
        Opened,
        catalog_option,
        folder_to_read,
        folder_to_write,
        folders_to_search,
        open_catalog,
        read_manifest,
        shipped_folder,
    )
    from .storage.sql import new_database, quoted, read_parquet
    from .storage.total_rows import period_row, size_rows
    from .storage.views import LARGER_TABLES, VIEWS, views_sql
else:
    __getattr__, __dir__ = on_first_use(globals())

__all__ = [
    "COLUMNS",
    "LARGER_TABLES",
    "TABLES",
    "VIEWS",
    "CatalogError",
    "File",
    "Location",
    "Opened",
    "catalog_option",
    "contents",
    "find_families",
    "folder_to_read",
    "folder_to_write",
    "folders_to_search",
    "human_bytes",
    "kind_number",
    "listener",
    "new_database",
    "open_catalog",
    "period_row",
    "quoted",
    "read_manifest",
    "read_parquet",
    "replacing",
    "shipped_folder",
    "size_rows",
    "synced_meanwhile",
    "views_sql",
]
