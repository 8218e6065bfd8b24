"""The proofs are checked by dratify, which is not ours, and arrive whole or not at all."""

import errno
import hashlib
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import plain
import pytest
from dratify import check_proof, parse_dimacs
from helpers import rows, snapshot, start, wait_for, within

from vuza.catalog import Progress, prove
from vuza.generator import IncompleteError, InputError, VuzaError, files, vuza_periods
from vuza.generator.census.split import splits
from vuza.generator.evidence import Evidence, account
from vuza.generator.proving import refutations, standalone


@pytest.fixture(scope="module")
def proofs(tmp_path_factory):
    """Period 72. Read only."""
    return prove(72, tmp_path_factory.mktemp("proof"), jobs=1)


@pytest.fixture
def folder(proofs, tmp_path):
    return shutil.copytree(proofs[0].cnf.parent, tmp_path / "proof")


def refuted(cnf, drat):
    result = check_proof(parse_dimacs(cnf), drat)
    return result.ok and result.reached_empty


def test_every_proof_checks(proofs):
    assert len(proofs) == 6
    for proof in proofs:
        assert refuted(proof.cnf.read_text(), proof.drat.read_text())
        assert "0" in proof.drat.read_text().splitlines()[-1:]


def test_a_proof_fails_without_the_last_witness(proofs):
    # An earlier witness's clause may follow from a later one's. The last cannot.
    (proof,) = (proof for proof in proofs if proof.witnesses)
    lines = proof.cnf.read_text().splitlines()[:-1]
    header, clauses = lines[2].rsplit(maxsplit=1)
    lines[2] = f"{header} {int(clauses) - 1}"
    assert int(clauses) == len(lines) - 2
    assert not refuted("\n".join(lines), proof.drat.read_text())


def test_a_formula_that_propagation_refutes_gets_the_empty_clause(monkeypatch, tmp_path):
    monkeypatch.setattr(
        "vuza.generator.census.witnesses.split_clauses", lambda _: [[1, 2], [-1, 2], [-2]]
    )
    refutations.write_refutation(tmp_path, splits(72)[0], within())
    assert [path.read_text() for path in tmp_path.glob("*.drat")] == ["0\n"]


def test_the_witnesses_account_for_the_catalog(small):
    proofs = prove(120, "proof", jobs=2)
    voices = [v.onsets for proof in proofs for witness in proof.witnesses for v in witness]
    listed = rows(small, "SELECT onsets FROM rhythms WHERE period = 120")
    assert len(listed) == 62
    assert all(any(plain.tiles(120, a, b) for a in voices) for (b,) in listed)
    standalone.check(proofs[0].cnf.parent, with_drat=False)


def test_every_split_is_proved_or_skipped_with_reason():
    for n in vuza_periods(1000):
        kept, skipped = splits(n), refutations.skipped_splits(n)
        assert sorted(standalone.splits(n)) == [(list(s.inner), list(s.outer)) for s in kept]
        assert 2 * (len(kept) + len(skipped)) == 2 ** len(kept[0].inner + kept[0].outer)
        assert all(min(len(standalone.primes(s.size(i))) for i in (0, 1)) < 2 for s in skipped)


def test_the_script_needs_only_python(folder):
    command = [sys.executable, "-I", "-S", folder / "check.py"]
    run = subprocess.run([*command, "--no-drat"], capture_output=True, text=True)
    assert run.returncode == 0 and "were not checked" in run.stdout
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 1 and "pip install dratify" in run.stderr


@pytest.mark.parametrize(
    ("name", "edit", "fault"),
    [
        ("72-split-2-3.cnf", lambda text: text + "-1 0\n", "another formula"),
        ("README.md", lambda text: text.replace("period 72", "period 108"), "not about period 72"),
        ("72-split-2-3.cnf", None, "is missing"),
        ("72-split-2-3.drat", lambda text: "0\n", "no refutation"),
        ("witnesses.csv", lambda text: text.replace(".cnf,0 ", ".cnf,71 "), "not a Vuza canon"),
        ("witnesses.csv", lambda text: text.replace("split-3-4", "split-2-3"), "another formula"),
    ],
)
def test_the_script_finds_faults(folder, name, edit, fault):
    path = folder / name
    path.write_text(edit(path.read_text())) if edit else path.unlink()
    with pytest.raises(SystemExit, match=fault):
        standalone.check(folder, with_drat=name.endswith("drat"))


def test_the_readme_and_sums(proofs, folder):
    readme = (folder / "README.md").read_text("utf-8")
    assert all(proof.cnf.stem in readme for proof in proofs)
    assert "| 2 4 8 | 3 9 | 8 × 9 |" in readme and "| 133–204 | b_i" in readme
    assert "| 265–275 | g_d" in readme and "p cnf 275 " in proofs[0].cnf.read_text()
    held = snapshot(folder)
    sums = dict(line.split()[::-1] for line in held.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in held.items()}


def test_the_order_theorem_is_named_where_no_refereed_work_gives_t2(monkeypatch, vuza, folder):
    assert "order theorem" not in (folder / "README.md").read_text("utf-8")
    monkeypatch.setattr("vuza.generator.census.split.t2_is_proved", lambda size, n: False)
    said = vuza("prove", 72, "--output", "a/b", "--jobs", 1).stderr
    for text in (said, Path("a/b/README.md").read_text("utf-8")):
        assert account(Evidence((), proved=False)) in " ".join(text.split())


def test_a_second_run_gives_the_same_bytes_and_clears_what_a_kill_left(folder, vuza):
    before = snapshot(folder)
    (left := folder / ".vuza-proof.tmp/files").mkdir(parents=True)
    (left / "72-split-2-3.drat").write_text("1 2")
    assert "72-split-3-4.cnf" in vuza("prove", 72, "--output", folder, "--jobs", 1).stdout
    assert snapshot(folder) == before


@pytest.mark.parametrize(("name", "period"), [("README.md", 72), ("notes.txt", 72), (None, 108)])
def test_other_files_are_never_replaced(folder, vuza, name, period):
    if name:
        (folder / name).write_text("mine")
    before = snapshot(folder)
    assert "new or empty" in vuza("prove", period, "--output", folder, status=2).stderr
    assert snapshot(folder) == before


def test_what_happens_during_a_run_is_respected(tmp_path):
    class Meddler(Progress):
        def stage(self, name, total):
            with pytest.raises(InputError, match="Another `vuza prove`"):
                prove(72, "proof", jobs=1)
            (tmp_path / "proof/README.md").write_text("mine")

    with pytest.raises(InputError, match="not as `vuza prove` left them"):
        prove(72, "proof", jobs=1, progress=Meddler())
    assert snapshot(tmp_path) == {"proof/README.md": b"mine"}


def test_bad_input_writes_nothing(tmp_path):
    (tmp_path / "file").write_text("mine")
    for period, output, how, message in [
        (73, "a", {}, "72"),
        (7200, "a", {}, "vuza census 7200"),
        (72, "", {}, "local folder"),
        (72, "file", {}, "not a folder"),
        (72, "a", {"timeout": 0}, "positive"),
        (72, "a", {"jobs": 0}, "--jobs"),
    ]:
        with pytest.raises(InputError, match=message):
            prove(period, output, **how)
    assert list(Path().iterdir()) == [Path("file")]


@pytest.mark.parametrize("jobs", [1, 2])
def test_past_its_reach(jobs):
    with pytest.raises(IncompleteError, match=r"not done within 0\.2 s"):
        prove(900, "a/b", timeout=0.2, jobs=jobs)
    assert not any(Path().iterdir())


def test_a_failed_delivery_is_taken_back(monkeypatch):
    def move(source, target):
        if target.name == "README.md":
            raise OSError(errno.ENOSPC, "No space left on device")
        source.replace(target)

    monkeypatch.setattr(files, "move", move)
    with pytest.raises(VuzaError, match="No space left"):
        prove(72, "proof", jobs=1)
    assert not any(Path().iterdir())


def test_a_full_disk():
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    process = start("prove", 72, "--output", "proof", "--jobs", 1, preexec_fn=small_disk)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 1 and "could not write its proof" in errors
    assert not any(Path().iterdir())


def test_a_killed_run_is_cleared_away(folder, tmp_path):
    process = start("prove", 420, "--output", "killed", "--jobs", 1, start_new_session=True)
    wait_for(lambda: any(tmp_path.glob("killed/**/*.drat")))
    process.kill()
    process.communicate(timeout=60)  # its pipes close when its worker has ended too
    assert any(tmp_path.glob("killed/.vuza-*.tmp"))
    prove(72, "killed", jobs=1)
    assert snapshot(tmp_path / "killed") == snapshot(folder)


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c(jobs, tmp_path):
    process = start("prove", 420, "--output", "proof", "--jobs", jobs, start_new_session=True)
    wait_for(lambda: any(path.stat().st_size for path in tmp_path.rglob("*.drat")))
    os.killpg(process.pid, signal.SIGINT)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 3 and "Interrupted" in errors and "Traceback" not in errors
    assert not any(Path().iterdir())
