"""Checks of the types that the public functions are given. Each returns the value it passed."""

import operator
import reprlib
from collections.abc import Iterable, Sequence
from numbers import Real
from os import PathLike
from typing import Any, TypeVar

from .errors import InputError, WrongTypeError

T = TypeVar("T")


def shown(value: object) -> str:
    """Any value, short enough for a message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a huge number"


def wrong_type(value: object, name: str, wanted: str, mend: str = "") -> WrongTypeError:
    given = "None" if value is None else f"the {type(value).__name__} {shown(value)}"
    return WrongTypeError(f"{name} must be {wanted}, not {given}. {mend}".strip())


def check_type(value: object, kind: type[T], name: str, mend: str = "") -> T:
    if not isinstance(value, kind):
        raise wrong_type(value, name, f"a {kind.__name__}", mend)
    return value


def check_whole(value: Any, name: str) -> int:
    """NumPy's and SymPy's integers pass. A bool does not: it is a flag in the wrong place."""
    if isinstance(value, bool) or not hasattr(type(value), "__index__"):
        raise wrong_type(value, name, "a whole number")
    try:
        return operator.index(value)
    except TypeError:  # an array has the method, but only a scalar can answer it
        raise wrong_type(value, name, "a whole number") from None


def check_number(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise wrong_type(value, name, "a number")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{name} is too large. Give a smaller number.") from None


def check_text(value: object, name: str, mend: str = "") -> str:
    if not isinstance(value, str):
        raise wrong_type(value, name, "text", mend)
    return value


def check_path(value: object, name: str) -> str | PathLike[str]:
    if not isinstance(value, str | PathLike):
        raise wrong_type(value, name, "text or a Path")
    return value


def check_several(value: Any, name: str, example: str) -> list[Any]:
    """Text can be iterated, but is never meant as a list of its characters."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise wrong_type(value, name, f"a list such as {example}")
    try:
        members = iter(value)
    except TypeError:  # an array with no axes
        raise wrong_type(value, name, f"a list such as {example}") from None
    return list(members)


def check_choice(value: T, name: str, choices: Sequence[str]) -> T:
    if check_text(value, name, f"Choose from: {', '.join(choices)}.") not in choices:
        raise InputError(f"No {name} {shown(value)}. Choose from: {', '.join(choices)}.")
    return value
