"""The SQL functions, against the definitions and the commands."""

import json
import random
import signal
import time

import plain
import pyarrow as pa
import pytest
from expected import INNER, OUTER
from helpers import start

from vuza.generator import Rhythm, complements
from vuza.queries import QueryWarning, connect

SCALARS = ("durations", "divisors", "cyclotomic", "palindromic", "label", "code")


@pytest.fixture(scope="module")
def database(small):
    return connect(small)


def test_scalars_on_a_batch_of_mixed_rhythms(database):
    chance = random.Random(1)
    shapes = [(72, 6)] * 70 + [(360, 60)] * 70 + [(33, 32)] * 70 + [(9, 9)] * 70
    shapes += [(1, 1), (50_000, 2), (1000, 300), (12, 4), (12, 5), (13, 4)]
    chance.shuffle(shapes)
    given = [(n, chance.sample(range(n), size)) for n, size in shapes]
    given[5:5] = [(None, [0]), (8, None)]
    database.register("given", pa.table(list(zip(*given, strict=True)), ["period", "onsets"]))
    calls = ", ".join(f"{name}(onsets, period)" for name in SCALARS)
    found = database.execute(f"SELECT {calls} FROM given").fetchall()
    assert found[5:7] == [(None,) * 6] * 2
    for (n, onsets), row in zip(given[:5] + given[7:], found[:5] + found[7:], strict=True):
        expected = [getattr(Rhythm(n, onsets), name) for name in SCALARS]
        assert [tuple(x) if isinstance(x, list) else x for x in row] == expected


def test_functions_agree_with_the_columns_of_their_names(database):
    same = " AND ".join(f"{name} = {name}(onsets, period)" for name in SCALARS[:-1])
    assert database.execute(f"SELECT bool_and({same}) FROM rhythms").fetchall() == [(True,)]


def test_tiles(database):
    pairs = database.execute(
        "SELECT a.onsets, b.onsets, tiles(a.onsets, [(x + 9) % 72 FOR x IN b.onsets], 72) "
        "FROM (FROM rhythms WHERE period = 72) a, (FROM rhythms WHERE period = 72) b"
    ).fetchall()
    assert [tiles for *_, tiles in pairs] == [plain.tiles(72, a, b) for a, b, _ in pairs]
    sql = "SELECT tiles([0, 1], [0, 1], 4), tiles([0], range(4), 4), tiles([0], NULL, 4)"
    assert database.execute(sql).fetchall() == [(False, True, None)]


def test_complements_of_each_row(database):
    sql = """SELECT r.label, list(c.label ORDER BY c.label), count_complements(r.onsets, 72)
        FROM rhythms r, find_complements(r.onsets, r.period) c WHERE period = 72 GROUP BY ALL"""
    listed = """SELECT inner_label, list(outer_label ORDER BY outer_label), count(*)::TEXT
        FROM canons WHERE period = 72 GROUP BY ALL"""
    assert sorted(database.execute(sql).fetchall()) == sorted(database.execute(listed).fetchall())
    sql = "SELECT count_complements([0, 18, 100, 118, 200, 218], 900), count_complements(NULL, 9)"
    assert database.execute(sql).fetchall() == [("67783088736", None)]


def test_a_list_that_is_cut_short_says_so(database, recwarn):
    sql = "FROM find_complements($1, 72, count := $2)"
    expected = [(b.label, list(b.onsets), list(b.durations)) for b in complements(OUTER)]
    assert database.execute(sql, [OUTER.onsets, 3]).fetchall() == expected
    assert not recwarn
    with pytest.warns(QueryWarning, match="there are more"):
        assert database.execute(sql, [OUTER.onsets, 2]).fetchall() == expected[:2]


@pytest.mark.parametrize(
    "call",
    [
        "sample_canons(NULL)",
        "sample_canons(72, count := NULL)",
        "sample_canons(72, seed := NULL)",
        "sample_canons(72, count := 0)",
        "find_complements(NULL, 72)",
        "find_complements([0, 1, 3], 6)",
    ],
)
def test_no_rows(database, call):
    assert database.execute(f"FROM {call}").fetchall() == []


def test_sample_canons_gives_the_rows_of_the_command(vuza):
    sql = "FROM sample_canons($n, voices := 30, count := 3, seed := $seed)"
    how = ("--param", "n=900", "--param", f"seed={2**70}", "--format", "json")
    found = json.loads(vuza("query", sql, *how).stdout)
    drawn = vuza("sample", 900, "--voices", 30, "--count", 3, "--seed", 2**70, "--format", "json")
    assert [{name: row[name] for name in found[0]} for row in json.loads(drawn.stdout)] == found


def test_sample_canons_has_the_columns_of_canons(database):
    drawn, canons = database.sql("FROM sample_canons(72)"), database.sql("FROM canons")
    assert (drawn.columns, drawn.types) == (canons.columns, canons.types)
    sql = "SELECT s.period FROM totals t, sample_canons(t.period, count := 2) s ORDER BY 1"
    assert database.execute(sql).fetchall() == [(72,), (72,), (120,), (120,)]


@pytest.mark.parametrize(
    ("call", "mend"),
    [
        ("label([0, 72], 72)", "Reduce it modulo 72, or check the period"),
        ("durations([3, 3], 72)", "Give each onset once"),
        ("divisors([], 72)", "Give at least one"),
        ("code([0, NULL], 72)", "An onset is NULL"),
        ("cyclotomic([0], 0)", "a positive number"),
        ("tiles([0], [0], 1 << 20)", "past the limit"),
        ("palindromic([0.5], 72)", "palindromic(onsets, period)"),
        ("tiles([0], 72)", "tiles(inner, outer, period)"),
        ("count_complements([-1], 72)", "Reduce it"),
        ("find_complements([0, 1], 72, count := 1000001)", "between 0 and 1,000,000"),
        ("find_complements([0, 1])", "find_complements(onsets, period, count := 1000)"),
        ("sample_canons(900, count := 100001)", "between 0 and 100,000"),
        ("sample_canons(72, voices := 5)", "Give voices one of: 6, 12"),
        ("sample_canons(73)", "72 and 108"),
        ("sample_canons(72.5)", "whole numbers"),
        ("sample_canons(72, size := 6)", "voices := NULL"),
    ],
)
def test_a_bad_argument(vuza, small, call, mend):
    name = call.partition("(")[0]
    sql = f"{'FROM' if name in ('sample_canons', 'find_complements') else 'SELECT'} {call}"
    error = vuza("query", sql, "--catalog", small, "--format", "csv", status=2).stderr
    assert error.startswith(f"Error: {name}(): ") and error.count("\n") == 1
    assert mend in error


def test_a_label_that_cannot_be_read_back(vuza, small):
    sql = "SELECT {} AS period, {} AS onsets"
    how = ("--notation", "label", "--catalog", small)
    assert vuza("query", sql.format(72, list(INNER.onsets)), *how).stderr == ""
    assert "--notation code" in vuza("query", sql.format(72, [0, 1]), *how).stderr


def test_ctrl_c_reaches_a_function_on_another_thread():
    """CSV is fetched on a thread. The first function is there for its note, as a cue."""
    sql = """SELECT s.inner_onsets FROM find_complements([0, 3, 6], 9, count := 1) c,
        sample_canons(900, count := 100000, seed := c.onsets[1]) s"""
    process = start("query", sql, "--format", "csv")
    while "there are more" not in process.stderr.readline():
        assert process.poll() is None
    time.sleep(0.5)
    process.send_signal(signal.SIGINT)
    try:
        output, errors = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, output) == (1, "")
    assert errors.endswith("Error: Interrupted. The output is incomplete.\n")
