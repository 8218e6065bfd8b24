"""The types of what a caller passes. Each check returns the value in its plain type."""

import operator
import re
from collections.abc import Collection
from numbers import Real
from typing import Any, TypeVar

from ..generator import InputError

T = TypeVar("T")

MAX_TITLE = 200
# Control characters, and what else XML or UTF-8 cannot hold.
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def wrong_type(name: str, value: object, wanted: str) -> InputError:
    found = "None" if value is None else f"of type {type(value).__name__}"
    return InputError(f"`{name}` is {found}. It must be {wanted}.")


def typed(name: str, value: object, kind: type[T], wanted: str) -> T:
    if not isinstance(value, kind):
        raise wrong_type(name, value, wanted)
    return value


def whole(name: str, value: Any) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise wrong_type(name, value, "a whole number") from None
    if abs(number) >= 10**18:  # Python refuses to print the longest numbers in a message
        raise InputError(f"--{name} is far past its limit. Give a smaller number.")
    return number


def within(name: str, value: Any, low: int, high: int) -> float:
    if not isinstance(value, Real):
        raise wrong_type(name, value, "a number")
    number = float(whole(name, value) if isinstance(value, int) else value)
    if not low <= number <= high:
        raise InputError(f"--{name} must be from {low} to {high}, not {number:g}.")
    return number


def choice(name: str, value: object, choices: tuple[str, str]) -> str:
    text = typed(name, value, str, " or ".join(map(repr, choices)))
    if text not in choices:
        raise InputError(f"--{name} must be {' or '.join(choices)}, not {text!r}.")
    return text


def listed(name: str, value: object, example: str, separators: str = r"\s,;") -> list[Any]:
    """A list, which may also be typed as one string."""
    if isinstance(value, str):
        items = [item for item in re.split(f"[{separators}]", value) if item.strip()]
    elif isinstance(value, Collection) and not isinstance(value, bytes):
        items = list(value)
    else:
        raise wrong_type(name, value, f"a list, such as {example.split(',')}")
    if not items:
        raise InputError(f"--{name} is empty. Give some, such as {example}, or leave it out.")
    return items


def title_text(value: object) -> str | None:
    if value is None:
        return None
    title = typed("title", value, str, "a string")
    if len(title) > MAX_TITLE:
        raise InputError(f"--title is past the limit of {MAX_TITLE} characters. Shorten it.")
    if found := _NOT_TEXT.search(title):
        raise InputError(f"--title holds {found[0]!a}, which is not text. Give one plain line.")
    return title
