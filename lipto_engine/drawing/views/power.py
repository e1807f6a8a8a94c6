"""A disc for each node, with an area in step with its power."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from lipto_engine.drawing.classes import Classes
from lipto_engine.drawing.layer import Layer, Spread
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import mix
from lipto_engine.drawing.shapes import Discs
from lipto_engine.drawing.views import ViewContent
from lipto_engine.model.wording import unit_text


class NodePowers(ViewContent):
    @cached_property
    def _classes(self) -> Classes:
        by_node = self.scene.figures.by_node
        powers = np.array([by_node[name].total for name in self.scene.network.number])
        return Classes(powers, self.scene.colours)

    @property
    def node_figures(self) -> np.ndarray:
        return self._classes.values

    def spread(self, at: Projected) -> Spread:
        largest = min(26.0, max(8.0, at.spacing / 3.2))
        radii = np.maximum(2.5, largest * np.sqrt(self._classes.shares))
        return replace(Spread.of_nothing(at), radii=radii)

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        layer, colours = Layer(), self.scene.colours
        seen = at.viewport.sees(at.nodes[:, None], margin=30)
        for number, ink in reversed(list(enumerate(self._classes.inks))):  # small ones on top
            mine = seen & (self._classes.of == number)
            fill = mix(ink, colours.paper, fade)
            layer.over.append(Discs(at.nodes[mine], spread.radii[mine], fill, colours.paper, 1))
        return layer

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        unit = unit_text(self.scene.network.project.power_unit)
        return [heading_entry("Power per node"), *self._classes.entries("dot", unit)]


CONTENT = NodePowers
