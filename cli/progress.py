"""Show progress on standard error: bars on a terminal, and a line now and then anywhere else."""

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..catalog import Progress
from .options import note
from .waiting import end_wait

_LINE_SECONDS = 10


class _Lines(Progress):
    _total, _done, _due = 1, 0, math.inf

    def stage(self, name: str, total: int) -> None:
        if total:
            end_wait()
            note(f"{name}...")
            self._total, self._done, self._due = total, 0, time.monotonic() + _LINE_SECONDS

    def advance(self, steps: int) -> None:
        if steps:
            self._done += steps
            if time.monotonic() > self._due:
                note(f"  {100 * self._done // self._total}%")
                self._due = time.monotonic() + _LINE_SECONDS

    def note(self, text: str) -> None:
        note(text)


class _Bars(Progress):
    def __init__(self) -> None:
        from rich import progress
        from rich.console import Console

        self.bars = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )

    def stage(self, name: str, total: int) -> None:
        if total:
            end_wait()
            self.bars.start()
            self.bars.add_task(name, total=total)

    def advance(self, steps: int) -> None:
        if steps:
            self.bars.advance(self.bars.task_ids[-1], steps)

    def note(self, text: str) -> None:
        self.bars.console.print(text, markup=False, highlight=False)


@contextmanager
def shown() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _Lines()
        return
    progress = _Bars()
    try:
        yield progress
    finally:
        progress.bars.stop()
