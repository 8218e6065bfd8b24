"""The SQL functions, and the start of a query that uses none. Each is a whole `vuza` process."""

import argparse
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from measure import VUZA, machine, print_header, print_row, run

RUNS = 5
DRAWS = """SELECT list_max(durations(inner_onsets, period)) AS longest, count(*)
FROM sample_canons(900, voices := 30, count := 1000, seed := 1) GROUP BY ALL"""
SAMPLE = ("sample", 900, "--voices", 30, "--count", 1000, "--seed", 1, "--format", "csv")
MILLION = """SELECT period, inner_onsets, outer_onsets, if(voices > 13, outer_onsets, inner_onsets)
AS onsets FROM canons WHERE period = 180 LIMIT 1000000"""
SCALARS = ("durations", "divisors", "cyclotomic", "palindromic", "label", "code")
STARTS = (
    "SELECT 1",
    "FROM totals",
    "SELECT count(*) FROM canons WHERE period = 72",
    "random-canon",
)


def compare(name: str, ours: Sequence[object], other: Sequence[object], folder: str) -> None:
    """The two take turns, so that both meet the same machine."""
    turns = [[run(c, folder=folder).seconds for c in (ours, other)] for _ in range(RUNS)]
    first, second = map(median, zip(*turns, strict=True))
    print_row([name, f"{first:.2f}", f"{second:.2f}", f"{first / second:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, help="the vuza command of another installation")
    baseline, query = parser.parse_args().baseline, [VUZA, "query"]
    print(machine(), end="\n\n")
    print_header(["work", "seconds", "seconds for the other", "ratio"], 1)
    with tempfile.TemporaryDirectory() as folder:
        draws = "1,000 draws at period 900, against `vuza sample`"
        compare(draws, [*query, DRAWS], [VUZA, *SAMPLE], folder)
        run([*query, MILLION, "--output", "million.parquet"], folder=folder)
        reading = [*query, "SELECT sum(hash(onsets)) FROM 'million.parquet'"]
        calls = [f"{name}(onsets, period)" for name in SCALARS]
        for call in (*calls, "tiles(inner_onsets, outer_onsets, period)"):
            name = f"`{call.partition('(')[0]}` of a million at period 180, against reading them"
            sql = f"SELECT sum(hash({call})) FROM 'million.parquet'"
            compare(name, [*query, sql], reading, folder)
        for sql in STARTS if baseline else ():
            other = [baseline.absolute(), "query", sql]
            compare(f"`{sql}`, against the baseline", [*query, sql], other, folder)


if __name__ == "__main__":
    main()
