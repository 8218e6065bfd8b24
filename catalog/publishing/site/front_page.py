"""The front page: what a Vuza canon is, one to hear, and the totals of every period."""

import hashlib
from collections.abc import Sequence

from ....render import Canon
from ...record.manifest import TABLES, Manifest, encode
from .chart import growth_chart
from .examples import Examples
from .figures import figure, several
from .frame import framed, player
from .grounds import LAST_PUBLISHED
from .links import download_item, period_path
from .markup import Html, fill, joined, row, table, tag
from .standing import MEANINGS, Standing, badge


def front_page(
    manifest: Manifest, standings: Sequence[Standing], examples: Sequence[Sequence[Examples]]
) -> Html:
    first = next((pair for pair in zip(standings, examples, strict=True) if pair[1]), None)
    states = {one.state for one in standings}
    columns = ("Period", "Canons", "Rhythms", "Voices", "State")
    content = fill(
        "front.html",
        player=_showpiece(*first) if first else "",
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


def _showpiece(known: Standing, examples: Sequence[Examples]) -> Html:
    """The player, and a picture of its first canon for a browser that runs no script."""
    picture = Html(Canon(*examples[0].canons[0])._repr_svg_())
    return fill("showpiece.html", player=player([(known, examples)]), picture=picture)


def _scope(standings: Sequence[Standing]) -> str:
    first, last = standings[0].period, standings[-1].period
    text = f"This catalog has {several(len(standings), 'period')}"
    text += f", from {first} to {last}." if first < last else "."
    counted = [one.period for one in standings if one.totals]
    if counted:
        complete = sum(one.state == "complete" for one in standings)
        which = "each" if len(counted) == len(standings) else len(counted)
        text += f" It has exact totals for {which}"
        text += f", and complete lists for {complete}." if complete else "."
    if counted and counted[0] <= LAST_PUBLISHED:
        text += f" Totals up to period {LAST_PUBLISHED} agree with the literature."
    if counted and counted[-1] > LAST_PUBLISHED:
        text += f" Those past {LAST_PUBLISHED} have had only this project's own checks."
    return text


def _period_row(one: Standing) -> Html:
    name = tag("a", one.period, href=period_path(one.period))
    cells: list[object]
    if one.canon_total and one.rhythm_total:
        voices = f"{one.totals[0].voices}–{one.totals[-1].voices}"
        cells = [figure(one.canon_total), figure(one.rhythm_total), voices]
    elif one.listed:
        counts = one.canon_count, one.rhythm_count
        cells = [*(tag("small", f"at least {count:,}") for count in counts), ""]
    else:
        cells = [tag("small", "not counted"), tag("small", "not counted"), ""]
    return row(name, *cells, badge(one.state), id=one.period)  # older sites linked to index.html#72
