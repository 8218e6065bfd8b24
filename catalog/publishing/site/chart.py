"""The growth of the totals, on a log scale.

Places along it are percentages, so it fits any width while its text keeps its size.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import ceil, log10

from .figures import several
from .links import period_path
from .markup import Html, joined, tag
from .standing import Standing

_HEIGHT, _TOP, _BOTTOM = 340, 12, 296  # pixels


def _ticks(highest: float, most: int) -> range:
    """Round numbers from 0 to `highest` or just past it, in at most so many steps.

    >>> list(_ticks(980, 5)), list(_ticks(1.6, 6))
    ([0, 200, 400, 600, 800, 1000], [0, 1, 2])
    """
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step * most >= highest)
    return range(0, ceil(highest / step) * step + 1, step)


def growth_chart(standings: Sequence[Standing]) -> Html:
    """Nothing, unless two periods have totals."""
    points = [(one, total) for one in standings if (total := one.canon_total)]
    if len(points) < 2:
        return Html()
    periods = _ticks(max(one.period for one, _ in points), 5)
    powers = _ticks(max(log10(total) for _, total in points), 7)

    def x(period: int) -> str:
        return f"{100 * period / periods[-1]:.2f}%"

    def y(power: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * power / powers[-1], 1)

    def marks() -> Iterator[Html]:
        for power in powers:
            yield tag("line", x1=0, x2="100%", y1=y(power), y2=y(power))
            raised = tag("tspan", power, dy=-6)
            yield tag("text", "10", raised, x=-8, y=y(power) + 4, text_anchor="end")
        for period in periods:
            yield tag("text", period, x=x(period), y=_BOTTOM + 20, text_anchor="middle")
        yield tag("text", "period", x="50%", y=_HEIGHT - 4, text_anchor="middle")
        for one, total in points:
            kind = "complete" if one.state == "complete" else None
            dot = tag("circle", cx=x(one.period), cy=y(log10(total)), r=4.5, class_=kind)
            name = tag("title", f"Period {one.period}: {several(total, 'canon')}")
            # The table has the same links, so the keyboard is spared these.
            yield tag("a", name, dot, href=period_path(one.period), tabindex=-1)

    picture = tag("svg", joined(marks(), "\n"), width="100%", height=_HEIGHT, aria_hidden="true")
    caption = (
        "The number of canons of each period, on a log scale. "
        "A dot leads to its period, and is filled if the period is complete."
    )
    return tag("figure", tag("div", picture), tag("figcaption", caption), class_="chart")
