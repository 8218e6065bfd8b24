"""When to try again, and how long to wait first."""

import math
from collections.abc import Callable
from time import sleep

from ...generator import VuzaError
from ..progress import Progress

ATTEMPTS = 4
FIRST_PAUSE = 2
LONGEST_WAIT = 300


class PassingError(VuzaError):
    """A fault that another attempt may not meet. `wait` is the seconds that the host asked for."""

    lasting: type[VuzaError] = VuzaError  # what is raised if every attempt meets it

    def __init__(
        self, cause: str, mend: str = "Try again later.", wait: float = 0, attempts: int = ATTEMPTS
    ) -> None:
        super().__init__(cause)
        self.mend, self.wait, self.attempts = mend, wait, attempts


def retrying(
    attempt: Callable[[], None], held: Callable[[], int], first_pause: float, progress: Progress
) -> None:
    """`held` gives the bytes kept so far. An attempt that adds to them is not counted."""
    fruitless = setbacks = 0
    while True:
        before = held()
        try:
            return attempt()
        except PassingError as error:
            fault = error
        gain = held() - before
        fruitless = 0 if gain > 0 else fruitless + 1
        # Counted apart, or a damaged file that comes in pieces would be fetched for ever.
        setbacks += gain < 0
        if fault.wait > LONGEST_WAIT:
            raise VuzaError(
                f"{fault} The host asks for a wait of {math.ceil(fault.wait / 60):,} minutes, and "
                f"vuza waits {LONGEST_WAIT // 60} at most. Run the same command after that."
            )
        if max(fruitless, setbacks) >= fault.attempts:
            raise fault.lasting(f"{fault} Gave up after {fault.attempts} attempts. {fault.mend}")
        if fault.wait:
            progress.note(f"{fault} Waiting {fault.wait:g} s, as the host asks.")
            sleep(fault.wait)
        elif fruitless and (pause := first_pause * 2 ** (fruitless - 1)):
            progress.note(f"{fault} Trying again in {pause:g} s.")
            sleep(pause)
