"""Each forgery has correct hashes, so that only the check under test can catch it."""

import shutil
from dataclasses import replace
from math import gcd
from pathlib import Path

import msgspec
import numpy as np
import plain
import pyarrow.parquet as pq
import pytest
from expected import CORE_900, OUTER
from records import forge, forge_table, stored, without

from vuza.catalog import CatalogError, download, info, verify
from vuza.catalog.storage.folder import open_catalog
from vuza.catalog.storage.parquet import write_parquet
from vuza.catalog.storage.tables import as_table
from vuza.catalog.verifying import file_checks, recounts, row_checks
from vuza.generator import Rhythm
from vuza.generator.complement_search.search import count_without_counter
from vuza.generator.counting.counter.tilings import Tilings

COUNTS = ("totals", "families", "kind_totals", "class_totals")


def with_first_list(folder, period, edit):
    first, *others = period.listings
    rows = edit(pq.ParquetFile(folder / first.files[0].path).read().to_pylist())
    table = as_table("rhythms", rows)
    file = write_parquet("rhythms", [table], "rhythms/72/12-", folder / ".partial")
    return replace(period, listings=(msgspec.structs.replace(first, files=(file,)), *others))


def forge_row(folder, edit):
    def edited(rows):
        return [rows[0], rows[1] | edit(rows), *rows[2:]]

    forge(folder, 72, lambda period: with_first_list(folder, period, edited))


def faults(folder, **how):
    return "\n".join(verify(folder, jobs=1, **how).faults)


@pytest.fixture(scope="module")
def lesser(small, tmp_path_factory):
    download(small, [72, 108, 120], catalog=(folder := tmp_path_factory.mktemp("lesser") / "c"))
    return folder


@pytest.fixture
def copy(lesser, tmp_path):
    return shutil.copytree(lesser, tmp_path / "copy")


@pytest.fixture
def unlisted(small):
    """Period 120 counted, with no rhythm listed."""
    download(small, [120], catalog="c")
    forge(Path("c"), 120, lambda p: replace(without(p, "kinds", "rhythms"), listings=()))
    assert faults("c") == ""
    return Path("c")


PERIODIC = next(
    sorted(b) for b in plain.all_complements(72, [0, 8, 16, 18, 26, 34]) if plain.periodic(72, b)
)


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda rows: {"onsets": [*range(11), 70]}, "row 1 does not tile"),
        (lambda rows: {"onsets": PERIODIC}, "row 1 is periodic"),
        (
            lambda rows: {"onsets": sorted((x - 1) % 72 for x in rows[1]["onsets"])},
            "row 1 is not in normal form",
        ),
        (lambda rows: {"onsets": [*range(11), 72]}, "row 1 does not rise"),
        (lambda rows: {"onsets": [0, 1]}, "wrong size"),
        (lambda rows: rows[0], "stored more than once"),
        (lambda rows: {"period": 73}, "wrong period"),
        (lambda rows: {"label": rows[0]["label"]}, "wrong value of label"),
        (lambda rows: {"divisors": rows[1]["divisors"][1:]}, "wrong value of divisors"),
        (lambda rows: {"divisors": rows[1]["divisors"][::-1]}, "malformed list of divisors"),
        (lambda rows: {"cyclotomic": [2]}, "wrong value of cyclotomic"),
        (lambda rows: {"cyclotomic": [5, 999]}, "malformed list of cyclotomic"),
        (lambda rows: {"palindromic": True}, "wrong value of palindromic"),
        (lambda rows: {"shortest": 9}, "wrong value of shortest"),
        (lambda rows: {"longest": 9}, "wrong value of longest"),
        (lambda rows: {"kind": 9}, "wrong value of kind"),
    ],
)
def test_a_wrong_row(copy, edit, fault):
    forge_row(copy, edit)
    assert fault in faults(copy)


def test_a_forgery_that_changes_nothing_passes(copy):
    forge_row(copy, lambda rows: {})
    assert verify(copy, deep=True).complete_periods == (72, 120)


@pytest.mark.parametrize(("n", "size"), [(36, 5), (60, 17), (600, 300)])
def test_the_checks_of_rows_follow_the_definitions(n, size):
    """On rhythms that need not tile, and on sizes at which the counts need wider integers."""
    chance = np.random.default_rng(n)
    onsets = np.sort([chance.choice(n, size, replace=False) for _ in range(8 if n < 99 else 2)])
    folds = row_checks._folded(row_checks._struck(n, onsets), size)
    divisors = np.array(row_checks.divisors_of(n))
    sets = row_checks._divisor_sets(folds, size), row_checks._cyclotomic_sets(folds)
    for row, own, cyclotomic in zip(onsets.tolist(), *sets, strict=True):
        assert tuple(divisors[own]) == plain.divisors(n, row)
        assert tuple(divisors[cyclotomic]) == Rhythm(n, row).cyclotomic


def test_the_units_that_fix_a_row_are_counted(small):
    rows = [
        a for n, a in stored(small, "kind_totals", "period", "onsets") if (n, len(a)) == (120, 6)
    ]
    rows += [[0, 1, 2, 3, 4, 5], [0, 1, 7, 49, 50, 103], [0, 10, 30, 45, 70, 110]]
    units = [u for u in range(120) if gcd(u, 120) == 1]
    images = [[plain.normal_form(120, [u * a % 120 for a in row]) for u in units] for row in rows]
    palindromic = np.array([plain.palindromic(120, row) for row in rows])
    found = row_checks.fixing_units(120, np.array(rows), palindromic)
    assert found.tolist() == [own.count(own[0]) for own in images]


def test_damaged_files_are_all_named(copy, vuza):
    damaged, missing = next(copy.glob("rhythms/108/18-*")), next(copy.glob("periods/*"))
    damaged.write_bytes(damaged.read_bytes()[::-1])
    assert f"{damaged.name} is damaged" in faults(copy)
    missing.unlink()
    output = vuza("verify", "--catalog", copy, status=1).stdout
    assert f"{damaged.name} is damaged" in output
    assert f"{missing.name} is missing" in output


@pytest.mark.parametrize(
    ("n", "table", "cells", "fault"),
    [
        (108, "periods", {"complete": True}, "rows of periods do not follow"),
        (72, "periods", {"canon_count": 35}, "rows of periods do not follow"),
        (72, "kinds", {"kind": 1}, "rows of kinds do not follow"),
        (72, "kinds", {"rhythm_count": 2}, "has 3 complements, and 2 stored"),
        (72, "totals", {"canon_total": "37"}, "rows of totals do not follow"),
        (72, "totals", {"checks": ["lists", "plain"]}, "rows of totals do not follow"),
        (72, "totals", {"counted_by": ["formula", "lists"]}, "rows of totals do not follow"),
        (72, "totals_by_size", {"voices": 11}, "rows of totals_by_size do not follow"),
        (72, "totals_by_size", {"canon_total": "1e3"}, "has '1e3' for a count"),
        (72, "constructions", {"listed": False}, "rows of constructions do not follow"),
        (72, "constructions", {"complement_count": "7"}, "has 7 complements, and 6 stored"),
        (72, "constructions", {"n3": 3}, "has another rhythm"),
        (72, "constructions", {"label": "72.6.0"}, "does not have its label"),
        (72, "witnesses", {"onsets": [0, 1, 2, 3, 4, 5]}, "not a Vuza canon"),
        (72, "witnesses", {"onsets": []}, "not a Vuza canon"),
        (72, "witnesses", {"divisors": [2]}, "does not have its label, size and divisors"),
        (
            72,
            "witnesses",
            {"voice": "outer"},
            "wrong number, name, split or t2_proved for its inner",
        ),
        (72, "witnesses", {"t2_proved": False}, "wrong number, name, split or t2_proved"),
    ],
)
def test_a_wrong_cell(copy, n, table, cells, fault):
    forge_table(copy, n, table, lambda first, *others: [first | cells, *others], settle=False)
    assert fault in faults(copy)
    with pytest.raises(CatalogError, match="does not agree"):
        download(copy, [n], catalog="c")


def test_rows_with_no_origin(copy):
    forge(copy, 72, lambda p: without(p, "families").with_rows(families=p.rows("families")))
    assert "rows of families or says where they came from" in faults(copy)


def without_a_kind(folder, period):
    gone = next(row for row in period.rows("kinds") if row["rhythm_count"] == 4)
    period = period.with_rows(kinds=[row for row in period.rows("kinds") if row is not gone])
    return with_first_list(
        folder, period, lambda rows: [r for r in rows if r["kind"] != gone["kind"]]
    )


def test_a_kind_taken_away(copy):
    forge(copy, 72, lambda period: without_a_kind(copy, period))
    assert "has 6 complements, and 2 stored" in faults(copy)


def test_deep_finds_a_kind_taken_away_with_the_counts_to_match(copy):
    def lowered(rows):
        return [r | {"complement_count": "2"} if r["complement_count"] == "6" else r for r in rows]

    def change(period):
        period = without(without_a_kind(copy, period), *COUNTS)
        return period.with_rows(
            **{t: lowered(period.rows(t)) for t in ("constructions", "witnesses")}
        )

    forge(copy, 72, change)
    assert faults(copy) == ""
    assert "does not have 2 complements" in faults(copy, deep=True)


def test_a_witness_taken_away_needs_deep(copy):
    # The last witness of a split is always needed: it was found with all the others known.
    forge(copy, 120, lambda p: without(p, *COUNTS).with_rows(witnesses=p.rows("witnesses")[:-2]))
    assert info(copy).periods[2].complete
    assert faults(copy) == ""
    result = verify(copy, deep=True)
    assert "no stored witness accounts for" in result.faults[0]
    assert result.complete_periods == ()


def test_singles_that_are_not_those_of_the_tables(copy):
    text = (copy / "manifest.json").read_text().splitlines()
    place = next(i for i, line in enumerate(text) if '"period":108,"rhythm":null' in line)
    (copy / "manifest.json").write_text("\n".join(text[:place] + text[place + 2 :]))
    assert "the singles are not the rhythms" in faults(copy)


def test_repeats_are_found_across_files(small):
    files = [file for listing in open_catalog(small).manifest.listings for file in listing.files]
    paths = [small / file.path for file in sorted(files, key=lambda file: file.rows)]
    assert file_checks.repeated_labels(paths) == []
    labels = pq.ParquetFile(paths[-1]).read()["label"].to_pylist()
    assert file_checks.repeated_labels([*paths, paths[-1]]) == sorted(labels)[:10]


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda f: {"onsets": [0, 1, 2, 3, 4, 5]}, "not a Vuza canon"),
        (lambda f: {"onsets": [x + 1 for x in f["onsets"]]}, "not in normal form"),
        (lambda f: {"onsets": f["partner_onsets"], "partner_onsets": f["onsets"]}, "another split"),
        (lambda f: {"split": [0, 7]}, "another split"),
        (lambda f: {"free_divisors": f["free_divisors"][1:]}, "other free divisors"),
        (lambda f: {"complement_total": "19"}, "families do not add up"),
        (lambda f: {"rhythm_total": "7"}, "families do not add up"),
    ],
)
def test_a_wrong_family(copy, edit, fault):
    forge_table(copy, 120, "families", lambda first, second: [first | edit(first), second])
    assert fault in faults(copy)


def test_deep_finds_a_wrong_total_that_no_list_shows(unlisted, small):
    """The rhythms of 6 onsets are 8, with 18 complements each."""

    def change(period):
        first, second = period.rows("families")
        six, *others, twenty = period.rows("totals_by_size")
        twenty |= {"rhythm_total": "19", "canon_total": "152"}
        return without(period, "kind_totals", "class_totals").with_rows(
            families=[first | {"complement_total": "19"}, second],
            totals_by_size=[six | {"canon_total": "152"}, *others, twenty],
        )

    forge(unlisted, 120, change)
    assert faults(unlisted) == ""
    found = faults(unlisted, deep=True)
    assert "has wrong counts for the family" in found
    assert "has 18 complements, and not 19" in found
    for way in ("the count by formula", "the counter", "the plain search"):
        assert f"Period 120: {way} gives other totals." in found
    with pytest.raises(CatalogError, match="disagree on the totals"):
        download(small, catalog=unlisted)


def counted(row, **totals):
    row = row | {f"{name}_total": str(total) for name, total in totals.items()}
    return row | {"canon_total": str(int(row["rhythm_total"]) * int(row["complement_total"]))}


def shifted(a, b, *others):
    """The first two kinds of period 120 have 4 rhythms of size 6 each. The sums stay."""
    return counted(a, rhythm=5), counted(b, rhythm=3), *others


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda a, *rest: (a | {"onsets": [*range(6)]}, *rest), "not a Vuza canon"),
        (lambda a, *rest: (a | {"partner_onsets": [*range(0, 120, 6)]}, *rest), "not a Vuza canon"),
        (lambda a, *rest: (a | {"onsets": [x + 4 for x in a["onsets"]]}, *rest), "normal form"),
        (lambda a, b, *rest: (a | {"onsets": b["onsets"]}, b, *rest), "with other divisors"),
        (lambda a, *rest: (a | {"canon_total": "1"}, *rest), "wrong value of kind or"),
        (lambda a, *rest: rest, "kinds of size 6 do not add up"),
        (lambda *rows: rows[:-1], "kinds of size 20 do not add up"),
        (lambda *rows: (*rows[:-1], counted(rows[-1], complement=1)), "size 20 do not add up"),
        (lambda a, b, *rest: (a, a, *rest), "a kind twice"),
        (shifted, "has 5 rhythms, but 4 are listed"),
        (
            lambda a, b, *rest: (counted(a, complement=19), counted(b, complement=17), *rest),
            "has 19 complements, but 18 are listed",
        ),
        (
            lambda *r: (*r[:-2], counted(r[-2], rhythm=1), counted(r[-1], rhythm=17)),
            "the kind of size 20 and divisors",
        ),
    ],
)
def test_a_wrong_kind(copy, edit, fault):
    forge_table(copy, 120, "kind_totals", edit)
    assert fault in faults(copy)
    with pytest.raises(CatalogError, match="does not agree"):
        download(copy, [120], catalog="c")


def test_deep_finds_wrong_kinds_that_no_list_shows(unlisted, small):
    result = verify(unlisted, deep=True)
    assert {result.agreed[work] for work in ("kinds", "larger-kinds", "classes")} == {(120,)}
    forge_table(unlisted, 120, "kind_totals", shifted)
    assert faults(unlisted) == ""
    assert "the smaller voices' kinds gives other figures" in faults(unlisted, deep=True)
    with pytest.raises(CatalogError, match="disagree on the kind_totals"):
        download(small, catalog=unlisted)


def one_more_class(name):
    """Of rhythms of 20 onsets. It keeps within every bound."""

    def edit(*rows):
        column = f"{name}_rhythm_total"
        step = -1 if rows[-1][column] == rows[-1]["rhythm_total"] else 1
        return *rows[:-1], rows[-1] | {column: str(int(rows[-1][column]) + step)}

    return edit


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        *((one_more_class(x), f"{x} totals of size 20 are") for x in ("palindromic", "primitive")),
        (one_more_class("affine"), "affine totals of size 20 are"),
        (lambda a, *rest: rest, "classes do not have its totals"),
        (lambda a, *rest: (a | {"affine_canon_total": "1"}, *rest), "affine totals of size 6 do"),
        (lambda a, *rest: (a | {"palindromic_rhythm_total": "9"}, *rest), "of size 6 do not fit"),
    ],
)
def test_a_wrong_class(copy, edit, fault):
    forge_table(copy, 120, "class_totals", edit)
    assert fault in faults(copy)


def test_deep_finds_wrong_classes_that_no_list_shows(unlisted, small, vuza):
    forge_table(unlisted, 120, "class_totals", one_more_class("affine"))
    printed = vuza("verify", "--catalog", unlisted).stdout
    assert "classes of 1 period with no full list were checked only for consistency" in printed
    assert "the count of classes gives other figures" in faults(unlisted, deep=True)
    with pytest.raises(CatalogError, match="disagree on the class_totals"):
        download(small, catalog=unlisted)


def test_deep_names_the_families_that_were_too_slow(small, vuza, monkeypatch):
    monkeypatch.setattr(recounts, "count_without_counter", lambda *_: None)
    printed = vuza("verify", "--deep", "--jobs", 1, "--catalog", small).stdout
    assert "0 of 3 families" in printed
    assert "Period 72: the family of split [3, 4] and free divisors [] was too slow" in printed


def test_counting_without_the_counter_does_not_use_it_and_can_give_up(monkeypatch):
    monkeypatch.setattr(Tilings, "__init__", None)
    assert count_without_counter(OUTER, "maplesat", 60) == 3
    assert count_without_counter(CORE_900, "maplesat", 0.8) is None
