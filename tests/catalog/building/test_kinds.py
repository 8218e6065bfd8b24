"""The kinds of both voices and the classes: stored under a budget, and shared."""

from collections import Counter
from functools import wraps
from pathlib import Path

import pytest
from expected import table
from helpers import snapshot
from records import content, stored

from vuza.catalog import build, download, verify
from vuza.catalog.building import counting
from vuza.catalog.storage.folder import open_catalog

BARE = {"complete": True, "max_rows": 0, "kind_budget": 0, "class_budget": 0}
CLASSES = {"translation": "", "palindromic": "palindromic_", "affine": "affine_"}
CLASSES["primitive"] = "primitive_"


@pytest.fixture
def asked(monkeypatch):
    """How often each work has been done for each split."""
    counts, real = Counter(), counting._rows

    @wraps(real)  # so that it pickles
    def tallying(work, solver, budget, split, counter):
        counts.update([(work, split)] * (work != "formula"))  # which keeps no receipts
        return real(work, solver, budget, split, counter)

    monkeypatch.setattr(counting, "_rows", tallying)
    return counts


def test_they_are_those_of_the_prototype():
    build([144], complete=True, max_rows=0, catalog="c")
    rows = [row for name in ("kinds", "larger-kinds") for row in table(name)]
    wanted = {tuple(row.values())[1:] for row in rows if row["period"] == "144"}
    kinds = stored("c", "kind_totals", "size", "divisors", "rhythm_total", "complement_total")
    assert {(str(k[0]), " ".join(map(str, k[1])), *k[2:]) for k in kinds} == wanted
    assert len(kinds) == 21
    found = {str(row["size"]): row for row in content("c")["class_totals"]}
    wanted = [row for row in table("classes") if row["period"] == "144" and row["class"] in CLASSES]
    assert len(wanted) == 4 * len(found) > 0
    for row in wanted:
        own, name = found[row["size"]], CLASSES[row["class"]]
        assert own[f"{name}rhythm_total"] == row["rhythms"]
        assert own[f"{name}canon_total"] == row["canons"]


@pytest.mark.parametrize(
    ("work", "option"),
    [
        ("kinds", "--kind-budget"),
        ("larger-kinds", "--larger-kind-budget"),
        ("classes", "--class-budget"),
    ],
)
def test_a_period_past_the_budget_lacks_them_until_it_is_raised(vuza, asked, work, option):
    command = ("build", 180, "--complete", "--max-rows", 0, "--catalog", "c")
    for budget in (3, 3, 2):
        notes = vuza(*command, option, budget).stderr
        assert f"given up at period 180, past the budget of {budget} nodes a split" in notes
        assert f"Raise {option}" in notes
        assert not open_catalog("c").period(180).result(work)
        assert set(asked.values()) == {1}
    assert "Raise" not in vuza(*command, option, "inf").stderr
    period = open_catalog("c").period(180)
    assert period.result(work) and not period.given_up and verify("c").ok


def test_a_stopped_count_resumes(asked, monkeypatch):
    tallying = counting._rows

    def stopping(*arguments):
        if len(asked) == 8:  # all the splits of the smaller voices' kinds, and some of the larger
            raise KeyboardInterrupt
        return tallying(*arguments)

    request = {"periods": [120], "complete": True, "max_rows": 0}
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(counting, "_rows", stopping)
        build(**request, catalog="c")
    assert {size for (size,) in stored("c", "kind_totals", "size")} == {6, 10}
    build(**request, catalog="c")
    assert len(asked) > 8 and set(asked.values()) == {1}
    build(**request, catalog="whole", jobs=2)
    assert snapshot(Path("c")) == snapshot(Path("whole"))


def test_counts_that_do_not_add_up_to_the_totals_are_not_stored(monkeypatch, vuza):
    real = counting.split_kinds
    monkeypatch.setattr(counting, "split_kinds", lambda *a, **k: real(*a, **k)[1:])
    said = vuza("build", 120, "--complete", "--catalog", "c", status=1).stderr
    assert "kinds does not give the totals" in said and not stored("c", "kind_totals")


def test_they_download_and_merge(small, release):
    for name, more in (("none", {}), ("smaller", {"kind_budget": 1000, "larger_kind_budget": 0})):
        build([120], **BARE | more, catalog=name)
        assert len(stored(name, "kind_totals")) == 3 * bool(more)
        download(release, catalog="c")
        download(name, catalog="c")
        download(release, catalog=name)
        for held in ("kind_totals", "class_totals"):
            assert stored(name, held) == stored("c", held) == stored(small, held) != []
        assert verify(name).ok
