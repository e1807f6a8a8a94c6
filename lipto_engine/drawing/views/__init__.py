"""One module for each ``View``. Each names its subclass of ``ViewContent`` as ``CONTENT``."""

import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from lipto_engine.analysis.power import prepare_breakdown
from lipto_engine.drawing.layer import Layer, Spread
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.picture import Focus, Picture
from lipto_engine.drawing.shapes import Box, Measure

if TYPE_CHECKING:
    from lipto_engine.drawing.scene import Scene


@dataclass(frozen=True, slots=True)
class Thinning:
    """How many of the lit pairs of routers are drawn, and their share of all the pairs' load."""

    shown: int
    pairs: int
    load_share: float


class ViewContent:
    """What a view draws of a plan, between the fibres and the nodes' names.

    Keep the constructor quick: work out what is slow in cached properties.
    """

    along_fibres: ClassVar[bool] = True  # else lightpaths in focus are drawn as arcs
    shows_lightpaths: ClassVar[bool] = False  # and so can show a plan that is out of date

    def __init__(self, scene: "Scene") -> None:
        self.scene: Scene = weakref.proxy(scene)  # a cycle would keep large arrays alive

    @property
    def node_figures(self) -> np.ndarray | None:
        """A number to follow each node's name."""
        return None

    @property
    def thinning(self) -> Thinning | None:
        """For a view that leaves the lighter pairs of a large plan out, how much it shows."""
        return None

    def prepare(self) -> Iterator[object]:
        """The slow work of the first frame, in short steps."""
        if plan := self.scene.current_plan:
            yield from prepare_breakdown(self.scene.network.project, plan)

    def spread(self, at: Projected) -> Spread:
        """The room that the content takes on each link and node."""
        return Spread.of_nothing(at)

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        """``fade`` is how far the colours sink into the ground, behind what is in focus."""
        raise NotImplementedError

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        """The legend. ``powers`` asks for the detail that a figure has room for."""
        raise NotImplementedError


class Diagram(ViewContent):
    """A view that takes the map's place. It lies on the plane, and so pans and zooms alike."""

    def extent(self) -> Box:
        raise NotImplementedError

    def picture(self, at: Projected, measure: Measure, focus: Focus) -> Picture:
        raise NotImplementedError
