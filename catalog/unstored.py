"""The public names of this package that store nothing. The generator does their work."""

from ..generator.census.running import count_constructions as count_constructions
from ..generator.census.totals import (
    ClassTotals as ClassTotals,
    KindTotals as KindTotals,
    SizeTotals as SizeTotals,
    Totals as Totals,
)
from ..generator.proving.papers import Certificate as Certificate, Proof as Proof
from ..generator.proving.prover import prove as prove, prove_totals as prove_totals
from ..generator.workers.progress import Progress as Progress
