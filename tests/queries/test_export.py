"""Rows written a batch at a time must be those written a row at a time."""

import json
import weakref
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, strategies as st

from vuza.cli import layouts, tables
from vuza.cli.batch_text import batch_text

WORDS = st.from_regex(r"[a9_][ .+^a]{0,4}", fullmatch=True)
BEATS = st.lists(st.integers(0, 50_000), min_size=2, max_size=4)
PLAIN = st.tuples(st.integers(-(2**63), 2**63 - 1), WORDS, st.booleans(), BEATS)
ODD = st.tuples(
    st.none() | st.integers(0, 9),
    st.none() | st.text('a=,"\né-#\0\\', max_size=3),
    st.none() | st.booleans(),
    st.none() | st.lists(st.none() | st.integers(-1, 10**6), max_size=3),
)
TYPES = [pa.int64(), pa.string(), pa.bool_(), pa.list_(pa.int32())]
NAMES = ["n", 'a "b"', "m", "onsets"]


def batch_of(rows):
    return pa.record_batch(list(map(pa.array, zip(*rows, strict=True), TYPES)), NAMES)


@given(st.lists(PLAIN, min_size=2, max_size=12), st.lists(ODD, max_size=1))
def test_batches_read_as_rows_do(plain, odd):
    rows = plain + odd
    batch = batch_of(rows)[1:]
    assert odd or batch_text(batch, None)
    for write in tables._LAYOUTS.values():
        assert "".join(write(NAMES, iter([batch]))) == "".join(write(NAMES, iter(rows[1:])))


def test_batches_go_to_parquet_with_their_metadata(monkeypatch):
    batch = batch_of([(1, "a", True, [0, 2])] * 100).replace_schema_metadata({"seed": "7"})
    monkeypatch.setattr(tables, "_GROUP_BYTES", 2 * batch.nbytes)
    tables.Output("parquet", Path("o.parquet")).write(batch.schema.names, [batch] * 5)
    assert pq.read_table("o.parquet").to_pylist() == batch.to_pylist() * 5
    stored = pq.read_metadata("o.parquet")
    assert (stored.num_row_groups, stored.metadata[b"seed"]) == (3, b"7")


@pytest.mark.parametrize("layout", ["csv", "json"])
def test_an_export_with_parameters_equals_one_row_by_row(vuza, small, layout):
    sql = "FROM partial.rhythms WHERE period >= $n ORDER BY label"
    how = ("--param", "n=108", "--format", layout, "--catalog", small)
    printed = vuza("query", sql, *how).stdout
    assert printed == vuza("query", f"SELECT * REPLACE (size::SMALLINT AS size) {sql}", *how).stdout
    assert printed.count("\n") > 400


def test_a_late_error_in_a_batch_is_clear(vuza):
    late = "SELECT [1, CASE WHEN i < 400000 THEN 2 ELSE error('late') END] FROM range(500000) t(i)"
    assert "late" in vuza("query", late, "--output", "o.csv", status=2).stderr


@pytest.mark.parametrize("ending", tables._ENDINGS)
def test_rows_are_not_held(ending, monkeypatch):
    class Row(list):
        pass

    held, most = weakref.WeakValueDictionary(), []

    def rows():
        for i in range(3500):
            most.append(len(held))
            held[i] = row = Row([i])
            yield row

    monkeypatch.setattr(tables, "_GROUP_ROWS", 500)
    tables.Output.chosen(None, Path(f"o{ending}")).write(["n"], rows())
    assert len(most) == 3500 and max(most) <= 1001


def test_parquet_takes_a_type_from_any_row_group(monkeypatch):
    monkeypatch.setattr(tables, "_GROUP_ROWS", 2)
    names, output = ["a", "b", "c", "onsets"], tables.Output("parquet", Path("o.parquet"))
    rows = [(None, [], 1, [])] * 4 + [("x", ["y"], 0.5, [])]
    output.write(names, iter(rows))
    assert [tuple(row.values()) for row in pq.read_table("o.parquet").to_pylist()] == rows
    assert pq.read_schema("o.parquet").types[-1] == pa.list_(pa.int64())
    output.write(names, [])
    assert pq.read_table("o.parquet").to_pydict() == {name: [] for name in names}


def test_batches_keep_their_order_and_formulas_stay_text():
    texts = ["plain", "=1+1", "plain", "@a", "plain"]
    batches = [batch_of([(i, text, True, [0, 1])] * 600) for i, text in enumerate(texts)]
    lines = "".join(layouts.as_csv(NAMES, iter(batches))).splitlines()[1:]
    shown = ["plain", "'=1+1", "plain", "'@a", "plain"]
    assert lines == [
        f'{i},{text},true,"[0, 1]"' for i, text in enumerate(shown) for _ in range(600)
    ]


def test_repeated_names_are_told_apart_and_each_is_spelt(vuza):
    sql = "SELECT 4 AS period, [0, 1, 2] AS onsets, [0, 2] AS onsets"
    told = vuza("query", sql, "--format", "json", "--notation", "durations").stdout
    assert json.loads(told) == [{"period": 4, "onsets": "(1 1 2)", "onsets_1": "(2 2)"}]
