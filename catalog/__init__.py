"""Catalogs on disk: build, inspect, verify, publish and download them.

The names below are the public interface. Each loads on first use, so that a query never waits for
the libraries that only writing needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "CatalogError": "manifest",
    "PeriodSummary": "contents",
    "Progress": "progress",
    "Publication": "publisher",
    "Summary": "summary",
    "Verification": "verifier",
    "build": "builder",
    "count_constructions": "counting",
    "download": "downloader",
    "info": "summary",
    "publish": "publisher",
    "verify": "verifier",
}
__all__ = [
    "CatalogError",
    "PeriodSummary",
    "Progress",
    "Publication",
    "Summary",
    "Verification",
    "build",
    "count_constructions",
    "download",
    "info",
    "publish",
    "verify",
]

if TYPE_CHECKING:
    from .builder import build
    from .contents import PeriodSummary
    from .counting import count_constructions
    from .downloader import download
    from .manifest import CatalogError
    from .progress import Progress
    from .publisher import Publication, publish
    from .summary import Summary, info
    from .verifier import Verification, verify
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return __all__
