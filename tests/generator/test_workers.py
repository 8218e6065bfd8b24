"""Workers: on time, heard, and as macOS and Windows start them."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import time
from functools import partial
from itertools import count, islice, repeat
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import snapshot

from vuza.catalog import Progress, build, census
from vuza.generator import IncompleteError, VuzaError
from vuza.generator.census.sharing import share_out
from vuza.generator.census.split import splits
from vuza.generator.methods.deadline import Deadline
from vuza.generator.workers import running
from vuza.generator.workers.running import start_workers


@pytest.fixture
def spawn(monkeypatch):
    monkeypatch.setattr(running, "_start_method", lambda: "spawn")


@pytest.mark.parametrize(
    ("platform", "chosen", "method"),
    [
        ("linux", None, "fork"),
        ("linux", "spawn", "spawn"),
        ("linux", "forkserver", "forkserver"),  # though it is the default of Python 3.14
        ("darwin", None, "spawn"),
        ("darwin", "fork", "fork"),
    ],
)
def test_the_start_method(monkeypatch, platform, chosen, method):
    monkeypatch.setattr(running, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: chosen)
    assert running._start_method() == method


def test_a_build_has_the_same_bytes(spawn, tmp_path):
    build([72], complete=True, catalog="spawned", jobs=2)
    build([72], complete=True, catalog="alone", jobs=1)
    assert snapshot(tmp_path / "spawned") == snapshot(tmp_path / "alone")
    assert not multiprocessing.active_children()


def test_ctrl_c_spares_a_worker_that_is_still_starting(spawn, monkeypatch):
    start = multiprocessing.context.SpawnProcess.start

    def interrupted(process):
        start(process)
        os.kill(process.pid, signal.SIGINT)

    monkeypatch.setattr(multiprocessing.context.SpawnProcess, "start", interrupted)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with start_workers(2, Progress()) as pool:
        assert list(pool.map([int])) == [0]
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, [])


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_needs_no_guard_and_runs_once(method):
    Path("script.py").write_text(
        "import multiprocessing, os, sys\n"
        "from vuza.generator.workers.running import Progress, start_workers\n"
        f"multiprocessing.set_start_method('{method}', force=True)\n"
        "with start_workers(2, Progress()) as workers: (pid,) = workers.map([os.getpid])\n"
        "print(pid != os.getpid(), sys.modules['__main__'].pid == pid)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("True True\n", "")


def canon_total(n):
    return next(census([n], jobs=2, timeout=600)).canon_total


def test_a_census_runs_inside_a_pool():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(canon_total, [72, 108]) == [36, 1512]


def test_no_worker_outlives_a_parent_that_is_killed():
    script = (
        "import time; from functools import partial\n"
        "from vuza.generator.workers.running import Progress, start_workers\n"
        "with start_workers(3, Progress()) as workers:\n"
        "    for _ in workers.map([int, *[partial(time.sleep, 600)] * 3]): print(flush=True)"
    )
    process = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE)
    process.stdout.readline()
    process.kill()
    assert process.communicate(timeout=60) == (b"", None)  # the workers hold that pipe open


def test_a_dead_worker_is_explained_and_a_task_keeps_its_own_error():
    with (
        pytest.raises(VuzaError, match="worker process died"),
        start_workers(2, Progress()) as workers,
    ):
        list(workers.map([partial(os._exit, 9)]))
    with pytest.raises(RuntimeError, match="Its own"), start_workers(2, Progress()) as workers:
        list(workers.map([partial(exec, "raise RuntimeError('Its own')")]))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_short_look_ahead_keeps_the_order_and_takes_few_tasks(jobs):
    numbers = count()
    with start_workers(jobs, Progress()) as workers:
        results = workers.map((partial(abs, i) for i in numbers), workers.width)
        assert list(islice(results, 30)) == list(range(30))
    assert next(numbers) <= 30 + 2 * jobs


def test_a_deadline_holds_though_results_are_always_ready():
    with (
        pytest.raises(IncompleteError),
        start_workers(1, Progress(), deadline=Deadline(0.2)) as workers,
    ):
        for _ in workers.map(repeat(int), 2):
            time.sleep(0.01)


def gives_up_past_72(folder, split, deadline):
    if split.period == 72 or split == splits(split.period)[0]:
        return split.inner
    return (folder / str(split)).touch()


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_period_that_is_given_up_starts_no_more_tasks(jobs, tmp_path):
    with start_workers(jobs, Progress()) as pool:
        found = share_out("", [72, 108, 840], partial(gives_up_past_72, tmp_path), pool, False)
        assert dict(found) == {72: [split.inner for split in splits(72)], 108: [], 840: []}
    assert 2 <= len(list(tmp_path.iterdir())) <= 2 * (2 * jobs - 1) + 2


@pytest.mark.parametrize(("jobs", "method"), [(1, "fork"), (2, "fork"), (1, "spawn")])
def test_a_deadline_kills_what_will_not_stop(monkeypatch, jobs, method):
    monkeypatch.setattr(running, "_start_method", lambda: method)
    monkeypatch.setattr("pebble.CONSTS.term_timeout", 600)  # its last resort comes too late
    with (
        pytest.raises(IncompleteError, match=r"after 0\.2 s, so nothing"),
        start_workers(jobs, Progress(), deadline=Deadline(0.2, "so nothing")) as pool,
    ):
        list(pool.map([partial(sum, repeat(0))] * 3))
    assert not multiprocessing.active_children()


UNTIL_ANSWERED = """
import logging, os, time
logging.getLogger("vuza").info("%s", answer)
while not os.path.exists(answer): time.sleep(0.01)
"""


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_task_is_heard_while_it_runs(tmp_path, caplog, monkeypatch, method):
    monkeypatch.setattr(running, "_start_method", lambda: method)
    caplog.set_level("INFO", "vuza")
    monkeypatch.setattr(caplog.handler, "emit", lambda record: Path(record.getMessage()).touch())
    task = partial(exec, UNTIL_ANSWERED, {"answer": tmp_path / "100%s heard"})
    with start_workers(2, Progress(), deadline=Deadline(60)) as workers:
        assert list(workers.map([task])) == [None]


def test_a_deadline_holds_on_a_machine_with_another_uptime(monkeypatch):
    sent, now = pickle.dumps(Deadline(600)), time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: now + 1e6)
    assert 500 < pickle.loads(sent).left(1000) < 601
