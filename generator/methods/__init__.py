"""Searches for complements: SAT, ILP, exact cover, and the limits that they obey."""

from typing import TYPE_CHECKING

from ..lazy import on_first_use

if TYPE_CHECKING:
    from .chance import Chance
    from .deadline import Deadline, Watched
    from .solvers import DEFAULT_SOLVER
else:
    __getattr__, __dir__ = on_first_use(globals())
