"""Text and files to rhythms, and back."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .parsing import parse_integers
    from .rhythm_list import MAX_BYTES, SetEntry, read_integer_sets
    from .spelling import format_rows
    from .typed_text import shorten, whole_number
else:
    __getattr__, __dir__ = on_first_use(globals())

__all__ = [
    "MAX_BYTES",
    "SetEntry",
    "format_rows",
    "parse_integers",
    "read_integer_sets",
    "shorten",
    "whole_number",
]
