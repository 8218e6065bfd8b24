"""What a period's figures rest on, said only as far as its record shows."""

from collections.abc import Iterator

from ...record.contents import Contents
from .figures import several
from .markup import Html, joined, tag

LAST_PUBLISHED = 168  # the literature classifies the canons up to this period


def grounds(held: Contents) -> Html:
    items = (tag("div", tag("dt", name), tag("dd", text)) for name, text in _statements(held))
    return tag("dl", joined(items, "\n"), class_="grounds")


def _statements(held: Contents) -> Iterator[tuple[str, str]]:
    period = held.period
    searched = period.tally is not None or period.census is not None
    if period.tally and held.totals:
        yield (
            "The count",
            "The two rhythms of a canon share out the prime powers of the period. Such a sharing "
            f"is a split. A search of the {several(len(period.tally.splits), 'split')} that can "
            f"hold a Vuza canon found {several(held.totals.families, 'family', 'families')}, with "
            "exact counts. It ended only when no canon was left outside them.",
        )
    if period.census is not None:
        witnesses = several(sum(len(s.witnesses) for s in period.census), "witness", "witnesses")
        yield (
            "The witnesses",
            f"A SAT solver found {witnesses}, each a Vuza canon, and proved that no more are "
            "needed: every Vuza rhythm with T2 tiles with a rhythm of a witness.",
        )
    if searched:
        yield "Theorems", _theorems(held.t2_proved)
    else:
        yield (
            "No census",
            "The catalog has only constructions here, which need not give all the canons.",
        )
    yield "The lists", _lists(held)
    if held.totals or held.complete:
        yield "Other sources", _other_sources(period.period)
    origins = [counted.count.origin for counted in period.constructions]
    origins += [split.origin for split in period.census or ()]
    origins += [period.tally.origin] if period.tally else []
    versions = sorted({version for origin in origins for version in origin.versions})
    if versions:
        yield "Software", f"{', '.join(versions)}. The manifest has the origin of each result."


def _theorems(proved: bool) -> str:
    used = (
        "The search uses Sands' theorems, and finds the canons whose rhythms meet the condition "
        "T2 of Coven and Meyerowitz. "
    )
    if not proved:
        return used + "T2 is not proved at this period, so there may be other canons."
    return used + (
        "T2 is proved at this period, so those are all. Łaba and Londner proved it where at most "
        "two primes divide the sizes of both rhythms (arXiv:2106.14042), and where the period is "
        "the square of a product of three primes (Inventiones 2023, and arXiv:2207.11809)."
    )


def _lists(held: Contents) -> str:
    checked = "Each row was checked against the definitions before publication."
    if held.complete:
        return f"Every Vuza rhythm of the period is listed. {checked}"
    if held.all_listed:
        return f"Every Vuza rhythm that has T2 is listed. {checked}"
    if held.kinds:
        return f"They are not known to be whole: do not take their lengths for totals. {checked}"
    return "None is stored here."


def _other_sources(n: int) -> str:
    if n > LAST_PUBLISHED:
        return (
            f"We know of no published total past period {LAST_PUBLISHED}. "
            "These have had only this project's own checks."
        )
    return (
        "The totals agree with the classifications of Fripertinger, Amiot, and Kolountzakis and "
        "Matolcsi, as tabulated by Jedrzejewski (arXiv:1304.6609)."
    )
