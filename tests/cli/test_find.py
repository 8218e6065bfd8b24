"""`vuza find`: its three outcomes, and what it says about each."""

import csv
import json
import re
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import pytest
from helpers import start

from vuza import queries
from vuza.cli import progress
from vuza.generator import read_rhythms
from vuza.generator.finding import answers
from vuza.queries import finding


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """A busy machine must not change what is said."""
    monkeypatch.setattr(answers, "HINT_SECONDS", 600)


def read_csv(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def test_it_prints_the_columns_of_canons(vuza):
    vuza("find", 72, "--count", 50, "--output", "found.csv")
    listed = vuza("query", "FROM canons WHERE period = 72", "--format", "csv").stdout
    assert sorted(Path("found.csv").read_text().splitlines()) == sorted(listed.splitlines())


def test_a_range_gives_its_least_period_and_where_the_wishes_begin(vuza):
    wishes = "--inner", "contains=0,1,2", "--outer", "motif=12,21"
    found = vuza("find", "72-400", *wishes, "--count", 3, "--output", "c.csv")
    assert found.stderr.endswith(" from 72 to 400, the least that has such a canon is 108.\n")
    for row in (rows := read_csv("c.csv")):
        assert list(row)[-3:] == ["outer_onsets", "inner_start", "outer_start"]
        inner, outer = (
            sorted((a - int(row[f"{role}_start"])) % 108 for a in json.loads(row[f"{role}_onsets"]))
            for role in ("inner", "outer")
        )
        assert (inner[:3], outer[:3]) == ([0, 1, 2], [0, 12, 33])
    assert len(rows) == 3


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


@pytest.mark.parametrize("period", ["72", "72-400"])
def test_running_out_of_time_is_not_none(vuza, period):
    wishes = "--inner", "primitive", "--outer", "primitive"
    cut = vuza("find", period, *wishes, "--timeout", 1e-9, status=3)
    assert "least" not in cut.stderr
    assert cut.stderr.startswith("Error: The search timed out after 1e-09 s, before a canon ")
    assert not cut.stdout


def stop_at(monkeypatch, stage, by):
    """End the search when it reports the stage. Gives the options that this needs."""

    def report(self, name, total):
        if re.search(stage, name) and by == "Ctrl-C":
            signal.raise_signal(signal.SIGINT)
        elif re.search(stage, name):
            monkeypatch.setattr("time.time", lambda now=time.time: now() + 601)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr(progress._Shown, "stage", report)
    return ("--timeout", 600) if by == "time" else ()


@pytest.mark.parametrize("by", ["time", "Ctrl-C"])
def test_an_unproved_least_is_kept_and_exits_with_3(vuza, monkeypatch, by):
    how = "--inner", "longest=least", *stop_at(monkeypatch, r"longest=\d\d?$", by)
    found = vuza("find", 180, *how, "--output", "c.csv", status=3)
    assert re.fullmatch(
        r"Error: .*, so --inner longest=\d+ is only the best found. It is not proved .*\n",
        found.stderr,
    )
    assert len(read_csv("c.csv")) == 1
    vuza("render", "--sample", 180, "--seed", 0, *how, "--output", "c.svg", status=3)
    assert Path("c.svg").exists()


@pytest.mark.parametrize("by", ["time", "Ctrl-C"])
def test_fewer_than_were_asked_for_exit_with_3(vuza, monkeypatch, by):
    found = vuza("find", "72-120", "--count", 50, *stop_at(monkeypatch, "^Finding", by), status=3)
    assert "with 1 of 50 canons found at period 72. There may be more." in found.stderr
    assert "That is all" not in found.stderr and len(found.stdout.splitlines()) > 1


def test_each_claim_over_a_range_names_its_period(vuza):
    found = vuza("find", "72-400", "--inner", "longest=least", "--voices", 6, "--count", 50)
    assert found.stderr.splitlines()[1:] == [
        "The least that can be met at period 72 is --inner longest=17.",
        "That is all that exist at period 72: 6 of the 50 asked for.",
    ]


def test_a_range_that_is_cut_short_says_how_far_it_got(vuza, monkeypatch):
    how = "--inner", "motif=1,1,1,1,1,1,1", *stop_at(monkeypatch, "period 120", "time")
    verdict, error = vuza("find", "72-400", *how, status=3).stderr.splitlines()
    assert verdict.startswith("No Vuza canon of the 2 periods from 72 to 108 meets")
    assert "before a canon at period 120 was found" in error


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
        ("73-100", "No period in 73-100"),
        ("", "Give a PERIOD"),
        ("--inner is=0,8,16,18,26,34", "Give a PERIOD"),
        ("108 --inner is=8,8,2,8,8,38", "sum to 72, not 108. Check the rhythm and the period"),
        ("72-120 --inner is=0,8,500", "outside 0..119"),
        ("72-108 --inner is=1,2,5,10,20,34", 'either way. Add "onsets:" before it'),
        ("--inner is=72.6.0000000000000000", "72.6.0000000000000000"),
        ("72 --inner is=", "'is=': "),
        ("72 --inner contains=0,1,1", "repeats an onset"),
        ("72 --inner contains=0,72", "within 72 beats"),
        ("72-400 --inner loud", "is not a wish"),
        ("72-36000", "too large"),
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
    with start("find", 10080) as process:
        assert any(line.startswith("Counting the canons") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (3, "")
    assert errors.endswith("Error: Interrupted, before a canon was found or shown not to exist.\n")


@pytest.mark.parametrize("limit", [(), ("--timeout", 600)])
def test_rows_come_during_the_search_and_ctrl_c_keeps_them(limit):
    with start("find", 360, "--count", 100_000, "--format", "csv", *limit) as process:
        output = process.stdout.readline() + process.stdout.readline()
        process.send_signal(signal.SIGINT)
        output, errors = output + process.stdout.read(), process.stderr.read()
    rows = list(csv.DictReader(output.splitlines()))
    assert process.returncode == 3 and all(row["outer_code"] for row in rows)
    assert f"Interrupted, with {len(rows):,} of 100,000 canons found. There may be more." in errors


@pytest.mark.parametrize("name", ["c.csv", "c.json", "c.parquet"])
def test_ctrl_c_while_a_row_is_written_leaves_a_whole_file(vuza, monkeypatch, name):
    def pressing(rhythm, notation):
        seen.append(rhythm)
        if len(seen) == 9:
            signal.raise_signal(signal.SIGINT)
        return rhythm.code

    seen = []
    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr("vuza.generator.format_rhythm", pressing)
    found = vuza("find", 108, "--count", 50, "--notation", "code", "--output", name, status=3)
    assert found.stderr == "Error: Interrupted, with 5 of 50 canons found. There may be more.\n"
    assert len([entry for entry in read_rhythms(Path(name).read_bytes()) if entry.rhythms]) == 5
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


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

    real = finding.ask
    monkeypatch.setattr(finding, "ask", warning)
    assert vuza("find", 72).stderr == "Mind this.\n"
