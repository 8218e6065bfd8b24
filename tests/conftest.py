import gc
import os
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from vuza.catalog import build, publish
from vuza.cli import main, progress

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks all the libraries and tests again


@pytest.fixture(autouse=True, scope="session")
def one_core():
    """The tests already use every core, so a pool starts only where a test asks for `jobs`."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
        yield


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("VUZA_CATALOG", raising=False)
    monkeypatch.setattr(progress, "PATIENCE", 600)  # a busy machine must not change the output
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def vuza():
    """Run the command in this process, and check its exit status."""

    def run(*arguments, status=0, **options):
        result = CliRunner().invoke(
            main, list(map(str, arguments)), catch_exceptions=False, **options
        )
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """72 and 120 complete, and the constructions of 108 and 144 but for the longest. Read only."""
    folder = tmp_path_factory.mktemp("small") / "catalog"
    build([72, 120], complete=True, catalog=folder, jobs=1)
    build([108, 144], max_rows=1000, catalog=folder, jobs=1)
    return folder


@pytest.fixture
def copy(small, tmp_path):
    return shutil.copytree(small, tmp_path / "copy")


@pytest.fixture(scope="session")
def release(small, tmp_path_factory):
    """`small`, published. Read only."""
    folder = tmp_path_factory.mktemp("release") / "site"
    publish(folder, catalog=small)
    return folder
