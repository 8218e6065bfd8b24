"""The commands and the SQL that give a period's page again."""

from collections.abc import Iterator, Sequence

from ...building.builder import DEFAULT_MAX_ROWS
from ...record.contents import Contents
from .examples import Examples
from .markup import Html, joined, tag


def recipes(held: Contents, examples: Sequence[Examples]) -> Html:
    n = held.period.period
    # Only the browser knows where the site is, so the script puts the address in.
    fetch = joined(["vuza download ", tag("var", "SITE", id="address"), f" --period {n}"])
    draw = [one.command for one in examples if one.command]
    steps = [
        ("Copy the period from this site, and check it:", [fetch, "vuza verify --deep"], "sh"),
        ("With that copy, draw the same samples. The page leaves out repeats:", draw, "sh"),
        (
            "For these tables, give each line to vuza query:",
            list(_queries(held)),
            "sql",
        ),
        ("Or trust nothing here, and compute it afresh:", list(_afresh(held)), "sh"),
    ]
    return joined(
        joined([tag("p", text), tag("pre", *(tag("code", x) for x in lines), class_=language)])
        for text, lines, language in steps
        if lines
    )


def _afresh(held: Contents) -> Iterator[str]:
    n = held.period.period
    if held.totals or held.complete:
        yield f"vuza census {n} --by-size"
    if held.period.census is not None:
        yield f"vuza prove {n} --output proof"
    build = f"vuza build {n} --catalog afresh"
    if held.all_listed:
        longest = max(voice.count.value for voice in held.voices)
        yield f"{build} --complete" + f" --max-rows {longest}" * (longest > DEFAULT_MAX_ROWS)
        return
    longest = max((one.count.value for one in held.constructions if one.listed), default=0)
    if longest or not held.totals:
        yield f"{build} --max-rows {longest}"
    if held.totals:
        yield f"{build} --complete --max-rows 0"


def _queries(held: Contents) -> Iterator[str]:
    where = f"WHERE period = {held.period.period}"
    if held.totals:
        yield f"SELECT voices, size, canon_total, rhythm_total FROM totals_by_size {where}"
    if held.period.constructions:
        yield f"SELECT p1, n1, p2, n2, n3, label, complement_count FROM constructions {where}"
    if held.totals:
        columns = "size, split, free_divisors, rhythm_total, complement_total"
        yield f"SELECT {columns} FROM families {where}"
    if held.kinds:
        yield f"SELECT voices, count(*) AS listed FROM canons {where} GROUP BY ALL ORDER BY ALL"
