"""Tell on standard error what a command is doing, once it has taken a while."""

import logging
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import click

from ..generator.workers.progress import Progress

PATIENCE = 1.0  # seconds between looks, so that a quick command says nothing
_LINE_SECONDS = 10
_BAR = 20  # characters
_WIPE = "\x1b[K"  # the cursor waits at the start of a bar. click leaves this out of a file


def note(text: str) -> None:
    click.echo(_WIPE + text, err=True)


class _Shown(Progress, logging.Handler):
    """A bar on a terminal, and a line now and then anywhere else. It also tells what is logged.

    A thread does the telling, so that it goes on while one step is long.
    """

    _bars, _stage, _total, _drawing = False, "", 0, threading.Lock()
    _logged: list[str]

    def stage(self, name: str, total: int) -> None:
        if total:
            self._begin(name, total)

    def _begin(self, name: str, total: int) -> None:
        self._stage, self._total, self._done, self._start = name, total, 0, time.monotonic()

    def advance(self, steps: int) -> None:
        self._done += steps

    def note(self, text: str) -> None:
        note(text)

    def emit(self, record: logging.LogRecord) -> None:
        self._logged.append(record.getMessage())

    def give_way(self) -> None:
        """To results, which a bar would wipe out, and which show that the command is at work."""
        with self._drawing:
            click.echo(_WIPE * self._bars, nl=False, err=True)
            self._bars, self._stage = False, self._stage if self._total else ""

    def _tell(self, over: threading.Event) -> None:
        once, due = cache(note), 0.0
        while not over.wait(PATIENCE):
            for text in self._logged:
                once(text)
            with self._drawing:
                name, done, total, now = self._stage, self._done, self._total, time.monotonic()
                share = f"{100 * done // total}% ({done:,} of {total:,})" if done < total else ""
                state = f"{share or 'Still working'} after {(gone := now - self._start):.0f} s"
                if self._bars and total:
                    line = f"{'█' * (_BAR * done // total):░<{_BAR}} {state}: {name}"
                    width = shutil.get_terminal_size().columns - 1
                    click.echo(f"{_WIPE}{line[:width]}\r", nl=False, err=True)
                elif name:
                    once(f"{name}...")
                    if total and gone >= _LINE_SECONDS and now >= due:
                        note(f"  {state}")
                        due = now + max(_LINE_SECONDS, gone / 5)  # so that a night's log is short

    @contextmanager
    def during(self, doing: str) -> Iterator[None]:
        self._begin(doing, 0)
        self._bars, self._logged, log = sys.stderr.isatty(), [], logging.getLogger("vuza")
        level, over = log.level, threading.Event()
        log.setLevel(logging.INFO)
        log.addHandler(self)
        (teller := threading.Thread(target=self._tell, args=[over], daemon=True)).start()
        try:
            yield
        finally:
            over.set()
            teller.join()
            self.give_way()
            log.removeHandler(self)
            log.setLevel(level)


shown = _Shown()


def say(result: str) -> None:
    shown.give_way()
    click.echo(result)
