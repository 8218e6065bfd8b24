"""Draws against full lists, and at periods where there can be none."""

from collections import Counter
from itertools import islice
from math import sqrt

import plain
import pytest
from helpers import counted, rows

from vuza.generator import InputError, Rhythm
from vuza.generator.census.drawing import draw_canons, family_members
from vuza.generator.census.families import Family, SplitCount
from vuza.generator.census.totals import totals_of
from vuza.generator.counter import descent
from vuza.generator.counter.classes import Classes
from vuza.generator.counter.tilings import Counter as Tilings
from vuza.generator.methods.chance import Chance


def assert_fits(drawn, weights):
    """Pearson's test, with the rare cells pooled, at about one in a thousand."""
    assert set(drawn) <= set(weights)
    scale, cells, pool = drawn.total() / sum(weights.values()), [], [0, 0]
    for key, weight in sorted(weights.items()):
        pool = [pool[0] + drawn[key], pool[1] + weight * scale]
        if pool[1] >= 5:
            cells.append(pool)
            pool = [0, 0]
    statistic = sum((seen - due) ** 2 / due for seen, due in cells)
    assert len(cells) > 3
    assert statistic < len(cells) + 3.1 * sqrt(2 * len(cells)) + 6


def draws(counts, voices, count):
    return [(a.onsets, b.onsets) for a, b in islice(draw_canons(counts, voices, 7), count)]


def canons(n, voices):
    return f"FROM canons WHERE period = {n} AND voices = {voices or 'voices'}"


def assert_uniform(n, voices, drawn):
    where = canons(n, voices)
    for side, voice in enumerate(("inner", "outer")):
        weights = rows(None, f"SELECT {voice}_onsets, count(*) {where} GROUP BY ALL")
        # Sorting by divisors keeps each pool of rare rhythms within a kind.
        key = {
            tuple(onsets): (len(onsets), plain.divisors(n, onsets), *onsets)
            for onsets, _ in weights
        }
        assert_fits(
            Counter(key[canon[side]] for canon in drawn),
            {key[tuple(onsets)]: weight for onsets, weight in weights},
        )


@pytest.mark.parametrize("voices", [None, 12])
def test_every_canon_of_120_is_as_likely_as_any_other(voices):
    sql = f"SELECT inner_onsets, outer_onsets {canons(120, voices)}"
    listed = {(tuple(a), tuple(b)): 1 for a, b in rows(None, sql)}
    assert_fits(Counter(draws(counted(120), voices, 3 * len(listed))), listed)


@pytest.mark.parametrize("voices", [None, 12, 24])
def test_the_voices_of_144_are_drawn_in_proportion(voices):
    assert_uniform(144, voices, draws(counted(144), voices, 800))


def test_a_canon_with_both_voices_in_families_is_no_likelier():
    """Record some families of the larger voice too, as the search does at longer periods."""
    counts = []
    for count in counted(144):
        split = count.split
        sql = (
            "SELECT min(onsets), count(*), cyclotomic FROM rhythms "
            f"WHERE period = 144 AND size = {split.size(1)} GROUP BY kind, cyclotomic"
        )
        sizes = Counter()
        for onsets, rhythms, cyclotomic in rows(None, sql) if count.families else ():
            if set(split.outer) <= set(cyclotomic):
                sizes[split.used_by(Rhythm(144, onsets))] += rhythms
        both = [
            Family(
                1,
                used,
                rhythms,
                sum(f.rhythms for f in count.families if set(used).isdisjoint(f.free_divisors)),
            )
            for used, rhythms in sizes.items()
            if split.inner_size == 12
        ]
        counts.append(SplitCount(split, (*count.families, *both), count.rhythms, 0))
    assert any(family.side for count in counts for family in count.families)
    assert totals_of(counts).by_size == totals_of(counted(144)).by_size
    assert_uniform(144, None, draws(counts, None, 800))


def test_exact_descent_finds_each_member_of_a_family_equally(monkeypatch):
    monkeypatch.setattr(descent, "_COMMON", 1)
    nested = (
        (count, family)
        for count in counted(216)
        for family in count.families
        if any(set(f.free_divisors) < set(family.free_divisors) for f in count.families)
    )
    count, family = next((c, f) for c, f in nested if 6 <= f.rhythms <= 100)
    members, chance = family_members(Classes(Tilings()), count, family), Chance(0)
    drawn = Counter(members.draw(chance) for _ in range(20 * family.rhythms))
    assert len(drawn) == family.rhythms
    assert {count.split.used_by(rhythm) for rhythm in drawn} == {family.free_divisors}
    assert_fits(drawn, dict.fromkeys(drawn, 1))


@pytest.mark.parametrize("n", [360, 972, 980])
def test_draws_at_large_periods_are_vuza_canons(n):
    for size in totals_of(counted(n)).by_size:
        ((a, b),) = draws(counted(n), size.voices, 1)
        assert len(b) == size.voices and plain.is_vuza_canon(n, a, b)
        assert (a, b) == (plain.normal_form(n, a), plain.normal_form(n, b))


def test_an_impossible_number_of_voices():
    with pytest.raises(InputError, match="one of: 6, 10, 12, 20"):
        draws(counted(120), 8, 1)
