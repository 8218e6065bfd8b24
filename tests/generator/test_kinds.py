"""Kinds against a separate prototype, by either way of finding their examples."""

import plain
import pytest
from expected import table
from helpers import within

from vuza.generator.census.split import Split, splits
from vuza.generator.drawing import by_counter
from vuza.generator.kinds import split_kinds
from vuza.generator.rhythms.errors import OverBudgetError


@pytest.mark.parametrize(("n", "tries"), [(144, 60), (144, 0), (216, 60), (252, 60), (420, 60)])
def test_the_kinds_of_both_voices(n, tries, monkeypatch):
    monkeypatch.setattr(by_counter, "_TRIES", tries)
    kinds = [k for s in splits(n) for k in split_kinds(s, within(), [False, True])]
    for name, sign in [("kinds", -1), ("larger-kinds", 1)]:
        found = [
            (" ".join(map(str, k.divisors)), str(k.rhythm_total), str(k.complement_total))
            for k in kinds
            if sign * (k.size - k.voices) >= 0
        ]
        known = [row for row in table(name) if int(row["period"]) == n]
        if known or name == "larger-kinds":
            assert sorted(found) == sorted(
                (row["divisors"], row["rhythms"], row["complements"]) for row in known
            )
    for kind in kinds:
        assert plain.divisors(n, kind.rhythm.onsets) == kind.divisors
        assert plain.is_vuza_canon(n, kind.rhythm.onsets, kind.partner.onsets)


def test_neither_a_budget_that_suffices_nor_the_solver_changes_a_kind():
    split = Split(180, (2, 9))
    kinds = split_kinds(split, within(), [True])
    assert kinds and kinds == split_kinds(split, within(10**6), [True], "cadical195")
    with pytest.raises(OverBudgetError):
        split_kinds(split, within(3), [True])
