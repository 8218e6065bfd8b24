"""Families are always worked out, and a catalog's totals check them."""

from pathlib import Path

import plain
import pytest

from vuza.catalog import Progress
from vuza.generator import VuzaError
from vuza.generator.census.split import splits
from vuza.generator.census.totals import totals_of
from vuza.generator.drawing import families
from vuza.generator.methods.deadline import Deadline
from vuza.queries import find_canons, sample_canons
from vuza.queries.lookup import is_listed
from vuza.queries.sampling import vouching

OLD = Path(__file__).parents[1] / "data" / "format-3"


def found(n, voices=None):
    counts = families.work_out(n, 1, Progress(), Deadline(), voices)
    return counts, vouching(None)(totals_of(counts), voices)


def test_a_seed_gives_the_same_canons_whatever_the_catalog():
    assert sample_canons(120, 5, seed=3, catalog=OLD) == sample_canons(120, 5, seed=3)
    assert find_canons(120, 5, seed=3, catalog=OLD).canons == find_canons(120, 5, seed=3).canons


def test_the_families_are_the_formulas_and_the_catalogs_ways_vouch_for_them():
    counts, evidence = found(360)
    assert {count.way for count in counts} == {"formula"}
    assert evidence.refereed and "plain" in evidence.counted_by


def test_a_number_of_voices_needs_only_its_own_splits():
    counts, evidence = found(360, 30)
    assert {count.split.inner_size for count in counts} == {12} and evidence.refereed


def test_a_period_that_no_catalog_has_rests_on_the_order_theorem(vuza):
    ((inner, outer),) = sample_canons(5032)
    assert plain.is_vuza_canon(5032, inner.onsets, outer.onsets)
    told = vuza("sample", 5032).stderr
    assert "Period 5032: Counted by formula. That rests on the order theorem" in told


@pytest.mark.parametrize("voices", [None, 30])
def test_families_that_miss_some_canons_are_refused(monkeypatch, voices):
    counts, some = families._counts, splits(360)[:4]
    monkeypatch.setattr(families, "_counts", lambda *task: counts(*task) * (task[1] in some))
    with pytest.raises(VuzaError, match="360 DISAGREE"):
        found(360, voices)


def test_a_period_out_of_reach_is_warned_of_before_any_work():
    class Cautious(Progress):
        def note(self, text):
            raise InterruptedError(text)

        stage = None

    with pytest.raises(InterruptedError, match="Period 44100: far beyond what is known to finish"):
        sample_canons(44100, progress=Cautious())


def test_only_a_whole_list_leads_back_from_every_label():
    assert [is_listed(n, None) for n in (72, 360, 420, 5032)] == [True, False, False, False]
