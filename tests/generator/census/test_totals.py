"""Totals by families, against the lists of the witness census and a separate prototype."""

import pytest
from expected import CENSUS, TOTALS
from helpers import counted, within

from vuza.generator import vuza_periods
from vuza.generator.census.split import splits
from vuza.generator.census.totals import totals_of
from vuza.generator.census.ways import count_split
from vuza.generator.rhythms.errors import OverBudgetError


@pytest.mark.parametrize("row", CENSUS, ids=lambda row: row["period"])
def test_totals_agree_with_the_witness_census(row):
    totals = totals_of(counted(int(row["period"])))
    assert " ".join(f"{s.size}:{s.rhythm_total}" for s in totals.by_size) == row["rhythms_by_size"]
    assert (totals.rhythm_total, totals.canon_total) == (
        int(row["rhythms"]),
        int(row["ordered_canons"]),
    )
    assert totals.proved


@pytest.mark.parametrize("n", [288, 360, 396, 432, 588, 750, 828, 972, 980, 1008, 2000])
def test_totals_agree_with_the_prototype(n):
    totals = totals_of(counted(n))
    assert str(totals.rhythm_total) == TOTALS[n]["rhythms"]
    assert str(totals.canon_total) == TOTALS[n]["ordered_canons"]


@pytest.mark.parametrize("n", [72, 144, 180, 216, 240, 288, 300, 450, 648])
def test_both_searches_agree(n):
    for ideal, plain in zip(counted(n), counted(n, plain=True), strict=True):
        assert (ideal.rhythms, ideal.canons) == (plain.rhythms, plain.canons)
        assert plain.nodes or not plain.families


def test_a_budget_stops_a_search_or_changes_nothing():
    count = max(counted(360), key=lambda count: count.nodes)
    assert count_split(count.split, within(2 * count.nodes), "counter") == count
    with pytest.raises(OverBudgetError):
        count_split(count.split, within(count.nodes - 1), "counter")


def test_another_solver_finds_the_same_totals():
    again = [count_split(split, within(), "counter", "cadical195") for split in splits(240)]
    assert totals_of(again).by_size == totals_of(counted(240)).by_size


def test_t2_is_proved_below_1800():
    assert all(split.t2_proved for n in vuza_periods(1799) for split in splits(n))
    sizes = {(split.inner_size, split.t2_proved) for split in splits(1800)}
    assert {size for size, proved in sizes if not proved} == {30}
