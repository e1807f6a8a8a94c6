"""The gestures that begin on a node: drawing a link or a demand, and moving."""

from contextlib import suppress

import numpy as np

from lipto_engine.drawing.labels import length_style
from lipto_engine.drawing.shapes import (
    Box,
    Discs,
    Lines,
    Polygons,
    Shape,
    arrowheads,
    heading,
    segments,
)
from lipto_engine.errors import InputError
from lipto_engine.model.wording import number_text
from lipto_engine.network import edits
from lipto_engine.network.geography import Position, link_km
from lipto_gui.document import Selection
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.gestures import Gesture
from lipto_gui.map.painting import measure

_LIVE_ITEMS = 300  # a network up to this size is redrawn whole while its nodes are dragged
_CATCH = 30  # pixels around a node within which a new link or demand lands on it
_LEAST_DRAG = 18  # pixels beyond its node, for a link that brings a new node


class Connect(Gesture):
    """Draws a link or a demand from a node. A link that is dropped off any node gets a new one."""

    def __init__(
        self,
        canvas: MapCanvas,
        editor: MapEditor,
        start: complex,
        node: int,
        *,
        demand: bool = False,
    ) -> None:
        super().__init__(canvas, editor, start)
        self._node, self._demand = node, demand
        self._nodes = self.document.project.nodes
        self._radii = canvas.picture.radii

    def other_node(self, pixel: complex) -> int | None:
        """The node that the drag is aimed at. A short drag must be aimed the more exactly."""
        nodes = self.stage.viewport.pixels(self.stage.network.points)
        beyond = np.abs(nodes - pixel) - self._radii
        nearest = int(np.argmin(beyond))
        catch = np.clip(abs(nodes[nearest] - nodes[self._node]) / 3, 2, _CATCH)
        return nearest if beyond[nearest] <= catch and nearest != self._node else None

    def click(self) -> None:
        self.document.select(Selection(nodes=frozenset({self._nodes[self._node].id})))

    def drag(self, pixel: complex) -> None:
        other, accent = self.other_node(pixel), self.colours.accent
        nodes = [self._node] if other is None else [self._node, other]
        centres = self.stage.viewport.pixels(self.stage.network.points[nodes])
        ahead = heading((pixel if other is None else centres[1:]) - centres[:1])
        tail = centres[:1] + ahead * self._radii[self._node]
        tip = np.array([pixel]) if other is None else centres[1:] - ahead * self._radii[other]
        shapes: list[Shape] = [
            Lines(segments(tail, tip - 9 * ahead * self._demand), accent, 2.4, self._demand),
            Discs(centres, self._radii[nodes] + 1, None, accent, 2.6),
        ]
        if self._demand:
            shapes.append(Polygons(arrowheads(tip, ahead, 12), accent))
        elif other is None:
            shapes += self.loose_end(tip)
        elif km := link_km(
            self._nodes[self._node], self._nodes[other], self.document.project.route_factor
        ):
            style, text = (
                length_style("positions", self.colours),
                f"New link, {number_text(km, 0)} km",
            )
            shapes += style.shapes(
                Box.around(complex(centres.mean()), *style.size(text, measure)), text
            )
        self.canvas.sketch(shapes)

    def drop(self, pixel: complex) -> None:
        other, name = self.other_node(pixel), self._nodes[self._node].name
        if other is not None:
            connect = self.editor.add_demand if self._demand else self.editor.add_link
            connect(name, self._nodes[other].name)
        else:
            self.miss(pixel, name)

    def loose_end(self, tip: np.ndarray) -> list[Shape]:
        return [Discs(tip, np.array([7.0]), self.colours.paper, self.colours.accent, 1.6)]

    def miss(self, pixel: complex, name: str) -> None:
        """The drag from the node ``name`` ended on no other."""
        far = abs(pixel - self.start) > self._radii[self._node] + _LEAST_DRAG
        if self._demand:
            self.editor.message.emit("Drop the demand on the node that it goes to.")
        elif far and self.stage.viewport.box.holds(pixel):
            own = {link.id for link in self.document.project.links if name in (link.a, link.b)}
            link = self.link_at(pixel)
            self.editor.add_node(pixel, name, None if link in own else link)


class LinkOnly(Connect):
    """The drag of a node that stays in its place. It links to another node, or does nothing."""

    def __init__(
        self, canvas: MapCanvas, editor: MapEditor, start: complex, node: int, clicked: Selection
    ) -> None:
        super().__init__(canvas, editor, start, node)
        self._clicked = clicked

    def click(self) -> None:
        self.document.select(self._clicked)

    def loose_end(self, tip: np.ndarray) -> list[Shape]:
        return []

    def miss(self, pixel: complex, name: str) -> None:
        if self.editor.may_move():
            self.editor.message.emit(
                f"No link was drawn: drop it on a node. To move {name}, click it first, then drag."
            )


class MoveNodes(Gesture):
    """Moves the selected nodes, led by ``node``. One node dropped on another links them instead.

    A node with no links that is dropped on a link splits it.
    """

    def __init__(
        self,
        canvas: MapCanvas,
        editor: MapEditor,
        start: complex,
        node: int,
        clicked: Selection,
        *,
        may_link: bool = True,
    ) -> None:
        super().__init__(canvas, editor, start)
        self._leader, self._clicked = node, clicked
        self._project, chosen = self.document.project, self.document.selection.nodes
        self._was_selected = self._project.nodes[node].id in chosen
        if not self._was_selected:
            chosen = clicked.nodes
        self._moving = np.array([each.id in chosen for each in self._project.nodes])
        alone = may_link and len(chosen) == 1
        self._link = Connect(canvas, editor, start, node) if alone else None
        # The picture changes as the node moves, so the links are looked up in the first one.
        loose = alone and not self.stage.network.degrees[node]
        self._splittable = canvas.picture if loose else None
        plan = self.document.shown_plan
        size = (
            len(self._moving) + len(self._project.links) + len(plan.lightpaths if plan else ()) / 3
        )
        self._live = size <= _LIVE_ITEMS

    def click(self) -> None:
        self.document.select(self._clicked)

    def drag(self, pixel: complex) -> None:
        if self._link and self._link.other_node(pixel) is not None:
            self.stage.preview(None)
            self._link.drag(pixel)
        elif self._live:
            with suppress(InputError):  # too far out for a length; the drop will say so
                self.stage.preview(edits.move_nodes(self._project, self._positions(pixel)))
        else:
            self.canvas.sketch(self._outline(self._shift(pixel)))

    def drop(self, pixel: complex) -> None:
        if self._link and self._link.other_node(pixel) is not None:
            self._link.drop(pixel)
            return
        positions, picture = self._positions(pixel), self._splittable
        still = picture and picture.at.viewport == self.stage.viewport
        if picture and still and (link := picture.target_at(pixel, "links")):
            self.editor.split_link(link.keys[0], *positions.popitem())
        else:
            self.editor.move_nodes(positions)
        if not self._was_selected:
            self.document.select(self._clicked)

    def _shift(self, pixel: complex) -> complex:
        leader = self.stage.node_pixel(self._leader)
        goal = self.stage.position_at(leader + pixel - self.start, self.editor.snap)
        return self.stage.pixel_at(goal) - leader

    def _positions(self, pixel: complex) -> dict[int, Position]:
        network = self.stage.network
        points = network.points + self._shift(pixel) / self.stage.viewport.scale
        return {
            self._project.nodes[n].id: network.plane.position(complex(points[n]))
            for n in np.flatnonzero(self._moving)
        }

    def _outline(self, shift: complex) -> list[Shape]:
        """The moving nodes and their links alone, to lay over the map as it was."""
        network, moving, accent = self.stage.network, self._moving, self.colours.accent
        pixels = self.stage.viewport.pixels(network.points) + shift * moving
        pulled = moving[network.a] | moving[network.b]
        links = segments(pixels[network.a[pulled]], pixels[network.b[pulled]])
        few = moving.sum() <= 60
        nodes = pixels[moving][: None if few else 0]
        return [
            Lines(links, accent, 2 if few else 1),
            Discs(nodes, np.full(len(nodes), 5.0), self.colours.paper, accent, 2),
        ]
