"""Write a canon to a file, in the format that the name ends in."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from ..generator import InputError, VuzaError
from .canon import Canon
from .midi import midi
from .musicxml import musicxml
from .performance import Entries, perform
from .svg import circle, grid
from .wav import wav

_PERFORMED = {".mid": midi, ".midi": midi, ".musicxml": musicxml, ".xml": musicxml, ".wav": wav}
_LAYOUTS = {"grid": grid, "circle": circle}


def render(
    canon: Canon,
    path: str | os.PathLike[str],
    *,
    tempo: float = 90,
    cycles: int = 1,
    pitches: Sequence[int | str] | None = None,
    entries: Entries = "steady",
    layout: Literal["grid", "circle"] = "grid",
) -> None:
    """Write `.mid`, `.musicxml`, `.wav` or `.svg`. A picture shows one steady cycle.

    A beat is a sixteenth note, and `tempo` counts quarter notes a minute. `pitches` are MIDI
    numbers or names such as "F#4", which the voices take in turn.
    """
    path = Path(path)
    ending = path.suffix.lower()
    if ending != ".svg" and ending not in _PERFORMED:
        raise InputError(f"Cannot render {path.name!r}. End it in .mid, .musicxml, .wav or .svg.")
    if layout not in _LAYOUTS:
        raise InputError(f"--layout must be grid or circle, not {layout!r}.")
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")
    performance = perform(canon, tempo, cycles, pitches, entries)
    data = _LAYOUTS[layout](canon).encode() if ending == ".svg" else _PERFORMED[ending](performance)
    path = path.resolve()
    temporary = path.with_name(f".vuza-{os.getpid()}-{id(data)}.tmp")
    try:
        temporary.write_bytes(data)
        temporary.replace(path)
    except OSError as error:
        raise VuzaError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        temporary.unlink(missing_ok=True)
