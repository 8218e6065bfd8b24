"""The census, its kinds, and draws from the shipped catalog. Each is a whole `vuza` process."""

import argparse
import csv
import io
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from measure import VUZA, Run, expected, machine, print_header, print_row, run

# The library's call, since the command does not print its nodes.
NODES = """
import sys
from vuza.catalog import census
from vuza.generator import vuza_periods
print(sum(t.nodes for t in census(vuza_periods(int(sys.argv[1])), plain=len(sys.argv) > 2)))
"""
TOTALS = {row["period"]: [row["rhythms"], row["ordered_canons"]] for row in expected("totals")}


def timed(*words: str) -> tuple[Run, list[dict[str, str]]]:
    with tempfile.TemporaryDirectory() as folder:
        done = run([VUZA, "census", *words, "--output", path := Path(folder, "rows.csv")])
        return done, list(csv.DictReader(io.StringIO(path.read_text())))


def counted(last: int, *flags: str) -> Run:
    done, rows = timed(f"72-{last}", *flags)
    for row in rows:
        if TOTALS[row["period"]] not in ([row["rhythm_total"], row["canon_total"]], ["", ""]):
            raise RuntimeError(f"The totals of {row['period']} are not those expected.")
    nodes = int(run([sys.executable, "-c", NODES, last, *flags]).output)
    name = " ".join([f"census 72-{last}", *flags])
    print_row([f"`{name}`", f"{nodes:,}", f"{done.seconds:.1f}", f"{done.megabytes:.0f}"])
    return done


def counting() -> Iterator[str]:
    print_header(["command", "nodes", "seconds", "peak MB"], 1)
    ours, plain, longer = counted(1000), counted(1000, "--plain"), counted(2000)
    print(f"\nThe census is {plain.seconds / ours.seconds:.0f} times as fast as the plain one.")
    if plain.seconds < 8 * ours.seconds:
        yield "8 times as fast as --plain"
    if longer.seconds > 180 or longer.megabytes > 2000:
        yield "72-2000 in 180 s and 2 GB"


def kinds() -> Iterator[str]:
    done, rows = timed("72-1000", "--by-kind")
    print(f"{len(rows):,} kinds to 1000: {done.seconds:.0f} s, and {done.megabytes:.0f} MB.")
    if done.seconds > 600:
        yield "the kinds in 10 minutes"


def drawing() -> Iterator[str]:
    """A process for each period and number of voices, two at a time."""
    sizes = run(
        [VUZA, "query", "select period, voices from shipped.totals_by_size", "--format", "csv"]
    )
    cases = list(csv.reader(io.StringIO(sizes.output)))[1:]

    def draw(case: list[str]) -> float:
        return run([VUZA, "sample", case[0], "--voices", case[1], "--seed", 1]).seconds

    with ThreadPoolExecutor(2) as threads:
        seconds = list(threads.map(draw, cases))
    slowest, (n, voices) = max(zip(seconds, cases, strict=True))
    quick = sum(one <= 1 for one in seconds)
    print(f"One draw, in {len(cases)} cases: median {median(seconds):.2f} s, {quick} within 1 s.")
    print(f"The slowest took {slowest:.2f} s, with {voices} voices at {n}.")
    if slowest > 10:
        yield "a draw in 10 s"


def main() -> None:
    parts = {part.__name__: part for part in (counting, kinds, drawing)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append")
    names = parser.parse_args().only or parts
    print(f"On {machine()}.\n")
    timed("360")  # compile
    missed = [target for name in names for target in parts[name]()]
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
