"""A canon as text."""

from collections.abc import Sequence

from ..generator import InputError
from .arguments import whole
from .canon import Canon, check_is_canon
from .parts import players_of, seat_players
from .performance import Entries, lay_out

MAX_CELLS = 5_000_000


def draw(
    canon: Canon,
    width: int | None = None,
    *,
    cycles: int = 1,
    entries: Entries = "steady",
    start: int = 0,
    instruments: Sequence[str] | None = None,
    players: int | None = None,
) -> str:
    """A line a voice and a character a beat. A grid wider than `width` goes on below.

    With `instruments` or `players`, the lines are in score order and say who plays them.

    >>> from vuza.generator import Rhythm
    >>> print(draw(Canon(Rhythm(6, [0, 1]), Rhythm(6, [0, 2, 4]))))
      0
    1 xx....
    2 ..xx..
    3 ....xx
    """
    check_is_canon(canon)
    width = None if width is None else whole("width", width)
    n, notes = lay_out(canon, cycles, entries, start)
    voices = len(notes)
    if n * voices > MAX_CELLS:
        raise InputError(
            f"The grid is past the limit of {MAX_CELLS:,} cells. Use --output canon.svg instead."
        )
    names = players_of(seat_players(voices, instruments, players))
    digits = len(str(voices))
    margin = digits + max((len(name) + 2 for name in names.values()), default=0)
    heads = {
        v: f"{names.get(v, '').ljust(margin - digits)}{v + 1:>{digits}}"
        for v in names or range(voices)
    }
    span = (
        n if width is None or margin + 1 + n <= width else max(1, (width - margin - 1) // 12) * 12
    )
    rows = [bytearray(b"." * n) for _ in range(voices)]
    for row, strikes in zip(rows, notes, strict=True):
        for beat, _ in strikes:
            row[beat] = ord("x")
    blocks = []
    for left in range(0, n, span):
        ruler = "".join(f"{beat:<12}" for beat in range(left, min(n, left + span), 12))
        lines = [f"{head} {rows[v][left : left + span].decode()}" for v, head in heads.items()]
        blocks.append("\n".join([f"{'':{margin}} {ruler.rstrip()}", *lines]))
    return "\n\n".join(blocks)
