"""Print canons and labels so that they can be found again."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .options import note
from .tables import Output

if TYPE_CHECKING:
    from ..generator import Rhythm


def unresolved(labels: Iterable[str], catalog: str | None) -> set[str]:
    """The labels that lead back to no rhythm. Printing them needs no catalog, sound or not."""
    from ..generator import VuzaError
    from ..queries.internal import unlisted_labels

    wanted = set(labels)
    try:
        return unlisted_labels(wanted, catalog)
    except VuzaError:
        return wanted


def note_unresolved(labels: set[str]) -> None:
    """For `--notation label`."""
    if labels:
        more = f" and {len(labels) - 1:,} more" * (len(labels) > 1)
        note(
            f"The catalog does not list {min(labels)}{more}, and such a label cannot be read back. "
            "--notation code needs no catalog."
        )


def write_canons(
    period: int,
    canons: Iterable[tuple["Rhythm", "Rhythm"]],
    output: Output,
    notation: Any,
    catalog: str | None,
) -> None:
    """The columns of the view `canons`, and then the codes if a label cannot be resolved."""
    from ..generator import format_rhythm

    labelled = [(voices, [voice.label for voice in voices]) for voices in canons]
    lost = unresolved((label for _, labels in labelled for label in labels), catalog)
    codes = ["inner_code", "outer_code"] if lost and notation != "code" else []
    output.write(
        ["period", "voices", "inner_label", "outer_label", "inner_onsets", "outer_onsets", *codes],
        (
            [period, voices[1].size, *labels]
            + [format_rhythm(voice, notation) if notation else voice.onsets for voice in voices]
            + [voice.code for voice in voices if codes]
            for voices, labels in labelled
        ),
    )
    if notation == "label":
        note_unresolved(lost)
