"""The errors that users see. Every message names the cause and the mend."""

import reprlib
from collections.abc import Sequence
from typing import Any, TypeVar


class VuzaError(Exception):
    """A run failed for a reason that its message explains."""


class InputError(VuzaError, ValueError):
    """The request is wrong, or past a stated limit. Nothing was changed."""


class IncompleteError(VuzaError):
    """A search was cut short. What it gave so far is right, but is not the whole list."""

    found: Any = None  # from `find_canons`: a `Finding` of what there was by then, if anything


# Time ran out, or Ctrl-C was pressed. Whoever catches these hands on what is finished, and raises
# again, so that a part never passes for the whole.
CUT_SHORT = (IncompleteError, KeyboardInterrupt)


class OverBudgetError(Exception):
    """A search spent the work allowed to it. Its caller turns to another, so users never see it."""


class StuckError(Exception):
    """The rules cannot make a count with the effort allowed. Users never see this either."""


def missing_extra(feature: str, extra: str) -> InputError:
    return InputError(
        f"{feature} needs the '{extra}' extra. "
        f'In a checkout of the project, run: pip install ".[{extra}]"'
    )


T = TypeVar("T")


def quoted(value: object) -> str:
    """Any value, short enough for a message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a huge number"


def check_choice(value: T, name: str, choices: Sequence[str]) -> T:
    if value not in choices:
        raise InputError(f"No {name} {quoted(value)}. Choose from: {', '.join(choices)}.")
    return value
