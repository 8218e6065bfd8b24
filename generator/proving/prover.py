"""Prove a period's witnesses complete, or certify its totals. A split is a task."""

import os
from functools import partial
from typing import TypeVar

from .. import IncompleteError
from ..census.reach import warn_if_far
from ..census.sharing import Task, share_out
from ..census.split import splits
from ..census.totals import totals_of
from ..census.witnesses import check_witness_size
from ..files import local_folder
from ..methods.deadline import Deadline
from ..rhythms.construction import check_vuza_period
from ..workers.progress import Progress
from ..workers.running import start_workers
from . import papers
from .certifying import certify
from .destination import receiving
from .papers import Certificate, Proof
from .refutations import split_files, split_name, write_refutation

T = TypeVar("T")


def prove(
    period: int,
    output: str | os.PathLike[str],
    *,
    timeout: float | None = 600,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Proof]:
    """Write a formula and a DRAT proof for each split, with the witnesses and a README.

    `output` is a new or empty folder, or has an earlier proof of the period. It gets the whole
    proof or none of it. After `timeout` seconds, `IncompleteError` is raised.
    """
    n, progress, folder = check_vuza_period(period), progress or Progress(), local_folder(output)
    instead = f"`vuza census {n}` counts the canons, and `vuza prove {n} --totals` certifies that."
    check_witness_size(n, instead)
    chosen = splits(n)
    names = [*(path.name for own in chosen for path in split_files(own, folder)), *papers.PAPERS]
    if not all(split.t2_proved for split in chosen):
        progress.note(papers.T2_ACCOUNT)
    with receiving(folder, names) as staging:
        found = _each_split(partial(write_refutation, staging), n, timeout, jobs, progress, instead)
        proofs = [
            Proof(split.inner, witnesses, split.t2_proved, *split_files(split, folder))
            for split, witnesses in zip(chosen, found, strict=True)
        ]
        papers.write_papers(n, proofs, staging)
    return proofs


def prove_totals(
    period: int,
    output: str | os.PathLike[str],
    *,
    timeout: float | None = 600,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Certificate:
    """Count a period, and write a certificate of its totals that plain Python can check.

    `output` and `timeout` are as for `prove`.
    """
    n, progress, folder = check_vuza_period(period), progress or Progress(), local_folder(output)
    warn_if_far(progress, [n], "formula")
    names = [*(f"{split_name(split)}.json" for split in splits(n)), *papers.TOTALS_PAPERS]
    with receiving(folder, names) as staging:
        found = _each_split(partial(certify, staging), n, timeout, jobs, progress, "")
        counts, unchecked = zip(*found, strict=True)
        certificate = Certificate(folder, totals_of(counts), sum(unchecked))
        papers.write_totals_papers(certificate, staging)
    if certificate.unchecked:
        progress.note(papers.gaps(certificate))
    return certificate


def _each_split(
    task: Task[T], n: int, timeout: float | None, jobs: int | None, progress: Progress, mend: str
) -> list[T]:
    """The results, in the order of the splits. No worker is left to write after this."""
    limit = "" if timeout is None else f", for at most {float(timeout):g} s"
    try:
        with start_workers(jobs, progress, Deadline(timeout)) as workers:
            return dict(share_out(f"Proving period {n}{limit}", [n], task, workers, False))[n]
    except IncompleteError:
        raise IncompleteError(
            f"The proof of period {n} was not done within {float(timeout or 0):g} s, so "
            f"nothing was written. Raise --timeout. {mend}".rstrip()
        ) from None
