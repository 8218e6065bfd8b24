"""What a proof's folder holds: each split's files, the result, a README and a checking script."""

import json
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from textwrap import fill

from jinja2 import Environment, StrictUndefined

from .. import Rhythm, format_rhythm
from ..census.split import Split
from ..census.totals import Totals
from ..evidence import Evidence, account, several
from ..rhythms.arithmetic import decimal_text
from .refutations import skipped_splits, variable_table
from .tracing import PROVER


@dataclass(frozen=True)
class Proof:
    """Each voice of each Vuza canon of this split tiles with the other voice of some witness.

    That needs T2. `t2_proved` says whether refereed work proves it here.
    """

    split: tuple[int, ...]  # the inner voice's prime powers
    witnesses: tuple[tuple[Rhythm, Rhythm], ...]
    t2_proved: bool
    cnf: Path
    drat: Path


@dataclass(frozen=True)
class Certificate:
    """The `check.py` of this folder confirms the totals, if no count is `unchecked`."""

    folder: Path
    totals: Totals
    unchecked: int  # the counts that have no steps, such as those from the counter


PAPERS = ("witnesses.csv", "check.py", "README.md")
TOTALS_PAPERS = ("totals.json", "check.py", "README.md")
T2_ACCOUNT = f"The claim needs T2 at every split. {account(Evidence((), proved=False))}"
_RELEASE = version("vuza-catalog")


def write_papers(n: int, proofs: list[Proof], folder: Path) -> None:
    witnesses = "period,formula,inner_onsets,outer_onsets,inner_label,outer_label\n" + "".join(
        f"{n},{proof.cnf.name},{format_rhythm(a)},{format_rhythm(b)},{a.label},{b.label}\n"
        for proof in proofs
        for a, b in proof.witnesses
    )
    readme = _filled(
        "readme.md",
        n=n,
        t2=fill(T2_ACCOUNT, 97, subsequent_indent="   "),
        proofs=[(Split(n, proof.split), proof) for proof in proofs],
        skipped=skipped_splits(n),
        variables=variable_table(n),
        made_by=f"vuza {_RELEASE}, with {PROVER} of python-sat {version('python-sat')}",
    )
    _write(folder, PAPERS, witnesses, _text("standalone.py"), readme)


def write_totals_papers(certificate: Certificate, folder: Path) -> None:
    totals = certificate.totals
    stated = {
        "period": totals.period,
        "rhythms": decimal_text(totals.rhythm_total),
        "canons": decimal_text(totals.canon_total),
        "by_size": [
            [own.size, decimal_text(own.rhythm_total), decimal_text(own.canon_total)]
            for own in totals.by_size
        ],
    }
    readme = _filled("readme_totals.md", **stated, gaps=gaps(certificate), version=_RELEASE)
    _write(folder, TOTALS_PAPERS, json_text(stated), _text("standalone_totals.py"), readme)


def gaps(certificate: Certificate) -> str:
    if not certificate.unchecked:
        return ""
    counts = several(certificate.unchecked, "count")
    return f"check.py must take {counts} on trust, and will not call the period checked."


def json_text(record: object) -> str:
    """With a line for each entry of a list of objects."""
    return json.dumps(record, separators=(",", ":")).replace('{"', '\n{"').lstrip() + "\n"


def _write(folder: Path, names: tuple[str, ...], *texts: str) -> None:
    for name, text in zip(names, texts, strict=True):
        (folder / name).write_bytes(text.encode())


def _text(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _filled(name: str, **values: object) -> str:
    pages = Environment(trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined)
    return pages.from_string(_text(name)).render(values, theorem=_text("order_theorem.md"))
