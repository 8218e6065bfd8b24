"""Catalogs on disk: build, inspect, verify, publish and download them. Also totals and proofs.

The names below are the public interface. Each loads on first use, so that a query never waits for
the libraries that only writing needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "CatalogError": "record.manifest",
    "PeriodSummary": "record.contents",
    "Progress": "progress",
    "Proof": "proving.proof",
    "Publication": "publishing.publisher",
    "Summary": "summary",
    "Verification": "verifying.verifier",
    "SizeTotals": ".generator.internal",
    "Totals": ".generator.internal",
    "census": "building.counting",
    "build": "building.builder",
    "count_constructions": "building.counting",
    "download": "downloading.downloader",
    "info": "summary",
    "prove": "proving.prover",
    "publish": "publishing.publisher",
    "verify": "verifying.verifier",
}
__all__ = [
    "CatalogError",
    "PeriodSummary",
    "Progress",
    "Proof",
    "Publication",
    "SizeTotals",
    "Summary",
    "Totals",
    "Verification",
    "build",
    "census",
    "count_constructions",
    "download",
    "info",
    "prove",
    "publish",
    "verify",
]

if TYPE_CHECKING:
    from ..generator.internal import SizeTotals, Totals
    from .building.builder import build
    from .building.counting import census, count_constructions
    from .downloading.downloader import download
    from .progress import Progress
    from .proving.proof import Proof
    from .proving.prover import prove
    from .publishing.publisher import Publication, publish
    from .record.contents import PeriodSummary
    from .record.manifest import CatalogError
    from .summary import Summary, info
    from .verifying.verifier import Verification, verify
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_MODULES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return __all__
