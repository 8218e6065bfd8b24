"""`totals.counted_by` and `checks` name only ways that were run and agreed."""

from dataclasses import replace

import pytest
from records import stored, ways

from vuza.catalog import build, download, info, verify
from vuza.catalog.building import counting
from vuza.generator import VuzaError

THEOREM = "order theorem"


def checks(catalog):
    found = dict(stored(catalog, "totals", "period", "checks"))
    summaries = [one for one in info(catalog).periods if one.canon_total]
    assert found == {one.period: list(one.checks) for one in summaries}
    assert ways(catalog) == {one.period: list(one.counted_by) for one in summaries}
    return found


def test_checks_are_added_as_they_are_run():
    build([120], complete=True, max_rows=10, catalog="c")
    assert (checks("c"), ways("c")) == ({120: []}, {120: ["formula", "counter"]})
    assert THEOREM in "".join(info("c").notes)
    build([120], complete=True, max_rows=0, plain_budget=1000, catalog="c")
    assert checks("c") == {120: ["plain"]}
    assert THEOREM not in "".join(info("c").notes)
    states = [p.state for p in build([72], catalog="c").periods + info("c").periods[1:]]
    assert states == ["constructions only", "counted"]
    assert build([120], complete=True, catalog="c").periods[0].state == "listed"
    assert checks("c") == {120: ["lists", "plain"]}
    assert ways("c") == {120: ["formula", "counter", "plain", "lists"]}


def test_lists_that_the_families_led_to_are_no_check(monkeypatch):
    monkeypatch.setattr(counting, "LAST_SOLVED_PERIOD", 0)
    build([72], complete=True, catalog="solved")
    monkeypatch.setattr(counting, "LAST_SOLVED_IF_LISTED", 0)
    assert build([72], complete=True, catalog="c").periods[0].complete
    assert (checks("c"), checks("solved")) == ({72: []}, {72: ["lists"]})


@pytest.mark.parametrize(
    ("n", "how", "way", "before"),
    [
        (
            324,
            ["--complete", "--max-rows", 0, "--kind-budget", 0, "--class-budget", 0],
            "plain",
            ["formula", "counter"],
        ),
        (324, ["--totals"], "plain", ["formula"]),
        (252, ["--totals"], "counter", ["formula"]),
    ],
)
def test_a_way_past_its_budget_is_no_check_and_is_not_tried_again(
    vuza, monkeypatch, n, how, way, before
):
    count = ("build", n, *how, "--catalog", "c", f"--{way}-budget")
    assert f"was given up at period {n}, " in vuza(*count, 1).stderr
    download("c", catalog="other")
    with monkeypatch.context() as patch:
        patch.setattr(counting, "count_split", None)
        assert f"Raise --{way}-budget" in vuza(*count, 1).stderr
        assert f"Raise --{way}-budget" in vuza(*count, 1, "--catalog", "other").stderr
    assert (checks("c"), ways("c")) == ({n: []}, {n: before})
    printed = vuza("verify", "--deep", "--budget", 1, "--catalog", "c").stdout
    line = f"agreed at 0 of 1 period.\nIt gave up period {n}, past the budget of 1 node a split."
    assert f"{'search' if way == 'plain' else way} {line}" in printed
    vuza(*count, 10_000)
    assert ways("c") == {n: [*before, way]}


def miscount(monkeypatch, wrong_way):
    def count_split(*arguments):
        count = real(*arguments)
        return replace(count, rhythms=(1, 1)) if count.way == wrong_way else count

    real = counting.count_split
    monkeypatch.setattr(counting, "count_split", count_split)


def test_a_plain_search_that_disagrees_is_a_fault(monkeypatch):
    miscount(monkeypatch, "plain")
    with pytest.raises(VuzaError, match="plain search does not give the totals"):
        build([72], complete=True, plain_budget=1000, catalog="c")
    assert checks("c") == {72: ["lists"]}
    assert verify("c", deep=True).faults[-1] == "Period 72: the plain search gives other totals."


def test_a_counter_that_disagrees_is_a_fault(monkeypatch):
    build([72], totals=True, catalog="c")
    miscount(monkeypatch, "counter")
    with pytest.raises(VuzaError, match="counter does not give the totals"):
        build([72], totals=True, counter_budget=1000, catalog="c")
    assert ways("c") == {72: ["formula"]}
    assert "Period 72: the counter gives other totals." in verify("c", deep=True).faults


def test_a_formula_that_disagrees_is_a_fault(monkeypatch, small):
    miscount(monkeypatch, "formula")
    with pytest.raises(VuzaError, match="by formula does not give the totals"):
        build([72], complete=True, catalog="c")
    assert "formula" not in ways("c").get(72, [])
    assert "Period 72: the count by formula gives other totals." in verify(small, deep=True).faults


def test_families_that_disagree_with_stored_totals_are_not_stored(monkeypatch):
    build([120], totals=True, catalog="c")
    real = counting._size_rows
    monkeypatch.setattr(counting, "_size_rows", lambda c: real(replace(c, rhythms=(1, 1))))
    with pytest.raises(VuzaError, match="counter does not give the totals"):
        build([120], complete=True, max_rows=0, catalog="c")
    assert ways("c") == {120: ["formula"]} and stored("c", "families") == []


def test_checks_from_two_catalogs_join(small):
    build([120], complete=True, max_rows=0, plain_budget=1000, catalog="plain")
    download(small, [120], catalog="c")
    assert checks("c") == {120: ["lists"]}
    download("plain", catalog="c")
    download(small, [120], catalog="plain")
    assert checks("c") == checks("plain") == {120: ["lists", "plain"]}
    assert verify("c").ok
