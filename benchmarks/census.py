"""Every period up to 1000: its census on one core beside the prototype's, and then its draws."""

import argparse
import csv
import io
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from measure import VUZA, expected, machine, print_header, print_row, run

from vuza.catalog import census

ROUNDING = 0.05  # the prototype's seconds are to one decimal


def counting() -> list[str]:
    next(census([72], jobs=1))  # start-up
    print_header(["period", "families", "nodes", "prototype", "CPU seconds", "prototype"], 0)
    missed, sums = [], [0.0] * 5
    for row in expected("totals"):
        start = time.process_time()
        (totals,) = census([int(row["period"])], jobs=1)
        seconds = time.process_time() - start
        found = [str(totals.rhythm_total), str(totals.canon_total)]
        if [row["rhythms"], row["ordered_canons"]] not in (found, ["", ""]):
            raise RuntimeError(f"The totals of {totals.period} are not the prototype's.")
        if seconds > float(row["seconds"]) + ROUNDING:
            missed.append(row["period"])
        figures = totals.families, totals.nodes, int(row["nodes"]), seconds, float(row["seconds"])
        sums = [a + b for a, b in zip(sums, figures, strict=True)]
        print_row([totals.period, *_cells(*figures)])
    print_row(["all", *_cells(*sums)])
    whole = run([VUZA, "census", "72-1000"])
    print(
        f"\n`vuza census 72-1000`: {whole.seconds:.0f} s, and {whole.megabytes:.0f} MB a process."
    )
    return missed + ["all in 10 minutes"] * (whole.seconds > 600)


def _cells(
    families: float, nodes: float, theirs: float, seconds: float, before: float
) -> list[str]:
    return [*(f"{x:,.0f}" for x in (families, nodes, theirs)), f"{seconds:.2f}", f"{before:,.1f}"]


def drawing(at_once: int) -> list[str]:
    """A whole process for each period and number of voices, from the shipped catalog."""
    sizes = run([VUZA, "query", "select period, voices from totals_by_size", "--format", "csv"])
    cases = list(csv.reader(io.StringIO(sizes.output)))[1:]

    def draw(case: list[str]) -> float:
        return run([VUZA, "sample", case[0], "--voices", case[1], "--seed", 1]).seconds

    draw(cases[0])  # compile
    with ThreadPoolExecutor(at_once) as threads:
        seconds = list(threads.map(draw, cases))
    slowest, (n, voices) = max(zip(seconds, cases, strict=True))
    quick = sum(one <= 2 for one in seconds)
    print(f"One draw, in {len(cases)} cases: median {median(seconds):.2f} s, {quick} within 2 s.")
    print(f"The slowest took {slowest:.2f} s, with {voices} voices at {n}.")
    return ["draws"] * (slowest > 20 or 2 * quick < len(cases))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["counting", "drawing"])
    parser.add_argument("--at-once", type=int, default=1, help="draws to run side by side (1)")
    options = parser.parse_args()
    print(f"On {machine()}.\n")
    missed = counting() if options.only != "drawing" else []
    missed += drawing(options.at_once) if options.only != "counting" else []
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
