"""`vuza find`: its three outcomes, and what it says about each."""

import re
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from helpers import start

from vuza import queries
from vuza.generator.finding import answers


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A busy machine must not change what is said."""
    monkeypatch.setattr(answers, "HINT_SECONDS", 600)
    monkeypatch.setattr("vuza.queries.finding.QUIET_SECONDS", 600)


def test_it_prints_the_columns_of_canons(vuza):
    vuza("find", 72, "--count", 50, "--output", "found.csv")
    listed = vuza("query", "FROM canons WHERE period = 72", "--format", "csv").stdout
    assert sorted(Path("found.csv").read_text().splitlines()) == sorted(listed.splitlines())


def test_the_least_is_named(vuza):
    found = vuza("find", 72, "--voices", 6, "--outer", "span=least", "--notation", "durations")
    assert found.stderr == "The least that can be met is --outer span=34.\n"
    assert "2 8 8 38 8 8" in found.stdout


@pytest.mark.parametrize(
    ("question", "hints"),
    [
        (
            "72 --voices 6 --outer span=30",
            ["With no other wish, the best that can be met is --outer span=34."],
        ),
        (
            "120 --voices 6 --inner motif=1,1,1,1,1 --inner shortest=2 --outer palindromic",
            [
                "--inner motif=1,1,1,1,1 is already impossible by itself.",
                "--inner shortest=2 is already impossible by itself.",
                "With no other wish, the best that can be met is --inner shortest=1.",
            ],
        ),
        (
            "144 --voices 6 --inner longest=9 --inner palindromic",
            [
                "With the other wishes, the best that can be met is --inner longest=10.",
                "There is one without --inner palindromic.",
            ],
        ),
        ("72 --voices 6 --inner palindromic", ["There is one with --voices 12."]),
    ],
)
def test_none_comes_with_what_would_help(vuza, question, hints):
    none = vuza("find", *question.split(), "--output", "found.csv", status=1)
    assert none.stderr.startswith(f"No Vuza canon of period {question.split()[0]} ")
    assert none.stderr.splitlines()[1:] == hints
    assert not none.stdout and not Path("found.csv").exists()


def test_running_out_of_time_is_not_none(vuza):
    cut = vuza(
        "find", 72, "--inner", "primitive", "--outer", "primitive", "--timeout", 1e-9, status=3
    )
    assert (
        cut.stderr.startswith("The search timed out after 1e-09 s, before a canon was found")
        and not cut.stdout
    )


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ("72 --inner loud", "longest=N, shortest=N, .* not-divisor=D"),
        ("72 --inner longest", "is not a wish"),
        ("72 --inner longest=-1", "is not a wish"),
        ("72 --inner shortest=least", "is not a wish"),
        ("72 --inner palindromic=1", "is not a wish"),
        ("72 --inner longest=" + "9" * 5000, "is not a wish"),
        ("72 --outer span=0", "1 or more"),
        ("72 --outer motif=1,0", "1 or more"),
        ("72 --outer motif=70,3", "within 72 beats"),
        ("72 --outer divisor=5", "1, 2, 3, 4, 6, 8, 9, 12, 18, 24, 36\\."),
        ("72 --outer not-divisor=72", "Give not-divisor one of"),
        ("72 --inner span=least --outer span=least", "Only one"),
        ("72 --voices 8", "6, 12"),
        ("72 --count 0", "between 1 and"),
        ("72 --timeout 0", "positive"),
        ("73", "no Vuza"),
        ("72-108", "one period"),
        ("36000", "too large"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_input(vuza, question, cause):
    assert re.search(cause, vuza("find", *question.split(), status=2).stderr)


def test_a_failure_is_not_none(vuza):
    Path("manifest.json").write_text("{")
    assert "manifest" in vuza("find", 72, "--catalog", ".", status=3).stderr


def test_a_long_search_shows_progress_and_hears_ctrl_c():
    with start(
        "find", 900, "--inner", "palindromic", "--inner", "longest=least", "--voices", 30
    ) as process:
        assert process.stderr.readline().endswith("...\n")
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (3, "")
    assert errors.endswith("Error: Interrupted. The output is incomplete.\n")


def test_another_process_finds_the_same_without_numba():
    script = (
        "import sys; from vuza.queries import find_canons; "
        "finding = find_canons(360, 3, inner=['longest=30', 'primitive'], seed=5); "
        "print(finding, 'numba' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert (
        printed
        == f"{queries.find_canons(360, 3, inner=['primitive', 'longest=30'], seed=5)} False\n"
    )


def test_a_warning_of_the_library_is_one_note(vuza, monkeypatch):
    def warning(*arguments, **options):
        for _ in range(2):
            warnings.warn("Mind this.", stacklevel=1)
        return real(*arguments, **options)

    real = queries.find_canons
    monkeypatch.setattr(queries, "find_canons", warning)
    assert vuza("find", 72).stderr == "Mind this.\n"
