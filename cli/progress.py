"""Show progress on standard error: bars on a terminal, and a line a stage anywhere else."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..catalog import Progress
from .options import note


class _Lines(Progress):
    def stage(self, name: str, total: int) -> None:
        if total:
            note(f"{name}...")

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
