"""The named queries that classify rhythms, against the definitions."""

from collections import Counter, defaultdict
from math import gcd

import plain
import pytest
from expected import TOTALS, table
from helpers import rows

from vuza.catalog import build
from vuza.cli.layouts import readable
from vuza.generator import InputError, Rhythm, constructions, count_complements
from vuza.queries import connect, named_queries


@pytest.fixture(scope="module")
def partial(tmp_path_factory):
    """A census of 120 without its longest lists, of which one is a construction's."""
    folder = tmp_path_factory.mktemp("partial") / "catalog"
    build([120], complete=True, max_rows=18, catalog=folder, jobs=1)
    return folder


def affine_classes(catalog):
    classes = defaultdict(list)
    for n, label, onsets in rows(catalog, "SELECT period, label, onsets FROM rhythms ORDER BY 3"):
        known = (orbit for m, orbit in classes if m == n and tuple(onsets) in orbit)
        multiples = ([u * x % n for x in onsets] for u in range(n) if gcd(u, n) == 1)
        orbit = next(known, None) or frozenset(plain.normal_form(n, m) for m in multiples)
        classes[n, orbit].append(label)
    return sorted(
        (n, len(min(orbit)), list(min(orbit)), len(orbit), len(labels), labels[0])
        for (n, orbit), labels in classes.items()
    )


def test_affine_classes_whether_or_not_all_their_rhythms_are_listed(small, partial):
    found = [rows(catalog, "affine-classes") for catalog in (small, partial)]
    assert found == [affine_classes(small), affine_classes(partial)]
    assert any(listed < rhythms for _, _, _, rhythms, listed, _ in found[0] + found[1])


def test_the_affine_classes_of_168():
    sizes = Counter(row[1] for row in rows(None, "affine-classes", period=168))
    assert sizes == {6: 3, 12: 4, 14: 15, 28: 8}


def test_cyclotomic_pairs():
    expected = [list(row.values()) for row in table("cyclotomic-pairs")]
    found = rows(None, "cyclotomic-pairs")
    spelt = [list(map(readable, row)) for row in found if row[0] in (72, 120, 144)]
    assert sorted(spelt) == sorted(expected)
    canons = Counter()
    for n, size, *_, count in found:
        canons[n] += count * (1 if size * size == n else 2)
    assert canons == dict(rows(None, "SELECT period, canon_count FROM periods WHERE canon_count"))


def test_cyclotomic_pairs_count_what_is_listed(partial):
    sql = """SELECT period, period // voices, cyclotomic(inner_onsets, period),
        cyclotomic(outer_onsets, period), count(DISTINCT inner_label), count(DISTINCT outer_label),
        count(*) FROM canons WHERE voices * voices >= period GROUP BY ALL ORDER BY ALL"""
    assert rows(partial, "cyclotomic-pairs") == rows(partial, sql) != []


@pytest.mark.parametrize(("n", "canons"), [(72, 0), (108, 0), (120, 624), (168, 9312)])
def test_canons_beyond_the_multiples_of_constructions(n, canons):
    assert len(rows(None, "beyond-constructions", period=n, up_to="affine")) == canons


def test_the_canons_beyond_the_constructions_of_72_are_multiples_of_them():
    assert len(rows(None, "beyond-constructions", period=72)) == 24
    assert "multiple" in named_queries()["beyond-constructions"].description


def test_rhythms_beyond_the_multiples_of_constructions(small):
    found = [row[1] for row in rows(small, "rhythms-beyond-constructions", up_to="affine")]
    units = [u for u in range(120) if gcd(u, 120) == 1]
    assert sorted(found) == sorted(beyond(small, 120, units)) != []
    with pytest.raises(InputError, match="up_to must be translation or affine, not 'none'"):
        rows(small, "rhythms-beyond-constructions", up_to="none")


def beyond(catalog, n, units=(1,)):
    multiples = ([u * x % n for x in c.rhythm.onsets] for c in constructions(n) for u in units)
    built = {plain.normal_form(n, multiple) for multiple in multiples}
    listed = rows(catalog, f"SELECT label, onsets FROM rhythms WHERE period = {n}")
    return {
        label
        for label, b in listed
        if tuple(b) not in built and not any(plain.tiles(n, a, b) for a in built)
    }


def test_rhythms_beyond_constructions(small, partial):
    found = [row[1] for row in rows(small, "rhythms-beyond-constructions")]
    assert sorted(found) == sorted(beyond(small, 72) | beyond(small, 120))
    assert len(rows(small, "rhythms-beyond-constructions", period=72)) == 9 - 1 - 6
    assert rows(partial, "SELECT count(*) FROM constructions WHERE NOT listed") != [(0,)]
    found = [row[1] for row in rows(partial, "rhythms-beyond-constructions")]
    assert sorted(found) == sorted(beyond(partial, 120)) != []


def test_totals_stand_beside_what_is_listed(small, partial):
    counted = "SELECT voices, count(*) FROM canons WHERE period = 120 GROUP BY ALL"
    whole, some = dict(rows(small, counted)), dict(rows(partial, counted))
    expected = [(120, v, some.get(v, 0), False, str(whole[v])) for v in sorted(whole)]
    assert rows(partial, "canons-by-voices") == expected
    found = rows(None, "canons-by-voices", period=360)
    assert {row[2] for row in found} == {0}
    assert sum(int(row[4]) for row in found) == int(TOTALS[360]["ordered_canons"])


def test_the_complements_of_either_voice_are_counted(partial):
    build([120], catalog="constructed", jobs=1)
    build([120], complete=True, max_rows=0, catalog="constructed", jobs=1)
    examples = "SELECT DISTINCT ON (kind) label, onsets FROM rhythms ORDER BY label"
    sql, seen = named_queries()["complements-of"].sql, set()
    for database in map(connect, (partial, "constructed")):
        for label, onsets in database.execute(examples).fetchall():
            for *_, complete, total in database.execute(sql, {"label": label}).fetchall()[:1]:
                assert int(total) == count_complements(Rhythm(120, onsets))
                seen.add((complete, len(onsets) > 10))
    assert len(seen) == 4


def test_divisor_classes_and_their_extremes(small, partial):
    sql = """SELECT size, divisors, count(DISTINCT label) AS rhythms, count(*) // rhythms
        FROM rhythms r JOIN canons ON label = inner_label
        WHERE r.period = 120 AND size <= 10 GROUP BY ALL ORDER BY ALL"""
    kinds, found = rows(small, sql), rows(partial, "divisor-classes")
    assert [(*row[1:3], int(row[4]), int(row[5])) for row in found] == kinds
    listed = rows(partial, "SELECT count(*) FROM rhythms WHERE size <= 10")
    assert [(sum(row[3] for row in found),)] == listed
    assert all(list(Rhythm(120, row[-1]).divisors) == row[2] for row in found)
    for name, extreme in (("fewest", min), ("most", max)):
        best = extreme(kind[3] for kind in kinds)
        expected = [(*kind[:2], str(best)) for kind in kinds if kind[3] == best]
        assert [row[1:4] for row in rows(partial, f"{name}-complements")] == expected
