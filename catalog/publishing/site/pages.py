"""All the files of a site. People cite the pages' addresses, so those never change."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ....generator import MAX_PERIOD, Rhythm, format_rhythm
from ....generator.closed_forms.totals import short_formula
from ....generator.evidence import Evidence, account
from ....generator.rhythms.arithmetic import prime_powers, signature
from ....generator.workers.progress import Progress
from ....generator.workers.running import start_workers
from ....render import Canon
from ..standing import Release, Standing
from ..templating import fill
from .assets import SCRIPT, STYLE, Asset, asset
from .chart import growth_chart
from .holdings import MAX_ONSETS, Onsets, data_script, durations, examples_of, listed_rhythms
from .recipes import commands

FRONT_ROWS = 40  # of the front page's table. Each later period has only a link there
# Format 1 had none of these, so a release may hold someone else's file under such a name.
MARKED_PATH = re.compile(r"(canon|totals|period/[0-9]{1,5})\.html")
# It is in frame.html. `publish` replaces or removes a page only if it has this.
MARK = b'<meta name="generator" content="vuza publish">'

_Page = tuple[int, Asset | None, str, tuple[Onsets, ...]]  # its period, data, text and an example


def site_files(release: Release, progress: Progress) -> Iterator[tuple[str, str]]:
    """Paths and texts, in the order to send them: each after the assets that it loads."""
    yield from (STYLE, SCRIPT)
    alike = defaultdict[tuple[int, ...], list[Standing]](list)
    for known in release.periods:
        alike[signature(known.period)].append(known)
    progress.stage("Writing pages", len(release.periods))
    pages = list[_Page]()
    with start_workers(None, progress) as workers:
        tasks = (partial(_period_pages, some, release.catalog.periods) for some in alike.values())
        for written in workers.map(tasks):
            pages += written
            progress.advance(len(written))
    pages.sort()
    yield from (data for _, data, _, _ in pages if data)
    yield from ((f"period/{n}.html", text) for n, _, text, _ in pages)
    scripts = {n: data.path if data else None for n, data, _, _ in pages}
    examples = {n: pair for n, _, _, pair in pages if pair}
    every_tile = {"everyTileHasT2": account(Evidence((), proved=False))}
    yield "canon.html", _page("canon.html", scripts, list(examples), accounts=every_tile)
    yield "totals.html", _page("totals.html", {}, [], release=release)
    first = {n: scripts[n] for n in list(examples)[:1]}
    picture = "".join(Canon(*(Rhythm(n, x) for x in examples[n]))._repr_svg_() for n in first)
    front = {"picture": picture, "FRONT_ROWS": FRONT_ROWS, "chart": growth_chart(release.periods)}
    yield "index.html", _page("front.html", first, list(first), release=release, **front)


def _page(name: str, scripts: dict[int, str | None], playable: list[int], **values: object) -> str:
    """`scripts` has the data of each period that the page knows. Those `playable` have examples."""
    assets = {"style": STYLE.path, "script": SCRIPT.path, "scripts": scripts}
    limits = {"period": MAX_PERIOD, "onsets": MAX_ONSETS}
    return fill(name, **assets, limits=limits, playable=playable, **values)


def _period_pages(alike: list[Standing], periods: tuple[int, ...]) -> list[_Page]:
    """Of periods that have one signature, and so one formula."""
    pages, equations = list[_Page](), None
    if any(known.totals for known in alike) and (formula := short_formula(alike[0].period)):
        evidence = replace(formula.evidence, counted_by=())
        equations = fill("period/equations.html", formula=formula, evidence=evidence)
    for known in alike:
        n, listed = known.period, listed_rhythms(known)
        examples = examples_of(known, listed)
        data = None if known.totals_only else asset(data_script(known, listed, examples), ".js")
        text = _page(
            "period.html",
            {n: data.path if data else None},
            [n] if examples else [],
            known=known,
            examples=examples,
            held=sum(map(len, listed.values())),
            before=max((m for m in periods if m < n), default=None),
            after=min((m for m in periods if m > n), default=None),
            factors=Counter(p for p, _ in prime_powers(n)),
            formula=equations if known.totals else None,
            link=partial(_link, n),
            as_sum=lambda n, onsets: format_rhythm(Rhythm(n, onsets), "sum"),
            commands=commands(known),
        )
        pages.append((n, data, text, next((some[0] for some in examples.values()), ())))
    return pages


def _link(n: int, *pair: Onsets) -> str | None:
    """What script/rhythms/link.js reads, if the canon fits a link."""
    a, b = ("-".join(map(str, durations(n, onsets))) for onsets in pair)
    return f"canon.html#inner={a}&outer={b}" if max(map(len, pair)) <= MAX_ONSETS else None
