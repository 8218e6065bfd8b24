"""Builds that count a period, whether or not they list it."""

from collections import Counter

import plain
import pytest
from expected import CORE_900, TOTALS
from helpers import snapshot
from records import content, stored

from vuza.catalog import Progress, build, download, info, publish, verify
from vuza.catalog.building import counting
from vuza.catalog.building.jobs import Job
from vuza.generator import Construction, Rhythm
from vuza.generator.census.split import Split
from vuza.generator.complement_search.search import solve
from vuza.generator.evidence import Evidence, account


class Heard(Progress):
    def __init__(self, stop_at=None):
        self.notes, self.stop_at = [], stop_at

    def note(self, text):
        self.notes.append(text)

    def stage(self, name, total):
        if self.stop_at and name.startswith(self.stop_at):
            raise KeyboardInterrupt


@pytest.fixture(scope="module")
def vast(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vast") / "c"
    build([396, 972], complete=True, max_rows=300, kind_budget=0, class_budget=0, catalog=folder)
    return folder


def test_a_period_too_long_to_list_is_counted(vast):
    assert [row[:5] for row in stored(vast, "totals")] == [
        (n, TOTALS[n]["rhythms"], TOTALS[n]["ordered_canons"], True, False) for n in (396, 972)
    ]
    _, complete, rhythms, _ = stored(vast, "periods")[0]
    assert rhythms and not complete
    assert info(vast).periods[1].canon_total == int(TOTALS[972]["ordered_canons"])
    assert verify(vast).ok


def test_families_are_what_their_columns_say(vast):
    for n, size, split, free, _, _, a, b, *_ in stored(vast, "families"):
        assert len(a) == size and plain.is_vuza_canon(n, a, b)
        assert set(free).isdisjoint(plain.divisors(n, b))
        assert Split(n, tuple(split)).ideal(0, plain.divisors(n, a)) == tuple(free)
        assert set(split) <= set(Rhythm(n, a).cyclotomic)


def test_no_list_is_suggested_that_cannot_be_stored(vast):
    notes = [note for note in info(vast).notes if note.startswith("Period") and "list" in note]
    assert len(notes) == 2
    assert all("too long to store" in note and "--max-rows" not in note for note in notes)
    summary = build(constructions=[Construction(2, 2, 3, 3, 10)], catalog="c")
    assert "--max-rows" not in summary.notes[0]


def test_families_list_a_period_as_the_solvers_witnesses_do(small, monkeypatch):
    monkeypatch.setattr(counting, "LAST_SOLVED_PERIOD", 0)
    monkeypatch.setattr(counting, "LAST_SOLVED_IF_LISTED", 0)
    build([120], complete=True, catalog="c", jobs=1)
    ours, theirs = content("c", 120), content(small, 120)
    assert ours.pop("witnesses") != theirs.pop("witnesses")
    assert [one.pop("totals")[0]["checks"] for one in (ours, theirs)] == [[], ["lists"]]
    assert ours == theirs
    assert verify("c", deep=True).complete_periods == (120,)


def test_finished_splits_are_not_counted_again(monkeypatch, tmp_path):
    counted, real = Counter(), counting.examples

    def count(found, counts):
        split = found.split
        if counted.total() == 5 and split not in counted and not stopped:
            stopped.append(split)
            raise KeyboardInterrupt
        counted[split] += 1
        return real(found, counts)

    stopped = []
    monkeypatch.setattr(counting, "examples", count)
    with pytest.raises(KeyboardInterrupt):
        build([144], complete=True, max_rows=0, catalog="c", jobs=1)
    build([144], complete=True, max_rows=0, catalog="c", jobs=1)
    assert len(counted) > 5 and set(counted.values()) == {1}
    monkeypatch.undo()
    build([144], complete=True, max_rows=0, catalog=tmp_path / "whole", jobs=2)
    assert snapshot(tmp_path / "c") == snapshot(tmp_path / "whole")


def test_the_next_build_removes_what_a_stopped_one_left(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        build([144], catalog="c", jobs=1, progress=Heard("Listing"))
    assert list(tmp_path.glob("c/.partial/*"))
    build([72], catalog="c", jobs=1)
    assert not (tmp_path / "c/.partial").exists()


def test_a_build_refuses_too_much(vuza):
    assert "more than one build may have" in vuza("build", "72-50000", status=2).stderr


def test_totals_without_t2_are_never_called_proved():
    download("shipped", [1800], catalog="c")  # which works them out again, and compares
    assert stored("c", "totals", "proved") == [(False,)]
    assert (False,) in stored("c", "witnesses", "t2_proved")
    assert account(Evidence(("formula", "counter"), proved=False)) in "".join(info("c").notes)


def test_totals_publish_download_and_merge(vast, copy, tmp_path):
    build([396], max_rows=0, catalog=copy)
    publish("site", catalog=vast)
    download("site", [396], catalog=copy)
    assert content(copy, 396) == content(vast, 396)
    assert verify(copy).ok
    assert f"{int(TOTALS[972]['ordered_canons']):,}" in (tmp_path / "site/README.md").read_text()


def test_a_long_core_is_one_task_that_streams():
    solved = solve(CORE_900, "auto", "maplesat").with_cores_listed()
    (shard,) = Job(solved).shards(divisible=True)
    assert len(shard) > 1 and shard[-1][1] == 303_360
