"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from .record.manifest import TABLES, CatalogError, File
from .storage.columns import COLUMNS
from .storage.files import human_bytes, replacing
from .storage.folder import Location, Opened, folder_to_read, folder_to_write, open_catalog
from .storage.sql import new_database, quoted, read_parquet
from .storage.folder import folders_to_search, read_manifest, shipped_folder
from .record.contents import contents
from .families import find_families
from .storage.total_rows import period_row, size_rows

__all__ = [
    "period_row",
    "size_rows",
    "find_families",
    "contents",
    "folders_to_search",
    "read_manifest",
    "shipped_folder",
    "COLUMNS",
    "TABLES",
    "CatalogError",
    "File",
    "Location",
    "Opened",
    "folder_to_read",
    "folder_to_write",
    "human_bytes",
    "new_database",
    "open_catalog",
    "quoted",
    "read_parquet",
    "replacing",
]
