"""Find the canons that meet a person's wishes, or prove that there is none."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .answers import Finding, Reached, answer, steps
    from .request import parse_requests
    from .search import Voices
    from .wishes import opening
else:
    __getattr__, __dir__ = on_first_use(globals())
