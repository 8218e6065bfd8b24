"""Where things are in the site. People cite these addresses, so they never change."""

from ....generator import Rhythm
from ...record.manifest import File
from ...storage.files import human_bytes
from .figures import several
from .markup import Html, tag

FRONT_PAGE, CANON_PAGE, PERIOD_FOLDER = "index.html", "canon.html", "period"
# Of each rhythm in a link. Past 1,095 voices a MIDI file can need ports, which the script lacks.
MAX_ONSETS = 1000


def period_path(n: int) -> str:
    return f"{PERIOD_FOLDER}/{n}.html"


def fits_a_link(inner: Rhythm, outer: Rhythm) -> bool:
    return max(inner.size, outer.size) <= MAX_ONSETS


def fragment(inner: Rhythm, outer: Rhythm) -> str:
    """What script/link.js reads. Both rhythms must have an onset at 0.

    >>> fragment(Rhythm(6, [0, 1]), Rhythm(6, [0, 2, 4]))
    'inner=1-5&outer=2-2-2'
    """
    a, b = ("-".join(map(str, rhythm.durations)) for rhythm in (inner, outer))
    return f"inner={a}&outer={b}"


def canon_link(root: str, inner: Rhythm, outer: Rhythm, text: object, name: str) -> Html:
    if not fits_a_link(inner, outer):
        return Html()
    return tag("a", text, href=f"{root}{CANON_PAGE}#{fragment(inner, outer)}", aria_label=name)


def download_item(root: str, file: File, text: str) -> Html:
    size = tag("small", f"{several(file.rows, 'row')}, {human_bytes(file.bytes)}")
    return tag("li", tag("a", text, href=root + file.path, download=True), " ", size)
