"""The ways of showing a plan. The window's chooser, its keys and ``--view`` follow this list."""

from enum import StrEnum
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lipto_engine.drawing.views import ViewContent


class View(StrEnum):
    """To add a view, give it a line here, and a module of that name in ``views``."""

    LIGHTPATHS = "lightpaths", "Lightpaths along their fibres"
    LOGICAL = "logical", "Logical topology, router to router"
    LOAD = "load", "Load per link"
    POWER = "power", "Power per node"
    MATRIX = "matrix", "Matrix of the load between routers"
    CHANGE = "change", "Change against the installed lightpaths"

    heading: str

    def __new__(cls, value: str, heading: str = "") -> "View":
        view = str.__new__(cls, value)
        view._value_, view.heading = value, heading
        return view

    @property
    def content(self) -> "type[ViewContent]":
        """The class that draws the view. It loads on first use, as it needs NumPy."""
        return import_module(f"lipto_engine.drawing.views.{self.value}").CONTENT
