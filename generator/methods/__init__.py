"""Searches for complements: SAT, ILP, exact cover, and the limits that they obey."""

from .chance import Chance
from .deadline import Deadline, Watched
from .solvers import DEFAULT_SOLVER
