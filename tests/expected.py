"""The expected values in data/."""

import csv
from pathlib import Path

from vuza.generator import Construction, Rhythm

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent


def table(name):
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def rhythm_of(row):
    return Rhythm(int(row["period"]), map(int, row["onsets"].split()))


def construction_of(row):
    return Construction(*(int(row[name]) for name in ("p1", "n1", "p2", "n2", "n3")))


PUBLISHED = table("published-counts")
OTHERS = table("other-rhythms")
CENSUS = table("census")
TOTALS = {int(row["period"]): row for row in table("totals")}

INNER = Rhythm(72, [0, 8, 16, 18, 26, 34])
OUTER = Rhythm(72, [0, 1, 5, 6, 12, 25, 29, 36, 42, 48, 49, 53])
CORE_900 = next(rhythm_of(row) for row in OTHERS if row["complements"] == "303360")
