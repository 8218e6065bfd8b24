"""Classes, wishes and kinds: against full lists, and against a separate prototype."""

import random
from collections import Counter, namedtuple
from functools import cache
from math import gcd

import numpy as np
import plain
import pytest
import sympy
from expected import TOTALS, table
from helpers import within

from vuza.catalog.censuses import census, census_by_class, census_by_kind
from vuza.generator import complement_batches
from vuza.generator.census.split import Split, splits
from vuza.generator.census.ways import split_classes
from vuza.generator.census.wished import may_meet
from vuza.generator.complement_search.equivalence import are_affine_normal
from vuza.generator.methods.deadline import Deadline
from vuza.generator.rhythms.errors import OverBudgetError
from vuza.generator.rhythms.invariants import profiles
from vuza.generator.rhythms.rows import normal_forms

Traits = namedtuple("Traits", "size divisors palindromic primitive least")
REFERENCE = table("classes")
LISTED = [72, 108, 120, 144, 168, 180, 200, 240, 270]


@cache
def kinds(n):
    return list(census_by_kind([n]))


@cache
def listed(n):
    """How many Vuza rhythms have each set of traits, from the complements of the kinds' partners.

    They are all, if they are as many as the total. `least` is least of its affine class.
    """
    found = Counter()
    for kind in sorted(kinds(n), key=lambda kind: -len(kind.divisors)):
        if (kind.size, kind.divisors) not in (known := {one[:2] for one in found}):
            for rows in complement_batches(kind.partner):
                own, which = profiles(rows, n)
                traits = zip(
                    which.tolist(),
                    (normal_forms(-rows.astype(np.int64) % n, n) == rows).all(axis=1).tolist(),
                    (np.gcd(np.gcd.reduce(rows, axis=1), n) == 1).tolist(),
                    are_affine_normal(rows, n, Deadline()).tolist(),
                    strict=True,
                )
                for (i, *rest), number in Counter(traits).items():
                    if (one := Traits(kind.size, own[i].divisors, *rest))[:2] not in known:
                        found[one] += number
    assert found.total() == int(TOTALS[n]["rhythms"])
    return found


def meets(traits, wish):
    name, _, number = wish.removeprefix("not-").partition("=")
    has = int(number) in traits.divisors if number else getattr(traits, name)
    return has != wish.startswith("not-")


def by_brute_force(n, inner=(), outer=(), up_to="translation"):
    """For each size, the rhythms and the canons."""

    def chosen(wishes):
        wishes = [*wishes, *["least"] * (up_to == "affine")]
        return [(t, k) for t, k in listed(n).items() if all(meets(t, wish) for wish in wishes)]

    sums, partners = {traits.size: [0, 0] for traits in listed(n)}, chosen(outer)
    for a, rhythms in chosen(inner):
        sums[a.size][0] += rhythms
        for b, complements in partners:
            if a.size * b.size == n and set(a.divisors).isdisjoint(b.divisors):
                sums[a.size][1] += rhythms * complements
    return sums


def by_census(n, **how):
    (totals,) = census([n], **how)
    assert totals.rhythm_total == sum(one.rhythm_total for one in totals.by_size)
    assert totals.canon_total == sum(one.canon_total for one in totals.by_size)
    return {one.size: [one.rhythm_total, one.canon_total] for one in totals.by_size}


def columns(rows, name):
    prefix = "" if name == "translation" else f"{name}_"
    names = f"{prefix}rhythm_total", f"{prefix}canon_total"
    return {row.size: [getattr(row, name) for name in names] for row in rows}


def question(name):
    wishes = [word for word in name.split("-") if word not in ("affine", "translation")]
    up_to = "affine" if "affine" in name else "translation"
    return {"inner": wishes, "outer": wishes, "up_to": up_to}


def test_the_traits_are_those_of_the_definitions():
    found = Counter()
    for partner in {kind.partner.divisors: kind.partner for kind in kinds(108)}.values():
        for a in map(tuple, np.vstack(list(complement_batches(partner))).tolist()):
            traits = plain.palindromic(108, a), gcd(108, *a) == 1
            least = plain.affine_normal_form(108, a) == a
            found[a] = Traits(len(a), plain.divisors(108, a), *traits, least)
    assert Counter(found.values()) == listed(108)


@pytest.mark.parametrize("n", LISTED)
def test_classes_and_kinds_equal_the_full_lists(n):
    rows, sizes = list(census_by_class([n])), Counter()
    for name in ("translation", "palindromic", "primitive", "affine"):
        assert columns(rows, name) == by_brute_force(n, **question(name)), name
    for traits, rhythms in listed(n).items():
        sizes[traits[:2]] += rhythms
    assert {(kind.size, kind.divisors): kind.rhythm_total for kind in kinds(n)} == sizes
    for kind in kinds(n):
        tiling = (k for k in sizes if k[0] == kind.voices and set(k[1]).isdisjoint(kind.divisors))
        assert kind.complement_total == sum(map(sizes.get, tiling))


@pytest.mark.parametrize("n", LISTED)
def test_any_wishes_equal_the_full_lists(n):
    draw, some = random.Random(n), 0
    used = sorted({d for traits in listed(n) for d in traits.divisors})

    def wishes():
        names = ["palindromic", "primitive", *(f"divisor={d}" for d in draw.sample(used, 2))]
        return [draw.choice(["", "not-"]) + name for name in draw.sample(names, draw.randrange(3))]

    asked = [question("palindromic-affine"), question("primitive-palindromic-affine")]
    for way in [{}] * 6 + [{"counter": True}, {"plain": True}]:
        up_to = draw.choice(["translation", "affine"])
        asked.append({"inner": wishes(), "outer": wishes(), "up_to": up_to, **way})
    for how in asked:
        expected = by_brute_force(n, how["inner"], how["outer"], how["up_to"])
        assert by_census(n, **how) == expected, how
        some += any(canons for _, canons in expected.values())
    assert some >= 2


@pytest.mark.parametrize("n", sorted({int(row["period"]) for row in REFERENCE} - {1080, 1764}))
def test_classes_agree_with_the_prototype(n):
    rows, expected = list(census_by_class([n])), {}
    for row in (row for row in REFERENCE if int(row["period"]) == n):
        totals = [int(row["rhythms"]), int(row["canons"])]
        expected.setdefault(row["class"], {})[int(row["size"])] = totals
    for name, sizes in expected.items():
        if "-" not in name:
            assert columns(rows, name) == sizes, name
        elif n <= 360 or (n, name) == (900, "primitive-affine"):
            assert by_census(n, **question(name)) == sizes, name
    assert len(expected) == 6


def test_900_is_the_least_period_with_two_primitive_voices():
    periods = [n for n in TOTALS if n <= 900]
    found = census(periods, inner=["primitive"], outer=["primitive"])
    assert [(one.period, one.canon_total, one.nodes) for one in found if one.canon_total] == [
        (900, 5_706_000, 0)
    ]


def test_a_budget_stops_the_classes_or_changes_nothing():
    split = Split(360, (2, 9))
    own = split_classes(split, within(10_000))
    assert own == split_classes(split, within(), solver="cadical195") != ()
    with pytest.raises(OverBudgetError):
        split_classes(split, within(3))


@pytest.mark.parametrize(
    "wishes", ["primitive", "not-primitive", "palindromic not-divisor=1 not-divisor=3"]
)
def test_may_meet_rules_out_only_what_no_listed_rhythm_meets(wishes):
    """A kind's partner leaves it the free divisors outside that partner's ideal."""
    answers = Counter()
    for kind in kinds(180):
        own = {q for q in kind.rhythm.cyclotomic if len(sympy.primefactors(q)) == 1}
        split, side = next((s, k) for s in splits(180) for k in (0, 1) if {*s.powers(k)} == own)
        barred = kind.partner.divisors
        ideal = set(split.free_divisors) - set(split.ideal(1 - side, barred))
        tiling = (t for t in listed(180) if t.size == kind.size and not {*t.divisors} & {*barred})
        expected = any(all(meets(t, wish) for wish in wishes.split()) for t in tiling)
        answers[answer := may_meet(split, side, ideal, wishes.split())] += 1
        # The formulas always tell whether a rhythm is primitive.
        assert answer == expected if "primitive" in wishes else answer >= expected
    assert len(answers) == 2
