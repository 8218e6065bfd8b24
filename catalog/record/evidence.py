"""What totals rest on, in the words that every command uses."""

from collections.abc import Iterable, Iterator, Sequence

from ...generator.census import Totals

_NAMED = 8


def several(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or f'{thing}s'}"


def periods_named(periods: Sequence[int], most: int | None = _NAMED) -> str:
    """
    >>> periods_named([72]), periods_named([72, 108, 120, 144], 2)
    ('period 72', 'periods 72, 108 and 2 more')
    """
    more = len(periods) - len(named := periods[:most])
    which = ", ".join(map(str, named)) + f" and {more} more" * bool(more)
    return f"period{'s' * (len(periods) > 1)} {which}" if periods else "no period"


def unproved_note(periods: Sequence[int]) -> str:
    return (
        f"T2 is not proved at {periods_named(periods)}. "
        "The totals there are of the canons that have T2, which may not be all."
    )


def lemma_note(periods: Sequence[int]) -> str:
    return (
        f"The totals of {periods_named(periods)} rest on the fibre lemma alone "
        "(arXiv:2609.22280, a preprint that is not refereed)."
    )


def evidence_notes(counted: Iterable[Totals | None], mend: str = "") -> Iterator[str]:
    """`mend` says how to check totals that rest on the lemma alone."""
    totals = list(filter(None, counted))
    if unproved := [one.period for one in totals if not one.proved]:
        yield unproved_note(unproved)
    if unchecked := [one.period for one in totals if not one.checks]:
        yield f"{lemma_note(unchecked)} {mend}".rstrip()
