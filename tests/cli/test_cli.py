import csv
import io
import json
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import get_args

import pyarrow.parquet as pq
import pytest
from expected import CORE_900, INNER, OUTER
from helpers import start

from vuza.cli import main, options, progress
from vuza.generator import complements, format_rhythm
from vuza.generator.complement_search.search import Method
from vuza.generator.notation.parsing import Notation

A, B = "(8 8 2 8 8 38)", format_rhythm(OUTER)
VAST = "(100 100 25 100 100 475)"


def test_help_loads_no_heavy_library():
    script = "import sys, vuza.cli; print({'numpy', 'duckdb', 'pyarrow'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert (get_args(Method), get_args(Notation)) == (options.METHODS, options.NOTATIONS)


@pytest.mark.parametrize("name", main.commands)
def test_every_help_has_an_example(vuza, name):
    assert f"vuza {name}" in vuza(name, "--help").stdout.partition("Example:")[2]


def test_periods_and_constructions(vuza):
    assert vuza("periods", 130, "--format", "csv").stdout == "period\n72\n108\n120\n"
    found = json.loads(vuza("constructions", "60-110", "--format", "json").stdout)
    assert [row["complement_count"] for row in found] == ["6", "252"]
    assert found[0]["onsets"] == list(INNER.onsets)


def test_complements(vuza):
    lines = vuza("complements", *INNER.onsets, "--period", 72).stdout.splitlines()
    assert lines == [format_rhythm(b) for b in complements(INNER)]
    assert vuza("complements", A, "--limit", 2).stdout.splitlines() == lines[:2]
    assert set(vuza("complements", A, "--sample", 6, "--seed", 4).stdout.splitlines()) == set(lines)
    assert vuza("complements", VAST, "--count").stdout == "898054715241622714343864962906426032\n"
    assert vuza("complements", "0 1 3", "--period", 9).stdout == ""


@pytest.mark.parametrize("notation", options.NOTATIONS)
def test_what_is_printed_reads_back(vuza, small, notation):
    printed = vuza("complements", A, "--notation", notation).stdout.splitlines()
    for text, b in zip(printed, complements(INNER), strict=True):
        result = vuza("check", text, "--period", 72, "--format", "json", "--catalog", small)
        assert json.loads(result.stdout)[0]["onsets"] == list(b.onsets)


def test_check(vuza):
    described = vuza("check", A).stdout
    for line in ("0 2 10 18 56 64", "2 8 18", "3 4 6 12 24 36", INNER.label):
        assert line in described
    assert "is a Vuza canon" in vuza("check", A, B).stdout
    assert "repeats after 3 beats" in vuza("check", "x..x..x..", "0 1 5", status=1).stdout
    assert "Missed: beats 4 8" in vuza("check", "110001000", "0 2 6", status=1).stdout


def test_check_file_goes_on_past_bad_lines(vuza):
    Path("r.txt").write_text(f"{A}\n\n0 8 8\n{B}\n0 99\n")
    result = vuza("check", "--file", "r.txt", "--period", 72, "--format", "json", status=2)
    assert [(r["line"], r["label"]) for r in json.loads(result.stdout)] == [
        (1, INNER.label),
        (4, OUTER.label),
    ]
    assert "Line 3: Onset 8 is repeated" in result.stderr
    assert "Line 5: Onset 99 is outside" in result.stderr


@pytest.mark.parametrize("notation", [[], *(["--notation", name] for name in options.NOTATIONS)])
def test_exported_canons_can_be_checked(vuza, small, monkeypatch, notation):
    monkeypatch.setenv("VUZA_CATALOG", str(small))
    vuza("query", "FROM canons WHERE period = 72", "--output", "canons.csv", *notation)
    result = vuza("check", "--file", "canons.csv", "--format", "json")
    assert [row["vuza_canon"] for row in json.loads(result.stdout)] == [True] * 36


def test_the_shipped_catalog_is_named_where_it_stands_in_for_ones_own(vuza, small):
    assert "Using the catalog shipped" in vuza("info").stderr
    assert "shipped" not in vuza("info", "--catalog", small).stderr
    assert vuza("check", INNER.label).stderr == ""


def test_output_files(vuza):
    sql = "SELECT period, onsets, listed FROM constructions WHERE period = 72"
    for ending in ("csv", "json", "parquet"):
        assert vuza("query", sql, "--output", f"o.{ending}").stdout == ""
    expected = [{"period": 72, "onsets": list(INNER.onsets), "listed": True}]
    assert json.loads(Path("o.json").read_text()) == expected
    assert pq.read_table("o.parquet").to_pylist() == expected
    assert Path("o.csv").read_text() == 'period,onsets,listed\n72,"[0, 8, 16, 18, 26, 34]",true\n'
    vuza("constructions", 120, "--output", "o.parquet")
    assert sorted(pq.read_table("o.parquet")["complement_count"].to_pylist()) == ["18", "20"]
    assert json.loads(vuza("query", "FROM periods WHERE false", "--format", "json").stdout) == []


@pytest.mark.parametrize(
    "sql", ["SELECT 'é;' AS x; -- done;", "CREATE TABLE t AS SELECT 'é;' AS x; FROM t -- ;"]
)
def test_any_script_can_end_in_parquet(vuza, small, monkeypatch, sql):
    monkeypatch.setenv("VUZA_CATALOG", str(small))
    vuza("query", sql, "--output", "o.parquet")
    assert pq.read_table("o.parquet").to_pylist() == [{"x": "é;"}]
    vuza("query", "SELECT label FROM rhythms ORDER BY label DESC", "--output", "o.parquet")
    labels = pq.read_table("o.parquet")["label"].to_pylist()
    assert labels == sorted(labels, reverse=True)
    vuza("query", "summary", "--param", "period=72", "--output", "o.parquet")
    assert pq.read_table("o.parquet")["canons"].to_pylist() == [36]


def test_a_failed_query_leaves_the_output_file_alone(vuza):
    Path("o.csv").write_text("mine")
    late = "SELECT CASE WHEN i < 400000 THEN i ELSE error('late') END FROM range(500000) t(i)"
    vuza("query", late, "--output", "o.csv", status=2)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("o.csv", "mine")]


def test_text_stays_text(vuza):
    result = vuza("query", "SELECT $t AS t, -1 AS n", "--param", "t==1+1'; --", "--format", "csv")
    assert list(csv.reader(io.StringIO(result.stdout)))[1] == ["'=1+1'; --", "-1"]


def test_output_never_replaces_a_manifest(vuza, copy):
    vuza("query", "FROM periods", "--output", copy / "manifest.json", status=2)
    vuza("info", copy / "manifest.json")


def test_named_queries_are_listed(vuza):
    assert "[period]" in vuza("query", "--list").stdout
    assert vuza("query", "--list", "summary").stdout.startswith("-- ")
    assert (
        "(2 8 8 38 8 8)"
        in vuza("query", "palindromes", "--param", "period=72", "--notation", "durations").stdout
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["build", "100", "--complete"], "Period 100 has no Vuza canons.*72 and 108"),
        (["build", "73-100"], "No period in 73-100"),
        (["build", "300-72"], "smaller period first"),
        (["build", "72-99999999"], "limit of 50,000"),
        (["build", "seventy"], "not a period"),
        (["build"], "Nothing to build"),
        (["census", "100"], "72 and 108"),
        (["sample", "100"], "72 and 108"),
        (["sample", "72-108"], "one period"),
        (["sample", "120", "--voices", "7"], "one of: 6, 10, 12, 20"),
        (["sample", "72", "--count", "-1"], "--count"),
        (["build", "--construction", "2,2,2,3,2"], "coprime"),
        (["build", "--construction", "2,2,3"], "five numbers"),
        (["build", "72", "--jobs", "0"], "--jobs"),
        (["build", "72", "--max-rows", "-1"], "--max-rows"),
        (["build", "72", "--solver", "nope"], "maplesat"),
        (["periods", "1000000000"], "limit"),
        (["constructions", "30"], "nearest period.*72"),
        (["complements", "0 80", "--period", "72"], "outside 0..71"),
        (["complements", A, "--count", "--limit", "1"], "only one"),
        (["complements", A, "--timeout", "0"], "--timeout"),
        (["complements", A, "--sample", "7"], "only 6"),
        (["check", "1 5 6", "--period", "12"], "--as onsets or --as durations"),
        (["check", "0", "1", "5"], "in quotes"),
        (["check", A, "x..x"], "different periods"),
        (["check", "--file", "absent.txt"], "No such file"),
        (["render", A, A], "not a canon"),
        (["encode", A, "--output", "a.txt"], r"\.cnf or \.lp"),
        (["query", "SELEKT 1"], "syntax error"),
        (["query", "SELECT nope FROM rhythms"], "nope"),
        (["query", "nope"], "no query named"),
        (["query", " "], "empty"),
        (["query", "-- only a comment"], "."),
        (["query", "/* nothing */"], "empty"),
        (["query", "complements-of"], "--param label="),
        (["query", "complements-of", "--param", "label=' OR 1=1 --"], "not a label"),
        (["query", "complements-of", "--param", "label=72.6." + "0" * 16], "no rhythm"),
        (["query", "summary", "--param", "period=73"], "72 and 108"),
        (["query", "summary", "--param", "period=5040"], "vuza build 5040"),
        (["render", A, B, "--tempo", "100"], "Add --output"),
        (["check", "0 1", "0 80", "--period", "72"], "Second rhythm: Onset 80"),
        (["query", "summary", "--param", "period=1 OR 1"], "whole number"),
        (["query", "summary", "--param", "perod=72"], "It takes: period"),
        (["query", "FROM periods", "--catalog", "absent"], "no catalog at.*vuza build"),
        (["query", "FROM periods", "--output", "o.xlsx"], r"\.csv"),
        (["query", "FROM periods", "--output", "absent/o.csv"], "folder does not exist"),
        (["query", "FROM periods", "--notation", "sum"], "period and onsets"),
        (["verify", "--catalog", "."], "not a catalog"),
        (["publish", "https://127.0.0.1/site"], "Publish to a folder"),
        (["download", "nosuchscheme://x"], "Check the URL"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_bad_input(vuza, arguments, cause):
    result = vuza(*arguments, status=2)
    assert re.search(cause, result.stderr), result.stderr
    assert result.stdout == ""
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "arguments",
    [
        ["complements", VAST],
        ["complements", format_rhythm(CORE_900, "durations"), "--count", "--method", "sat"],
        ["prove", 5040, "--totals", "--jobs", 1, "--output", "proof"],
        ["sample", 900, "--count", 100_000, "--seed", 1, "--output", "drawn.csv"],
        ["census", 5040],
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_timeout_exits_with_3(vuza, arguments):
    assert "Raise --timeout" in vuza(*arguments, "--timeout", 0.05, status=3).stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize("becomes", [None, BrokenPipeError, ImportError])
def test_ctrl_c_exits_with_3_whatever_a_library_makes_of_it(vuza, monkeypatch, becomes):
    def periods(_):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        if becomes:
            raise becomes
        return [72]

    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr("vuza.generator.vuza_periods", periods)
    assert vuza("periods", status=3).stderr == "Error: Interrupted. The output is incomplete.\n"


def test_a_slow_query_leaves_standard_error_empty(vuza, small, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0.001)
    assert vuza("query", "SELECT 1", "--catalog", small).stderr == ""


@pytest.mark.parametrize(
    "arguments",
    [
        ["complements", VAST],
        ["query", "FROM canons", "--format", "csv"],
        ["constructions", "72-1200"],
    ],
)
def test_piping_into_head_ends_quietly(arguments):
    with start(*arguments) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.wait(60) == 0
        assert all("shipped" in line or "..." in line for line in process.stderr)


@pytest.mark.parametrize("method", ["auto", "sat"])
def test_ctrl_c_in_a_search(method):
    process = start("complements", format_rhythm(CORE_900, "durations"), "--method", method)
    assert process.stdout.readline()
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    errors = re.sub(r"\ASearching.*\n", "", errors)  # on a slow machine
    assert (process.returncode, errors) == (3, "Error: Interrupted. The output is incomplete.\n")
