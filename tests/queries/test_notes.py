"""An answer that may mislead comes with a note, and no other does."""

import pytest
from expected import DATA, INNER
from helpers import VIEWS

from vuza.catalog import Progress
from vuza.generator import InputError
from vuza.queries import QueryWarning, named_queries, query
from vuza.queries.connection import open_database
from vuza.queries.library import bind
from vuza.queries.notes.noting import notes_on

PARTIAL, LABEL = "periods are not complete", INNER.label
UNREFEREED, SMALLER = "rest on more than refereed work", "Only the smaller voices have kinds"


def noting(catalog):
    database, opened = open_database(catalog, None, Progress())

    def notes(sql, values=None):
        (statement,) = database.extract_statements(sql)
        database.execute(f"EXPLAIN {sql}", values)
        return notes_on(database, opened, statement, values)

    return notes


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VUZA_CATALOG", str(tmp_path_factory.mktemp("none") / "catalog"))
        return noting(None)


@pytest.fixture(scope="module")
def traps(shipped):
    """Without the note that every query of all the totals has."""
    return lambda sql: [note for note in shipped(sql) if UNREFEREED not in note]


@pytest.fixture(scope="module")
def own(small):
    return noting(small)


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT count(*) FROM canons WHERE period = {n}",
        "FROM main.Rhythms r WHERE r.period IN (72, {n}, 100) AND size = 6",
        "FROM kinds WHERE (period = 72 AND size = 6) OR (period = {n} AND size = 12)",
        "FROM periods WHERE period * 2 BETWEEN 2 * {n} AND 2 * {n} + 1",
        "FROM rhythms WHERE label = '{n}.6.0000000000000000'",
        "FROM rhythms WHERE label LIKE '{n}.6.%'",
        "FROM canons WHERE outer_label IN ('72.6.0000000000000000', '{n}.6.0000000000000000')",
        "WITH t AS MATERIALIZED (FROM complements) FROM t a, t b "
        "WHERE a.period = {n} AND b.label = a.label",
        "PIVOT (FROM canons WHERE period = {n}) ON voices USING count(*) GROUP BY period",
        "FROM (PIVOT kinds ON size USING sum(rhythm_count) GROUP BY period) WHERE period = {n}",
        "FROM query_table('can' || 'ons') WHERE period = {n}",
        "FROM query('FROM kinds WHERE period = {n}')",
        "FROM stored.sparse WHERE period = {n}",
        "CREATE TABLE t AS FROM kinds WHERE period = {n}",
        "SUMMARIZE FROM rhythms WHERE period = {n}",
        "FROM rhythms r JOIN kinds k USING (kind) WHERE k.period = {n}",
        "FROM canons c JOIN rhythms r ON r.label = c.inner_label WHERE c.period IN (72, {n})",
        "FROM totals t LEFT JOIN kinds k USING (period) WHERE t.period = {n} AND k.kind IS NULL",
        "FROM kinds k RIGHT JOIN totals t ON k.period = t.period WHERE t.period IN (72, {n})",
        "SELECT (SELECT count(*) FROM kinds k WHERE k.period = t.period) FROM totals t "
        "WHERE period = {n}",
        "FROM totals t WHERE period = {n} AND NOT EXISTS (FROM canons c WHERE c.period = t.period)",
        "FROM rhythms WHERE period IN (SELECT period FROM totals WHERE listed OR period = {n})",
        "FROM rhythms JOIN (VALUES (72), ({n})) v(n) ON n = period",
        "FROM rhythms WHERE period IN (SELECT unnest([72, {n}])) LIMIT 1000",
        "FROM generate_series(72, {n}, {n} - 72) r(n) JOIN kinds ON n = period",
        "FROM unnest([72, {n}]) r(n) LEFT JOIN kinds ON n = period",
        "FROM sample_canons({n}, count := 1000) s JOIN rhythms r ON r.label = s.inner_label",
    ],
)
def test_a_note_follows_the_periods_that_are_read(shipped, sql):
    assert shipped(sql.format(n=120)) == []
    (note,) = shipped(sql.format(n=216))
    assert note.startswith("Period 216 is not complete")
    assert "55,869,372 canons, of which 0 are listed" in note


@pytest.mark.parametrize(
    ("sql", "note"),
    [
        ("FROM kinds WHERE period = $n", "Period 216 is"),
        ("FROM kinds WHERE period = 72 OR size = 0", PARTIAL),
        ("FROM periods WHERE period BETWEEN 200 AND 240", "2 periods"),
        ("FROM periods WHERE canon_count > 1000", PARTIAL),
        ("FROM kinds a, kinds b WHERE a.period = 72", PARTIAL),
        ("FROM kinds a JOIN kinds b USING (size) WHERE a.period = 72", PARTIAL),
        ("FROM kinds a JOIN periods b ON a.period = 3 * b.period WHERE b.period = 72", PARTIAL),
        ("FROM kinds WHERE period IN (SELECT 3 * period FROM totals WHERE listed)", PARTIAL),
        ("SELECT (SELECT count(*) FROM kinds) FROM periods WHERE period = 72", PARTIAL),
        ("FROM periods QUALIFY rank() OVER (ORDER BY canon_count) = 1 AND period = 72", PARTIAL),
        ("FROM rhythms WHERE label != '72.6.0000000000000000'", PARTIAL),
        ("PIVOT kinds ON size USING count(*)", PARTIAL),
        ("FROM canons WHERE period = 5040", "Period 5040 is not in this catalog"),
        ("FROM totals JOIN families USING (period) WHERE period = 5040", "build 5040 --complete"),
        ("FROM constructions WHERE period > 40000", "is not in this catalog"),
        ("FROM shipped.witnesses WHERE period = 5040", "5040 is not in the shipped catalog"),
        ("FROM families WHERE period = 2520", "Period 2520 has totals in this catalog, but no fam"),
        ("FROM witnesses WHERE period = 2520", "Period 2520 has no witnesses stored"),
        ("FROM kind_totals WHERE period = 2520", "Period 2520 has no kinds stored"),
        ("FROM constructions WHERE period IN (72, 2520)", "`vuza constructions 2520` lists"),
        ("SELECT count(*) FROM constructions", "460 periods have constructions, but none"),
        ("SELECT proved FROM totals JOIN families USING (period)", "460 periods have totals"),
        ("FROM totals", f"The totals of periods 1008, 1020, 1080 and 500 more {UNREFEREED}"),
        (
            "select count(*) from totals where period between 1990 and 46000",
            "8,010 periods are not in this catalog, so the answer has nothing of them: "
            "periods 5004, 5016,",
        ),
        ("SELECT period FROM totals_by_size WHERE period BETWEEN 4990 AND 5010", "Period 5004 is"),
        ("SELECT period FROM range(4990, 5010) r(n) JOIN totals ON n = period", "Period 5004 is"),
        ("SELECT period FROM totals WHERE period BETWEEN 1990 AND 5003", None),
        ("SELECT size FROM kind_totals WHERE period = 360 AND voices = 6", SMALLER),
        ("SELECT size FROM kind_totals WHERE period = 360 AND size >= 6", SMALLER),
        ("SELECT size FROM kind_totals WHERE period = 360 AND size = 6", None),
        ("SELECT size FROM kind_totals WHERE period = 144 AND size = 12", None),
        ("FROM totals WHERE period = 1008", "Period 1008: Counted by formula"),
        ("FROM totals_by_size WHERE period IN (72, 1008, 1020)", "Periods 1008, 1020: Counted"),
        ("FROM kind_totals WHERE period = 900", "The kinds of period 900: Counted on the counter."),
        ("FROM families WHERE period = 900", "The families of period 900: Counted on the counter."),
        ("FROM kind_totals WHERE period = 72", None),
        ("FROM totals WHERE period <= 1000", None),
        ("SELECT proved FROM totals WHERE period = 1800", None),
        ("FROM canons WHERE period = 100", None),
        ("FROM periods WHERE period <= 200", None),
        ("FROM periods WHERE complete", None),
        ("SELECT period, complete FROM periods", None),
        ("FROM rhythms JOIN periods USING (period) WHERE complete", None),
        ("FROM kinds WHERE period = (SELECT max(period) FROM periods WHERE complete)", None),
        (
            f"FROM rhythms JOIN constructions c USING (period) WHERE c.label = '{LABEL}'",
            None,
        ),
        ("FROM totals JOIN families USING (period) WHERE period <= 200", None),
        ("SELECT 'canons' AS rhythms", None),
        ("WITH canons AS (SELECT 216 AS period) FROM canons", None),
        ("DESCRIBE canons", None),
    ],
)
def test_no_false_zero_and_no_false_note(shipped, sql, note):
    values = {"n": "216"} if "$n" in sql else None
    assert [note in line for line in shipped(sql, values)] == ([True] if note else [])


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        (
            "FROM totals_by_size WHERE period = 900",
            ["900 is not in", "download shipped --period 900"],
        ),
        ("FROM totals_by_size WHERE voices = 45", ["are not in", "put shipped. before"]),
        ("FROM totals WHERE period > 500", ["are not in", "download shipped --period 504"]),
        ("FROM families WHERE period = 108", ["108 is not counted", "put shipped. before"]),
        ("FROM families WHERE period = 2520", ["2520 is not in", "`vuza build 2520 --complete"]),
        ("FROM canons WHERE period = 1800", ["In all, it has", "It gives T2", "shipped.totals"]),
        ("FROM canons WHERE period = 216", ["55,869,372 canons", "shipped.totals", "--catalog"]),
        ("FROM canons", ["2 periods are not complete", "The shipped catalog has period 108"]),
        ("FROM shipped.canons WHERE period = 216", ["not complete in the shipped catalog"]),
        ("FROM shipped.canons WHERE period = 108", []),
        ("FROM totals", []),
        ("FROM totals WHERE period > 100", []),
        ("FROM canons JOIN totals USING (period) WHERE listed", []),
    ],
)
def test_a_catalog_of_ones_own_points_to_the_shipped_one(own, sql, words):
    notes = own(sql)
    assert len(notes) == bool(words)
    assert all(word in notes[0] for word in words)


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT period FROM totals ORDER BY {x} DESC LIMIT 1",
        "SELECT n FROM (SELECT period, {x} AS n FROM totals) ORDER BY period % 2, n",
        "SELECT {x} FROM totals ORDER BY ALL",
        "SELECT max({x}) AS most FROM totals",
        "SELECT arg_min(period, {x}) FROM shipped.totals",
        "SELECT {x} > '5' AS large FROM totals",
        "FROM totals WHERE coalesce({x}, '0') BETWEEN '1' AND '2'",
        "SELECT greatest({x}, '5') FROM totals",
        "SELECT rank() OVER (ORDER BY {x}) FROM totals",
        "SELECT list(period ORDER BY {x}) FROM totals",
        "SELECT list_max(list({x})) FROM totals",
        "WITH t AS MATERIALIZED (SELECT {x} AS n FROM totals UNION SELECT {x} FROM totals_by_size) "
        "FROM t a JOIN t b ON a.n < b.n",
    ],
)
def test_totals_that_are_ordered_as_text(traps, sql):
    (note,) = traps(sql.format(x="canon_total"))
    assert "canon_total::BIGNUM" in note and "canon_total_approx" in note
    assert traps(sql.format(x="canon_total_approx")) == []
    assert traps(sql.format(x="(canon_total::BIGNUM)")) == []


@pytest.mark.parametrize(
    ("sql", "total"),
    [
        ("SELECT max(complement_count) FROM witnesses WHERE period = 72", "complement_count"),
        ("FROM families WHERE period = 72 ORDER BY complement_total", "complement_total"),
        (
            "FROM families WHERE period = 72 ORDER BY count_complements(onsets, period)",
            "count_complements(...)",
        ),
        ("FROM totals ORDER BY trim(canon_total)", "canon_total"),
        ("FROM totals ORDER BY lower(replace(canon_total, ',', '')) || ''", "canon_total"),
        ("FROM totals ORDER BY {'a': canon_total}", "canon_total"),
        (
            "SELECT sum(canon_total::BIGNUM)::TEXT FROM totals GROUP BY proved ORDER BY 1",
            "canon_total",
        ),
        ("FROM totals ORDER BY big_product(canon_total, 2)", "big_product(...)"),
        ("COPY (FROM totals ORDER BY rhythm_total) TO 'out.csv'", "rhythm_total"),
        ("FROM totals ORDER BY big_product(canon_total, 2)::BIGNUM", None),
        ("FROM totals ORDER BY big_remainder(canon_total, 3)", None),
        ("FROM totals WHERE canon_total = '36' OR canon_total != rhythm_total", None),
        ("SELECT canon_total, count(*) FROM totals GROUP BY ALL ORDER BY 2", None),
        ("SELECT arg_max(canon_total, period) FROM totals", None),
        ("FROM totals ORDER BY length(canon_total), canon_total", None),
        ("FROM totals ORDER BY lpad(canon_total, 99, '0')", None),
        ("SELECT canon_total::BIGNUM AS canon_total FROM totals ORDER BY canon_total", None),
    ],
)
def test_which_text_is_a_total(traps, sql, total):
    assert [f"{total}::BIGNUM" in note for note in traps(sql)] == ([True] if total else [])


@pytest.mark.parametrize(
    "value",
    [
        *("{x} * 2", "{x} / 2", "{x} // 2", "abs({x})", "log({x})", "{x} + 0.5", "{x} > 1e10"),
        *("{x} + 1", "-{x}", "{x} > 5", "sum({x})", "median({x})", "list_sum(list({x}))"),
        *("avg({x})", "sum({x}) % 7", "list_product(list({x}))", "lag({x}) OVER () * 2"),
        *("canon_total::DOUBLE", "canon_total::HUGEINT / 3", "canon_total::HUGEINT % 3"),
        *("big_product({x}, 2)", "big_product({x}, 2)::BIGNUM % 3"),
        "list_transform(list(canon_total), lambda t: t::BIGNUM % 3)[1]",
    ],
)
def test_a_total_that_becomes_a_double(shipped, value):
    """DuckDB's own type of the value says whether it does."""
    sql = f"SELECT {value} FROM totals WHERE period = 72".format(x="canon_total::BIGNUM")
    rounds = "1e10" in value or str(query(sql).description[0][1]) == "DOUBLE"
    assert ["big_product, big_quotient and big_remainder" in x for x in shipped(sql)] == [
        True
    ] * rounds


def test_the_multiples_of_three(vuza):
    sql = "select count(*) from totals where period <= 2000 and {} = 0"
    rounded = vuza("query", sql.format("canon_total::bignum % 3"))
    assert "becomes a double" in rounded.stderr and "big_remainder" in rounded.stderr
    exact = vuza("query", sql.format("big_remainder(canon_total, 3)"))
    assert exact.stdout.split()[-1] == "183" and "double" not in exact.stderr


def test_the_larger_voices_have_no_kinds(vuza):
    result = vuza("query", "fewest-complements", "--param", "period=360", "--param", "size=60")
    assert len(result.stdout.splitlines()) == 2 and SMALLER in result.stderr


@pytest.mark.parametrize(
    ("value", "view", "misleads"),
    [
        ("cyclotomic(onsets, period)", "kind_totals", True),
        ("cyclotomic(partner_onsets, period)", "families", True),
        ("palindromic(onsets, period)", "kind_totals", True),
        ("affine_normal_form(onsets, period)", "kind_totals", True),
        ("list_max(durations(onsets, period))", "kind_totals", True),
        ("divisors(onsets, period)", "families", True),
        ("divisors(onsets, period)", "kind_totals", False),
        ("code(onsets, period), len(onsets)", "kind_totals", False),
        ("cyclotomic(onsets, period)", "rhythms", False),
    ],
)
def test_one_example_does_not_speak_for_its_kind(shipped, value, view, misleads):
    notes = shipped(f"SELECT {value}, count(*) FROM {view} WHERE period = 144 GROUP BY ALL")
    assert ["is only one example" in note for note in notes] == [True] * misleads


def test_a_kind_may_hold_several_cyclotomic_sets():
    sql = """SELECT sum(canon_total::BIGNUM)::INT FROM kind_totals WHERE period = 144 AND size = 6
        GROUP BY cyclotomic(onsets, period) ORDER BY 1"""
    with pytest.warns(QueryWarning, match="does not give the kind's cyclotomic set"):
        assert query(sql).fetchall()[-1] == (25_920,)
    pairs = query("cyclotomic-pairs", {"period": 144}).fetchall()
    classes = [row[-1] for row in pairs if row[2] == [3, 6, 8, 12, 24, 48, 72]]
    assert sorted(classes) == [360, 1_152, 24_408]


def test_a_plan_that_cannot_be_read_is_not_passed_in_silence(shipped, monkeypatch):
    monkeypatch.setattr("vuza.queries.notes.noting.plan_of", lambda *_: {"type": "A_NEW_NODE"})
    (note,) = shipped("FROM totals WHERE period = 72")
    assert "could not be checked" in note


@pytest.mark.parametrize("name", named_queries())
def test_a_named_query_has_a_note_only_for_its_own_period(shipped, name):
    named, found = named_queries()[name], []
    for n in (72, 216):
        given = {"period": n} if name != "complements-of" else {"label": f"{n}.6.{'0' * 16}"}
        found.append(shipped(named.sql, bind(named, given)))
    assert found[0] == []
    partial = ["Period 216 is not compl"] * (not name.endswith("-complements"))
    kinds = ["The kinds of period 216"] * ("kind_totals" in named.sql)
    assert [note[:23] for note in found[1]] == partial + kinds


@pytest.mark.parametrize("name", [name for name in named_queries() if name != "complements-of"])
def test_a_named_query_on_a_period_that_has_only_totals(shipped, name):
    named = named_queries()[name]
    notes = shipped(named.sql, bind(named, {"period": 2520}))
    assert notes and all(note.startswith("Period 2520 ") for note in notes)
    told = " ".join(notes)
    assert told.count("order theorem") == ("In all, it has" in told)


def test_a_total_that_is_used_as_a_number():
    with pytest.raises(InputError, match="canon_total::BIGNUM"):
        query("FROM totals WHERE canon_total > 1000")


def test_the_library_warns_where_it_was_called():
    with pytest.warns(QueryWarning, match="Period 216") as caught:
        assert query("FROM canons WHERE period = $n", {"n": 216}).fetchall() == []
    assert [warning.filename for warning in caught] == [__file__]


def test_a_command_makes_all_the_views_that_its_sql_needs(vuza, small):
    for source in (*VIEWS, "stored.lists", '"CANONS"', "query_table('can' || 'ons')"):
        printed = vuza("query", f"FROM {source} LIMIT 1", "--catalog", small).stdout
        assert printed.count("\n") == 3


def test_each_statement_is_planned_when_its_turn_comes(vuza):
    sql = """BEGIN; SET disabled_optimizers = 'top_n'; CREATE TEMP VIEW v AS FROM kinds;
        CREATE TABLE t AS FROM v WHERE period = 216; CREATE TEMP TABLE u AS FROM totals;
        SELECT max(canon_total), current_setting('disabled_optimizers') FROM u"""
    result = vuza("query", sql)
    assert "top_n" in result.stdout
    assert "Period 216" in result.stderr and "BIGNUM" in result.stderr


@pytest.mark.parametrize("version", [1, 2])
def test_the_shipped_views_beside_any_catalog(vuza, version):
    how = ("--catalog", DATA / f"format-{version}", "--format", "csv")
    sql = "SELECT count(*) FROM shipped.canons WHERE period = 144"
    assert vuza("query", sql, *how).output.split() == ["count_star()", "60624"]
    assert "shipped,main,totals," in vuza("query", "SHOW ALL TABLES", *how).stdout


@pytest.mark.parametrize("version", [1, 2])
def test_a_period_with_no_kinds(version):
    notes = noting(DATA / f"format-{version}")
    told = " ".join(notes("SELECT count(*) FROM kind_totals"))
    assert "3 periods have no kinds" in told and "The shipped catalog has period 72" in told
    (note,) = notes("FROM kind_totals WHERE size = 6 AND period = 120")
    assert note.startswith("Period 120 has no kinds")
