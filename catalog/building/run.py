"""What the stages of a build share: the periods as they stand, and when those are committed."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from msgspec.structs import replace

from ..progress import Progress
from ..record.manifest import Period
from ..storage.store import Store
from ..workers import Workers
from .tasks import Setting

T = TypeVar("T")

_COMMIT_SECONDS = 0.5


@dataclass
class Run:
    store: Store
    workers: Workers
    setting: Setting
    max_rows: int
    progress: Progress
    _changed: dict[int, Period] = field(default_factory=dict)
    _due: float = field(default_factory=lambda: time.monotonic() + _COMMIT_SECONDS)

    def period(self, n: int) -> Period:
        return self._changed.get(n) or self.store.period(n)

    def change(self, n: int, **fields: object) -> None:
        self._changed[n] = replace(self.period(n), **fields)

    def stage(self, name: str, tasks: Sequence[Callable[[], T]]) -> Iterator[T]:
        self.progress.stage(name, len(tasks))
        for result in self.workers.map(tasks):
            self.progress.advance(1)
            yield result

    def commit(self) -> None:
        if self._changed:
            self.store.commit(self._changed.values(), *map(self.setting.staging, self._changed))
            self._changed = {}

    def commit_if_due(self) -> None:
        """A commit rewrites the small tables, so quick results share one."""
        if self._changed and (start := time.monotonic()) > self._due:
            self.commit()
            self._due = time.monotonic() + max(_COMMIT_SECONDS, 10 * (time.monotonic() - start))
