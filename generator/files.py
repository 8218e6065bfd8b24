"""Write files whole or not at all: in a hidden folder first, and from there by renaming."""

import errno
import hashlib
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import takewhile
from pathlib import Path
from time import sleep

from .rhythms.errors import InputError

# What desktops and file systems leave in a folder that is empty for our purposes.
LITTER = (".DS_Store", "Thumbs.db", "desktop.ini", "lost+found")
_PREFIX, _SUFFIX = ".vuza-", ".tmp"
# Windows refuses to rename or replace a file while a reader or a virus scanner has it open.
_BUSY_PAUSES = (0.01, 0.03, 0.1, 0.3, 1, 3) if sys.platform == "win32" else ()


def local_folder(name: str | os.PathLike[str], option: str = "--output", mend: str = "") -> Path:
    if not os.fspath(name) or "://" in os.fspath(name):
        raise InputError(f"{option} must be a local folder, not {os.fspath(name)!r}.{mend}")
    return Path(os.path.expanduser(name)).absolute()  # noqa: PTH111  (Path's raises on ~typo)


@contextmanager
def delivering(folder: Path) -> Iterator[Path]:
    """A hidden folder to write in. If the block ends well, its files move into `folder`."""
    with _aside(folder) as aside:
        yield aside
        files = sorted(aside.iterdir())
        for file in files:  # all that is likely to fail comes before the first move
            sync(file)
            if (old := folder / file.name).is_dir():
                raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(old))
            with suppress(OSError):  # a private file stays private, where files have modes
                shutil.copymode(old, file)
        with ExitStack() as undo:
            for file in files:
                if not (target := folder / file.name).exists():
                    undo.callback(target.unlink, missing_ok=True)
                move(file, target)
            undo.pop_all()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends well."""
    with delivering(path.parent) as aside:
        yield aside / path.name


@contextmanager
def made(folder: Path) -> Iterator[Path]:
    """Make a folder and its parents. Those that are new and stay empty are removed again."""
    missing = list(takewhile(lambda path: not path.exists(), (folder, *folder.parents)))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield folder
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


def try_writing(folder: Path, name: str = "trial") -> None:
    """Raise now the OSError that a file of this name would meet, and leave nothing behind."""
    with made(folder), _aside(folder) as aside:
        (aside / name).write_bytes(b"\n")


@contextmanager
def _aside(folder: Path) -> Iterator[Path]:
    aside = folder / f"{_PREFIX}{os.urandom(8).hex()}{_SUFFIX}"
    try:
        with _folder_lock(folder), ExitStack() as stack:
            stack.callback(shutil.rmtree, aside, ignore_errors=True)
            aside.mkdir()  # not by tempfile, whose files Windows would keep from other users
            yield aside
    except OSError as error:
        if error.filename:  # the hidden folder means nothing to users
            parts = Path(str(error.filename)).parts
            error.filename = str(Path(*(part for part in parts if not is_temporary(part))))
        raise


def sync(path: Path) -> None:
    with path.open("r+b") as stream:  # Windows flushes only a file that is open for writing
        os.fsync(stream.fileno())


def move(source: Path, target: Path) -> Path:
    """Rename in one step, over any file that is there."""
    for pause in _BUSY_PAUSES:
        with suppress(PermissionError):
            return source.replace(target)
        sleep(pause)
    return source.replace(target)


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def is_temporary(name: str) -> bool:
    return name.startswith(_PREFIX) and name.endswith(_SUFFIX)


def clear_leftovers(folder: Path) -> None:
    """Remove what killed runs left. While anyone writes to the folder, it waits for next time."""
    leftovers = list(folder.glob(f"{_PREFIX}*{_SUFFIX}"))  # first, so none is a later writer's
    with _folder_lock(folder, alone=True) as unused:
        for path in leftovers if unused else ():
            with suppress(OSError):
                shutil.rmtree(path) if path.is_dir() else path.unlink()


@contextmanager
def _folder_lock(folder: Path, alone: bool = False) -> Iterator[bool]:
    """Whether it was had, without waiting. Writers share it, and the system frees a dead one's.

    Windows has no such lock, but deletes no file that is open.
    """
    with ExitStack() as stack:
        if not (held := sys.platform == "win32"):
            import fcntl

            with suppress(OSError):
                stack.callback(os.close, descriptor := os.open(folder, os.O_RDONLY))
                fcntl.flock(descriptor, fcntl.LOCK_NB | (fcntl.LOCK_EX if alone else fcntl.LOCK_SH))
                held = True
        yield held
