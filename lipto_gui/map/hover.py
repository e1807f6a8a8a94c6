"""What the map shows of the thing under the pointer: a highlight, and then a tooltip."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.scene import STANDBY
from lipto_engine.drawing.shapes import Discs, Lines, Shape
from lipto_gui.look.widgets import tooltip
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.painting import to_pixel
from lipto_gui.map.tips import describe


def highlight(canvas: MapCanvas, pixel: complex, *, links_only: bool) -> None:
    """``links_only`` leaves out the other lines: lightpaths and demands."""
    stage, picture, colours = canvas.stage, canvas.picture, canvas.stage.scene.colours
    target = None if stage.shows_diagram else _target_at(canvas, pixel)
    shapes: list[Shape] = []
    if (node := stage.node_number(target)) is not None:
        radii = picture.radii[[node]] + 2.5
        shapes.append(Discs(picture.at.nodes[[node]], radii, None, colours.accent, 4, 0.4))
    elif target and (target.kind == "links" or not links_only):
        for touchable in picture.touchables:
            shapes.append(Lines(touchable.paths_of(target), colours.ink, 8, opacity=0.16))
    canvas.sketch(shapes)


def show_tip(canvas: MapCanvas, event: QHelpEvent) -> None:
    stage, pixel, text = canvas.stage, to_pixel(event.pos()), ""
    if (rate := canvas.rate_at(pixel)) is not None:
        what = "the lightpaths on standby" if rate == STANDBY else rate
        text = f"Click to {'show' if rate in stage.look.hidden_rates else 'hide'} {what}"
    elif target := _target_at(canvas, pixel):
        text = describe(stage.scene, target, stage.overlay)
    area = QRect(event.pos() - QPoint(6, 6), event.pos() + QPoint(6, 6))
    QToolTip.showText(event.globalPos(), text and tooltip(text), canvas, area)


def _target_at(canvas: MapCanvas, pixel: complex) -> Target | None:
    return None if canvas.card.holds(pixel) else canvas.picture.target_at(pixel)
