"""Run tasks here, on local processes by Pebble or on a Dask cluster, until a deadline.

A search looks at its deadline where it can, but nothing does inside a compiler, a solver's set-up
or a huge product. So work that has a deadline runs in other processes, which are killed on time.
"""

import logging.handlers
import multiprocessing
import operator
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from types import ModuleType, SimpleNamespace
from typing import Any, TypeVar

from ..methods.deadline import NEVER, Deadline
from ..rhythms.errors import InputError, VuzaError, missing_extra
from .progress import Progress

K = TypeVar("K")
T = TypeVar("T")
Submit = Callable[[Callable[[], Any]], Future[Any]]
Attend = Callable[[], None]  # passes on what local workers log, and fails if one died

MAX_JOBS = 1024
_AHEAD = 2048  # tasks handed out beyond the one awaited
_WAIT = 0.02  # seconds between looks at the clock. Windows hears Ctrl-C only between waits
_CONNECT_SECONDS = 4
_FIRST_WORKER_SECONDS = 20
_TICK = 0.003  # seconds. A pool takes one to close, and Pebble's own is 0.1
_LOG = logging.getLogger("vuza")
_NO_SCRIPT = ModuleType("__main__")
_RESUME = "Run the command again: a build keeps what it had finished."
_DIED = f"A worker process died, perhaps for lack of memory. {_RESUME} Try fewer --jobs."


@dataclass(frozen=True)
class Workers:
    deadline: Deadline
    progress: Progress
    width: int = 1  # tasks enough to keep every worker busy
    _submit: Submit | None = None  # if None, tasks run in this process
    _attend: Attend | None = None

    def stage(self, name: str, tasks: Collection[Callable[[], T]]) -> Iterator[T]:
        """As `map`, with a step of progress for each task."""
        self.progress.stage(name, len(tasks))
        for result in self.map(tasks):
            self.progress.advance(1)
            yield result

    def map(self, tasks: Iterable[Callable[[], T]], ahead: int = _AHEAD) -> Iterator[T]:
        """The results in the order of the tasks, whichever finishes first.

        At most `ahead` results wait in memory. If they are large, give `width`.
        """
        if not self._submit:
            yield from (one for _, one in self.as_finished(enumerate(tasks)))
            return
        futures = map(self._submit, tasks)
        running = deque(islice(futures, ahead))
        while running:
            running.extend(islice(futures, 1))
            while not self._done([running[0]]):
                pass
            yield running.popleft().result()

    def as_finished(self, tasks: Iterator[tuple[K, Callable[[], T]]]) -> Iterator[tuple[K, T]]:
        """Each task's key and result, whichever finishes first."""
        if not self._submit:
            for key, task in tasks:
                self.deadline.check()
                yield key, task()
            return
        running: dict[Future[T], K] = {}
        while True:
            for key, task in islice(tasks, self.width - len(running)):
                running[self._submit(task)] = key
            if not running:
                return
            for future in self._done(list(running)):
                yield running.pop(future), future.result()

    def _done(self, futures: list[Future[T]]) -> list[Future[T]]:
        """After a short wait."""
        self.deadline.check()
        wait(futures, _WAIT, FIRST_COMPLETED)  # it overlooks what a lost cluster has cancelled
        done = [future for future in futures if future.done()]
        if self._attend:
            self._attend()
        return done


@contextmanager
def start_workers(
    jobs: int | None, progress: Progress, deadline: Deadline = NEVER, scheduler: str | None = None
) -> Iterator[Workers]:
    """`jobs` processes, by default one a core, or else a cluster. A task must pickle."""
    if jobs is not None and not 1 <= operator.index(jobs) <= MAX_JOBS:
        raise InputError(f"--jobs must be between 1 and {MAX_JOBS}, not {jobs}.")
    if scheduler is not None and jobs is not None:
        raise InputError("A cluster has its own number of workers. Drop --jobs or --scheduler.")
    if jobs is None:
        jobs = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    # Once glibc has freed a block so large it keeps freed memory, and no batch faults it in anew.
    bytes(30 << 20)
    # A daemon, such as a worker of `multiprocessing.Pool`, may start no process.
    alone = multiprocessing.current_process().daemon or (jobs == 1 and not deadline.is_set)
    if scheduler is None and alone:
        yield Workers(deadline, progress)
        return
    with _local_pool(jobs) if scheduler is None else _cluster(scheduler, deadline) as pool:
        yield Workers(deadline, progress, 2 * jobs if scheduler is None else _AHEAD, *pool)


def _start_method() -> str:
    """The program's, once it has one. Python records a default that was used as a choice."""
    # Forked workers need no second import of NumPy and Arrow.
    own = "fork" if sys.platform == "linux" else "spawn"
    return multiprocessing.get_start_method(allow_none=True) or own


def _begin(reports: Any, forked: bool) -> None:
    """In a new worker. It ends with its parent, however that ends."""
    # Pebble's handler is Python, which would wait for compiled code to return.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # A daemon starts no workers of its own. Killed, it would leak the locks of spawned ones.
    multiprocessing.current_process().daemon = not forked
    # What it logs goes to the parent. If the queue is full, it waits.
    _LOG.handlers = [logging.handlers.QueueHandler(SimpleNamespace(put_nowait=reports.put))]
    _LOG.propagate = False
    _LOG.setLevel(logging.INFO)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _starting() -> Iterator[None]:
    """Workers started here do not run the program's script, which so needs no `__main__` guard.

    Nor do they hear Ctrl-C, which would end one with a traceback while it imports.
    """
    with warnings.catch_warnings(), ExitStack() as restore:
        warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
        if sys.platform != "win32":  # it has no signal masks
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        if (script := sys.modules["__main__"]) is not _NO_SCRIPT:  # or another thread restores it
            restore.callback(sys.modules.update, __main__=script)
            sys.modules["__main__"] = _NO_SCRIPT
        yield


@contextmanager
def _local_pool(jobs: int) -> Iterator[tuple[Submit, Attend]]:
    """When the block ends, its processes are killed."""
    import pebble

    pebble.CONSTS.sleep_unit = _TICK
    context: Any = multiprocessing.get_context(method := _start_method())
    begin = partial(_begin, reports := context.SimpleQueue(), method == "fork")
    pool: Any = pebble.ProcessPool(jobs, initializer=begin, context=context)

    def submit(task: Callable[[], object]) -> Any:
        if not pool.active:
            raise VuzaError(_DIED)
        return pool.schedule(task)

    def attend() -> None:
        """Pebble would replace a dead worker, and then wait for any lock that it held."""
        if not all(worker.is_alive() for worker in workers):
            raise VuzaError(_DIED)
        while not reports.empty():
            _LOG.info(reports.get().message)

    try:
        others = multiprocessing.active_children()
        with _starting():
            submit(int)  # fork now, before a lock is held or a bar is drawn
        workers = set(multiprocessing.active_children()).difference(others)
        yield submit, attend
    except BrokenExecutor:
        raise VuzaError(_DIED) from None
    finally:
        pool.stop()
        pool.join()
        reports.close()


@contextmanager
def _cluster(address: str, deadline: Deadline) -> Iterator[tuple[Submit, None]]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    example = "`dask scheduler` prints its address, such as tcp://127.0.0.1:8786."
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError(f"--scheduler needs an address. {example}")
    try:
        client = Client(address, timeout=deadline.left(_CONNECT_SECONDS), set_as_default=False)
    except ValueError as error:
        raise InputError(f"{address!r} is not a scheduler's address: {error}. {example}") from None
    except (OSError, RuntimeError, TypeError, AssertionError):
        deadline.check()
        raise VuzaError(f"Cannot reach a Dask scheduler at {address}. {example}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=deadline.left(_FIRST_WORKER_SECONDS))
        except TimeoutError:
            deadline.check()
            raise VuzaError(
                f"The scheduler has no workers. Start some with `dask worker {address}`."
            ) from None
        try:
            yield client.get_executor(pure=False).submit, None
        except (KilledWorker, ImportError):
            raise VuzaError(
                f"The cluster's workers cannot run a task. {_RESUME} Check their logs, their "
                "memory, and that each has this release of vuza."
            ) from None
        except (CancelledError, CommClosedError):
            raise VuzaError(f"The scheduler at {address} was lost. {_RESUME}") from None
