"""Counting by formula, against the counter and against a separate prototype."""

import random
import subprocess
import sys
from collections import Counter

import pytest
from expected import TOTALS
from helpers import counted

from vuza.generator.census import by_formula
from vuza.generator.census.by_counter import sides
from vuza.generator.census.covers import Cover, cover_of
from vuza.generator.census.patterns import placed
from vuza.generator.census.split import splits
from vuza.generator.census.totals import totals_of
from vuza.generator.census.ways import count_split
from vuza.generator.counting.rules.values import Values
from vuza.generator.counting.shapes.counting import Counts
from vuza.generator.methods.deadline import Deadline
from vuza.generator.rhythms.arithmetic import decimal_text, signature

# Those that are left out take a second or so each. The shipped totals cover them.
SLOW = {(6, 3), (7, 3), (5, 4), (8, 2), (9, 2), (8, 1, 1), (4, 2, 2), (3, 2, 1, 1), (5, 1, 1, 1)}
SLOW |= {(4, 3, 1), (5, 3, 1), (6, 2, 1), (2, 1, 1, 1, 1)}
SIGNATURES = sorted({signature(n) for n in TOTALS if n <= 5000} - SLOW)


def by_rules(n):
    return [count_split(split, Counts()) for split in splits(n)]


def sums(counts):
    return [(count.rhythms, count.canons) for count in counts]


def assert_as_expected(counts):
    totals = totals_of(counts)
    expected = TOTALS[totals.period]
    assert decimal_text(totals.rhythm_total) == expected["rhythms"]
    assert decimal_text(totals.canon_total) == expected["ordered_canons"]


@pytest.mark.parametrize("shape", SIGNATURES, ids=str)
def test_totals_agree_with_the_prototype(shape):
    periods = [n for n in TOTALS if signature(n) == shape]
    for n in periods[:3] + [n for n in periods[3:] if n > 5000]:
        assert_as_expected(counts := by_rules(n))
        assert not any(count.nodes for count in counts)


@pytest.mark.parametrize("n", [360, 420, 432, 540, 900])
def test_formulas_agree_with_the_counter_on_random_ideals(n):
    chance, outcomes = random.Random(n), Counter()
    for split in chance.choices([s for s in splits(n) if len(s.free_divisors) > 3], k=60):
        place, side = placed(split), chance.randrange(2)
        ideal = split.ideal(side, chance.sample(split.free_divisors, 3))
        allowed = sum(1 << i for i, d in enumerate(place.divisors()) if d in ideal)
        terms = place.pattern.within(side ^ place.swapped, allowed)
        values, counter = Values(place.primes, Deadline()), sides(split, Counts())[side]
        classes = counter.left_within_budget(counter.bits(ideal), 300)
        if classes is not None and values.longest_sum(terms) < 10_000:
            assert values.total(terms) == classes * n
            outcomes[bool(classes)] += 1
    assert min(outcomes[True], outcomes[False]) >= 3


def test_one_search_serves_a_signature(monkeypatch):
    by_rules(360)
    monkeypatch.setattr(by_formula, "search", None)
    for n in (504, 540, 600, 1350):
        assert_as_expected(by_rules(n))


@pytest.mark.parametrize("fault", ["a family is lost", "a share is too large"])
def test_a_wrong_cover_changes_no_total(monkeypatch, fault):
    """The search at large numbers could be misled, so no total may trust it."""
    searches, search = [], by_formula.search

    def wrong(pattern, solver, deadline):
        families, exhausted = cover_of(pattern, solver, deadline)
        if fault == "a family is lost":
            return Cover(tuple(own[1:] for own in families), exhausted)
        return Cover(([], []), ([(1 << len(pattern.partings)) - 1], []))

    by_rules(144)
    monkeypatch.setattr(by_formula, "cover_of", wrong)
    monkeypatch.setattr(by_formula, "search", lambda *given: searches.append(search(*given)))
    assert sums(by_rules(144)) == sums(counted(144))
    assert searches


def test_what_the_rules_cannot_do_goes_to_the_counter(monkeypatch):
    with_sums = by_rules(900)
    monkeypatch.setattr(by_formula, "_SUMS", (0,))
    monkeypatch.setattr(by_formula, "LONGEST_SUM", 0)
    without = by_rules(900)
    assert sums(without) == sums(with_sums)
    assert sum(bool(count.nodes) for count in without) == 1


def test_what_the_rules_settle_does_not_load_numba():
    box = "1225{0,1,2}+441{0,1,2,3,4}+225{0,1,2,3,4,5,6}"
    jobs = ["census 72-360 900 1260 11025 --jobs 1", f"complements {box} --period 11025 --count"]
    script = (
        "import sys; from vuza.cli import main\n"
        f"for words in {[*jobs, 'census 72-200 --inner primitive --jobs 1']}:\n"
        "    main(words.split(), standalone_mode=False)\n"
        "assert 'numba' not in sys.modules"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert TOTALS[1260]["ordered_canons"] in printed
