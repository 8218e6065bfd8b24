"""What the pages share: the frame round each, and the player."""

import json
from collections.abc import Iterable, Sequence

from ....generator import MAX_PERIOD
from .assets import script, style
from .examples import Examples
from .figures import roughly
from .links import MAX_ONSETS, fragment, period_path
from .markup import Html, fill
from .standing import Standing

SITE_NAME = "A catalog of Vuza canons"
# `publish` replaces or removes a page only if it has this.
PAGE_MARK = Html('<meta name="generator" content="vuza publish">')


def framed(root: str, title: str | None, content: Html) -> Html:
    """`root` leads from the page to the top of the site."""
    return fill(
        "frame.html",
        mark=PAGE_MARK,
        root=root,
        title=f"{title} | {SITE_NAME}" if title else SITE_NAME,
        style=style().path,
        script=script().path,
        content=content,
    )


def player(offered: Iterable[tuple[Standing, Sequence[Examples]]]) -> Html:
    """It stays hidden until the script has a canon to show."""
    examples = [
        {
            "period": one.period,
            "voices": one.voices,
            "page": period_path(one.period),
            "origin": _origin(known, one),
            "command": one.command,
            "canons": [fragment(*pair) for pair in one.canons],
        }
        for known, groups in offered
        for one in groups
    ]
    data = {"limits": {"period": MAX_PERIOD, "onsets": MAX_ONSETS}, "examples": examples}
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return fill("player.html", data=Html(text))


def _origin(known: Standing, examples: Examples) -> str:
    if not examples.draws:
        return "It is an example from this catalog's lists."
    total = next(one.canon_total for one in known.totals if one.voices == examples.voices)
    which = "that have T2" if known.state == "counted with T2" else "that exist"
    return f"It is a sample, drawn uniformly from the {roughly(total)} {which}."
