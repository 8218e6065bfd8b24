"""Say what would help, when no canon meets the wishes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from ..rhythms.errors import IncompleteError, OverBudgetError
from .request import Request, as_option
from .search import PATIENCE, Search, Voices
from .wishes import MEASURED, Wish


def hints(request: Request, new_search: Callable[[Request], Search]) -> Iterator[str]:
    """What can be proved before the searches run out of time. Nothing else is said."""

    def first(other: Request) -> Voices | None:
        with new_search(other) as search:
            return search.first(other.period, PATIENCE)

    asked = [(role, wish) for role, wish in request.each if not wish.is_least]
    culprits = []
    with suppress(IncompleteError):
        for one in asked if len(asked) > 1 else ():
            with suppress(OverBudgetError):
                if not first(request.asking([one])):
                    culprits.append(one)
                    yield f"{as_option(*one)} is already impossible by itself."
        for role, wish in culprits or asked:
            others = [] if culprits else [one for one in asked if one != (role, wish)]
            with suppress(OverBudgetError):
                if wish.name in MEASURED:
                    with new_search(request.asking([*others, (role, Wish(wish.name))])) as search:
                        yield from _nearest(search)
                elif others and first(request.asking(others)):
                    yield f"There is one without {as_option(role, wish)}."
        with suppress(OverBudgetError):
            if request.voices and (canon := first(replace(request.asking(asked), voices=None))):
                yield f"There is one with --voices {canon[1].size}."


def _nearest(search: Search) -> Iterator[str]:
    request, best = search.request, ""
    company = "With the other wishes" if len(request.each) > 1 else "With no other wish"
    try:
        for _, value in search.improving():
            best = request.option_at(value)
    except IncompleteError:
        if best:
            yield f"{company}, {best} can be met, and perhaps better."
        raise
    if best:
        yield f"{company}, the best that can be met is {best}."
