"""Refute wishes by counting beats, which a solver does badly."""

from collections.abc import Sequence

from ..census.split import Split
from .wishes import Wish


def has_room(split: Split, side: int, barred: frozenset[int], wishes: Sequence[Wish]) -> bool:
    """If not, no voice of that side meets the wishes."""
    n, size = split.period, split.size(side)

    def numbers(name: str) -> list[int]:
        return [wish.numbers[0] for wish in wishes if wish.name == name]

    if any(Wish(f"not-{wish.name}", wish.numbers) in wishes for wish in wishes):
        return False
    shortest, longest = max([1, *numbers("shortest")]), min([n, *numbers("longest")])
    rest = n - min([n - 1, *numbers("span")])
    motifs = [wish.numbers for wish in wishes if wish.name == "motif"]
    return (
        size * shortest < n < size * longest
        and rest <= min(longest, n - (size - 1) * shortest)
        and all(
            (size - len(m)) * shortest <= n - sum(m) <= (size - len(m)) * longest for m in motifs
        )
    )
