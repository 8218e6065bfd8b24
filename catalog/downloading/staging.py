"""The folder in which a download waits until it is whole."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..progress import Progress
from ..storage.store import LOCK, locked


@contextmanager
def staging_for(folder: Path, progress: Progress) -> Iterator[Path]:
    """Locked, and removed afterwards unless it holds something to resume from."""
    staging, finished = _place(folder.resolve()), False
    try:
        with locked(staging, progress):
            try:
                yield staging
                finished = True
            finally:
                with suppress(OSError):
                    _empty(staging, finished)
    finally:
        with suppress(OSError):
            # Windows deletes no open file: not our lock until now, and never another holder's.
            if sys.platform == "win32":
                (staging / LOCK).unlink(missing_ok=True)
            staging.rmdir()


def _place(folder: Path) -> Path:
    """On the catalog's file system: beside it if possible, so a failure leaves it untouched."""
    # Before Python 3.12, Path.is_mount raises on Windows.
    if folder.exists() and (os.path.ismount(folder) or not os.access(folder.parent, os.W_OK)):
        return folder / ".download"
    return folder.with_name(f".{folder.name}.download")


def _empty(staging: Path, finished: bool) -> None:
    files = [path for path in staging.iterdir() if path.name != LOCK]
    if finished or not any(path.stat().st_size for path in files):
        # The lock goes last, because the next download may begin as soon as it is gone.
        for path in (*files, staging / LOCK):
            path.unlink()
