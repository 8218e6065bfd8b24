"""One cycle of a canon as a picture."""

import colorsys
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from html import escape
from typing import Protocol

_INK, _RULE, _BAND = "#30343b", "#d5d9e0", "#f3f5f8"
_HEADING = 34  # the height that a title takes
_LEGIBLE_CIRCLE = 216  # beats. Past this a dot is too small to hold its voice's number
_FEW_POLYGONS = 12
_LETTER = 6.5  # a width that few letters pass
_GOLDEN = (math.sqrt(5) - 1) / 2


class Pictured(Protocol):
    """What a picture needs of a canon. Its `str` is the title."""

    @property
    def period(self) -> int: ...

    @property
    def voices(self) -> tuple[tuple[int, ...], ...]: ...


def _colour(voice: int) -> str:
    """Steps of the golden ratio round the hues keep neighbours apart, however many there are."""
    channels = colorsys.hls_to_rgb((0.58 + voice * _GOLDEN) % 1, 0.38 + voice % 3 * 0.07, 0.68)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000" if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "#fff"


def _document(
    canon: Pictured, title: str | None, width: float, height: float, body: Iterable[str]
) -> str:
    width, height = math.ceil(width), math.ceil(height)
    name = escape(title or str(canon), quote=False)
    if title:
        width, height = max(width, 11 * len(title) + 28), height + _HEADING
        heading = f'<text x="14" y="26" font-size="16" fill="{_INK}">{name}</text>'
        body = [heading, f'<g transform="translate(0 {_HEADING})">', *body, "</g>"]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="11">',
            f"<title>{name}</title>",
            f'<rect width="{width}" height="{height}" fill="#fff"/>',
            *body,
            "</svg>\n",
        ]
    )


def _turned(canon: Pictured, start: int) -> list[list[int]]:
    return [[(beat - start) % canon.period for beat in beats] for beats in canon.voices]


def _text(x: float, y: float, text: object, anchor: str = "middle", ink: str = _INK) -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{ink}">{text}</text>'


def _numbered_beats(n: int, most: int) -> range:
    """Evenly spaced beats to write numbers by."""
    least = -(-n // most)
    return range(0, n, next((d for d in range(least, 2 * least + 1) if n % d == 0), least))


def grid(
    canon: Pictured, start: int = 0, title: str | None = None, players: Mapping[int, str] = {}
) -> str:
    """A row a voice and a column a beat, above a row of all the voices together.

    If there are `players`, the rows are in their order, and each has its player's name.
    """
    n, voices = canon.period, _turned(canon, start)
    cell, row = min(16, max(2, 900 // n)), min(16, max(12 if players else 5, 640 // len(voices)))
    names = math.ceil(max((_LETTER * len(name) + 14 for name in players.values()), default=0))
    left, top, gap = 64 + names, 26, 1 if cell > 4 else 0
    bottom = top + len(voices) * row

    def box(beat: int, y: int, height: int, extra: str = "") -> str:
        x = left + beat * cell
        return f'<rect x="{x}" y="{y}" width="{cell - gap}" height="{height - 1}"{extra}/>'

    def body() -> Iterator[str]:
        for y in range(top, bottom, 2 * row):
            yield f'<rect x="{left}" y="{y}" width="{n * cell}" height="{row}" fill="{_BAND}"/>'
        for beat in _numbered_beats(n, max(1, n * cell // 64)):
            x = left + beat * cell
            yield f'<path d="M{x - 0.5} {top - 4}V{bottom}" stroke="{_RULE}"/>'
            yield _text(x + cell / 2, top - 13, beat)
        for place, i in enumerate(players or range(len(voices))):
            y, beats = top + place * row, voices[i]
            if players:
                yield _text(14, y + row / 2, players[i], "start")
            if row >= 12 or i % 5 == 4 or i == 0:
                yield _text(left - 7, y + row / 2, f"voice {i + 1}", "end")
            yield f'<g class="voice" fill="{_colour(i)}">'
            yield from (box(beat, y, row) for beat in beats)
            yield "</g>"
            if cell >= 8:  # a dot where the voice's rhythm begins
                middle = left + beats[0] * cell + (cell - gap) / 2
                yield f'<circle cx="{middle}" cy="{y + (row - 1) / 2}" r="2" fill="#fff"/>'
        yield _text(left - 7, bottom + 18, "together", "end")
        for i, beats in enumerate(voices):
            yield from (box(beat, bottom + 10, 16, f' fill="{_colour(i)}"') for beat in beats)

    return _document(canon, title, left + n * cell + 14, bottom + 38, body())


def circle(
    canon: Pictured,
    start: int,
    title: str | None,
    players: Mapping[int, str],
    warn: Callable[[str], None],
) -> str:
    """The cycle as a clock face, on which each voice is the same polygon, turned."""
    n, voices = canon.period, _turned(canon, start)
    legible = n <= _LEGIBLE_CIRCLE
    if not legible:
        warn(
            f"Past {_LEGIBLE_CIRCLE} beats, the voices cannot be told apart on a circle. "
            "Use --layout grid."
        )
    radius = min(900, max(240, n * (2.9 if legible else 0.55)))
    centre, dot = radius + 48, min(9, max(0.6, 3.05 * radius / n))

    def point(beat: int, distance: float = radius) -> tuple[float, float]:
        angle = 2 * math.pi * beat / n
        return centre + distance * math.sin(angle), centre - distance * math.cos(angle)

    def body() -> Iterator[str]:
        yield f'<circle cx="{centre}" cy="{centre}" r="{radius}" fill="none" stroke="{_RULE}"/>'
        yield from (_text(*point(beat, radius + 26), beat) for beat in _numbered_beats(n, 12))
        for i, beats in enumerate(voices if len(voices) <= _FEW_POLYGONS else voices[:1]):
            corners = " ".join("{:.1f},{:.1f}".format(*point(beat)) for beat in beats)
            # The first voice stands out, so that the shape can be seen among its copies.
            style = 'fill-opacity="0.14" stroke-width="2.5"' if i == 0 else 'fill-opacity="0"'
            yield (
                f'<polygon points="{corners}" fill="{_colour(i)}" stroke="{_colour(i)}" {style} '
                f'stroke-opacity="{1 if i == 0 else 0.45}" stroke-linejoin="round"/>'
            )
        for i, beats in enumerate(voices):
            yield f'<g class="voice" fill="{_colour(i)}">'
            for x, y in map(point, beats):
                yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{dot:.1f}"/>'
            yield "</g>"
            if legible:  # colours alone do not tell a dozen voices apart
                ink = _ink_on(_colour(i))
                yield from (_text(*point(beat), i + 1, ink=ink) for beat in beats)
        for place, (i, name) in enumerate(players.items()):
            x, y = 2 * centre + 12, 24 + 20 * place
            yield f'<circle cx="{x}" cy="{y}" r="9" fill="{_colour(i)}"/>'
            yield _text(x, y, i + 1, ink=_ink_on(_colour(i)))
            yield _text(x + 16, y, name, "start")

    legend = max((_LETTER * len(name) + 42 for name in players.values()), default=0)
    height = max(2 * centre, 28 + 20 * len(players))
    return _document(canon, title, 2 * centre + legend, height, body())
