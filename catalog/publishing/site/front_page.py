"""The front page: what a Vuza canon is, one to hear, and the totals of every period."""

import hashlib
from collections.abc import Sequence

from ....render import Canon
from ...record.manifest import TABLES, Manifest, encode
from .chart import growth_chart
from .examples import Examples
from .figures import figure, several
from .frame import framed, player
from .links import download_item, period_path
from .markup import Html, fill, joined, row, table, tag
from .standing import MEANINGS, Standing, badge


def front_page(
    manifest: Manifest, standings: Sequence[Standing], examples: Sequence[Examples]
) -> Html:
    first = next((one for one in examples if one.by_voices), None)
    states = {one.state for one in standings}
    columns = ("Period", "Canons", "Rhythms", "Voices", "State")
    content = fill(
        "front.html",
        player=joined([player([first]), _still(first)]) if first else "",
        scope=_scope(standings),
        chart=growth_chart(standings),
        states=joined(
            tag("div", tag("dt", badge(state)), tag("dd", meaning))
            for state, meaning in MEANINGS.items()
            if state in states
        ),
        periods=table("Periods", columns, map(_period_row, standings)),
        tables=joined(
            download_item("", file, name)
            for file, name in zip(manifest.tables, TABLES, strict=False)
            if file.rows
        ),
        digest=hashlib.sha256(encode(manifest)).hexdigest(),
    )
    return framed("", None, content)


def _still(examples: Examples) -> Html:
    """The player's first canon, for a browser that runs no script."""
    picture = Canon(*next(iter(examples.by_voices.values()))[0])._repr_svg_()
    caption = "A row is a voice and a column a beat. Hearing it needs JavaScript."
    return tag("noscript", tag("figure", Html(picture), tag("figcaption", caption), class_="still"))


def _scope(standings: Sequence[Standing]) -> str:
    first, last = standings[0].period, standings[-1].period
    which = (
        f"{len(standings):,} periods, from {first} to {last}" if first < last else f"period {last}"
    )
    counted = sum(one.canon_total is not None for one in standings)
    complete = sum(one.state == "complete" for one in standings)
    text = f"This catalog has {which}."
    if counted:
        text += f" It counts the canons of {several(counted, 'period')} exactly"
        text += f", and lists all those of {complete}." if complete else "."
    return text


def _period_row(one: Standing) -> Html:
    name = tag("a", one.period, href=period_path(one.period))
    cells: list[object]
    if one.canon_total and one.rhythm_total:
        voices = f"{one.totals[0].voices}–{one.totals[-1].voices}"
        cells = [figure(one.canon_total), figure(one.rhythm_total), voices]
    elif one.listed:
        canons = sum(size.canon_total for size in one.listed)
        rhythms = sum(size.rhythm_total for size in one.listed)
        cells = [*(tag("small", f"at least {listed:,}") for listed in (canons, rhythms)), ""]
    else:
        cells = [tag("small", "not counted"), tag("small", "not counted"), ""]
    return row(name, *cells, badge(one.state), id=one.period)  # older sites linked to index.html#72
