"""`totals.checks` names only arguments that were run and agreed."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest
from helpers import rows

from vuza.catalog import build, census, download, info, searches, verify
from vuza.catalog.building import listing, tasks
from vuza.generator import VuzaError

LEMMA = "rest on the fibre lemma alone"


def checks(catalog):
    found = dict(rows(catalog, "SELECT period, checks FROM totals"))
    assert found == {p.period: list(p.checks) for p in info(catalog).periods if p.canon_total}
    return found


def test_a_census_says_what_it_rests_on(vuza):
    ideals, plain = (vuza("census", 144, 240, "--format", "json", *x) for x in ([], ["--plain"]))
    assert f"periods 144, 240 {LEMMA}" in ideals.stderr and "lemma" not in plain.stderr
    assert [row["checks"] for row in json.loads(ideals.stdout)] == [[], []]
    assert json.loads(plain.stdout) == [
        row | {"checks": ["plain"]} for row in json.loads(ideals.stdout)
    ]
    assert list(census([240], plain=True, jobs=2)) == list(census([240], plain=True, jobs=1))


def test_checks_are_added_as_they_are_run(vuza):
    build([120], complete=True, max_rows=10, catalog="c")
    assert checks("c") == {120: []}
    for command in (["info"], ["sample", 120]):
        assert f"period 120 {LEMMA}" in vuza(*command, "--catalog", "c").stderr
    build([120], complete=True, max_rows=0, plain_budget=1000, catalog="c")
    assert checks("c") == {120: ["plain"]}
    for command in (["info"], ["sample", 120]):
        assert "lemma" not in vuza(*command, "--catalog", "c").stderr
    states = [p.state for p in build([72], catalog="c").periods + info("c").periods[1:]]
    assert states == ["constructions only", "counted"]
    assert build([120], complete=True, catalog="c").periods[0].state == "listed"
    assert checks("c") == {120: ["lists", "plain"]}


def test_lists_that_the_families_led_to_are_no_check(monkeypatch):
    monkeypatch.setattr(listing, "LAST_SOLVED_PERIOD", 0)
    build([72], complete=True, catalog="solved")
    monkeypatch.setattr(listing, "LAST_SOLVED_IF_LISTED", 0)
    assert build([72], complete=True, catalog="c").periods[0].complete
    assert (checks("c"), checks("solved")) == ({72: []}, {72: ["lists"]})


def test_a_plain_search_past_its_budget_is_no_check_and_is_not_tried_again(vuza, monkeypatch):
    count = ("build", 324, "--complete", "--max-rows", 0, "--kind-budget", 0, "--catalog", "c")
    assert "at period 324, and was given up" in vuza(*count, "--plain-budget", 1).stderr
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "plain_sums_within", None)
        assert "Raise --plain-budget" in vuza(*count, "--plain-budget", 1).stderr
    assert checks("c") == {324: []}
    printed = vuza("verify", "--deep", "--budget", 1, "--catalog", "c").stdout
    assert "agreed at 0 of 1 period, within 1 node a split.\nIt gave up period 324." in printed
    vuza(*count, "--plain-budget", 10_000)
    assert checks("c") == {324: ["plain"]}


def test_a_plain_search_that_disagrees_is_a_fault(monkeypatch):
    real = searches.count_split

    def miscounting(*arguments, **options):
        return replace(real(*arguments, **options), rhythms=(1, 1))

    monkeypatch.setattr(searches, "count_split", miscounting)
    with pytest.raises(VuzaError, match="plain search does not give the totals"):
        build([72], complete=True, plain_budget=1000, catalog="c")
    assert checks("c") == {72: ["lists"]}
    assert verify("c", deep=True).faults == ("Period 72: the plain search gives other totals.",)


def test_checks_from_two_catalogs_join(small):
    build([120], complete=True, max_rows=0, plain_budget=1000, catalog="plain")
    download(small, [120], catalog="c")
    assert checks("c") == {120: ["lists"]}
    download("plain", catalog="c")
    download(small, [120], catalog="plain")
    assert checks("c") == checks("plain") == {120: ["lists", "plain"]}
    assert verify("c").ok


def test_a_listener_needs_no_note():
    stages = []
    listener = SimpleNamespace(stage=lambda name, _: stages.append(name), advance=lambda _: None)
    assert next(census([72], progress=listener)).checks == ()
    assert stages == ["Counting the canons of 1 period, in 6 splits"]
