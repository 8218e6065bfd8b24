"""The commands that give a period's page again."""

from collections.abc import Iterator

from ...building.builder import DEFAULT_MAX_ROWS
from ..standing import Standing


def commands(known: Standing) -> Iterator[str]:
    n, held = known.period, known.held
    if known.evidence:
        # Any other way would say that it needs a theorem which these totals do without.
        yield f"vuza census {n} --by-size" + " --plain" * known.evidence.refereed
    if held.period.witness_search is not None:
        yield f"vuza prove {n} --output proof"
    build = f"vuza build {n} --catalog afresh"
    if held.all_listed and held.searched:
        longest = max(voice.count.value for voice in held.voices)
        yield f"{build} --complete" + f" --max-rows {longest}" * (longest > DEFAULT_MAX_ROWS)
        return
    longest = max((one.count.value for one in held.constructions if one.listed), default=0)
    if longest or not (held.has_families or known.totals_only):
        yield f"{build} --max-rows {longest}"
    if held.totals:
        yield f"{build} --complete --max-rows 0" if held.has_families else f"{build} --totals"
