"""A certificate checks in plain Python, and no longer does once anything in it is altered."""

import ast
import csv
import json
import random
import shutil
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest
from helpers import snapshot

from vuza.catalog import prove_totals
from vuza.generator import IncompleteError, InputError, vuza_periods
from vuza.generator.census import by_formula
from vuza.generator.census.split import splits
from vuza.generator.counting.rules.rules import Step
from vuza.generator.proving import standalone_totals as script

with (Path(__file__).parents[2] / "data/totals.csv").open() as file:
    REFERENCE = {int(n): totals for n, *totals in list(csv.reader(file))[1:]}

RULES = (*get_args(Step.__annotations__["rule"]), "slices")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Read only. 900 needs a triangle and slices."""
    return {n: prove_totals(n, tmp_path_factory.mktemp("totals"), jobs=1) for n in (180, 900)}


@pytest.fixture
def folder(made, tmp_path):
    return shutil.copytree(made[180].folder, tmp_path / "certificate")


@pytest.fixture(scope="module")
def records(made):
    """The texts of 900's splits that have families, by their levels."""
    paths = {
        (a, b): made[900].folder / f"900-split-{'-'.join(map(str, sorted(a)))}.json"
        for a, b in script.splits(900)
    }
    return [
        (a, b, path.read_text()) for (a, b), path in paths.items() if "ideal" in path.read_text()
    ]


def printed(n):
    return "{} Vuza rhythms\n{} ordered Vuza canons\n".format(*REFERENCE[n])


def test_the_script_needs_only_python_and_prints_the_reference_totals(vuza):
    assert (
        REFERENCE[1260][1] in vuza("prove", 1260, "--totals", "--output", "c", "--jobs", 2).stdout
    )
    run = subprocess.run([sys.executable, "-I", "-S", "c/check.py"], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    verdict = "Period 1260 is checked. Given the theorems and rules of README.md, it has"
    assert run.stdout == f"{verdict}\n{printed(1260)}"
    nodes = ast.walk(ast.parse(Path("c/check.py").read_text("utf-8")))
    assert not any(isinstance(node, ast.Assert) for node in nodes)  # python -O would skip it


@pytest.mark.parametrize("n", [72, 108, 144, 216, 420, 600])
def test_other_signatures(n, capsys):
    assert script.check(prove_totals(n, "c", jobs=1).folder) == 0
    assert capsys.readouterr().out.endswith(printed(n))


def test_the_script_finds_the_same_splits():
    for n in vuza_periods(600):
        found = sorted((tuple(sorted(a)), tuple(sorted(b))) for a, b in script.splits(n))
        assert found == [(split.inner, split.outer) for split in splits(n)]


def test_the_readme_and_a_second_run(made, folder):
    readme = " ".join((folder / "README.md").read_text("utf-8").split())
    assert "which is not refereed" in readme and "must take" not in readme
    assert "{} Vuza rhythms, and {} Vuza canons".format(*REFERENCE[180]) in readme
    assert all(f"**{rule}.**" in readme for rule in RULES)
    before = snapshot(folder)
    assert prove_totals(180, folder, jobs=2).totals == made[180].totals
    assert snapshot(folder) == before


def test_the_readme_stands_alone(folder):
    readme = " ".join((folder / "README.md").read_text("utf-8").split())
    for needed in ("**T1**", "**Theorem.**", "**7. The theorem**", "## Sources", "worked example"):
        assert needed in readme
    assert "manual" not in readme and "proofs/" not in readme


def test_the_worked_example_is_what_the_script_finds():
    path = prove_totals(72, "c", jobs=1).folder / "72-split-3-4.json"
    own, other, record = frozenset({3, 4}), frozenset({2, 8, 9}), json.loads(path.read_bytes())
    a, b, *counts = script.check_split(72, own, other, record)
    assert (a.free, a.families, counts) == ({1, 4, 6}, {frozenset(): 3}, [3, 6, 18])
    assert b.within(frozenset({1, 4})) == b.within(frozenset({1, 6})) == 0
    assert 1 in b.below[4]
    reads, clauses = {3: frozenset({2, 8}), 4: frozenset({2, 9})}, {(frozenset({2}), own)}
    unread = map(frozenset, ({2}, (), {8}, {9}, {8, 9}))
    sets = [b.value([(1, script.parts(reads, clauses, levels))]) for levels in unread]
    assert sets == [36, 1296, 576, 324, 36]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("285342 Vuza", "285343 Vuza"),
        ("1781136 Vuza", "11781136 Vuza"),
        ("of period 180", "of period 252"),
        ("Period 180 has", "Period 252 has"),
        ("## Terms", "**Claim.** Period 252 has 7 Vuza canons.\n## Terms"),
    ],
)
def test_an_altered_claim_fails(folder, capsys, old, new):
    path = folder / "README.md"
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    assert script.check(folder) == 1
    assert capsys.readouterr().err.startswith("FAILED: README.md")


def entries(record, name):
    return [(record[side][name], i) for side in "AB" for i in range(len(record[side][name]))]


def nudged(text, rng):
    return str(int(text) + rng.choice([-1, 1, 900]))


def toggled(some, among, rng):
    return sorted(set(some) ^ {rng.choice(sorted(among))})


def change(name, key, new):
    def alter(record, rng):
        own, i = rng.choice(entries(record, name))
        own[i][key] = new(own[i][key], rng)

    return alter


def drop(name):
    def alter(record, rng):
        own, i = rng.choice(entries(record, name))
        del own[i]

    return alter


def other_levels(nested, rng):
    """One level more or less, in some list of levels."""
    if nested and isinstance(nested[-1], list):
        i = rng.choice([i for i, own in enumerate(nested) if isinstance(own, list)])
        return [*nested[:i], other_levels(nested[i], rng), *nested[i + 1 :]]
    return toggled(nested, [2, 3, 4, 5, 9, 25], rng)


def other_rule(rule, rng):
    return rng.choice([own for own in (*RULES, "magic") if own != rule])


def other_divisors(some, rng):
    return toggled(some, [d for d in range(1, 900) if 900 % d == 0], rng)


def spoil_the_cover(record, rng):
    """Put one leaf in place of a branch, or give it to the other side if it is the whole tree."""
    path = [(record, "cover")]
    while isinstance(tree := path[-1][0][path[-1][1]], list):
        path.append((tree, rng.choice([1, 2])))
    if path[1:]:
        parent, key = rng.choice(path[:-1])
        parent[key] = tree
    else:
        tree["side"] = "A" if tree["side"] == "B" else "B"


def split_total(record, rng):
    totals, i = record["totals"], rng.randrange(3)
    own, key = (totals["rhythms"], i) if i < 2 else (totals, "canons")
    own[key] = nudged(own[key], rng)


ALTERATIONS = {
    "a split's total": split_total,
    "a count": change("counts", "classes", nudged),
    "a count's ideal": change("counts", "within", other_divisors),
    "a family's rhythms": change("families", "rhythms", nudged),
    "a family's ideal": change("families", "ideal", other_divisors),
    "a step's count": change("steps", "count", nudged),
    "a step's rule": change("steps", "rule", other_rule),
    "a step's place": change("steps", "on", other_levels),
    "a step's reads": change("steps", "reads", other_levels),
    "a step's clauses": change("steps", "clauses", other_levels),
    "a dropped family": drop("families"),
    "a dropped count": drop("counts"),
    "a dropped step": drop("steps"),
    "the cover": spoil_the_cover,
}


@pytest.mark.parametrize("name", ALTERATIONS)
def test_an_altered_split_fails(records, name):
    rng = random.Random(name)
    for a, b, text in rng.choices(records, k=10):
        ALTERATIONS[name](record := json.loads(text), rng)
        # A step that makes no sense is called malformed.
        with pytest.raises(
            (script.Fault, KeyError, TypeError) if "step's" in name else script.Fault
        ):
            script.check_split(900, a, b, record)


def test_a_dropped_family_is_missed_by_the_cover_and_not_only_by_the_totals(records):
    """The last family of a side is inside no other, so only the cover can miss it."""
    faults = []
    for a, b, text in records:
        for side in "AB":
            if (record := json.loads(text))[side]["families"]:
                record[side]["families"].pop()
                with pytest.raises(script.Fault) as fault:
                    script.check_split(900, a, b, record)
                faults.append(str(fault.value))
    assert len(faults) >= len(records) > 5
    assert all("some rhythms are left within" in fault for fault in faults)


def test_a_family_cannot_swallow_one_inside_it(records):
    tried = 0
    for a, b, text in records:
        record = json.loads(text)
        for own in (record[side]["families"] for side in "AB"):
            inside = [f for f in own if any(set(f["ideal"]) < set(g["ideal"]) for g in own)]
            if inside:
                own.remove(inside[0])
                with pytest.raises(script.Fault, match="left just inside it"):
                    script.check_split(900, a, b, record)
                tried += 1
                break
    assert tried


def test_an_altered_total_fails(folder, capsys):
    rng, text = random.Random(1), (path := folder / "totals.json").read_text()
    for place in ("rhythms", "canons", "period", 1, 2):
        stated = json.loads(text)
        own = stated if place in stated else rng.choice(stated["by_size"])
        own[place] = type(own[place])(nudged(own[place], rng))
        path.write_text(json.dumps(stated))
        assert script.check(folder) == 1
        assert capsys.readouterr().out == ""


def test_no_split_can_be_dropped_or_stand_in_for_another(folder, capsys):
    rng, paths = random.Random(2), sorted(folder.glob("*-split-*"))
    for path in paths:
        kept = path.read_bytes()
        path.unlink()
        assert script.check(folder) == 1 and path.name in capsys.readouterr().err
        shutil.copy(rng.choice([other for other in paths if other != path]), path)
        assert script.check(folder) == 1 and path.name in capsys.readouterr().err
        path.write_bytes(kept)
    assert script.check(folder) == 0


@pytest.mark.parametrize("data", [b"", b"[]", b'{"A":1}', b"\xff\xfe{", b"[" * 10**5])
@pytest.mark.parametrize("name", ["totals.json", "180-split-2-3.json"])
def test_a_malformed_file_is_named(folder, capsys, name, data):
    (folder / name).write_bytes(data)
    assert script.check(folder) == 1
    assert capsys.readouterr().err.startswith(f"FAILED: {name} is missing or malformed")


def test_a_count_without_steps_is_named_and_the_period_not_checked(monkeypatch, vuza, capsys):
    by = "the counter"
    monkeypatch.setattr(by_formula, "LONGEST_SUM", 0)
    monkeypatch.setattr(by_formula, "_SUMS", (0,))
    command = "prove", 900, "--totals", "--output", "c", "--jobs", 1
    assert "on trust" in vuza(*command, status=1).stderr
    assert "must take" in " ".join(Path("c/README.md").read_text("utf-8").split())
    assert script.check(Path("c")) == 3
    said = capsys.readouterr().out
    named = sum(path.read_text().count(by) for path in Path("c").glob("*.json"))
    assert said.count(by) == said.count("Taken on trust: 900-split-") == named > 0
    assert "NOT CHECKED" in said and "is checked" not in said and said.endswith(printed(900))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_timeout_writes_nothing(jobs):
    with pytest.raises(IncompleteError, match=r"not done within 0\.1 s"):
        prove_totals(5040, "a/b", timeout=0.1, jobs=jobs)
    assert not any(Path().iterdir())


def test_other_files_are_never_replaced(folder):
    before = snapshot(folder)
    with pytest.raises(InputError, match="new or empty"):
        prove_totals(72, folder)
    assert snapshot(folder) == before
