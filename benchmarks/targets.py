"""The speed and memory targets. Each is a whole `vuza` process, start-up included."""

import os
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from measure import PARAMETERS, Run, expected, machine, print_header, print_row, run

VUZA = Path(sys.executable).with_name("vuza")
MEMORY_MB = 1000
LONG = ("--max-rows", "10000000")


@dataclass
class Report:
    missed: list[str] = field(default_factory=list)

    def time(self, name: str, target: float | None, *arguments: object, new: str = "") -> Run:
        """The median of three runs. `new` names a folder that each must start without."""
        runs = []
        for _ in range(3):
            if new:
                shutil.rmtree(new, ignore_errors=True)
            runs.append(run([VUZA, *arguments]))
        median, peak = sorted(runs, key=lambda r: r.seconds)[1], max(r.megabytes for r in runs)
        if target and (median.seconds > target or peak > MEMORY_MB):
            self.missed.append(name)
        print_row([name, f"{median.seconds:.2f}", f"{target:g}" if target else "", f"{peak:.0f}"])
        return median

    def build(self, name: str, target: float | None, *arguments: object) -> Run:
        return self.time(name, target, "build", *arguments, new="vuza-catalog")


def answer(sql: str) -> str:
    return run([VUZA, "query", sql, "--format", "csv"]).output.splitlines()[1]


def require(found: object, wanted: object) -> None:
    if str(found) != str(wanted):
        raise RuntimeError(f"Found {found}, and expected {wanted}.")


def without_a_catalog(report: Report) -> None:
    report.time("`--help`", 0.2, "--help")
    report.time("Query the shipped catalog", 1, "query", "select * from periods")
    report.time("`constructions 72-1000`", 10, "constructions", "72-1000")
    others = expected("other-rhythms")
    for row in others[-2:]:
        name = ",".join(row["note"].partition(";")[0].split()[1:])
        rhythm = ("complements", row["onsets"], "--period", 900)
        report.time(f"100 samples of {name}", 2, *rhythm, "--sample", 100)
    core = next(row for row in others if row["complements"] == "303360")
    rhythm = ("complements", core["onsets"], "--period", 900)
    os.environ["NUMBA_CACHE_DIR"] = str(Path("compiled").absolute())
    report.time("List the 900 core, compiling first", 10, *rhythm, new="compiled")
    require(report.time("List the 900 core again", 10, *rhythm).lines, core["complements"])


def constructions(report: Report) -> list[str]:
    published = [",".join(row[k] for k in PARAMETERS) for row in expected("published-counts")]
    flags = [f"--construction={one}" for one in published if one.strip(",")]
    report.build("Build the 31 published constructions", 5, *flags)
    require(answer("select count(*) from complements"), 712_764)
    rates, notes = [], []
    for name, target in (("2,2,3,3,5", None), ("2,2,3,3,6", 60)):
        seconds = report.build(f"Build {name}", target, "--construction", name, *LONG).seconds
        rows = int(answer("select count(*) from complements"))
        size = sum(path.stat().st_size for path in Path("vuza-catalog").rglob("*.parquet"))
        rates.append(rows / seconds)
        notes.append(
            f"{name}: {rows:,} rows, {rates[-1]:,.0f} a second, {size / rows:.1f} bytes each."
        )
    if rates[0] > 2 * rates[1]:
        report.missed.append("time a row")
    return [
        *notes,
        f"A row of the longer takes {rates[0] / rates[1]:.2f} times as long (target: 2).",
    ]


def census(report: Report) -> None:
    report.build("Build 72-200 complete", 15, "72-200", "--complete")
    report.build("Build 312 complete", 60, 312, "--complete")
    report.build("Build 216 complete", 120, 216, "--complete", *LONG)
    row = next(row for row in expected("census") if row["period"] == "216")
    sizes = "select size, count(*) as rhythms from rhythms group by size"
    listed = "string_agg(size || ':' || rhythms, ' ' order by size)"
    require(answer(f"select {listed} from ({sizes})"), row["rhythms_by_size"])
    require(answer("select count(*) from kinds"), row["kinds"])
    require(answer("select count(*) from canons"), row["ordered_canons"])
    label = answer("select label from rhythms where size = 36 limit 1 offset 5000000")
    report.time("216: count its canons", 1, "query", "select count(*) from canons")
    report.time("216: find a label", 1, "query", f"from rhythms where label = '{label}'")
    report.time(
        "216: a label's complements", 1, "query", "complements-of", f"--param=label={label}"
    )
    report.time("216: `verify --deep`", None, "verify", "--deep")


def main() -> None:
    os.environ.pop("VUZA_CATALOG", None)
    report = Report()
    print(f"On {machine()}.\n")
    print_header(["task", "seconds", "target", "peak MB a process"], 1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        without_a_catalog(report)
        notes = constructions(report)
        census(report)
    print("", *notes, sep="\n")
    sys.exit(f"Missed: {'; '.join(report.missed)}" if report.missed else 0)


if __name__ == "__main__":
    main()
