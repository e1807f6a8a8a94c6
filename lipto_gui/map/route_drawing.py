"""Drawing an installed lightpath: a click on each node of its route, and then a choice of rate."""

from contextlib import suppress
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMenu

from lipto_engine.drawing.labels import length_style
from lipto_engine.drawing.shapes import Box, Discs, Lines, Shape, one_line
from lipto_engine.errors import InputError
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.lightpath_routes import RouteFinder
from lipto_gui.look.widgets import make_action, menu_text
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.gestures import Gesture
from lipto_gui.map.painting import measure

_SLACK = 8  # pixels around a node


class RouteDrawing(QObject):
    """``stops`` are the nodes clicked so far. Between two, the route takes the shortest way."""

    def __init__(self, canvas: MapCanvas, editor: MapEditor) -> None:
        super().__init__(canvas)
        self.stops: list[str] = []
        self._canvas, self._editor, self._document = canvas, editor, canvas.stage.document
        self._finder = RouteFinder(self._document.project)
        self._document.project_changed.connect(self.clear)

    def clear(self) -> None:
        self.stops = []

    def add(self, node: int) -> bool:
        """Go on to a node, or at the last one again, finish. False if it cannot be reached."""
        name = self._document.project.nodes[node].name
        if not self.stops:
            self._finder = RouteFinder(self._document.project)
        elif name == self.stops[-1]:
            self.finish()
            return True
        try:
            self._finder.through([*self.stops, name])
        except InputError as error:
            self._editor.message.emit(str(error))
            return False
        self.stops.append(name)
        return True

    def take_key(self, key: int) -> bool:
        """Enter finishes, Backspace takes a node back and Esc all. False for any other key."""
        if not self.stops:
            return False
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete, Qt.Key.Key_Escape):
            self.stops = [] if key == Qt.Key.Key_Escape else self.stops[:-1]
            self._canvas.sketch([])
        else:
            return False
        return True

    def finish(self) -> None:
        """Offer the rates. If none is chosen, the drawing can go on."""
        if len(self.stops) < 2:
            return
        project, route = self._document.project, self._finder.through(self.stops)
        if not any(node.router for node in project.nodes if node.name == route[-1]) or not any(
            node.router for node in project.nodes if node.name == route[0]
        ):
            self._editor.message.emit("A lightpath cannot end at an optical site.")
            return
        menu = QMenu(self._canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        ends = f" {'↔' if project.duplex else '→'} ".join(one_line(route[n], 20) for n in (0, -1))
        menu.addAction(menu_text(f"{ends}, {self._km_text(route)}")).setEnabled(False)
        menu.addSeparator()
        for rate in project.rates:
            path, words = self._finder.lightpath(route, rate), menu_text(one_line(rate.name))
            if path is None:
                menu.addAction(f"{words}: beyond its reach").setEnabled(False)
                continue
            if path.regenerators:
                words += f", with {count_text(len(path.regenerators), 'regenerator')}"
            menu.addAction(make_action(menu, words, partial(self._editor.add_installed, path)))
        menu.popup(self._canvas.mapToGlobal(self._canvas.node_point(route[-1])))

    def show(self, pixel: complex | None) -> None:
        """Sketch the route so far, and on to the node under the pointer."""
        if not self.stops:
            return
        picture, colours = self._canvas.picture, self._canvas.stage.scene.colours
        network, route = picture.at.network, self._finder.through(self.stops)
        if pixel is not None and (node := picture.node_at(pixel, _SLACK)) is not None:
            with suppress(InputError):
                route = self._finder.through([*self.stops, network.project.nodes[node].name])
        links = np.array([network.link_between[ends] for ends in pairwise(route)], int)
        stops = [network.number[name] for name in (*self.stops, route[-1])]
        shapes: list[Shape] = []
        for paths, _ in picture.at.link_paths(links):
            shapes += [Lines(paths, colours.paper, 8), Lines(paths, colours.ink, 3.5, True)]
        centres, radii = picture.at.nodes[stops], picture.radii[stops] + 1
        shapes.append(Discs(centres, radii, None, colours.accent, 2.6))
        if len(links):
            style, text = length_style("stated", colours), self._km_text(route)
            spot = picture.at.link_spots(int(links[-1]))[0]
            shapes += style.shapes(Box.around(spot, *style.size(text, measure)), text)
        self._canvas.sketch(shapes)

    def _km_text(self, route: tuple[str, ...]) -> str:
        return f"{number_text(self._finder.km(route), 0)} km"


class AddStop(Gesture):
    """A click adds a node to the route. A drag to another node adds both, and finishes."""

    def __init__(
        self, canvas: MapCanvas, editor: MapEditor, start: complex, node: int, route: RouteDrawing
    ) -> None:
        super().__init__(canvas, editor, start)
        self._node, self._route = node, route
        self._began = False

    def click(self) -> None:
        self._route.add(self._node)

    def drag(self, pixel: complex) -> None:
        self._begin()
        self._route.show(pixel)

    def drop(self, pixel: complex) -> None:
        self._begin()
        other = self.canvas.picture.node_at(pixel, _SLACK)
        if other is not None and other != self._node and self._route.add(other):
            self._route.finish()

    def _begin(self) -> None:
        name = self.document.project.nodes[self._node].name
        if not self._began and self._route.stops[-1:] != [name]:
            self._route.add(self._node)
        self._began = True
