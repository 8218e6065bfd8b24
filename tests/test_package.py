"""The package as it ships: its catalog and its wheel."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import plain
import pytest
from expected import ROOT, TOTALS
from helpers import rows

from vuza.catalog import verify
from vuza.catalog.storage.folder import shipped_folder

PACKAGES = ("generator", "render", "catalog", "queries", "cli", "datasets")


def test_the_shipped_catalog_verifies():
    assert verify().complete_periods == (72, 108, 120, 144, 168, 180, 200)
    assert sum(p.stat().st_size for p in shipped_folder().rglob("*") if p.is_file()) <= 25_000_000
    sql = "SELECT listed, complement_count_approx FROM constructions WHERE period IN (420, 900)"
    assert {listed == (count <= 150_000) for listed, count in rows(None, sql)} == {True}


def test_the_shipped_counts_are_right():
    """With these, `verify` shows that each list is whole, and so is what a build would give."""
    counts = rows(None, "SELECT complement_count, p1, n1, p2, n2, n3 FROM constructions")
    assert len(counts) == 696
    assert all(int(count) == plain.closed_form(*parameters) for count, *parameters in counts)
    totals = rows(None, "SELECT period, rhythm_total, canon_total FROM totals WHERE proved")
    assert [n for n, *_ in totals] == list(TOTALS)
    for n, *found in totals:
        assert [TOTALS[n]["rhythms"], TOTALS[n]["ordered_canons"]] in (found, ["", ""])


def test_the_shipped_catalog_matches_a_fresh_build():
    """Counting every period takes minutes, so these few stand for them."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = ["sh", ROOT / "datasets/rebuild.sh", "fresh", "324,408,968"]
    subprocess.run(script, check=True, capture_output=True, env=os.environ | {"PATH": path})
    counted = "period <= 200 OR period IN (324, 408, 968)"
    for view in ("periods", "constructions", "kinds", "rhythms", "totals_by_size", "families"):
        where = "true" if view == "constructions" else counted
        sql = f"SELECT count(*), sum(hash(t)) FROM {view} t WHERE {where}"
        assert rows("fresh", sql) == rows(None, sql)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository of its own, so that no build litters the real one."""
    folder = tmp_path_factory.mktemp("source") / "vuza"
    litter = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info")
    for name in PACKAGES:
        shutil.copytree(ROOT / name, folder / name, ignore=litter)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


def assert_works_when_installed(requirement, tmp_path):
    """The new environment borrows our dependencies, but not the editable install of vuza."""
    venv.create(tmp_path / "env")
    python = tmp_path / "env/bin/python"
    site = next(tmp_path.glob("env/lib/python*/site-packages"))
    install = ["install", "--quiet", "--no-deps", requirement]
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install], check=True)
    assert {path.name.partition("-")[0] for path in site.iterdir()} == {"vuza", "vuza_catalog"}
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def run(*arguments):
        return subprocess.check_output([tmp_path / "env/bin/vuza", *arguments], text=True)

    assert "1781136" in run("query", "summary")
    run("build", "72", "--complete")
    assert run("query", "SELECT count(*) FROM canons").split()[-1] == "36"
    assert "Published" in run("publish", "site")


def test_installed_from_a_wheel(repository, tmp_path):
    build = ["wheel", "--quiet", "--no-deps", shutil.copytree(repository, tmp_path / "copy")]
    subprocess.run([sys.executable, "-m", "pip", *build], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    wanted = (
        path for name in PACKAGES for path in (repository / name).rglob("*") if path.is_file()
    )
    left_out = {f"vuza/{path.relative_to(repository).as_posix()}" for path in wanted}
    assert left_out - set(zipfile.ZipFile(wheel).namelist()) == {"vuza/datasets/rebuild.sh"}
    assert_works_when_installed(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not on PATH")
def test_installed_from_a_git_url(repository, tmp_path):
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Add everything"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    assert_works_when_installed(f"git+{repository.as_uri()}", tmp_path)
