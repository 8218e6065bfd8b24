"""Write a canon to a file, in the format that the name ends in."""

import os
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Literal

from ..generator import InputError
from ..generator.files import delivering, made, replacing
from ..generator.rhythms.errors import check_choice
from . import svg
from .canon import Canon
from .metre import choose_metre
from .parts import ScorePart, labels_of, share
from .percussion import strokes
from .performance import Entries, Performance, lay_out
from .score.musicxml import musicxml
from .sound.midi import midi
from .sound.wav import wav
from .tuning import melodies

MAX_PARTS = 1000
# Each gives the file of the whole piece, and then that of each solo.
_WRITERS = {".mid": midi, ".midi": midi, ".musicxml": musicxml, ".xml": musicxml, ".wav": wav}
_PICTURED = ("layout", "start", "title", "instruments", "players", "parts")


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
    parts: str | os.PathLike[str] | None = None,
) -> None:
    """Write `.mid`, `.musicxml`, `.wav` or `.svg`. A picture shows one steady cycle.

    `tempo` counts quarter notes a minute, and `subdivision` beats in a whole note: 8, 16 or 32,
    or 12 or 24 for triplets. `metre` is such as "9/8" or "2+2+3/8". The voices take `instruments`
    and `pitches` in turn. Pitches are MIDI numbers or names such as "F#4", as they sound. `melody`
    gives them to the notes of the rhythm instead, the same in each voice. `legato` holds a note
    until its voice's next. `start` is the beat of the cycle that comes first.

    `players` shares the voices among so many, who then take the `instruments`. A score has its
    parts in score order, named with their voices' numbers. `parts` is a folder, which also gets a
    file for each player, in the same format.

    A `UserWarning` tells of an option that the format has no use for, or of a compromise.
    """
    given, path = changed_options(locals()), Path(path)
    if (ending := path.suffix.lower()) not in (*_WRITERS, ".svg"):
        raise InputError(f"Cannot render {path.name!r}. End it in .mid, .musicxml, .wav or .svg.")
    check_choice(layout, "layout", ("grid", "circle"))
    remarks: list[str] = []
    staves = share(canon.outer.size, instruments, players)
    folder = None if parts is None else Path(parts)
    others = _part_files(folder, path, staves) if folder else []
    performance = Performance(
        canon,
        *lay_out(canon, cycles, entries, start),
        parts=staves,
        solos=staves if folder else [],
        melodies=melodies(staves, canon.inner.size, pitches, melody, remarks.append),
        strokes=strokes([part.seat for part in staves if part.instrument.unpitched]),
        metre=choose_metre(metre, subdivision, canon.period),
        tempo=float(tempo),
        staggered=entries == "staggered",
        legato=legato,
        title=title,
        warn=remarks.append,
    )
    if ending == ".svg":
        remarks.clear()  # they are about pitches
        _write(path, others, _pictures(performance, layout, start))
    else:
        if legato and not any(map(performance.holds, staves)):
            remarks.append("Unpitched percussion has no use for --legato.")
        _write(path, others, _WRITERS[ending](performance))
    idle = {".svg": {*given} - {*_PICTURED}, ".wav": {"layout", "metre"}}.get(ending, {"layout"})
    if flags := [f"--{name}" for name in given if name in idle]:
        remarks.append(f"A {ending} file has no use for {', '.join(flags)}.")
    # Those of an earlier arrangement might be handed out with these.
    if folder and (strays := sorted(file.name for file in parts_in(folder, path) - {*others})):
        left = ", ".join(strays[:3]) + f" and {len(strays) - 3} more" * (len(strays) > 3)
        remarks.append(f"{folder} also holds earlier parts, which are left as they were: {left}.")
    for remark in dict.fromkeys(remarks):
        warnings.warn(remark, stacklevel=2)


def changed_options(values: dict[str, Any]) -> list[str]:
    """The keywords of `render` whose values are not its defaults."""
    defaults = render.__kwdefaults__ or {}
    keywords = (name for name in values if name in defaults and values[name] is not None)
    return [name for name in keywords if defaults[name] is None or values[name] != defaults[name]]


def _part_files(folder: Path, score: Path, parts: list[ScorePart]) -> list[Path]:
    """Such as parts/canon-2-clarinet-in-bb.mid. They sort in score order."""
    if (count := len(parts)) > MAX_PARTS:
        raise InputError(f"{count:,} parts are past the limit of {MAX_PARTS:,}. Give --players.")
    names = (f"{p.staff:0{len(str(count))}} {p.player.lower()}".replace("♭", "b") for p in parts)
    return [folder / f"{score.stem}-{name.replace(' ', '-')}{score.suffix}" for name in names]


def parts_in(folder: Path, score: Path) -> set[Path]:
    """The files that are named as parts of this score."""
    pattern = re.compile(rf"{re.escape(score.stem)}-[0-9]+-[a-z0-9-]+{re.escape(score.suffix)}")
    return {path for path in folder.glob("*") if pattern.fullmatch(path.name)}


def _write(score: Path, parts: list[Path], contents: Iterator[bytes]) -> None:
    """The places are tried before the first note is made. No file is replaced until all are."""
    try:
        with ExitStack() as stack:
            if parts:  # first, since the score may lie among them
                aside = stack.enter_context(delivering(stack.enter_context(made(parts[0].parent))))
            new = stack.enter_context(replacing(score.resolve()))
            paths = [new, *(aside / part.name for part in parts)]
            if taken := next(filter(Path.is_dir, parts), None):  # the score is delivered first
                raise InputError(f"Cannot write {taken}: it is a folder. Choose another name.")
            for path, data in zip(paths, contents, strict=True):
                path.write_bytes(data)
    except OSError as error:
        place = error.filename or score
        raise InputError(f"Cannot write {place}: {error.strerror}. Choose another place.") from None


def _pictures(performance: Performance, layout: str, start: int) -> Iterator[bytes]:
    canon, warn = performance.canon, performance.warn
    voices = [[(beat - start) % canon.period for beat in beats] for beats in canon.voices]
    for title, parts in performance.files:
        rows = labels_of(parts)
        drawing = svg.grid(voices, rows) if layout == "grid" else svg.circle(voices, rows, warn)
        yield svg.document(drawing, str(canon), title).encode()
