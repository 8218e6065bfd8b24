"""Prove periods on one core, check the proofs, and print the tables of docs/proofs.md.

python benchmarks/proofs.py [--timeout S] [--check S] [PERIOD...]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from measure import machine, print_header, print_row

from vuza.generator import vuza_periods

# Importing cdclkit gives dratify its compiled engine.
NATIVE = find_spec("cdclkit_native") is not None
CHECK = "import cdclkit.native, runpy; runpy.run_path('check.py', run_name='__main__')"


def timed(command: list[str], folder: Path, limit: float | None = None) -> tuple[float, str]:
    """The command's CPU seconds, and what it said if it failed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=limit)
        fault = run.stderr or "killed" if run.returncode else ""
    except subprocess.TimeoutExpired:
        fault = "not done within the limit"
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, fault


def cell(seconds: float, fault: str) -> str:
    if fault and "within" not in fault:
        raise RuntimeError(fault)
    return f"> {seconds:.0f}" if fault else f"{seconds:.1f}"


def row(period: int, timeout: float, check_limit: float, folder: Path) -> list[object]:
    options = f"{period} --output . --jobs 1 --timeout {timeout}".split()
    seconds, fault = timed([sys.executable, "-m", "vuza.cli", "prove", *options], folder)
    if fault:
        return [period, "", "", "", "", cell(seconds, fault), ""]
    witnesses = len((folder / "witnesses.csv").read_text().splitlines()) - 1
    sizes = [[path.stat().st_size for path in folder.glob(f"*.{end}")] for end in ("cnf", "drat")]
    check = [sys.executable, *(["-c", CHECK] if NATIVE else ["check.py"])]
    checked = cell(*timed(check, folder, check_limit)) if check_limit else ""
    megabytes = (f"{sum(own) / 1e6:,.1f}" for own in sizes)
    return [period, len(sizes[0]), witnesses, *megabytes, cell(seconds, fault), checked]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("periods", nargs="*", type=int, default=list(vuza_periods(312)))
    parser.add_argument("--timeout", type=float, default=600, help="seconds to prove a period")
    parser.add_argument("--check", type=float, default=600, help="seconds to check it, or 0")
    given = parser.parse_args()
    print(f"{machine()}, dratify's {'compiled' if NATIVE else 'Python'} engine\n")
    print_header(
        ["period", "splits", "witnesses", "formulas, MB", "proofs, MB", "prove, s", "check, s"], 0
    )
    for period in given.periods:
        with tempfile.TemporaryDirectory() as folder:
            print_row(row(period, given.timeout, given.check, Path(folder)))


if __name__ == "__main__":
    main()
