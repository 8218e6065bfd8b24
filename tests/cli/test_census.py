"""The command `census`."""

import json
import logging
import multiprocessing
import os
import pty
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from expected import INNER, TOTALS
from helpers import COMMAND, start, wait_for

from vuza import catalog, generator
from vuza.cli import progress
from vuza.generator import kinds
from vuza.generator.census import by_formula, sharing
from vuza.generator.counting.shapes.counting import Counts
from vuza.generator.rhythms.arithmetic import decimal_text


def table(result):
    return json.loads(result.stdout)


@pytest.mark.parametrize("view", ["totals", "totals_by_size"])
def test_census_prints_what_the_views_hold(vuza, view):
    how = ["--by-size"] * (view != "totals") + ["--plain", "--format", "json"]
    shipped = table(vuza("query", f"FROM {view} WHERE period IN (324, 408)", "--format", "json"))
    for row in shipped:
        row.pop("listed", None)  # a census lists nothing, and knows of no list
    shipped = [row | {"counted_by": ["plain"]} if view == "totals" else row for row in shipped]
    assert table(vuza("census", 408, "321-325", "--jobs", 1, *how)) == shipped
    assert table(vuza("census", 324, 408, "--jobs", 3, *how)) == shipped
    assert not list(Path().iterdir())


def test_census_past_1000(vuza):
    (row,) = table(vuza("census", 2025, "--format", "json"))
    count = generator.count_complements(generator.Construction(3, 3, 5, 5, 5).rhythm)
    assert row["proved"] and int(row["rhythm_total"]) > count > 0


def test_ctrl_c_reaches_the_counter_and_keeps_what_is_finished():
    process = start("census", 72, 44100, "--counter", "--jobs", 1, "--format", "csv")
    while "Counting" not in process.stderr.readline():
        assert process.poll() is None
    # Period 72 is counted by rules, in no time. The other never ends.
    time.sleep(3)
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert process.returncode == 3 and output.splitlines()[1].startswith("72,9,36,")
    assert errors.endswith("with 1 of 2 periods counted. The census lacks period 44100.\n")


@pytest.mark.parametrize("by", ["class", "kind"])
def test_classes_and_kinds_are_the_rows_of_their_views(vuza, by):
    shipped = table(
        vuza("query", f"FROM {by}_totals WHERE period IN (72, 180)", "--format", "json")
    )
    counted = table(vuza("census", 72, 180, f"--by-{by}", "--jobs", 2, "--format", "json"))
    for row in [*shipped, *counted]:  # any example will do
        row.update(onsets=len(row.get("onsets", "")), partner_onsets=None)
    assert counted == shipped


def test_the_larger_voices_can_be_spared(vuza):
    rows = table(vuza("census", 144, "--by-kind", "--only-smaller", "--format", "json"))
    assert len(rows) == 16 and {row["size"] for row in rows} == {6, 12}


def test_the_affine_classes_of_two_primitive_voices(vuza):
    wishes = "--inner", "Primitive", "--outer", "primitive", "--up-to", "affine"
    result = vuza("census", 900, *wishes, "--format", "json")
    (row,) = table(result)
    assert (row["canon_total"], row["outer"], row["up_to"]) == ("15344", "primitive", "affine")
    assert "rests on the order theorem" in result.stderr and "agree" not in result.stderr


def test_a_divisor_need_only_be_one_of_some_periods(vuza):
    def canons(*wish):
        return [
            int(r["canon_total"]) for r in table(vuza("census", 72, 120, *wish, "--format", "json"))
        ]

    having, lacking = canons("--inner", "divisor=5"), canons("--inner", "not-divisor=5")
    assert (having[0], lacking[0]) == (0, 36) and having[1] == 928 - lacking[1] > 0
    assert canons("--inner", "divisor=5", "--inner", "not-divisor=5") == [0, 0]


@pytest.mark.parametrize("wish", ["longest=12", "shortest=2", "span=40", "motif=1,2", "span=least"])
def test_a_wish_that_cannot_be_counted_is_shown_how_to_be_estimated(vuza, wish):
    refusal = vuza("census", 72, "--outer", wish, status=2).stderr
    command = shlex.split(refusal.splitlines()[-1])
    assert f"cannot count '{wish}'" in refusal and "outer_onsets" in command[2]
    ((share,),) = (row.values() for row in table(vuza(*command[1:], "--format", "json")))
    assert 0 <= share <= 1


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--inner symmetric", "is not a wish"),
        ("--inner divisor=5", "No rhythm of period 72 has the divisor 5"),
        ("--by-class --by-size", "only one of"),
        ("--by-class --up-to affine", "go only with --by-size"),
        ("--by-kind --inner primitive", "go only with --by-size"),
        ("--only-smaller", "Add --by-kind"),
        ("--by-class --plain --counter", "in one way"),
    ],
)
def test_bad_input(vuza, words, cause):
    assert cause in vuza("census", 72, *words.split(), status=2).stderr


def test_a_first_build_does_not_hide_the_shipped_catalog(vuza):
    vuza("build", 120)
    assert "0 2 10 18 56 64" in vuza("check", INNER.label).stdout
    assert vuza("sample", 980, "--seed", 0).stderr == ""


def test_info_shows_totals_beside_what_is_listed(vuza):
    (row,) = (row for row in table(vuza("info", "--format", "json")) if row["period"] == 2000)
    assert (row["canon_count"], row["canon_total"]) == (0, TOTALS[2000]["ordered_canons"])


def test_a_slow_command_says_what_it_is_doing(vuza, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0.001)
    assert vuza("info").stderr.count("Reading the catalog...") == 1


@pytest.mark.parametrize("way", [[], ["--counter"]])
def test_a_census_is_backed_by_the_shipped_catalog(vuza, way):
    result = vuza("census", 72, *way, "--format", "json")
    (row,) = table(result)
    assert (row["counted_by"], row["checks"]) == (["counter" if way else "formula"], [])
    *_, account, whose = result.stderr.splitlines()
    assert account.endswith("from full lists, which agree. That rests on refereed theorems.")
    assert "shipped catalog" in whose


@pytest.mark.parametrize(
    ("by", "owner", "name", "spoil"),
    [
        ("--counter", Counts, "classes", lambda count: 2 * count),
        ("--by-class", Counts, "mean", lambda count: 2 * count),
        ("--by-kind", kinds, "split_kinds", lambda found: found + found),
    ],
)
def test_a_total_that_is_not_the_shipped_one_is_never_printed(
    vuza, monkeypatch, by, owner, name, spoil
):
    real = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given, **options: spoil(real(*given, **options)))
    result = vuza("census", 72, by, status=1)
    assert re.search("PERIOD 72 DISAGREE.* 6(, 12)? onsets", result.stderr) and not result.stdout


@pytest.mark.parametrize("by_size", [False, True])
def test_every_format_has_every_digit(vuza, by_size):
    (totals,) = catalog.census([49968])
    rows = totals.by_size if by_size else [totals]
    numbers = {decimal_text(x) for row in rows for x in (row.rhythm_total, row.canon_total)}
    assert max(map(len, numbers)) > 2000
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)  # so that these stand for totals past the usual limit
    try:
        for name in ("a.txt", "a.csv", "a.json", "a.parquet"):
            vuza("census", 49968, *["--by-size"] * by_size, "--output", name)
            text = (
                str(pq.read_table(name).to_pylist()) if "parq" in name else Path(name).read_text()
            )
            assert numbers <= set(re.findall(r"\d+", text))
    finally:
        sys.set_int_max_str_digits(limit)
    assert None in [row["canon_total_approx"] for row in json.loads(Path("a.json").read_text())]


@pytest.mark.parametrize("output", [[], ["--output", "totals.csv"]])
def test_a_census_cut_short_says_what_it_lacks(vuza, output):
    """No machine counts 44100 in this time, and the others come first."""
    cut = vuza("census", 72, 44100, "46656-46660", "--timeout", 0.7, *output, status=3)
    assert cut.stderr.startswith("Periods 44100, 46656: far beyond what is known to finish")
    printed = re.findall(r"^ *(\d+) ", cut.stdout, re.MULTILINE)
    (lacking,) = re.findall(r"lacks periods (.*?)\.", cut.stderr)
    assert [*printed, *lacking.split()] == ["72", "44100", "46656"]
    assert not list(Path().iterdir()) and not multiprocessing.active_children()


@pytest.mark.parametrize("stop", [generator.IncompleteError, KeyboardInterrupt])
def test_the_periods_that_finished_are_given_before_the_error(monkeypatch, stop):
    def covered(split, solver, counts):
        if split.period == 120:
            raise stop()
        return real(split, solver, counts)

    real, given = by_formula.covered, []
    monkeypatch.setattr(by_formula, "covered", covered)
    with pytest.raises(stop, match=r"2 of 5 .* lacks periods 120-144 180\."):
        given.extend(t.period for t in catalog.census([72, 120, 144, 180, 200]))
    assert given == [72, 200]


@pytest.mark.parametrize(
    "words",
    [
        "census 44100 --counter",
        "census 44100 --plain --jobs 2",
        "census 44100 --by-kind",
        "sample 44100",
        "census 44100 --by-class",
        "census 44100 --up-to affine --inner palindromic",
        "render --sample 44100",
    ],
)
def test_a_timeout_ends_long_work(vuza, words):
    name = "a.svg" if "render" in words else "a.csv"
    cut = vuza(*words.split(), "--timeout", 0.2, "--output", name, status=3)
    assert "timed out after 0.2 s" in cut.stderr and not cut.stdout
    assert "far beyond" in cut.stderr or "census" not in words  # a worker may not get so far
    assert not list(Path().iterdir()) and not multiprocessing.active_children()


def test_progress_goes_on_while_one_step_is_long(monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", 0.001)
    monkeypatch.setattr(progress, "_LINE_SECONDS", 0.01)
    monkeypatch.setattr(progress, "note", (said := [""]).append)
    with (shown := progress.shown).during("Planning"):
        wait_for(lambda: said[-1] == "Planning...")
        shown.stage("Counting", 8)
        shown.advance(2)
        wait_for(lambda: said[-1].startswith("  25% (2 of 8) after "))
        shown.advance(6)
        wait_for(lambda: said[-1].startswith("  Still working after "))
    assert said.count("Counting...") == 1


def test_a_bar_on_a_terminal_gives_way_to_what_follows():
    ours, theirs = pty.openpty()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    command = [*COMMAND, "census", "72", "44100", "--jobs", "1"]
    with subprocess.Popen(command, stdout=theirs, stderr=theirs) as process:
        screen = b""
        while not re.search(rb"\d+% \(.*: Counting the canons of 2 periods\r", screen):
            screen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        while b"lacks period 44100" not in screen:
            screen += os.read(ours, 1000)
    os.close(ours), os.close(theirs)
    assert not re.search(rb"periods\r(?!\x1b\[K)", screen) and b"period  rhythm_total" in screen


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_split_is_heard_of_once(jobs):
    listener, steps = catalog.Progress(), []
    vars(listener).update(stage=lambda _, n: steps.append(-n), advance=steps.append)
    list(catalog.census([72, 108], jobs=jobs, progress=listener))
    assert steps == [-12] + [1] * 12


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_long_split_is_named_and_what_is_logged_is_said_once(vuza, monkeypatch, jobs):
    def covered(*arguments):
        logging.getLogger("vuza").info("Compiling.")
        wait_for(Path("said").exists)
        return real(*arguments)

    def note(text):
        said.append(text)
        if "a split of 72, with" in text and "Compiling." in said:
            Path("said").touch()

    real, said = by_formula.covered, []
    monkeypatch.setattr(by_formula, "covered", covered)
    monkeypatch.setattr(sharing, "LONG_SECONDS", 0.1)
    monkeypatch.setattr(progress, "PATIENCE", 0.01)
    monkeypatch.setattr(progress, "note", note)
    vuza("census", 72, "--jobs", jobs)
    assert said.count("Compiling.") == 1
