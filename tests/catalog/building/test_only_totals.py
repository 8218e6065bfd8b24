"""Periods that have totals, and no families."""

from pathlib import Path

import pytest
from expected import DATA, TOTALS
from helpers import snapshot
from records import content, forge, forge_table, stored, ways, without

from vuza.catalog import CatalogError, build, download, info, verify
from vuza.catalog.building import counting


def test_they_are_stored_with_nothing_else(vuza, small):
    vuza("build", 120, 2025, "--totals", "--catalog", "c")
    held = content("c")
    assert {table for table in held if held[table]} == {"periods", "totals", "totals_by_size"}
    assert [row[:3] for row in stored("c", "totals")] == [
        (n, TOTALS[n]["rhythms"], TOTALS[n]["ordered_canons"]) for n in (120, 2025)
    ]
    assert content("c", 120)["totals_by_size"] == content(small, 120)["totals_by_size"]
    assert [p.state for p in info("c").periods] == ["counted", "counted"]
    assert "2 periods with no families" in vuza("verify", "--catalog", "c").stdout


@pytest.mark.parametrize(
    ("arguments", "mend"),
    [
        ([72, "--totals", "--complete"], "drop --totals"),
        (["--construction", "2,2,3,3,2", "--totals"], "--totals needs a period"),
        ([72, "--totals", "--kind-budget", 5], "in place of --totals"),
        ([72, "--totals", "--class-budget", 5], "in place of --totals"),
        ([72, "--larger-kind-budget", 5], "--larger-kind-budget needs --complete"),
        ([72, "--complete", "--class-budget", "nan"], "--class-budget must be 0 or more"),
        ([72, "--counter-budget", 5], "needs --complete or --totals"),
        ([72, "--totals", "--counter-budget", -1], "0 or more nodes"),
    ],
)
def test_a_bad_request(vuza, arguments, mend):
    assert mend in vuza("build", *arguments, status=2).stderr
    assert not Path("vuza-catalog").exists()


def test_a_stopped_build_resumes(monkeypatch):
    real, asked = counting.share_out, []

    def counts(stage, periods, *how):
        asked.extend(filter(None, [periods]))
        for found in real(stage, periods, *how):
            yield found
            if len(asked) == 1:
                raise KeyboardInterrupt

    build([72, 120, 144], totals=True, catalog="whole")
    monkeypatch.setattr(counting, "share_out", counts)
    with pytest.raises(KeyboardInterrupt):
        build([72, 120, 144], totals=True, catalog="c")
    for _ in range(2):
        build([72, 120, 144], totals=True, catalog="c")
    assert list(map(len, asked)) == [3, 2]
    assert snapshot(Path("c")) == snapshot(Path("whole"))


def test_families_are_added_and_they_keep_their_ways(small):
    for name in ("bare", "built", "downloaded"):
        build([120], totals=True, plain_budget=1000, catalog=name)
    build([120], complete=True, catalog="built")
    download(small, [120], catalog="downloaded")
    download(small, [120], catalog="reverse")
    download("bare", catalog="reverse")
    assert content("built") == content("downloaded") == content("reverse")
    assert content("built")["families"] == content(small, 120)["families"]
    assert ways("built") == {120: ["formula", "counter", "plain", "lists"]}
    assert all(verify(name).ok for name in ("built", "downloaded", "reverse"))


def test_ways_from_two_catalogs_join():
    build([968], totals=True, plain_budget=1000, catalog="c")
    download(DATA / "format-4", [968], catalog="c")
    assert ways("c") == {968: ["formula", "counter", "plain"]}
    assert verify("c", deep=True).agreed["counter"] == (968,)


def test_lists_that_reach_the_totals_are_complete_but_are_no_check(small):
    build([72], totals=True, catalog="c")
    assert not build([72], catalog="c").periods[0].complete
    download(small, [72], catalog="whole")
    forge(Path("whole"), 72, lambda period: without(period, "witnesses", "families"))
    assert stored("whole", "periods", "complete") == [(True,)]
    assert stored("whole", "totals", "listed", "checks") == [(True, [])]


def test_a_lost_table_is_made_again_without_constructions():
    build([120], totals=True, catalog="c")
    before = snapshot(Path("c"))
    next(Path("c").glob("totals/*")).unlink()
    with pytest.raises(CatalogError, match="vuza build 120 --totals --max-rows 0"):
        info("c")
    build([120], totals=True, max_rows=0, catalog="c")
    assert snapshot(Path("c")) == before


def forge_sizes(edit):
    """Period 72 has 3 rhythms of size 6, 6 of size 12, and 18 canons each way."""
    build([72], totals=True, catalog="c")
    forge_table(Path("c"), 72, "totals_by_size", edit)


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda a, b: (a,), "size 6 do not fit"),
        (lambda a, b: (a, b | {"canon_total": "17"}), "size 6 do not fit"),
        (lambda a, b: (a | {"rhythm_total": "2"}, b), "size 6 do not fit"),
        (lambda a, b: (a | {"rhythm_total": "19"}, b), "size 6 do not fit"),
        (
            lambda a, b: (a | {"size": 8, "voices": 9}, b | {"size": 9, "voices": 8}),
            "which no Vuza rhythm has",
        ),
    ],
)
def test_totals_that_cannot_be_right(edit, fault):
    forge_sizes(edit)
    assert fault in "".join(verify("c").faults)
    with pytest.raises(CatalogError, match="does not agree"):
        download("c", catalog="other")


def test_wrong_totals_that_only_another_count_shows(small):
    forge_sizes(lambda a, b: (a | {"rhythm_total": "4"}, b | {"rhythm_total": "5"}))
    assert verify("c").ok
    assert verify("c", deep=True).faults == tuple(
        f"Period 72: {way} gives other totals."
        for way in ("the count by formula", "the counter", "the plain search")
    )
    with pytest.raises(CatalogError, match="disagree on the totals"):
        download(small, [72], catalog="c")
    build([72], max_rows=0, catalog="c")
    assert "more complements than the total" in "".join(verify("c").faults)
