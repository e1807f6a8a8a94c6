"""The studies in the window: Compare, Sweep, the costs of rules, and Reproduce."""

from lipto_gui.studies.actions import StudyActions

__all__ = ["StudyActions"]
