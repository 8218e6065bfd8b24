"""Run tasks in this process, on local processes or on a Dask cluster, behind one interface."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import TypeVar

from ..generator import InputError, VuzaError
from ..generator.internal import missing_extra

T = TypeVar("T")

MAX_JOBS = 1024
_CONNECT_SECONDS = 4
_FIRST_WORKER_SECONDS = 20
_AHEAD = 2048  # tasks handed out beyond the one awaited
_RESUME = "What was finished is kept, and the same command resumes."


@dataclass(frozen=True)
class Workers:
    _executor: Executor | None = None

    def map(self, tasks: Iterable[Callable[[], T]]) -> Iterator[T]:
        """The results in the order of the tasks, whichever finishes first."""
        if self._executor is None:
            yield from (task() for task in tasks)
            return
        running: deque[Future[T]] = deque()
        for task in tasks:
            running.append(self._executor.submit(task))
            if len(running) > _AHEAD:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


@contextmanager
def start_workers(jobs: int | None, scheduler: str | None = None) -> Iterator[Workers]:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"--jobs must be between 1 and {MAX_JOBS}, not {jobs}.")
    if scheduler is not None and jobs is not None:
        raise InputError("A cluster has its own number of workers. Drop --jobs or --scheduler.")
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    if scheduler is None and jobs == 1:
        yield Workers()
        return
    with _local_pool(jobs) if scheduler is None else _cluster(scheduler) as executor:
        yield Workers(executor)


def _follow_parent(lifeline: Connection, parents_end: Connection) -> None:
    """Make a worker end when its parent closes the pipe, by choice or by dying."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parents_end.close()

    def watch() -> None:
        with suppress(OSError):
            lifeline.poll(None)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _local_pool(jobs: int) -> Iterator[Executor]:
    # Forked workers need no second import of NumPy and Arrow, nor a `__main__` guard in scripts.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    ends = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, _follow_parent, ends)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            pool.submit(int).result()  # fork now, before a lock is held or a bar is drawn
        yield pool
        pool.shutdown()
    except BrokenExecutor:
        raise VuzaError(
            f"A worker process died, perhaps for lack of memory. {_RESUME} Try fewer --jobs."
        ) from None
    finally:
        for end in ends:
            end.close()
        pool.shutdown()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    example = "`dask scheduler` prints its address, such as tcp://127.0.0.1:8786."
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"--scheduler needs an address. {example}")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"{address!r} is not a scheduler's address: {error}. {example}") from None
    except (OSError, RuntimeError, TypeError, AssertionError):
        raise VuzaError(f"Cannot reach a Dask scheduler at {address}. {example}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise VuzaError(
                f"The scheduler has no workers. Start some with `dask worker {address}`."
            ) from None
        try:
            yield client.get_executor(pure=False)
        except (KilledWorker, ImportError):
            raise VuzaError(
                f"The cluster's workers cannot run a task. {_RESUME} Check their logs, their "
                "memory, and that each has this release of vuza."
            ) from None
        except (CancelledError, CommClosedError):
            raise VuzaError(f"The scheduler at {address} was lost. {_RESUME}") from None
