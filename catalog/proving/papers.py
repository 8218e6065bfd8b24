"""What goes with the formulas and proofs: the witnesses, a README, and a script that checks all."""

from collections.abc import Iterable
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from string import Template

from ...generator import format_rhythm
from ...generator.census import PROVER, Split, skipped_splits, variable_table
from ..record.manifest import APPLICATION
from .proof import Proof

PAPERS = ("witnesses.csv", "check.py", "README.md")


def write_papers(n: int, proofs: list[Proof], folder: Path) -> None:
    texts = (_witnesses(n, proofs), _resource("standalone.py"), _readme(n, proofs))
    for name, text in zip(PAPERS, texts, strict=True):
        (folder / name).write_bytes(text.encode())


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _witnesses(n: int, proofs: list[Proof]) -> str:
    return "period,formula,inner_onsets,outer_onsets,inner_label,outer_label\n" + "".join(
        f"{n},{proof.cnf.name},{format_rhythm(a)},{format_rhythm(b)},{a.label},{b.label}\n"
        for proof in proofs
        for a, b in proof.witnesses
    )


def _table(rows: Iterable[Iterable[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in rows)


def _sides(split: Split) -> list[object]:
    powers = (" ".join(map(str, split.powers(side))) or "none" for side in (0, 1))
    return [*powers, f"{split.size(0)} × {split.size(1)}"]


def _readme(n: int, proofs: list[Proof]) -> str:
    whole = all(proof.t2_proved for proof in proofs)
    return Template(_resource("readme.md")).substitute(
        n=n,
        which="" if whole else " whose voices have T2",
        t2="That covers every split here."
        if whole
        else "That does not cover every split here, so canons without T2 are not ruled out.",
        splits=_table(
            [p.cnf.stem, *_sides(Split(n, p.split)), len(p.witnesses), _yes_no(p.t2_proved)]
            for p in proofs
        ),
        skipped=_table(map(_sides, skipped_splits(n))),
        variables=_table((f"{low}–{high}", meaning) for low, high, meaning in variable_table(n)),
        example=proofs[0].cnf.stem,
        made_by=f"vuza {version(APPLICATION)}, with {PROVER} of python-sat {version('python-sat')}",
    )


def _yes_no(answer: bool) -> str:
    return "yes" if answer else "no"
