"""Name the players' files, and write a piece's files all or not at all."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..generator import InputError, VuzaError
from .parts import ScorePart

MAX_PARTS = 1000


def part_files(folder: Path, score: Path, parts: list[ScorePart]) -> list[Path]:
    """Such as parts/canon-2-clarinet-in-bb.mid. They sort in score order."""
    if len(parts) > MAX_PARTS:
        raise InputError(
            f"{len(parts):,} parts are past the limit of {MAX_PARTS:,}. Give --players."
        )
    digits = len(str(len(parts)))
    names = (f"{part.staff:0{digits}} {part.player.lower()}".replace("♭", "b") for part in parts)
    return [folder / f"{score.stem}-{name.replace(' ', '-')}{score.suffix}" for name in names]


def strays(folder: Path, score: Path, files: list[Path]) -> str:
    """The parts of an earlier arrangement, which might be handed out with these."""
    pattern = re.compile(rf"{re.escape(score.stem)}-[0-9]+-[a-z0-9-]+{re.escape(score.suffix)}")
    names = sorted(p.name for p in {*folder.iterdir()} - {*files} if pattern.fullmatch(p.name))
    return ", ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)


def write_all(paths: list[Path], contents: Iterator[bytes], folder: Path | None) -> None:
    """No file is replaced until all are written. `folder` is made, and kept only if it is used."""
    path, made, written = folder or paths[0], False, []
    try:
        if folder and not folder.is_dir():
            if "\0" in str(folder) or folder.exists() or not folder.parent.is_dir():
                raise InputError(
                    f"Cannot put parts in {folder}. Give --parts a folder, or a new name in one."
                )
            folder.mkdir()
            made = True
        for path in paths:
            if "\0" in str(path) or not path.parent.is_dir() or path.is_dir():
                raise InputError(f"Cannot write {path}. Name a file in a folder that exists.")
        for path, data in zip(map(Path.resolve, paths), contents, strict=True):
            written.append((path.with_name(f".vuza-{os.urandom(8).hex()}.tmp"), path))
            written[-1][0].write_bytes(data)
        for temporary, path in written:
            temporary.replace(path)
    except OSError as error:
        raise VuzaError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        with suppress(OSError):  # it would hide the error that matters
            for temporary, _ in written:
                temporary.unlink(missing_ok=True)
            if folder and made:
                folder.rmdir()  # which only an empty one allows
