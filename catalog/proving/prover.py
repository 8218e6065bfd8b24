"""Prove a period's witnesses complete, a split a task."""

import os
from concurrent.futures import BrokenExecutor
from functools import partial
from pathlib import Path

from ...generator import IncompleteError, InputError, VuzaError
from ...generator.census import check_vuza_period, check_witness_size, splits, write_certificate
from ...generator.methods import Deadline
from ...generator.rhythms.arguments import check_path
from ..progress import Progress, listener
from ..workers import start_workers
from .destination import receiving
from .papers import PAPERS, write_papers
from .proof import Proof, split_files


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
    n, progress = check_vuza_period(period), listener(progress)
    if not os.fspath(check_path(output, "output")) or "://" in os.fspath(output):
        raise InputError(f"--output must be a local folder, not {os.fspath(output)!r}.")
    folder = Path(os.path.expanduser(output)).absolute()  # noqa: PTH111  (Path's raises on ~typo)
    instead = f"`vuza census {n}` counts the canons, with no proof for others to check."
    check_witness_size(n, instead)
    deadline, chosen, proofs = Deadline(timeout), splits(n), []
    names = [*(path.name for split in chosen for path in split_files(split, folder)), *PAPERS]
    # The workers are gone before the folder is tidied.
    with receiving(folder, names) as staging, start_workers(jobs) as workers:
        if not all(split.t2_proved for split in chosen):
            progress.note(f"T2 is not proved at period {n}. This covers the canons that have it.")
        limit = "" if timeout is None else f", for at most {float(timeout):g} s"
        progress.stage(f"Proving the {len(chosen)} splits of period {n}{limit}", len(chosen))
        tasks = (partial(write_certificate, s, *split_files(s, staging), deadline) for s in chosen)
        try:
            for split, witnesses in zip(chosen, workers.map(tasks), strict=True):
                files = split_files(split, folder)
                proofs.append(Proof(split.inner, witnesses, split.t2_proved, *files))
                progress.advance(1)
        except IncompleteError:
            raise IncompleteError(
                f"The proof of period {n} was not done within {float(timeout or 0):g} s, so "
                f"nothing was written. Raise --timeout. {instead}"
            ) from None
        except BrokenExecutor:
            raise VuzaError(
                "A worker process died, perhaps for lack of memory, so nothing was written. "
                "Try fewer --jobs."
            ) from None
        write_papers(n, proofs, staging)
    return proofs
