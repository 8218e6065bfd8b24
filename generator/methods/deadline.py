"""A time limit that every search consults."""

import math
import time

from ..rhythms.arguments import check_number
from ..rhythms.errors import IncompleteError, InputError

_A_YEAR = 365 * 24 * 3600


class Deadline:
    """Expires `seconds` from now, or never."""

    def __init__(
        self, seconds: float | None = None, loss: str = "so the list is incomplete"
    ) -> None:
        if seconds is not None and not (seconds := check_number(seconds, "timeout")) > 0:
            raise InputError(f"--timeout must be a positive number of seconds, not {seconds}.")
        self._seconds, self._loss = seconds, loss
        # Waiting primitives overflow on very long time-outs.
        self._end = math.inf if seconds is None or seconds > _A_YEAR else time.monotonic() + seconds

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise self.expired()

    def expired(self) -> IncompleteError:
        return IncompleteError(
            f"The search timed out after {self._seconds:g} s, {self._loss}. "
            "Raise --timeout or leave it out."
        )

    def at_most(self, seconds: float) -> "Deadline":
        """This one, or one `seconds` from now if that comes first."""
        return min(self, Deadline(seconds), key=lambda deadline: deadline._end)
