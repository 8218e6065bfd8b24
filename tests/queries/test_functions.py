"""The SQL functions, against the definitions and the commands."""

import json
import random
import re
import signal
from math import gcd

import duckdb
import plain
import pyarrow as pa
import pytest
from expected import INNER, OUTER
from helpers import rows, start

from vuza.generator import Rhythm, complements
from vuza.queries import connect, sample_canons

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


def test_affine_normal_form(database):
    sql = "SELECT period, onsets, affine_normal_form(list_reverse(onsets), period) FROM rhythms"
    found = database.execute(f"{sql} WHERE period != 108").fetchall()
    for n, onsets, form in found[::10]:
        multiples = ([u * x % n for x in onsets] for u in range(n) if gcd(u, n) == 1)
        assert tuple(form) == min(plain.normal_form(n, multiple) for multiple in multiples)
    assert len({tuple(form) for n, _, form in found if n == 72}) == 3


def test_every_function_on_batches_with_nulls(database):
    """A function that is added with no example here fails the test."""
    rhythm = [str(list(INNER.onsets)), "72"]
    examples = dict.fromkeys([*SCALARS, "affine_normal_form", "count_complements"], rhythm)
    examples |= {"primitive": rhythm, "spectrum": rhythm}
    examples |= {"tiles": ["[0]", "[0]", "1"], "find_complements": [*rhythm, "9"]}
    examples |= {"sample_canons": ["72", "6", "1", "0"]}
    listing = "SELECT DISTINCT function_name FROM duckdb_functions() WHERE schema_name = 'main'"
    ours = set(database.execute(listing).fetchall()) - set(duckdb.execute(listing).fetchall())
    assert {re.sub("_as_list", "", name) for (name,) in ours} == set(examples)
    for name, values in examples.items():
        given = ", ".join(f"x{i}" for i in range(len(values)))
        call = f"{name}({given})"
        if name in ("find_complements", "sample_canons"):
            call = f"(SELECT list(r ORDER BY r) FROM {call} r)"
        columns = ", ".join(f"{value} AS x{i}" for i, value in enumerate(values))
        database.execute(f"CREATE OR REPLACE TEMP TABLE batch AS SELECT 0 AS place, {columns}")
        sql = f"SELECT {call} FROM batch WHERE {{}} ORDER BY place"
        ((answer,),) = database.execute(sql.format("true")).fetchall()
        assert answer is not None
        for i in range(len(values)):
            if (name, i) not in [("sample_canons", 1), ("find_complements", 2)]:  # "any"
                nulled = f"SELECT * REPLACE ({i % 2 * 2 - 1} AS place, NULL AS x{i}) FROM batch"
                database.execute(f"INSERT INTO batch {nulled} WHERE place = 0")
        places = [p for (p,) in database.execute("SELECT place FROM batch ORDER BY 1").fetchall()]
        for where, kept in [("place > 1", []), ("place != 0", [-1, 1]), ("true", [-1, 0, 1])]:
            expected = [(None if place else answer,) for place in places if place in kept]
            assert database.execute(sql.format(where)).fetchall() == expected, (name, where)


def test_the_label_of_nulls(small):
    sql = "select label(o, p) from (values (null::int[], 72), (null, 72)) t(o, p)"
    assert rows(small, sql) == [(None,), (None,)]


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
    sql = "FROM sample_canons($n, voices := $v, count := 3, seed := $seed)"
    how = ("--param=n=900", "--param=v=30", f"--param=seed={2**70}", "--format=json")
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
        ("affine_normal_form([0, 72], 72)", "Reduce it"),
        ("count_complements([-1], 72)", "Reduce it"),
        ("find_complements([0, 1], 72, count := 1000001)", "between 0 and 1,000,000"),
        ("find_complements([0, 1])", "find_complements(onsets, period, count := NULL)"),
        ("sample_canons(900, count := 10000001)", "between 0 and 10,000,000"),
        ("sample_canons(900, count := -1)", "between 0 and 10,000,000"),
        ("find_complements([0, 18, 100, 118, 200, 218], 900)", "Give count := N"),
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
    assert "--notation code" in vuza("query", sql.format(72, [0, 1]), *how).stderr


def test_find_complements_gives_all_unless_it_is_told_a_count(database):
    sql = "FROM find_complements($1, 72, count := $2)"
    expected = [(b.label, list(b.onsets), list(b.durations)) for b in complements(OUTER)]
    for count in (None, 0, 2, 3, 4):
        assert database.execute(sql, [OUTER.onsets, count]).fetchall() == expected[:count]
    sql = "SELECT count(*) FROM find_complements([0, 16, 32, 36, 52, 68], 144)"
    assert database.execute(sql).fetchall() == [(8640,)]


def test_primitive_and_spectrum(database):
    sql = """SELECT primitive(o, n), spectrum(o, n)
        FROM (VALUES ([5, 0, 1, 4], 8), ([1, 3], 4), ([0, 1, 3], 6)) t(o, n)"""
    assert database.execute(sql).fetchall() == [(True, [0, 1, 4, 5]), (False, [0, 1]), (True, None)]


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT inner_label FROM {0}",
        "SELECT inner_label FROM {0} LIMIT 2500 OFFSET 0",
        "SELECT a.inner_label FROM {0} a POSITIONAL JOIN {0} b WHERE a = b",
    ],
)
def test_a_draw_goes_on_from_one_vector_to_the_next(database, sql):
    found = database.execute(sql.format("sample_canons(72, count := 2500, seed := 3)")).fetchall()
    assert found == [(inner.label,) for inner, _ in sample_canons(72, 2500, seed=3)]


def test_ctrl_c_reaches_a_function_on_another_thread():
    """CSV is fetched on a thread, and is printed long before it is all drawn."""
    process = start("query", "FROM sample_canons(900, count := 10000000)", "--format", "csv")
    try:
        assert process.stdout.readline().startswith("period")
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    finally:
        process.kill()
    assert process.returncode == 3 and "Interrupted" in errors
