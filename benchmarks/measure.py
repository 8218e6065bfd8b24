"""What the benchmarks share: the published rows, and the timing of a whole process."""

import csv
import os
import platform
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

DATA = Path(__file__).absolute().parent.parent / "tests" / "data"
VUZA = Path(sys.executable).with_name("vuza")
PARAMETERS = ("p1", "n1", "p2", "n2", "n3")


def expected(name: str) -> list[dict[str, str]]:
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str  # its start
    lines: int
    killed: bool


def run(command: Sequence[object], limit: float = 3600, folder: str = ".") -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        words = list(map(str, command))
        process = subprocess.Popen(words, stdout=output, stderr=errors, cwd=folder)
        timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode and seconds < limit:
            raise RuntimeError(f"{command} failed:\n{errors.read()}")
        megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        # A child's peak starts at its parent's size, so this process must stay small.
        head = output.read(1 << 16)
        lines = head.count("\n") + sum(1 for _ in output)
        return Run(seconds, megabytes, head, lines, bool(process.returncode))


def machine() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"


def print_row(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_header(names: Sequence[str], text_columns: int) -> None:
    print_row(names)
    print("|" + "---|" * text_columns + "---:|" * (len(names) - text_columns))
