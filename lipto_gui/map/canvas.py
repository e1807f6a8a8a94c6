"""The widget that paints the map.

A frame is the ground, the network and then what floats above them. The first two are kept as
pixmaps. While the view moves over a network that is slow to draw, its last pixmap is moved and
scaled instead, and drawn sharp again as soon as the view rests.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from lipto_engine.drawing.ground import ground, scale_bar
from lipto_engine.drawing.legend import Legend
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import palette
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.scene import Picture
from lipto_engine.drawing.shapes import Box, Font, Plate, Shape, Text
from lipto_gui.document import Document
from lipto_gui.document.sliced_work import LARGE_PLAN, SlicedWork
from lipto_gui.map.legend_card import LegendCard
from lipto_gui.map.painting import measure, paint, to_point
from lipto_gui.map.stage import Stage

_QUICK_SECONDS = 0.014  # a network that draws within this is drawn anew for every frame
_REST_MS = 110


@dataclass(frozen=True, slots=True)
class _Rendering:
    pixmap: QPixmap
    viewport: Viewport
    source: object  # what it is a picture of


class MapCanvas(QWidget):
    pictured = Signal()  # a new picture was worked out

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.stage = Stage(document, self)
        self.card = LegendCard()
        self.covers: list[QWidget] = []  # widgets that float on the map, which labels avoid
        self._sketch: list[Shape] = []
        self._picture: Picture | None = None
        self._ground: _Rendering | None = None
        self._network: _Rendering | None = None
        self._seconds = 0.0
        self._sliced_work = SlicedWork(self)
        self._sliced_work.done.connect(self.update)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._come_to_rest)
        self.stage.changed.connect(self._redraw)
        document.plan_changed.connect(self._prepare_large_plan)
        self.stage.moved.connect(self._follow_viewport)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(QSize(260, 160))
        self.setAccessibleName("Map")

    def sizeHint(self) -> QSize:
        return QSize(900, 480)

    @property
    def picture(self) -> Picture:
        """The network as it is now, from the present viewport."""
        stage = self.stage
        if self._picture is None or self._picture.at.viewport != stage.viewport:
            scene, focus = stage.scene, stage.focus
            covers = [
                Box(w.x(), w.y(), w.width(), w.height()) for w in self.covers if w.isVisible()
            ]
            covers += [shape.box for shape in self._scale_bar() if isinstance(shape, Plate)]
            moving = self._rest.isActive() and not stage.fitted
            self.card.lay_out(scene, focus, stage.viewport, covers, stay=moving)
            covers += [self.card.box] * bool(self.legend.shapes)
            self._picture = scene.draw(
                Projected(scene.network, stage.viewport), measure, focus, covers
            )
            self.pictured.emit()
        return self._picture

    @property
    def legend(self) -> Legend:
        return self.card.legend

    def rate_at(self, pixel: complex) -> str | None:
        """The rate whose line in the legend is under a pixel."""
        return next((rate for rate, box in self.legend.rates.items() if box.holds(pixel)), None)

    def toggle_legend(self) -> None:
        """Open a legend that was shortened for lack of room, or let it be shortened again."""
        self.card.opened = self.card.shortened
        self._redraw()

    @property
    def preparing(self) -> bool:
        """Whether a large plan is being laid out in steps."""
        return self._sliced_work.running

    @property
    def catching_up(self) -> bool:
        """Whether the frame on screen may be a stand-in, for a moving view or a new plan."""
        return self._rest.isActive() or self._sliced_work.running

    def node_point(self, name: str) -> QPoint:
        return to_point(self.stage.node_pixel(self.stage.network.number[name]))

    def sketch(self, shapes: list[Shape]) -> None:
        """Show shapes above the map, for the pointer or a gesture, in place of the last ones."""
        if shapes or self._sketch:
            self._sketch = shapes
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.stage.resize(self.width(), self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        stage, viewport = self.stage, self.stage.viewport
        plane, colours = stage.network.plane, palette(stage.look.dark)
        source = plane, colours, viewport, self.devicePixelRatioF(), stage.shows_diagram
        if self._ground is None or self._ground.source != source:
            paper: list[Shape] = [Plate(viewport.box, colours.paper)]
            shapes = paper if stage.shows_diagram else ground(plane, viewport, colours)
            self._ground = _Rendering(self._render(shapes), viewport, source)
        network = self._network
        if network is None or not self._may_reuse(network):
            started = time.perf_counter()
            picture = self.picture
            network = self._network = _Rendering(self._render(picture.shapes), viewport, picture)
            self._seconds = time.perf_counter() - started
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._ground.pixmap)
            painter.drawPixmap(self._place(network), network.pixmap, QRectF(network.pixmap.rect()))
            card = self.card.shapes(colours)
            paint(painter, [*self._sketch, *self._scale_bar(), *card, *self._hint()])

    def _may_reuse(self, last: _Rendering) -> bool:
        viewport = self.stage.viewport
        if self._sliced_work.running:
            return True
        if (
            last.source is not self._picture
            or last.pixmap.devicePixelRatio() != self.devicePixelRatioF()
        ):
            return False
        if last.viewport == viewport:
            return True
        place = self._place(last)
        covered = place.intersected(QRectF(*viewport.box))
        fills = covered.width() * covered.height() > 0.3 * viewport.width * viewport.height
        sharp = viewport.scale < 2.5 * last.viewport.scale
        return self._rest.isActive() and self._seconds > _QUICK_SECONDS and fills and sharp

    def _place(self, last: _Rendering) -> QRectF:
        """Where an earlier rendering belongs in the present viewport."""
        zoom = self.stage.viewport.scale / last.viewport.scale
        corner, size = (
            self.stage.viewport.shift - last.viewport.shift * zoom,
            last.pixmap.deviceIndependentSize(),
        )
        return QRectF(corner.real, corner.imag, size.width() * zoom, size.height() * zoom)

    def _render(self, shapes: Iterable[Shape]) -> QPixmap:
        ratio = self.devicePixelRatioF()
        pixmap = QPixmap(self.size() * ratio)
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            paint(painter, shapes)
        return pixmap

    def _redraw(self) -> None:
        self._picture, self._sketch = None, []
        self.update()

    def _prepare_large_plan(self) -> None:
        """Leave the last frame up while the new one is made, so that no step takes long."""
        plan, shown = self.stage.document.shown_plan, self._network and self._network.source
        same_network = isinstance(shown, Picture) and shown.at.network is self.stage.network
        if plan and len(plan.lightpaths) > LARGE_PLAN and same_network and self.isVisible():
            self._sliced_work.start(self._steps_to_a_picture())

    def _steps_to_a_picture(self) -> Iterator[object]:
        yield from self.stage.scene.prepare()
        yield self.stage.focus
        yield self.stage.scene.spread(self.stage.viewport)
        if self.stage.fitted:
            self.stage.make_room()
            yield None
        yield self.picture

    def _follow_viewport(self) -> None:
        self._sketch = []
        self._rest.start()
        self.update()

    def _come_to_rest(self) -> None:
        if self.card.stayed:  # it kept its place while the view moved, and may now cover a node
            self._picture = None
        self.update()

    def _scale_bar(self) -> list[Shape]:
        network, colours = self.stage.network, palette(self.stage.look.dark)
        return (
            scale_bar(network.plane, self.stage.viewport, colours, measure)
            if network.to_scale and not self.stage.shows_diagram
            else []
        )

    def _hint(self) -> list[Shape]:
        """How to begin, while the canvas is empty."""
        if self.stage.network.project.nodes:
            return []
        colours, centre = palette(self.stage.look.dark), self.stage.viewport.box.centre
        second = "For real places, switch to the map with the globe on the left."
        if self.stage.network.plane.geographic:
            second = "Type a city's name, and the node goes to that city."
        lines = (
            ("Double-click to add a node", Font(17, bold=True), colours.ink, -24j),
            ("Drag one node onto another to link them.", Font(13), colours.muted, 4j),
            (second, Font(13), colours.muted, 25j),
        )
        width = max(measure(text, font) for text, font, *_ in lines)
        card = Plate(Box.around(centre, width + 44, 104), colours.paper, colours.coast, 10, 0.92)
        return [card] + [
            Text(Box.around(centre + offset, width, 24), text, font, ink)
            for text, font, ink, offset in lines
        ]
