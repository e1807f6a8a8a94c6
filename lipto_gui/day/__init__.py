"""The day: its periods, the schedule of what sleeps in each, and what that saves."""

from lipto_gui.day.actions import DayActions

__all__ = ["DayActions"]
