"""Write a file whole or not at all, and tell whether one is still what was written."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..record.manifest import File


def temporary_in(folder: Path) -> Path:
    return folder / f".vuza-{secrets.token_hex(8)}.tmp"


def is_temporary(name: str) -> bool:
    return name.startswith(".vuza-") and name.endswith(".tmp")


def sync(path: Path) -> None:
    with path.open("r+b") as stream:
        os.fsync(stream.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends well."""
    temporary = temporary_in(path.parent)
    try:
        yield temporary
        sync(temporary)
        temporary.replace(path)
    except OSError as error:
        error.filename = error.filename and str(path)  # the temporary name means nothing to users
        raise
    finally:
        temporary.unlink(missing_ok=True)


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def damage(path: Path, file: File, *, hashed: bool = True) -> str | None:
    """How the file at `path` differs from its record, if it does."""
    if not path.is_file():
        return "is missing"
    if (size := path.stat().st_size) != file.bytes:
        return f"is damaged: it has {size:,} bytes, and the manifest says {file.bytes:,}"
    if hashed and (digest := sha256(path)) != file.sha256:
        return f"is damaged: its SHA-256 is {digest}, and the manifest says {file.sha256}"
    return None


def staged(staging: Path, file: File) -> Path:
    """Where a finished file waits to be moved into a catalog."""
    return staging / f"{file.sha256}.parquet"


def human_bytes(size: int) -> str:
    """
    >>> human_bytes(999), human_bytes(12_345_678)
    ('999 B', '12.3 MB')
    """
    for power, unit in ((15, "PB"), (12, "TB"), (9, "GB"), (6, "MB"), (3, "kB")):
        if size >= 10**power:
            return "more than 1,000 PB" if size > 10**18 else f"{size / 10**power:.1f} {unit}"
    return f"{size} B"
