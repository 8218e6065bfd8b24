"""What the other packages of vuza may use beyond the public names. It may change in any release."""

from typing import TYPE_CHECKING

from ..generator.lazy import on_first_use

if TYPE_CHECKING:
    from .families import find_families, is_listed
    from .progress import listener
    from .record.contents import kind_number
    from .record.manifest import CatalogError, File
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
    from .storage.total_rows import census_table
    from .storage.views import VIEWS, views_sql
    from .verifying.report import what_was_checked
    from .workers import on_time
else:
    __getattr__, __dir__ = on_first_use(globals())
