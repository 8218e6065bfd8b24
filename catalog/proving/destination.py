"""Give a folder a whole proof or none, and harm nothing else in it."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from filelock import FileLock, Timeout

from ...generator import InputError, VuzaError
from ..storage.files import move, sha256, sync

SUMS = "SHA256SUMS"
_STAGING, _LOCK = ".vuza-proof.tmp", "lock"
_CLUTTER = (_STAGING, ".DS_Store", "Thumbs.db", "desktop.ini", "lost+found")


def _sums(folder: Path, names: list[str]) -> bytes:
    return "".join(f"{sha256(folder / name)}  {name}\n" for name in names).encode()


def _check_ours(folder: Path, names: list[str]) -> None:
    """Files are ours to replace only as the same proof, whole and unedited."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give --output a new or empty folder.")
    present = {path.name for path in folder.iterdir()} - set(_CLUTTER)
    if foreign := present - {*names, SUMS}:
        fault = f"holds {min(foreign)}, which is no part of this proof"
    elif present and not (
        all((folder / name).is_file() for name in (*names, SUMS))
        and (folder / SUMS).read_bytes() == _sums(folder, names)
    ):
        fault = "holds files that are not as `vuza prove` left them"
    else:
        return
    raise InputError(f"{folder} {fault}. Give --output a new or empty folder.")


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """An empty folder inside. The lock tells a running command's from one that a kill left."""
    (outer := folder / _STAGING).mkdir(exist_ok=True)
    try:
        lock = FileLock(outer / _LOCK).acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"Another `vuza prove` is writing to {folder}. Give --output another folder."
        ) from None
    try:
        with lock:
            shutil.rmtree(inner := outer / "files", ignore_errors=True)
            inner.mkdir()
            yield inner
    finally:
        shutil.rmtree(outer, ignore_errors=True)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _deliver(staging: Path, folder: Path, names: list[str]) -> None:
    (staging / SUMS).write_bytes(_sums(staging, names))
    for name in (*names, SUMS):
        sync(staging / name)
    _check_ours(folder, names)  # much may have happened since the start
    try:
        for name in (*names, SUMS):
            move(staging / name, folder / name)
    except BaseException:
        for name in (*names, SUMS):
            with suppress(OSError):
                (folder / name).unlink()
        raise


@contextmanager
def receiving(folder: Path, names: list[str]) -> Iterator[Path]:
    """Where to write the files named. They move into `folder` if the block ends well."""
    try:
        with ExitStack() as stack:
            missing = takewhile(lambda path: not path.exists(), (folder, *folder.parents))
            for new in reversed(list(missing)):
                new.mkdir(exist_ok=True)
                stack.callback(_remove_if_empty, new)
            _check_ours(folder, names)
            staging = stack.enter_context(_staging(folder))
            yield staging
            _deliver(staging, folder, names)
    except OSError as error:
        raise VuzaError(
            f"Cannot write to {folder}: {error.strerror or error}. No partial proof is left. "
            "Check the folder, its permissions and the free disk space."
        ) from error
