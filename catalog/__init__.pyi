from .building.builder import build as build
from .censuses import (
    census as census,
    census_by_class as census_by_class,
    census_by_kind as census_by_kind,
)
from .downloading.downloader import download as download, info as info
from .publishing.publisher import Publication as Publication, publish as publish
from .record.manifest import CatalogError as CatalogError
from .summary import PeriodSummary as PeriodSummary, Summary as Summary
from .unstored import (
    Certificate as Certificate,
    ClassTotals as ClassTotals,
    KindTotals as KindTotals,
    Progress as Progress,
    Proof as Proof,
    SizeTotals as SizeTotals,
    Totals as Totals,
    count_constructions as count_constructions,
    prove as prove,
    prove_totals as prove_totals,
)
from .verifying.verifier import Verification as Verification, verify as verify
