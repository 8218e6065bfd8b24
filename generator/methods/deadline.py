"""A time limit that every search consults."""

import math
import time
from typing import Any

from ..rhythms.errors import IncompleteError, InputError

_A_YEAR = 365 * 24 * 3600


class Deadline:
    """Expires `seconds` from now, or never."""

    def __init__(
        self, seconds: float | None = None, loss: str = "so the list is incomplete"
    ) -> None:
        if seconds is not None and not seconds > 0:
            raise InputError(f"--timeout must be a positive number of seconds, not {seconds}.")
        # Waiting primitives overflow on very long time-outs.
        self._seconds = math.inf if seconds is None or seconds > _A_YEAR else float(seconds)
        self._end, self._loss = time.monotonic() + self._seconds, loss

    @property
    def is_set(self) -> bool:
        return self._end < math.inf

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise self.expired()

    def expired(self, loss: str = "") -> IncompleteError:
        return IncompleteError(
            f"The search timed out after {self._seconds:g} s, {loss or self._loss}. "
            "Raise --timeout or leave it out."
        )

    def cut_short(self, stop: BaseException, loss: str) -> BaseException:
        """An error of the same kind as `stop`, which is one of `CUT_SHORT`, that tells the loss."""
        if isinstance(stop, KeyboardInterrupt):
            return KeyboardInterrupt(f"Interrupted, {loss}.")
        return self.expired(loss)

    def at_most(self, seconds: float) -> "Deadline":
        """This one, or one `seconds` from now if that comes first."""
        return min(self, Deadline(seconds), key=lambda deadline: deadline._end)

    def left(self, most: float) -> float:
        """The seconds to wait, up to `most`. Never 0, which some callees take for no limit."""
        return min(most, max(self._end - time.monotonic(), 0.01))

    def __getstate__(self) -> dict[str, Any]:
        """Another machine shares only the time of day."""
        return vars(self) | {"_end": self._end - time.monotonic() + time.time()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _end=state["_end"] - time.time() + time.monotonic())


NEVER = Deadline()
