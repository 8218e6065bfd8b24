"""One cycle of a canon as a picture."""

import colorsys
import math
from collections.abc import Callable, Sequence
from html import escape

_INK, _RULE, _BAND = "#30343b", "#d5d9e0", "#f3f5f8"
_FIRST = 'fill-opacity="0.14" stroke-width="2.5" stroke-opacity="1"'
_COPY = 'fill-opacity="0" stroke-opacity="0.45"'
_HEADING = 34  # the height that a title takes
_LEGIBLE_CIRCLE = 216  # beats. Past this a dot is too small to hold its voice's number
_FEW_POLYGONS = 12
_LETTER = 6.5  # a width that few letters pass
_GOLDEN = (math.sqrt(5) - 1) / 2

Voices = Sequence[Sequence[int]]  # the beats of each, in the order of its rhythm
Drawing = tuple[float, float, list[str]]  # its width, its height and its elements


def _colour(voice: int) -> str:
    """Steps of the golden ratio round the hues keep neighbours apart, however many there are."""
    channels = colorsys.hls_to_rgb((0.58 + voice * _GOLDEN) % 1, 0.38 + voice % 3 * 0.07, 0.68)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def _in_colour(voice: int, shapes: list[str]) -> list[str]:
    return [f'<g class="voice" fill="{_colour(voice)}">', *shapes, "</g>"]


def _number(x: float, y: float, voice: int) -> str:
    """In an ink that shows on the voice's colour."""
    red, green, blue = bytes.fromhex(_colour(voice)[1:])
    light = 0.3 * red + 0.59 * green + 0.11 * blue > 125
    return _text(x, y, voice + 1, ink="#000" if light else "#fff")


def document(drawing: Drawing, name: str, title: str | None = None) -> str:
    """A title takes the place of the name, and is shown."""
    width, height, body = math.ceil(drawing[0]), math.ceil(drawing[1]), drawing[2]
    name = escape(title or name, quote=False)
    if title:
        width, height = max(width, 11 * len(title) + 28), height + _HEADING
        heading = f'<text x="14" y="26" font-size="16" fill="{_INK}">{name}</text>'
        body = [heading, f'<g transform="translate(0 {_HEADING})">', *body, "</g>"]
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" font-family="sans-serif" font-size="11">\n'
        f'<title>{name}</title>\n<rect width="{width}" height="{height}" fill="#fff"/>'
    )
    return "\n".join([opening, *body, "</svg>\n"])


def _text(x: float, y: float, text: object, anchor: str = "middle", ink: str = _INK) -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{ink}">{text}</text>'


def _numbered_beats(n: int, most: int) -> range:
    """Evenly spaced beats to write numbers by."""
    least = -(-n // most)
    return range(0, n, next((d for d in range(least, 2 * least + 1) if n % d == 0), least))


def grid(voices: Voices, rows: dict[int, str]) -> Drawing:
    """A column a beat, and the voices of `rows` with their labels, above all voices together."""
    n, longest = sum(map(len, voices)), max(map(len, rows.values()))
    cell, row = min(16, max(2, 900 // n)), min(16, max(12 if longest else 5, 640 // len(rows)))
    left = 64 + (math.ceil(_LETTER * longest + 14) if longest else 0)
    top, gap = 26, 1 if cell > 4 else 0
    bottom = top + len(rows) * row

    def box(beat: int, y: int, height: int, extra: str = "") -> str:
        x = left + beat * cell
        return f'<rect x="{x}" y="{y}" width="{cell - gap}" height="{height - 1}"{extra}/>'

    body = [
        f'<rect x="{left}" y="{y}" width="{n * cell}" height="{row}" fill="{_BAND}"/>'
        for y in range(top, bottom, 2 * row)
    ]
    for beat in _numbered_beats(n, max(1, n * cell // 64)):
        x = left + beat * cell
        body.append(f'<path d="M{x - 0.5} {top - 4}V{bottom}" stroke="{_RULE}"/>')
        body.append(_text(x + cell / 2, top - 13, beat))
    for y, (i, label) in zip(range(top, bottom, row), rows.items(), strict=True):
        if label:
            body.append(_text(14, y + row / 2, label, "start"))
        if row >= 12 or i % 5 == 4 or i == 0:
            body.append(_text(left - 7, y + row / 2, f"voice {i + 1}", "end"))
        body += _in_colour(i, [box(beat, y, row) for beat in voices[i]])
        if cell >= 8:  # a dot where the voice's rhythm begins
            middle = left + voices[i][0] * cell + (cell - gap) / 2
            body.append(f'<circle cx="{middle}" cy="{y + (row - 1) / 2}" r="2" fill="#fff"/>')
    body.append(_text(left - 7, bottom + 18, "together", "end"))
    for i, beats in enumerate(voices):
        body += (box(beat, bottom + 10, 16, f' fill="{_colour(i)}"') for beat in beats)
    return left + n * cell + 14, bottom + 38, body


def circle(voices: Voices, rows: dict[int, str], warn: Callable[[str], None]) -> Drawing:
    """The cycle as a clock face, on which each voice of `rows` is the same polygon, turned."""
    n, shown = sum(map(len, voices)), sorted(rows)
    if not (legible := n <= _LEGIBLE_CIRCLE):
        warn(
            f"Past {_LEGIBLE_CIRCLE} beats, the voices cannot be told apart on a circle. "
            "Use --layout grid."
        )
    radius = min(900, max(240, n * (2.9 if legible else 0.55)))
    centre, dot = radius + 48, min(9, max(0.6, 3.05 * radius / n))

    def point(beat: int, distance: float = radius) -> tuple[float, float]:
        angle = 2 * math.pi * beat / n
        return centre + distance * math.sin(angle), centre - distance * math.cos(angle)

    body = [f'<circle cx="{centre}" cy="{centre}" r="{radius}" fill="none" stroke="{_RULE}"/>']
    body += (_text(*point(beat, radius + 26), beat) for beat in _numbered_beats(n, 12))
    for i in shown if len(shown) <= _FEW_POLYGONS else shown[:1]:
        corners = " ".join("{:.1f},{:.1f}".format(*point(beat)) for beat in voices[i])
        # The first voice stands out, so that the shape can be seen among its copies.
        style = _FIRST if i == shown[0] else _COPY
        body.append(
            f'<polygon points="{corners}" fill="{_colour(i)}" stroke="{_colour(i)}" {style} '
            'stroke-linejoin="round"/>'
        )
    for i in shown:
        points = list(map(point, voices[i]))
        dots = [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{dot:.1f}"/>' for x, y in points]
        body += _in_colour(i, dots)
        if legible:  # colours alone do not tell a dozen voices apart
            body += (_number(x, y, i) for x, y in points)
    legend = {i: label for i, label in rows.items() if label}
    for place, (i, label) in enumerate(legend.items()):
        x, y = 2 * centre + 12, 24 + 20 * place
        body.append(f'<circle cx="{x}" cy="{y}" r="9" fill="{_colour(i)}"/>')
        body += _number(x, y, i), _text(x + 16, y, label, "start")
    beside = max((_LETTER * len(label) + 42 for label in legend.values()), default=0)
    return 2 * centre + beside, max(2 * centre, 28 + 20 * len(legend)), body
