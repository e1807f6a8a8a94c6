"""What a press, a drag and a release can do. Each gesture is one object, and at most one edit."""

from dataclasses import replace

import numpy as np

from lipto_engine.drawing.palette import palette
from lipto_engine.drawing.shapes import (
    Box,
    Discs,
    Lines,
    Plate,
)
from lipto_gui.document import Selection
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.editor import MapEditor


class Gesture:
    """Begins at ``start``. ``drag`` follows only once the pointer has really moved."""

    def __init__(self, canvas: MapCanvas, editor: MapEditor, start: complex) -> None:
        self.canvas, self.editor, self.stage = canvas, editor, canvas.stage
        self.document = canvas.stage.document
        self.colours = palette(self.stage.look.dark)
        self._anchor = self.stage.viewport.point(start)

    @property
    def start(self) -> complex:
        """Where the gesture began, even if the view has moved since."""
        return self._anchor * self.stage.viewport.scale + self.stage.viewport.shift

    def link_at(self, pixel: complex) -> int | None:
        """The id of the link under a pixel."""
        target = self.canvas.picture.target_at(pixel, "links")
        return target.keys[0] if target else None

    def drag(self, pixel: complex) -> None:
        """The pointer is now at ``pixel``."""

    def drop(self, pixel: complex) -> None:
        """The button was released after a drag."""

    def click(self) -> None:
        """The button was released where it was pressed."""


class Pan(Gesture):
    """A click selects ``clicked``, if that is given."""

    def __init__(
        self, canvas: MapCanvas, editor: MapEditor, start: complex, clicked: Selection | None = None
    ) -> None:
        super().__init__(canvas, editor, start)
        self._clicked = clicked

    def click(self) -> None:
        if self._clicked is not None:
            self.document.select(self._clicked)

    def drag(self, pixel: complex) -> None:
        self.stage.pan(pixel - self.start)


class AddNode(Gesture):
    """A node that lands on a link splits it."""

    def click(self) -> None:
        self.drop(self.start)

    def drop(self, pixel: complex) -> None:
        self.editor.add_node(pixel, splits=self.link_at(pixel))


class RubberBand(Gesture):
    """Selects the nodes in a rectangle and the links between them. A click selects ``clicked``."""

    def __init__(
        self,
        canvas: MapCanvas,
        editor: MapEditor,
        start: complex,
        clicked: Selection,
        kept: Selection,
    ) -> None:
        super().__init__(canvas, editor, start)
        self._clicked, self._kept = clicked, kept

    def click(self) -> None:
        self.document.select(self._clicked)

    def drag(self, pixel: complex) -> None:
        box, inside = self._enclosed(pixel)
        picture, accent = self.canvas.picture, self.colours.accent
        rings = Discs(picture.at.nodes[inside], picture.radii[inside], None, accent, 2)
        outline = Lines(
            np.array([[box.left, box.right, box.right, box.left, box.left]])
            + 1j * np.array([box.top, box.top, box.bottom, box.bottom, box.top]),
            accent,
            1,
        )
        self.canvas.sketch([Plate(box, accent, opacity=0.1), outline, rings])

    def drop(self, pixel: complex) -> None:
        network, inside = self.stage.network, self._enclosed(pixel)[1]
        project, between = network.project, inside[network.a] & inside[network.b]
        nodes = {project.nodes[n].id for n in np.flatnonzero(inside)}
        links = {project.links[n].id for n in np.flatnonzero(between)}
        kept = self._kept
        self.document.select(replace(kept, nodes=kept.nodes | nodes, links=kept.links | links))

    def _enclosed(self, pixel: complex) -> tuple[Box, np.ndarray]:
        size = pixel - self.start
        box = Box.around(self.start + size / 2, abs(size.real), abs(size.imag))
        offsets = self.stage.viewport.pixels(self.stage.network.points) - box.centre
        return box, (np.abs(offsets.real) <= box.width / 2) & (
            np.abs(offsets.imag) <= box.height / 2
        )
