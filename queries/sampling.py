"""Draw canons from all that exist, listed or not."""

from itertools import islice

from ..catalog import Progress
from ..catalog.internal import Location, find_families, listener
from ..generator import InputError, Rhythm
from ..generator.census import draw_canons
from ..generator.rhythms.arguments import check_whole

MAX_CANONS = 100_000


def sample_canons(
    period: int,
    count: int = 1,
    *,
    voices: int | None = None,
    seed: int = 0,
    catalog: Location = None,
    progress: Progress | None = None,
) -> list[tuple[Rhythm, Rhythm]]:
    """The inner and outer voices of Vuza canons, each drawn uniformly and independently.

    The families come from the catalog, else from the shipped one, and else are computed.

    >>> [(inner.size, outer.size) for inner, outer in sample_canons(900, 2, voices=50)]
    [(18, 50), (18, 50)]
    """
    count, seed = check_whole(count, "count"), check_whole(seed, "seed")
    voices = None if voices is None else check_whole(voices, "voices")
    if not 0 <= count <= MAX_CANONS:
        raise InputError(f"--count must be between 0 and {MAX_CANONS:,}, not {count}.")
    progress, canons = listener(progress), []
    drawn = draw_canons(find_families(period, catalog, progress), voices, seed)
    progress.stage(f"Drawing {count:,} canons", count if count > 100 else 0)
    for canon in islice(drawn, count):
        canons.append(canon)
        progress.advance(count > 100)
    return canons
