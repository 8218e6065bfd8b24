"""Write a canon to a file, in the format that the name ends in."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from ..generator import InputError, VuzaError
from .arguments import choice, title_text, typed, within, wrong_type
from .canon import Canon, check_is_canon
from .metre import choose_metre
from .parts import assign_parts, players_of, seat_players
from .performance import Entries, Performance, lay_out
from .score.musicxml import musicxml
from .sound.midi import midi
from .sound.wav import wav
from .svg import circle, grid

_ENDINGS = (".mid", ".midi", ".musicxml", ".xml", ".wav", ".svg")
_SLOWEST, _FASTEST = 10, 1000


def render(
    canon: Canon,
    path: str | os.PathLike[str],
    *,
    tempo: float = 90,
    cycles: int = 1,
    pitches: Sequence[int | str] | None = None,
    entries: Entries = "steady",
    layout: Literal["grid", "circle"] = "grid",
    metre: str | None = None,
    subdivision: int = 16,
    instruments: Sequence[str] | None = None,
    melody: Sequence[int | str] | None = None,
    legato: bool = False,
    start: int = 0,
    title: str | None = None,
    players: int | None = None,
) -> None:
    """Write `.mid`, `.musicxml`, `.wav` or `.svg`. A picture shows one steady cycle.

    `tempo` counts quarter notes a minute, and `subdivision` beats in a whole note: 8, 16 or 32,
    or 12 or 24 for triplets. `metre` is such as "9/8" or "2+2+3/8". The voices take `instruments`
    and `pitches` in turn. Pitches are MIDI numbers or names such as "F#4", as they sound. `melody`
    gives them to the notes of the rhythm instead, the same in each voice. `legato` holds a note
    until its voice's next. `start` is the beat of the cycle that comes first.

    `players` shares the voices among so many, who then take the `instruments`. A score has its
    parts in score order, named with their voices' numbers.

    A `UserWarning` tells of an option that the format has no use for, or of a compromise.
    """
    check_is_canon(canon)
    path = _destination(path)
    choice("layout", layout, ("grid", "circle"))
    remarks: list[str] = []
    seats = seat_players(canon.outer.size, instruments, players)
    performance = Performance(
        canon,
        *lay_out(canon, cycles, entries, start),
        parts=assign_parts(seats, canon.inner.size, pitches, melody, remarks.append),
        metre=choose_metre(metre, subdivision, canon.period),
        tempo=within("tempo", tempo, _SLOWEST, _FASTEST),
        staggered=entries == "staggered",
        legato=typed("legato", legato, bool, "True or False"),
        title=title_text(title),
    )
    ending = path.suffix.lower()
    if ending == ".svg":
        remarks.clear()  # they are about pitches
        picture = (
            grid(canon, start, title, players_of(seats))
            if layout == "grid"
            else circle(canon, start, title, players_of(seats), remarks.append)
        )
        data = picture.encode()
        unused = {
            "tempo": tempo != 90,
            "cycles": cycles != 1,
            "entries": entries != "steady",
            "metre": metre is not None,
            "subdivision": subdivision != 16,
            "pitches": pitches is not None,
            "melody": melody is not None,
            "legato": legato,
        }
    else:
        unused = {"layout": layout != "grid", "metre": ending == ".wav" and metre is not None}
        if legato and not any(map(performance.holds, performance.parts)):
            remarks.append("Unpitched percussion has no use for --legato.")
        if ending == ".wav":
            data = wav(performance)
        else:
            data = (midi if ending in (".mid", ".midi") else musicxml)(performance, remarks.append)
    if flags := [f"--{name}" for name, given in unused.items() if given]:
        remarks.append(f"A {ending} file has no use for {', '.join(flags)}.")
    _replace(path, data)
    for remark in remarks:
        warnings.warn(remark, stacklevel=2)


def _destination(given: str | os.PathLike[str]) -> Path:
    try:
        path = Path(given)
    except TypeError:
        raise wrong_type("path", given, "the name of a file, such as 'canon.mid'") from None
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(f"Cannot render {path.name!r}. End it in .mid, .musicxml, .wav or .svg.")
    if "\0" in str(path) or not path.parent.is_dir() or path.is_dir():
        raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")
    return path


def _replace(path: Path, data: bytes) -> None:
    path = path.resolve()
    temporary = path.with_name(f".vuza-{os.getpid()}-{id(data)}.tmp")
    try:
        temporary.write_bytes(data)
        temporary.replace(path)
    except OSError as error:
        raise VuzaError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        temporary.unlink(missing_ok=True)
