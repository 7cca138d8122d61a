"""Ben-Jose, a SAT solver that remembers what it has proved, with the methods of PySAT's."""

from ben_jose._core import VERSION as __version__
from ben_jose._errors import LimitReached, SolverError
from ben_jose._solver import Solver

__all__ = ["LimitReached", "Solver", "SolverError", "__version__"]
