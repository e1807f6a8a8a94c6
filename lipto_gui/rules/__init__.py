"""The design rules of the open project: a button beside Solve, and the panel that it opens."""

from lipto_gui.rules.button import RulesButton
from lipto_gui.rules.panel import RulesPanel

__all__ = ["RulesButton", "RulesPanel"]
