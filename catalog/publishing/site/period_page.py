"""A period's page."""

from collections.abc import Iterator, Sequence

from ....generator import Rhythm, format_rhythm
from ...record.contents import Contents
from ...record.tally import stored_families, unpacked, whole
from .examples import Examples
from .figures import exact, factored, figure, several
from .frame import framed, player
from .grounds import grounds
from .links import canon_link, download_item, period_path
from .markup import Html, fill, joined, row, table, tag
from .recipes import recipes
from .standing import MEANINGS, Standing, badge

_ROOT = "../"
_FEW_ROWS = 24  # a longer table starts folded


def period_page(
    held: Contents,
    known: Standing,
    examples: Sequence[Examples],
    before: int | None,
    after: int | None,
) -> Html:
    n = known.period
    sections = {
        "Voices": _voices(known, examples),
        "Examples": _player(known, examples),
        "Constructions": _constructions(held),
        "Families": _families(held),
        "Completeness": grounds(held),
        "Downloads": _downloads(held),
        "Reproduce": recipes(held, examples),
    }
    shown = {name: part for name, part in sections.items() if part}
    neighbours = ((before, f"← {before}", "prev"), (after, f"{after} →", "next"))
    content = fill(
        "period.html",
        period=n,
        factors=factored(n),
        neighbours=joined(
            tag("a", text, href=_ROOT + period_path(other), rel=side, aria_label=f"Period {other}")
            for other, text, side in neighbours
            if other
        ),
        badge=badge(known.state),
        meaning=_meaning(known),
        headline=_headline(known),
        contents=joined(tag("a", name, href=f"#{name.lower()}") for name in shown),
        sections=joined(
            tag("section", tag("h2", name), part, id=name.lower()) for name, part in shown.items()
        ),
    )
    return framed(_ROOT, f"Period {n}", content)


def _headline(known: Standing) -> Html:
    totals = {"Canons": known.canon_total, "Rhythms": known.rhythm_total}
    items = [tag("div", tag("dt", k), tag("dd", figure(n))) for k, n in totals.items() if n]
    return tag("dl", *items, class_="headline") if items else Html()


def _meaning(known: Standing) -> str:
    if known.state == "complete" or not known.listed:
        return MEANINGS[known.state]
    rhythms, canons = several(known.rhythm_count, "rhythm"), several(known.canon_count, "canon")
    return f"{MEANINGS[known.state]} The lists hold {rhythms}, which make {canons}."


def _voices(known: Standing, examples: Sequence[Examples]) -> Html:
    if not known.totals and not known.listed:
        return Html()
    listed = {one.voices: one.canon_total for one in known.listed}
    offered = {one.voices: one.canons for one in examples}
    in_part = bool(known.totals and listed) and known.state != "complete"
    which = "" if known.totals else " listed"
    example = "Sample" if any(one.draws for one in examples) else "Example"

    def rows() -> Iterator[Html]:
        for one in known.totals or known.listed:
            links = (
                canon_link(_ROOT, *pair, i, f"{example} {i} with {one.voices} voices")
                for i, pair in enumerate(offered.get(one.voices, ()), 1)
            )
            counts = [figure(one.canon_total), figure(one.rhythm_total)]
            if in_part:
                some = listed.get(one.voices)
                counts.append(exact(some) if some else tag("small", "none"))
            yield row(one.voices, one.size, *counts, tag("div", joined(links, " "), class_="links"))

    counted = (f"Canons{which}", f"Rhythms{which}", *["Canons listed"] * in_part)
    note = (
        "In a row, every voice plays a rhythm with that many onsets. Swapping the rhythm and the "
        "entries gives another canon, so the column of canons reads the same both ways."
    )
    if not known.totals:
        note += " These figures are of the lists, and are not the period's totals."
    columns = ("Voices", "Onsets", *counted, f"{example}s")
    return joined([tag("p", note), table("Voices", columns, rows())])


def _player(known: Standing, examples: Sequence[Examples]) -> Html:
    if not examples:
        return Html()
    without = tag("noscript", tag("p", "Seeing and hearing the canons needs JavaScript."))
    return joined([player([(known, examples)]), without])


def _folded(name: str, rows: int, content: Html) -> Html:
    return tag("details", tag("summary", name), content) if rows > _FEW_ROWS else content


def _constructions(held: Contents) -> Html:
    rows = [
        row(
            ", ".join(map(str, counted.parameters)),
            joined(
                tag("code", text)
                for text in (format_rhythm(counted.construction.rhythm, "sum"), source.label)
            ),
            figure(source.count.value),
            "yes" if source.listed else "no",
        )
        for counted, source in zip(held.period.constructions, held.constructions, strict=True)
    ]
    if not rows:
        return Html()
    note = (
        "Vuza's construction makes a rhythm from five numbers whose product is the period. Each "
        "aperiodic complement of that rhythm gives a canon, but in general there are others."
    )
    columns = ("p₁, n₁, p₂, n₂, n₃", "Rhythm and label", "Complements", "Listed")
    name = f"Show the {len(rows):,} constructions"
    return joined([tag("p", note), _folded(name, len(rows), table("Constructions", columns, rows))])


def _families(held: Contents) -> Html:
    n, rows = held.period.period, list[Html]()
    families = sorted(stored_families(held.period), key=lambda found: found[0].size(found[1].side))
    for i, (split, family) in enumerate(families, 1):
        pair = Rhythm(n, unpacked(family.rhythm)), Rhythm(n, unpacked(family.partner))
        rows.append(
            row(
                split.size(family.side),
                ", ".join(map(str, split.powers(family.side))),
                ", ".join(map(str, family.free_divisors)) or tag("small", "none"),
                figure(whole(family.rhythms)),
                figure(whole(family.complements)),
                canon_link(_ROOT, *pair, "open", f"Open a canon of family {i}"),
            )
        )
    if not rows:
        return Html()
    columns = ("Onsets", "Split", "Free divisors", "Rhythms", "Complements of each", "A canon")
    name = f"Show the {several(len(rows), 'family', 'families')}"
    listing = _folded(name, len(rows), table("Families", columns, rows))
    return fill("families.html", table=listing)


def _downloads(held: Contents) -> Html:
    period = held.period
    items = [
        download_item(_ROOT, file, f"Rhythms of {period.period // len(listing.source)} onsets")
        for listing in sorted(period.listings, key=lambda listing: -len(listing.source))
        for file in listing.files
    ]
    if period.seeds:
        items.append(download_item(_ROOT, period.seeds, "Rhythms whose complements those are"))
    note = "Each listed rhythm is in exactly one of these Parquet files."
    files = _folded(f"Show the {len(items):,} files", len(items), tag("ul", *items, class_="files"))
    return fill(
        "downloads.html",
        note=note if items else "No rhythm of this period is listed.",
        files=files if items else "",
    )
