"""Draws against full lists, and at periods where there can be none."""

from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import plain
import pyarrow as pa
import pytest
from helpers import assert_fits, rows

from vuza.catalog import Progress
from vuza.generator import IncompleteError, InputError, Rhythm, VuzaError
from vuza.generator.census.families import Family
from vuza.generator.census.split import splits
from vuza.generator.census.totals import totals_of
from vuza.generator.census.ways import count_split
from vuza.generator.counting.counter import descent
from vuza.generator.counting.counter.classes import Classes
from vuza.generator.counting.shapes.counting import Counts
from vuza.generator.drawing import sources
from vuza.generator.drawing.canons import draw_batches, pairings
from vuza.generator.drawing.columns import ROLES, Columns
from vuza.generator.drawing.families import check_voices
from vuza.generator.methods.chance import Chance
from vuza.generator.methods.deadline import Deadline
from vuza.generator.rhythms.invariants import profiles
from vuza.generator.rhythms.rows import normal_forms
from vuza.generator.workers.running import Workers


@cache
def families(n):
    return [count_split(split, Counts()) for split in splits(n)]


def draws(counts, voices, count):
    batches = draw_batches(
        pairings(counts, voices), count, 7, Columns(), Workers(Deadline(), Progress())
    )
    table = pa.Table.from_batches(batches)
    both = (map(tuple, table[f"{role}_onsets"].to_pylist()) for role in ROLES)
    return list(zip(*both, strict=True))


def drawn_from(source, many, counts=None):
    n, drawn = source.split.period, source.draw(many, Chance(0), counts or Counts())
    return list(map(tuple, normal_forms(drawn, n).tolist()))


@cache
def listed(n, voices):
    where = f"WHERE period = {n} AND voices = {voices or 'voices'}"
    found = rows(None, f"SELECT inner_onsets, outer_onsets FROM canons {where}")
    return {(tuple(a), tuple(b)): 1 for a, b in found}


@pytest.mark.parametrize(("n", "voices"), [(72, None), (120, None), (120, 12), (144, 12)])
def test_every_canon_is_as_likely_as_any_other(n, voices):
    every = listed(n, voices)
    assert_fits(Counter(draws(families(n), voices, min(50 * len(every), 60_000))), every)


@pytest.mark.parametrize(("n", "voices"), [(360, 15), (360, 20), (420, 14)])
def test_each_kind_has_its_share_where_there_is_no_list(n, voices):
    where = f"WHERE period = {n} AND voices = {voices}"
    kinds = rows(None, f"SELECT divisors, canon_total::BIGINT FROM kind_totals {where}")
    inner = np.array([a for a, _ in draws(families(n), voices, 20_000)])
    found, index = profiles(inner, n)
    drawn = Counter(found[i].divisors for i in index)
    assert_fits(drawn, {tuple(divisors): canons for divisors, canons in kinds})


def test_a_draw_tells_nothing_of_the_next():
    sizes = Counter(len(a) for a, _ in listed(120, None))
    drawn = [len(a) for a, _ in draws(families(120), None, 20_000)]
    pairs = {(a, b): sizes[a] * sizes[b] for a in sizes for b in sizes}
    assert_fits(Counter(zip(drawn[::2], drawn[1::2], strict=True)), pairs)


def test_a_canon_with_both_voices_in_families_is_no_likelier():
    """Record the families of both voices, as the search does for some at longer periods."""
    counts = []
    for count in families(144):
        split, found = count.split, set(count.families)
        for side in (0, 1) if found and split.inner_size == 12 else ():
            sql = (
                "SELECT min(onsets), count(*), cyclotomic FROM rhythms "
                "WHERE period = 144 AND size = 12 GROUP BY kind, cyclotomic"
            )
            sizes = Counter()
            for onsets, rhythms, cyclotomic in rows(None, sql):
                if set(split.powers(side)) <= set(cyclotomic):
                    sizes[count.family_of(side, Rhythm(144, onsets))] += rhythms
            for used, rhythms in sizes.items():
                others = Counts().classes(split.shape(1 - side).avoiding(used))
                found.add(Family(side, used, rhythms, others))
        counts.append(replace(count, families=tuple(sorted(found))))
    assert any({family.side for family in count.families} == {0, 1} for count in counts)
    assert_fits(Counter(draws(counts, 12, 30_000)), listed(144, 12))


@pytest.mark.parametrize("n", [360, 900, 1260])
def test_the_pairings_hold_as_many_canons_as_there_are(n):
    for size in totals_of(families(n)).by_size:
        pairs = pairings(families(n), size.voices)
        assert sum(a.classes * b.classes for a, b in pairs) == size.canon_total


def small_sources(n, most):
    found = {inner for inner, _ in pairings(families(n), None) if 5 < inner.classes <= most}
    return sorted(found, key=lambda source: (source.classes, source.split, sorted(source.ideal)))


def assert_uniform(source, drawn):
    """The source's own count makes the list full, once each member is known to belong."""
    n, free, every = source.split.period, set(source.split.free_divisors), set(drawn)
    assert len(every) == source.classes
    standard = source.split.standard(1 - source.side).onsets
    for onsets in every:
        used = free.intersection(plain.divisors(n, onsets))
        assert plain.tiles(n, onsets, standard) and not Rhythm(n, onsets).periodic
        assert used <= source.ideal and not any(used <= lesser for lesser in source.less)
    assert_fits(Counter(drawn), dict.fromkeys(every, 1))


def test_each_rhythm_of_a_family_inside_which_are_others_is_as_likely():
    nested = [one for n in (216, 240, 360) for one in small_sources(n, 500) if one.less]
    assert len(nested) > 3
    for source in nested:
        assert_uniform(source, drawn_from(source, 20 * source.classes))


@pytest.mark.parametrize(("n", "classes"), [(264, 558), (312, 1890), (432, 168)])
def test_each_rhythm_is_as_likely_where_few_sets_are_wanted(n, classes):
    """Of the sets within the ideal, that is one in 257, in 1,025, and in up to 5,592."""
    rare = [source for source in small_sources(n, classes) if source.classes == classes]
    assert rare
    for source in rare:
        assert_uniform(source, drawn_from(source, 16 * classes))


@pytest.mark.parametrize("common", [1, 10**6], ids=["by descent", "by rejection"])
def test_the_counter_draws_each_rhythm_of_a_family_equally(common, monkeypatch):
    monkeypatch.setattr(descent, "_COMMON", common)
    monkeypatch.setattr(sources, "_by_rules", lambda source: None)
    source = next(one for one in small_sources(216, 500) if one.less)
    assert_uniform(source, drawn_from(source, 20 * source.classes))


def test_each_family_of_900_gives_a_canon_by_the_rules_or_the_counter():
    on_counter = 0
    for inner, outer in pairings(families(900), None):
        if (inner.size, inner.side) < (outer.size, outer.side):
            ((a,), (b,)) = drawn_from(inner, 1), drawn_from(outer, 1)
            assert plain.is_vuza_canon(900, a, b)
            if not (sources._by_rules(inner) and sources._by_rules(outer)):
                on_counter += inner.classes * outer.classes
    (square,) = (size for size in totals_of(families(900)).by_size if size.size == 30)
    assert 0 < on_counter < square.canon_total / 10**9


@pytest.mark.parametrize("n", [360, 972, 984, 1008, 2000, 2310, 4836])
def test_draws_at_large_periods_are_vuza_canons(n):
    """With 124 voices at 4836, one set in 10^32 is wanted."""
    for size in totals_of(families(n)).by_size:
        if size.size <= size.voices:
            for a, b in draws(families(n), size.voices, 2):
                assert len(b) == size.voices and plain.is_vuza_canon(n, a, b)
    assert (a, b) == (plain.normal_form(n, a), plain.normal_form(n, b))


def test_a_deadline_ends_a_draw_that_no_worker_could_be_killed_for(monkeypatch):
    monkeypatch.setattr(deadline := Deadline(1000), "_end", 0)
    with pytest.raises(IncompleteError, match="timed out"):
        pairings(families(72), None)[0][0].draw(1, Chance(0), Counts(Classes(deadline)))


def test_a_family_with_a_wrong_count_is_refused():
    (count,) = (count for count in families(72) if count.families)
    wrong = tuple(replace(family, rhythms=family.rhythms + 1) for family in count.families)
    with pytest.raises(VuzaError, match="does not have the rhythms"):
        draws([replace(count, families=wrong)], None, 1)


def test_the_numbers_of_voices_on_offer_are_those_that_have_canons():
    sql = "SELECT period, list(voices ORDER BY voices) FROM totals_by_size GROUP BY ALL"
    periods = rows(None, sql)
    assert len(periods) > 600
    for n, voices in periods:
        with pytest.raises(InputError, match=f"one of: {', '.join(map(str, voices))}.$"):
            check_voices(n, 8)
