"""A catalog of each format opens, verifies, draws, grows, downloads and merges."""

import json
import shutil

import pytest
from expected import DATA
from helpers import everything, rows, snapshot

from vuza.catalog import CatalogError, Progress, build, download, info, publish, verify
from vuza.queries import sample_canons

TOTALS = "SELECT period, rhythm_total, canon_total, proved, listed, checks FROM totals"
COUNTED = [(72, "9", "36", True, True), (120, "62", "928", True, False)]
COUNTED += [(500, "429660125", "107415000000", True, False)]
CHECKS = {2: [["lists", "plain"], ["plain"], ["plain"]], 3: [["lists", "plain"], [], []]}
# The inner voices that seed 7 drew in the release that wrote the format.
DRAWN = {
    2: {
        120: ["120.12.mg9y9g0t7zhtwsyz", "120.12.s1kc490s1sphwebg", "120.20.mhs73swa4bpcryq3"],
        500: ["500.50.z5e7cy1gk10f1q88", "500.50.kfy6kj9c5s10161w", "500.10.zn9kd33fm1b9rbgn"],
    },
    3: {
        120: ["120.12.kccafjf67xm2x811", "120.10.bz0kfad4yp05hg1y", "120.6.jc51nmcqmz6vn8p6"],
        500: ["500.50.33aft9170nng2aap", "500.10.g5hvqvjq7y3a1tvt", "500.50.ykrq78d8g6yna1bt"],
    },
}


def drawn(catalog):
    return {
        n: [inner.label for inner, _ in sample_canons(n, 3, seed=7, catalog=catalog)]
        for n in (120, 500)
    }


def version(folder):
    return json.loads((folder / "manifest.json").read_text())["format_version"]


@pytest.mark.parametrize(("number", "kinds"), [(2, 0), (3, 5)])
def test_a_counted_catalog_opens_whole(number, kinds):
    folder = DATA / f"format-{number}"
    result = verify(folder, deep=True)
    assert (result.faults, result.families, result.kinds) == ((), 4, kinds)
    assert result.plain_agreed == (72, 120, 500)
    assert rows(folder, TOTALS) == [(*a, b) for a, b in zip(COUNTED, CHECKS[number], strict=True)]
    assert rows(folder, "SELECT count(*) FROM kind_totals") == [(kinds,)]
    assert rows(folder, "SELECT count(*) FROM canons WHERE period = 72") == [(36,)]
    assert drawn(folder) == DRAWN[number]


def test_format_2_grows_and_keeps_its_seeds_and_checks(tmp_path):
    old = shutil.copytree(DATA / "format-2", tmp_path / "old")
    build([108], catalog=old)
    assert version(old) == 3
    assert everything(old, 120) == everything(DATA / "format-2", 120)
    build([120], complete=True, catalog=old)
    download(DATA / "format-3", [500], catalog=old)
    assert rows(old, "SELECT DISTINCT period FROM kind_totals ORDER BY ALL") == [(120,), (500,)]
    assert [p.checks for p in info(old).periods[2:]] == [("lists", "plain"), ("plain",)]
    assert drawn(old) == DRAWN[2]
    assert verify(old, deep=True).ok


def test_format_2_publishes_downloads_and_merges(tmp_path):
    publish("site", catalog=DATA / "format-2")
    download("site", catalog="all")
    download("site", [120, 500], catalog="some")
    assert everything("all") == everything(DATA / "format-2")
    assert drawn("all") == drawn("some") == DRAWN[2]
    newer = shutil.copytree(DATA / "format-3", tmp_path / "newer")
    download("site", catalog=newer)
    assert [list(p.checks) for p in info(newer).periods] == CHECKS[2]
    assert drawn(newer) == DRAWN[3]
    assert verify(newer).ok and verify("some").ok and verify("all").ok


def test_format_1_opens_whole_and_can_grow(tmp_path):
    assert verify(DATA / "format-1", deep=True).ok
    periods = [(72, True, 9, 36), (108, False, 0, 0), (120, False, 40, 76)]
    assert everything(DATA / "format-1")["periods"] == periods
    assert rows(DATA / "format-1", TOTALS) == rows(DATA / "format-1", "FROM kind_totals") == []
    old = shutil.copytree(DATA / "format-1", tmp_path / "old")
    grown = build([108, 120], complete=True, catalog=old)
    assert [p.rhythm_count for p in grown.periods] == [255, 62]
    assert verify(old).ok
    assert rows(old, "SELECT period FROM totals") == [(108,), (120,)]


def test_the_manifest_has_no_family_and_no_kind_total(small):
    text = (small / "manifest.json").read_text()
    assert "free_divisors" not in text and "partner" not in text


def test_a_lost_tally_is_named_and_made_again(copy, small):
    tally = next(copy.glob("tallies/120-*"))
    tally.write_bytes(tally.read_bytes()[::-1])
    with pytest.raises(CatalogError, match="Delete it, then run `vuza build 120 --complete"):
        sample_canons(120, catalog=copy)
    assert [fault.split()[:3] for fault in verify(copy).faults] == [
        [f"tallies/{tally.name}", "is", "damaged:"]
    ]
    for mend in (
        lambda: build([120], complete=True, max_rows=0, catalog=copy),
        lambda: download(small, [120], catalog=copy),
    ):
        tally.unlink()
        mend()
        assert snapshot(copy) == snapshot(small)


def test_a_build_of_another_period_says_that_a_tally_is_lost(copy):
    next(copy.glob("tallies/120-*")).unlink()
    progress, notes = Progress(), []
    progress.note = notes.append
    build([168], max_rows=0, catalog=copy, progress=progress)
    assert "period 120 is no longer counted. Run `vuza build 120 --complete" in notes[-1]
    assert verify(copy).ok
