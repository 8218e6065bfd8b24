"""What the stages of a build share. Each task leaves a receipt, so none is done twice."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from ...generator import VuzaError
from ...generator.census.sharing import Task
from ...generator.census.split import Split
from ...generator.complement_search.search import Method
from ...generator.counting.shapes.counting import Counts
from ...generator.workers.running import Workers
from ..record.manifest import Origin, this_release
from ..storage.store import Store

T = TypeVar("T")


@cache
def versions(*extra: str) -> tuple[str, ...]:
    libraries = ("numpy", "pyarrow", "python-sat", *extra)
    return this_release(), *(f"{name}-{version(name)}" for name in libraries)


@dataclass(frozen=True)
class Setting:
    """What all the tasks of a build share."""

    partial: Path
    method: Method
    solver: str
    versions: tuple[str, ...]

    def origin(self, result: str, method: str, *engines: str) -> Origin:
        extra = ("highspy",) if method == "ilp" else ()
        return Origin(result, method, self.solver, engines, versions(*extra))

    def recall(self, key: object, kind: type[T]) -> T | None:
        """The result on a receipt. One that a kill cut short does not parse."""
        with suppress(FileNotFoundError, msgspec.DecodeError):
            return msgspec.json.decode(self._receipt(key).read_bytes(), type=kind)
        return None

    def keep(self, key: object, result: T) -> T:
        self._receipt(key).write_bytes(msgspec.json.encode(result))
        return result

    def once(self, name: object, task: Task[T], split: Split, counts: Counts) -> T:
        """Its result is kept in a list, since it may be None."""
        key = name, split
        return (self.recall(key, list[Any]) or self.keep(key, [task(split, counts)]))[0]

    def _receipt(self, key: object) -> Path:
        if not self.partial.is_dir():
            raise VuzaError(
                f"A worker cannot see {self.partial.parent}. "
                "Put --catalog on storage that every worker mounts at the same path."
            )
        if versions() != self.versions:
            raise VuzaError(
                f"A worker has {', '.join(versions())}, and this machine has "
                f"{', '.join(self.versions)}. Install the same versions on both."
            )
        # Another release may rank a list in another order, and shards of two do not make one list.
        name = hashlib.sha256(repr((key, self.method, self.solver, self.versions)).encode())
        return self.partial / f"{name.hexdigest()}.json"


@dataclass(frozen=True)
class Run:
    store: Store
    workers: Workers
    setting: Setting
    max_rows: float
