"""Text and files to rhythms, and back."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .files.entries import MAX_BYTES, read_file
    from .parsing import read_argument
    from .reader import Reader, SetEntry
    from .spelling import format_rows
    from .typed_text import shorten, whole_number
else:
    __getattr__, __dir__ = on_first_use(globals())
