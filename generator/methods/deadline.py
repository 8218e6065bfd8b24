"""A time limit that every search consults."""

import math
import time

from ..rhythms.errors import IncompleteError, InputError

_A_YEAR = 365 * 24 * 3600


class Deadline:
    """Expires `seconds` from now, or never. It goes by the time of day, which machines share."""

    def __init__(
        self, seconds: float | None = None, loss: str = "so the list is incomplete"
    ) -> None:
        if seconds is not None and not seconds > 0:
            raise InputError(f"--timeout must be a positive number of seconds, not {seconds}.")
        # Waiting primitives overflow on very long time-outs.
        self._seconds = math.inf if seconds is None or seconds > _A_YEAR else float(seconds)
        self._end, self._loss = time.time() + self._seconds, loss

    @property
    def is_set(self) -> bool:
        return self._end < math.inf

    def check(self) -> None:
        if time.time() >= self._end:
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

    def left(self, most: float) -> float:
        """The seconds to wait, up to `most`. Never 0, which some callees take for no limit."""
        return min(most, max(self._end - time.time(), 0.01))


NEVER = Deadline()
