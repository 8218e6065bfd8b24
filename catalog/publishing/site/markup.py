"""Write HTML. A plain string is always text: only an `Html` goes into a page as it is."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from string import Template


class Html(str):
    """Markup, whose text is escaped already."""


def joined(parts: Iterable[object], separator: str = "") -> Html:
    return Html(separator.join(p if isinstance(p, Html) else escape(str(p), False) for p in parts))


def tag(name: str, /, *content: object, **attributes: object) -> Html:
    """An element. An attribute that is None or False is left out.

    >>> tag("p", "1 < ", tag("b", 2), class_="a", aria_label='"', hidden=False)
    '<p class="a" aria-label="&quot;">1 &lt; <b>2</b></p>'
    """
    given = "".join(
        f" {key.rstrip('_').replace('_', '-')}"
        + ("" if value is True else f'="{escape(str(value))}"')
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    return Html(f"<{name}{given}>{joined(content)}</{name}>")


def fill(template: str, /, **parts: object) -> Html:
    text = files(__package__).joinpath("templates", template).read_text("utf-8")
    return Html(Template(text).substitute({key: joined([part]) for key, part in parts.items()}))


def row(head: object, *cells: object, **attributes: object) -> Html:
    return tag("tr", tag("th", head, scope="row"), *(tag("td", c) for c in cells), **attributes)


def table(name: str, columns: Sequence[object], rows: Iterable[Html]) -> Html:
    """A table that is too wide scrolls on its own, by keyboard too, and never the whole page."""
    head = tag("thead", tag("tr", *(tag("th", column, scope="col") for column in columns)))
    whole = tag("table", head, tag("tbody", joined(rows, "\n")), class_=name.lower())
    return tag("div", whole, class_="scrolls", role="region", aria_label=name, tabindex=0)
