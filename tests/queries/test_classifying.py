"""The named queries that classify rhythms, against the definitions."""

from collections import Counter, defaultdict
from math import gcd

import plain
import pytest
from helpers import rows

from vuza.catalog import build
from vuza.generator import constructions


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


def beyond(catalog, n):
    built = [plain.normal_form(n, c.rhythm.onsets) for c in constructions(n)]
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
