"""All the files of a site, and how to know one that an earlier publication wrote."""

import re
from pathlib import Path

from ....generator import MAX_PERIOD
from ...progress import Progress
from ...record.contents import contents
from ...record.manifest import Manifest
from .assets import ASSET_FOLDER, ASSET_PATH, script, style
from .examples import choose_examples
from .frame import PAGE_MARK, framed, player
from .front_page import front_page
from .links import CANON_PAGE, FRONT_PAGE, MAX_ONSETS, PERIOD_FOLDER, period_path
from .markup import fill
from .period_page import period_page
from .standing import standing

SITE_FOLDERS = (ASSET_FOLDER, PERIOD_FOLDER)
# Format 1 had none of these, so a release may hold someone else's file under such a name.
MARKED_PATH = re.compile(rf"{re.escape(CANON_PAGE)}|{PERIOD_FOLDER}/[0-9]{{1,5}}\.html")


def site_files(folder: Path, manifest: Manifest, progress: Progress) -> dict[str, bytes]:
    """By path, in the order to send them: the assets first, and the front page last."""
    held = list(map(contents, manifest.periods))
    standings, examples = list(map(standing, held)), choose_examples(folder, manifest, progress)
    texts = {asset.path: asset.text for asset in (style(), script())}
    limits = {"max_period": f"{MAX_PERIOD:,}", "max_onsets": f"{MAX_ONSETS:,}"}
    browser = fill("canon.html", player=player(zip(standings, examples, strict=True)), **limits)
    texts[CANON_PAGE] = framed("", "Browse", browser)
    periods = [None, *(one.period for one in standings), None]
    for i, known in enumerate(standings):
        page = period_page(held[i], known, examples[i], periods[i], periods[i + 2])
        texts[period_path(known.period)] = page
    texts[FRONT_PAGE] = front_page(manifest, standings, examples)
    return {path: text.encode() for path, text in texts.items()}


def is_asset(path: str) -> bool:
    return ASSET_PATH.fullmatch(path) is not None


def has_mark(page: bytes) -> bool:
    return PAGE_MARK.encode() in page
