import shutil
from collections import Counter

import plain
import pytest
from expected import INNER, OUTER
from helpers import VIEWS, rows

from vuza.catalog import build
from vuza.generator import Construction, InputError, Rhythm, complements
from vuza.queries import connect, find_rhythm, named_queries, query
from vuza.queries.lookup import find_rhythms

# Programs depend on these. Columns may be added, but none may go or change.
RELEASED = {
    "periods": "period complete rhythm_count canon_count",
    "constructions": "period p1 n1 p2 n2 n3 onsets complement_count complement_count_approx listed "
    "label size divisors",
    "complements": "period p1 n1 p2 n2 n3 label onsets durations",
    "rhythms": "period label size onsets durations divisors cyclotomic palindromic shortest "
    "longest kind",
    "kinds": "period size divisors rhythm_count complete kind",
    "canons": "period voices inner_label outer_label inner_onsets outer_onsets",
    "witnesses": "period witness voice split t2_proved label size onsets divisors "
    "complement_count complement_count_approx listed",
}


def test_the_released_columns(small):
    with connect(small) as database:
        assert sorted(name for (name,) in database.sql("SHOW TABLES").fetchall()) == sorted(VIEWS)
        for view, columns in RELEASED.items():
            assert database.sql(f"FROM {view}").columns[: len(columns.split())] == columns.split()


def test_canons_are_exactly_the_pairs_that_tile(small):
    listed = rows(small, "SELECT period, label, onsets FROM partial.rhythms WHERE period != 108")
    expected = [
        (n, len(b), x, y, a, b)
        for n, x, a in listed
        for m, y, b in listed
        if m == n == len(a) * len(b) and plain.tiles(n, a, b)
    ]
    assert sorted(rows(small, "FROM partial.canons WHERE period != 108")) == sorted(expected)


def test_durations_of_any_onsets(small):
    sql = "SELECT durations(onsets, 12) FROM (VALUES ([1, 4, 6]), ([5]), ([]), (NULL)) t(onsets)"
    assert rows(small, sql) == [([3, 2, 7],), ([12],), ([],), (None,)]


def test_voices_of_equal_size_are_paired_once_each_way():
    build(constructions=[Construction(2, 2, 3, 5, 5), Construction(3, 6, 5, 5, 2)], catalog="c")
    sql = "SELECT count(*), count(DISTINCT (inner_label, outer_label)) FROM partial.canons"
    assert rows("c", sql) == [(2 * 62_160, 2 * 62_160)]


@pytest.mark.parametrize("name", ["it's; DROP -- {0} $part", "a[1]*?", "period=5", "é ♪"])
def test_any_folder_name(small, tmp_path, name):
    assert rows(
        shutil.copytree(small, tmp_path / name), "FROM canons WHERE period = 72 ORDER BY ALL"
    ) == rows(small, "FROM canons WHERE period = 72 ORDER BY ALL")


def test_a_connection_outlives_a_later_build(copy):
    database = connect(copy)
    before = database.sql("SELECT count(*) FROM canons").fetchall()
    build([108], complete=True, catalog=copy)
    assert database.sql("SELECT count(*) FROM canons").fetchall() == before


def test_summary_and_voices(small):
    assert rows(small, "summary", period=72) == [(72, True, 9, 3, 36, 18, 1, "9", "36")]
    assert len(rows(small, "summary")) == 4
    counted = rows(small, "SELECT period, voices, count(*) FROM canons GROUP BY ALL ORDER BY ALL")
    assert [(n, v, int(total)) for n, v, total in rows(small, "canons-by-voices")] == counted


def test_selections(small):
    listed = [onsets for (onsets,) in rows(small, "SELECT onsets FROM rhythms WHERE period = 72")]
    classes = Counter(plain.cyclotomic(72, onsets) for onsets in listed)
    assert {tuple(r[2]): r[3] for r in rows(small, "cyclotomic-classes", period=72)} == classes
    mirrored = sorted(onsets for onsets in listed if plain.palindromic(72, onsets))
    assert [row[2] for row in rows(small, "palindromes", period=72)] == mirrored != []
    even = [b for b in listed if max(y - x for x, y in zip(b, [*b[1:], 72], strict=True)) <= 19]
    assert sorted(r[3] for r in rows(small, "no-long-silence", period=72, longest=19)) == sorted(
        even
    )
    beyond = rows(small, "beyond-constructions", period=72)
    assert len(beyond) == 36 - 12
    assert not any(INNER.label in row for row in beyond)


def test_every_named_query_declares_its_parameters():
    for named in named_queries().values():
        assert named.description[0].isupper()
        assert all(named.sql.count(f"${p.name}") > 1 for p in named.parameters)


def test_find_rhythm(small):
    assert find_rhythm(INNER.label, small) == INNER.normal_form()
    unlisted = Construction(2, 2, 3, 3, 4).rhythm
    assert find_rhythm(unlisted.label, small) == unlisted.normal_form()
    shipped = Construction(2, 2, 3, 7, 2).rhythm
    assert find_rhythm(shipped.label, small) == shipped.normal_form()
    with pytest.raises(InputError, match="give the rhythm's code"):
        find_rhythm("168.6." + "0" * 16, small)


@pytest.mark.parametrize("count", [1, 6000])
def test_unlisted_labels(small, count):
    absent = {f"360.60.{i:016}" for i in range(count)}
    shipped = Construction(2, 2, 3, 7, 2).rhythm.label
    assert find_rhythms([INNER.label, shipped, *absent], small).keys() == {INNER.label, shipped}


def test_complements_of(small):
    found = rows(small, "complements-of", label=OUTER.label.upper())
    assert {tuple(row[2]) for row in found} == {b.onsets for b in complements(OUTER)}
    assert len(found) == 3


def test_complements_that_are_not_all_listed_are_searched_for(small):
    ((label, onsets),) = rows(
        small, "SELECT label, onsets FROM complements WHERE period = 108 LIMIT 1"
    )
    unlisted = Construction(2, 2, 3, 3, 4).rhythm
    for label_, rhythm in [(label, Rhythm(108, onsets)), (unlisted.label, unlisted)]:
        found = sorted(tuple(row[2]) for row in rows(small, "complements-of", label=label_))
        assert found == sorted(b.onsets for b in complements(rhythm))
    with pytest.raises(InputError, match="has no rhythm"):
        rows(small, "complements-of", label="72.6." + "0" * 16)


def test_a_label_is_found_in_a_fragment():
    sql = "SELECT label, onsets FROM partial.rhythms WHERE period = 420 AND size = 70 LIMIT 1"
    ((label, onsets),) = rows(None, sql)
    assert find_rhythm(label) == Rhythm(420, onsets)


def test_a_query_makes_the_views_that_it_lists_or_reaches_indirectly(small):
    assert sorted(name for (name,) in rows(small, "SHOW TABLES")) == sorted(VIEWS)
    assert rows(small, "SELECT count(*) FROM query_table('per' || 'iods')") == [(4,)]
    assert rows(small, 'SELECT count(*) FROM "Partial" . "periods", shipped.periods') == [
        (4 * 677,)
    ]


def test_sql_of_ones_own_is_left_alone(small):
    sql = """CREATE SCHEMA a; CREATE SCHEMA a.b; CREATE TABLE a.b.t (n BIGNUM);
        BEGIN; INSERT INTO a.b.t SELECT canon_total FROM totals; SELECT sum(n) FROM a.b.t"""
    assert rows(small, sql) == [("964",)]  # of 72 and 120


def test_the_last_statement_may_be_of_any_kind(small):
    sql = "CREATE TABLE t AS SELECT 1 AS a, 2::BIGNUM AS b; FROM range(9999); "
    assert rows(small, sql + "INSERT INTO t VALUES ($a, 4) RETURNING *", a=3) == [(3, "4")]
    assert rows(small, sql + "PIVOT t ON a USING sum(b) -- ;") == [("2",)]
    assert rows(small, "SELECT ';é', 1::BIGNUM AS a, 2 AS a; -- end") == [(";é", "1", 2)]


@pytest.mark.parametrize(("view", "column"), [("rhythms", "label"), ("canons", "inner_label")])
def test_a_label_of_a_period_that_is_not_whole_is_refused(view, column):
    label, sql = "360.6." + "0" * 16, f"SELECT count(*) AS {view} FROM {{}}{view} WHERE {column} = "
    for given, values in ((f"'{label}'", None), ("$it", {"it": label})):
        with pytest.raises(InputError, match=f"Period 360 is not whole in `{view}`"):
            query(sql.format("") + given, values)
    assert query(sql.format("partial.") + "$it", {"it": label}).fetchall() == [(0,)]
    assert query(sql.format("") + "$it", {"it": INNER.label}).fetchone()[0] > 0
