"""What a caller passes. Each check returns the value in its plain type."""

import re
from typing import Any

from ..generator import InputError
from ..generator.rhythms.arguments import check_number, check_several, check_text, check_whole

MAX_TITLE = 200
_SLOWEST, _FASTEST = 10, 1000
# Control characters, and what else XML or UTF-8 cannot hold.
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def whole(value: object, name: str) -> int:
    # Python refuses to print the longest numbers in a message.
    if abs(number := check_whole(value, name)) >= 10**18:
        raise InputError(f"--{name} is far past its limit. Give a smaller number.")
    return number


def listed(value: object, name: str, example: str, separators: str = r"\s,;") -> list[Any]:
    """A list, which may also be typed as one string."""
    if isinstance(value, str):
        value = [item for item in re.split(f"[{separators}]", value) if item.strip()]
    if not (items := check_several(value, name, str(example.split(",")))):
        raise InputError(f"--{name} is empty. Give some, such as {example}, or leave it out.")
    return items


def check_tempo(value: object) -> float:
    if not _SLOWEST <= (tempo := check_number(value, "tempo")) <= _FASTEST:
        raise InputError(f"--tempo must be from {_SLOWEST} to {_FASTEST}, not {tempo:g}.")
    return tempo


def check_title(value: object) -> str:
    if len(title := check_text(value, "title")) > MAX_TITLE:
        raise InputError(f"--title is past the limit of {MAX_TITLE} characters. Shorten it.")
    if found := _NOT_TEXT.search(title):
        raise InputError(f"--title holds {found[0]!a}, which is not text. Give one plain line.")
    return title
