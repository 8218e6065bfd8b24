"""What is proved of one split, and the names of its files."""

from dataclasses import dataclass
from pathlib import Path

from ...generator import Rhythm
from ...generator.census import Split


@dataclass(frozen=True)
class Proof:
    """Each voice of each Vuza canon of this split tiles with the other voice of some witness.

    Unless `t2_proved`, that is shown only for the canons whose voices have T2.
    """

    split: tuple[int, ...]  # the inner voice's prime powers
    witnesses: tuple[tuple[Rhythm, Rhythm], ...]
    t2_proved: bool
    cnf: Path
    drat: Path


def split_name(split: Split) -> str:
    return "-".join(map(str, (split.period, "split", *split.inner)))


def split_files(split: Split, folder: Path) -> tuple[Path, Path]:
    return folder / f"{split_name(split)}.cnf", folder / f"{split_name(split)}.drat"
