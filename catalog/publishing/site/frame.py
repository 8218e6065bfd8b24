"""What the pages share: the frame round each, and the player."""

import json
from collections.abc import Iterable

from ....generator import MAX_PERIOD
from .assets import script, style
from .examples import Examples, sample_command
from .links import MAX_ONSETS, fragment, period_path
from .markup import Html, fill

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


def player(offered: Iterable[Examples]) -> Html:
    """It stays hidden until the script has a canon to show."""
    examples = [
        {
            "period": one.period,
            "voices": voices,
            "page": period_path(one.period),
            "command": sample_command(one.period, voices) if one.sampled else None,
            "canons": [fragment(*pair) for pair in pairs],
        }
        for one in offered
        for voices, pairs in one.by_voices.items()
    ]
    data = {"limits": {"period": MAX_PERIOD, "onsets": MAX_ONSETS}, "examples": examples}
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return fill("player.html", data=Html(text))
