"""Print canons in the columns of the view `canons`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .tables import Output

if TYPE_CHECKING:
    from ..generator import Rhythm


def write_canons(
    period: int,
    canons: Iterable[tuple["Rhythm", "Rhythm"]],
    output: Output,
    notation: Any,
    catalog: str | None,
) -> None:
    """Where the catalog cannot resolve the period's labels, each voice's code is added."""
    from ..generator import format_rhythm

    output.write(
        ["period", "voices", "inner_label", "outer_label", "inner_onsets", "outer_onsets"],
        (
            [period, b.size, a.label, b.label]
            + [format_rhythm(voice, notation) if notation else voice.onsets for voice in (a, b)]
            for a, b in canons
        ),
    )
