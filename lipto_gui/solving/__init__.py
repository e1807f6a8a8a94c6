"""Running the optimiser for the open project, and the controls that start and stop it."""

from lipto_gui.solving.comparisons import Comparisons
from lipto_gui.solving.controls import SolveControls
from lipto_gui.solving.failure_check import FailureCheck
from lipto_gui.solving.solver import SolveOptions, Solver

__all__ = ["Comparisons", "FailureCheck", "SolveControls", "SolveOptions", "Solver"]
