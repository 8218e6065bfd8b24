"""Whatever stops a build, the catalog opens, and the same command ends with the same bytes."""

import os
import resource
import signal
from pathlib import Path

import psutil
import pytest
from helpers import snapshot, start, wait_for
from records import stored

from vuza.catalog import Progress, build, info, verify
from vuza.catalog.storage.store import Store
from vuza.cli import progress
from vuza.generator.workers.running import Workers

BUILD = ("build", "72", "180", "--jobs", "2", "--catalog", "c")


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole") / "c"
    build([72, 180], catalog=folder, jobs=1)
    assert len(list(folder.glob("rhythms/180/30-*"))) > 3  # one construction, many shards
    return snapshot(folder)


def finish(process):
    _, errors = process.communicate(timeout=120)
    assert "Traceback" not in errors
    return process.returncode, errors


def assert_resumes(folder, uninterrupted):
    assert info(folder).location == str(folder)
    build([72, 180], catalog=folder)
    assert snapshot(folder) == uninterrupted


@pytest.mark.parametrize(
    ("victim", "moment", "message"),
    [
        ("parent", ".partial/*.parquet", ""),
        ("group", "rhythms/72/*.parquet", "Interrupted"),
        ("worker", ".partial/*.parquet", "worker process died"),
    ],
)
def test_killed(victim, moment, message, uninterrupted, tmp_path):
    process = start(*BUILD, start_new_session=True)
    wait_for(lambda: list(tmp_path.glob(f"c/{moment}")))
    children = psutil.Process(process.pid).children()
    workers = [child for child in children if "resource_tracker" not in str(child.cmdline())]
    if victim == "group":
        os.killpg(process.pid, signal.SIGINT)  # as Ctrl-C does
    else:
        (process if victim == "parent" else workers[0]).kill()
    status, errors = finish(process)  # the pipes close only when the workers have gone too
    assert status == {"group": 3, "worker": 1, "parent": -signal.SIGKILL}[victim]
    assert message in errors
    assert_resumes(tmp_path / "c", uninterrupted)


def test_a_complete_build_that_is_killed_gives_the_same_bytes(tmp_path):
    build([72, 120], max_rows=0, catalog="c")
    before = set(tmp_path.glob("c/families/*"))
    process = start("build", 72, 120, "--complete", "--jobs", 2, "--catalog", "c")
    wait_for(lambda: set(tmp_path.glob("c/families/*")) - before)  # in the middle of a commit
    process.kill()
    finish(process)
    for name in ("c", "whole"):
        build([72, 120], complete=True, catalog=name)
    assert snapshot(tmp_path / "c") == snapshot(tmp_path / "whole")


def test_full_disk(uninterrupted, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

    status, errors = finish(start(*BUILD, preexec_fn=small_disk))
    assert status == 1
    assert "Free some disk space" in errors
    assert_resumes(tmp_path / "c", uninterrupted)


def test_finished_splits_and_shards_are_not_done_again(tmp_path):
    class Stop(Progress):
        def __init__(self, at):
            self.at, self.steps = at, None

        def stage(self, name, total):
            self.steps = 0 if name.startswith(self.at) and total else None

        def advance(self, steps):
            if self.steps is not None:
                self.steps += 1
                if self.steps == self.limit:
                    raise KeyboardInterrupt

    def receipts():
        return {path: path.stat().st_mtime_ns for path in tmp_path.glob("c/.partial/*.json")}

    for stage, n in (("Listing", 180), ("Searching", 120)):
        stop, seen = Stop(stage), []
        for stop.limit in (2, 3):
            with pytest.raises(KeyboardInterrupt):
                build([n], complete=True, catalog="c", jobs=1, progress=stop)
            seen.append(receipts())
        assert len(seen[1]) == len(seen[0]) + 1
        assert len(seen[0].items() & seen[1].items()) >= 2


@pytest.mark.parametrize(
    "stage",
    [
        "Sorting the canons",
        "Searching",
        "the larger voices",
        "count of classes",
    ],
)
def test_ctrl_c_keeps_what_is_finished_and_is_no_success(stage, small, vuza, monkeypatch):
    def stopping(self, name, total):
        if stage in name:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(progress._Shown, "stage", stopping)
        vuza("build", 72, 120, "--complete", "--catalog", "c", status=3)
    assert verify("c").ok
    assert len(stored("c", "totals")) == (0 if stage == "Sorting the canons" else 2)
    build([72, 120], complete=True, catalog="c")
    build([108, 144], max_rows=1000, catalog="c")
    assert snapshot(Path("c")) == snapshot(small)


def test_two_builds_at_once():
    builds = [start("build", *periods, "--catalog", "c") for periods in ((72, 168), (144, 168))]
    assert [finish(process)[0] for process in builds] == [0, 0]
    assert stored("c", "periods", "period") == [(72,), (144,), (168,)]
    assert verify("c").ok


def test_workers_may_run_ahead_of_the_commits(monkeypatch, tmp_path):
    """At 144 a waiting list has the very bytes of the singles that an earlier commit stores."""
    build([144], complete=True, catalog="plain", jobs=1)
    monkeypatch.setattr(Workers, "map", lambda _, tasks, *__: iter([task() for task in tasks]))
    monkeypatch.setattr(Store, "commit_if_due", Store.commit)
    build([144], complete=True, catalog="ahead", jobs=1)
    assert snapshot(tmp_path / "ahead") == snapshot(tmp_path / "plain")
