"""Every method on the 32 published rhythms, beside the published times and xcover."""

import argparse
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from measure import PARAMETERS, expected, machine, print_header, print_row, run

METHODS = ("auto", "sat", "ilp", "fill-out", "xcover")
START_UP = 2  # seconds allowed for imports, on top of a time-out


@dataclass(frozen=True)
class Result:
    seconds: float  # the time-out, if it was reached
    finished: bool
    megabytes: float
    start_up: float | None

    def __str__(self) -> str:
        return figure(self.seconds) if self.finished else f"> {self.seconds:g}"


def figure(value: float) -> str:
    """Two significant digits, or all the whole ones."""
    return f"{value:,.{max(0, 1 - math.floor(math.log10(value)))}f}"


def search(method: str, row: dict[str, str], limit: float) -> Result:
    script = Path(__file__).with_name("one_search.py")
    command = [sys.executable, script, method, row["period"], *row["onsets"].split()]
    done = run(command, limit + START_UP)
    if done.killed:
        return Result(limit, False, done.megabytes, None)
    count, *times = done.output.split()
    seconds, start_up = map(float, times)
    if count != row["complements"]:
        raise RuntimeError(f"{method} found {count} complements, not {row['complements']}")
    return Result(min(limit, seconds), seconds <= limit, done.megabytes, start_up)


def summarize(results: dict[str, list[Result]]) -> None:
    names = ["method", "rows finished", "seconds, all rows", "× auto", "start-up", "peak MB"]
    print_header(names, 1)
    auto = sum(result.seconds for result in results["auto"])
    for method, rows in results.items():
        total, finished = sum(r.seconds for r in rows), sum(r.finished for r in rows)
        bound = "> " * (finished < len(rows))
        peak = f"{max(r.megabytes for r in rows):,.0f}"
        start_up = figure(median(r.start_up for r in rows if r.start_up is not None))
        sums = [bound + figure(total), bound + figure(total / auto)]
        print_row([method, finished, *sums, start_up, peak])
    both = [(a, s) for a, s in zip(results["auto"], results["sat"], strict=True) if s.finished]
    ratio = sum(s.seconds for _, s in both) / sum(a.seconds for a, _ in both)
    wins = sum(
        row[0].seconds == min(r.seconds for r in row) for row in zip(*results.values(), strict=True)
    )
    print(f"\nOn the {len(both)} rows that sat finishes, auto is {ratio:,.0f} times as fast.")
    print(f"It is the fastest method on {wins} of {len(results['auto'])} rows.")


def plot(rows: list[dict[str, str]], results: dict[str, list[Result]], path: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "vuza"})
    picture, axes = pyplot.subplots(figsize=(8, 4.5), layout="constrained")
    for i, (method, marker) in enumerate(zip(results, "os^Dv", strict=True)):
        for finished in (True, False):
            points = [
                (int(row["complements"]), result.seconds)
                for row, result in zip(rows, results[method], strict=True)
                if result.finished == finished
            ]
            axes.loglog(
                [x for x, _ in points],
                [y for _, y in points],
                marker,
                color=f"C{i}",
                fillstyle="full" if finished else "none",
                label=method if finished else None,
            )
    axes.set(xlabel="complements", ylabel="seconds (hollow: timed out)")
    axes.grid(alpha=0.3)
    picture.legend(loc="outside upper center", ncols=len(results), frameon=False)
    picture.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=5, help="seconds a search (5)")
    parser.add_argument("--sat-timeout", type=float, default=20, help="the same for sat (20)")
    parser.add_argument("--plot", type=Path, help="also draw the times in this .svg or .png file")
    options = parser.parse_args()
    rows = expected("published-counts")
    for method in METHODS:  # compile what is cached on disk, outside any time-out
        search(method, rows[0], 600)
    results: dict[str, list[Result]] = {method: [] for method in METHODS}
    print(f"Seconds to list, on {machine()}.\n")
    for table in ([r for r in rows if (int(r["period"]) > 180) == long] for long in (False, True)):
        print_header(["period", "parameters", "complements", "published SAT", *METHODS], 2)
        for row in table:
            for method in METHODS:
                limit = options.sat_timeout if method == "sat" else options.timeout
                results[method].append(search(method, row, limit))
            name = ",".join(row[key] for key in PARAMETERS) if row["p1"] else "(a core)"
            facts = [
                row["period"],
                name,
                f"{int(row['complements']):,}",
                row["published_sat_seconds"],
            ]
            print_row([*facts, *(results[method][-1] for method in METHODS)])
        print()
    summarize(results)
    if options.plot:
        plot(rows, results, options.plot)


if __name__ == "__main__":
    main()
