"""Turns the canvas's mouse and key events into gestures, according to the tool in hand."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from lipto_gui.document import Selection
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.gestures import AddNode, Gesture, Pan, RubberBand
from lipto_gui.map.hover import highlight, show_tip
from lipto_gui.map.node_drags import Connect, LinkOnly, MoveNodes
from lipto_gui.map.painting import to_pixel
from lipto_gui.map.route_drawing import AddStop, RouteDrawing

ZOOM_STEP = 1.25  # for a notch of the wheel
_DRAG_PIXELS = 4
_LENGTH_LABEL = 28  # pixels from its middle
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_ARROWS: dict[int, complex] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: -1j,
    Qt.Key.Key_Down: 1j,
}


class Tool(Enum):
    SELECT = auto()
    NODE = auto()
    LINK = auto()
    DEMAND = auto()
    LIGHTPATH = auto()
    PAN = auto()


class Pointer(QObject):
    rate_clicked = Signal(str)
    escaped = Signal()  # with no gesture to cancel

    def __init__(self, canvas: MapCanvas, editor: MapEditor) -> None:
        super().__init__(canvas)
        self.tool = Tool.SELECT
        self.pixel: complex | None = None  # where the pointer is, while it is on the canvas
        self._canvas, self._editor, self._stage = canvas, editor, canvas.stage
        self._document = canvas.stage.document
        self._gesture: Gesture | None = None
        self._dragged = self._space_held = False
        self._nudged: complex | None = None
        self.route = RouteDrawing(canvas, editor)
        self._document.project_changed.connect(self.cancel)
        canvas.installEventFilter(self)

    def set_tool(self, tool: Tool) -> None:
        self.cancel()
        self.route.clear()
        self.tool = tool
        if tool is Tool.LIGHTPATH:  # either would hide the installed lightpaths or the tool's hint
            self._document.show_period(None)
            self._stage.show_overlay(None)
        self._stage.show_installed("tool", tool is Tool.LIGHTPATH)
        if tool not in (Tool.SELECT, Tool.PAN):
            self._stage.show_map()
        self._stage.show_all_demands(tool is Tool.DEMAND)
        self._show_cursor()

    def cancel(self) -> None:
        """Drop the gesture in progress, and all that it showed."""
        self._gesture = self._nudged = None
        self._stage.preview(None)
        self._canvas.sketch([])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        handler = _HANDLERS.get(event.type())
        if handler is None or not handler(self, event):
            return False
        event.accept()
        return True

    def _press(self, event: QMouseEvent) -> bool:
        canvas, editor, pixel = self._canvas, self._editor, to_pixel(event.position())
        editor.prompt.leave()
        left = event.button() == Qt.MouseButton.LeftButton
        if self._gesture:  # a second button
            self.cancel()
        elif left and (rate := self._canvas.rate_at(pixel)) is not None:
            self.rate_clicked.emit(rate)
        elif event.button() == Qt.MouseButton.MiddleButton or (left and self._panning):
            self._gesture = Pan(canvas, editor, pixel)
            canvas.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif left and self._canvas.card.holds(pixel):
            canvas.toggle_legend()
        elif left:
            self._gesture = self._begin(pixel, adding=bool(event.modifiers() & _ADDING))
        self._dragged = False
        return True

    def _begin(self, pixel: complex, adding: bool) -> Gesture:
        canvas, editor, chosen = self._canvas, self._editor, self._document.selection
        target = canvas.picture.target_at(pixel)
        if adding and target and target.kind == "lightpaths" and not chosen.lightpaths:
            target = canvas.picture.target_at(pixel, "links") or target
        node = self._stage.node_number(target)
        if self.tool in (Tool.LINK, Tool.DEMAND):
            near = canvas.picture.node_at(pixel, slack=8)
            if (source := node if near is None else near) is not None:
                return Connect(canvas, editor, pixel, source, demand=self.tool is Tool.DEMAND)
        if self.tool is Tool.LIGHTPATH:
            near = canvas.picture.node_at(pixel, slack=8)
            if (stop := node if near is None else near) is not None:
                return AddStop(canvas, editor, pixel, stop, self.route)
            if self.route.stops:
                return Pan(canvas, editor, pixel)
        kept = chosen if adding else Selection()
        clicked = kept
        if target:
            clicked = replace(kept, **{target.kind: getattr(kept, target.kind) ^ set(target.keys)})
        if self._stage.shows_diagram:
            return Pan(canvas, editor, pixel, clicked)
        if target and node is not None:
            project = self._document.project
            # A city has its true place, so it moves only after a click has chosen it.
            picked = target.keys[0] in chosen.nodes and target.keys[0] != editor.just_named
            if project.positions_locked or (project.geographic and not picked):
                return LinkOnly(canvas, editor, pixel, node, clicked)
            return MoveNodes(canvas, editor, pixel, node, clicked)
        if self.tool is Tool.NODE:
            return AddNode(canvas, editor, pixel)
        return RubberBand(canvas, editor, pixel, clicked, kept)

    def _move(self, event: QMouseEvent) -> bool:
        self.pixel = pixel = to_pixel(event.position())
        if self._gesture is None:
            self._hover(pixel)
        elif self._nudged is None:
            self._dragged |= abs(pixel - self._gesture.start) >= _DRAG_PIXELS
            if self._dragged:
                self._gesture.drag(pixel)
        return True

    def _release(self, event: QMouseEvent) -> bool:
        gesture, pixel = self._gesture, to_pixel(event.position())
        self.cancel()
        if isinstance(gesture, RubberBand):
            self._editor.just_named = None
        if gesture and (self._dragged or abs(pixel - gesture.start) >= _DRAG_PIXELS):
            gesture.drop(pixel)
        elif gesture:
            self._editor.just_named = None
            gesture.click()
        self._show_cursor()
        self.route.show(pixel)
        return True

    def _double_click(self, event: QMouseEvent) -> bool:
        pixel, editor = to_pixel(event.position()), self._editor
        elsewhere = self._canvas.card.holds(pixel) or self._panning or self._stage.shows_diagram
        if event.button() != Qt.MouseButton.LeftButton or elsewhere or self.tool is Tool.LIGHTPATH:
            return self._press(event)
        self.cancel()
        target = self._canvas.picture.target_at(pixel)
        if target and target.kind in ("lightpaths", "installed"):
            target = self._canvas.picture.target_at(pixel, "links")
        if target is None:
            editor.add_node(pixel)
        elif target.kind == "nodes":
            editor.edit_name(target.keys[0], is_new=self.tool is Tool.NODE)
        elif target.kind == "links" and self._asks_for_a_split(target.keys[0], pixel):
            editor.add_node(pixel, splits=target.keys[0])
        else:
            (editor.edit_length if target.kind == "links" else editor.edit_traffic)(*target.keys)
        return True

    def _asks_for_a_split(self, link_id: int, pixel: complex) -> bool:
        """A link beyond every reach needs a node on it, unless its length is what is wrong."""
        link = self._stage.network.link_number[link_id]
        label = self._canvas.picture.at.link_spots(link)[0]
        return bool(self._stage.scene.fibres.too_long[link]) and abs(pixel - label) > _LENGTH_LABEL

    def _wheel(self, event: QWheelEvent) -> bool:
        self._editor.prompt.leave()
        turn = to_pixel(event.angleDelta())
        if abs(turn.real) > abs(turn.imag):
            self._stage.pan(turn.real / 2)
        else:
            self._stage.zoom(ZOOM_STEP ** (turn.imag / 120), to_pixel(event.position()))
        return True

    def _pinch(self, event: QNativeGestureEvent) -> bool:
        if event.gestureType() != Qt.NativeGestureType.ZoomNativeGesture:
            return False
        self._stage.zoom(1 + event.value(), to_pixel(event.position()))
        return True

    def _claim_escape(self, event: QKeyEvent) -> bool:
        """Esc ends a gesture before it stops a solve."""
        return event.key() == Qt.Key.Key_Escape and bool(self._gesture or self.route.stops)

    def _key_press(self, event: QKeyEvent) -> bool:
        key = event.key()
        if key in _ARROWS:
            self._nudge(
                _ARROWS[key], far=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            )
        elif key == Qt.Key.Key_Space:
            self._space_held = True
            self._show_cursor()
        elif key == Qt.Key.Key_Escape and self._gesture:
            self.cancel()
        elif self.route.take_key(key):
            self.route.show(self.pixel)
        elif key == Qt.Key.Key_Escape:
            self.escaped.emit()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._editor.delete()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._editor.edit_selected()
        else:
            return False
        return True

    def _key_release(self, event: QKeyEvent) -> bool:
        if event.isAutoRepeat():
            return False
        if event.key() == Qt.Key.Key_Space:
            self._space_held = False
            self._show_cursor()
        elif event.key() in _ARROWS:
            self._end_nudge()
        return False

    def _nudge(self, direction: complex, far: bool) -> None:
        """A held key is one gesture. With no node selected, the arrows pan."""
        chosen, nodes = self._document.selection, self._document.project.nodes
        if not chosen.nodes or self._stage.shows_diagram:
            self._stage.pan(-direction * (200 if far else 40))
            return
        if not self._editor.may_move():
            return
        if self._gesture is None:
            leader = next(n for n, node in enumerate(nodes) if node.id in chosen.nodes)
            self._nudged = start = self._stage.node_pixel(leader)
            self._gesture = MoveNodes(
                self._canvas, self._editor, start, leader, chosen, may_link=False
            )
        if self._nudged is None:  # the mouse has a gesture
            return
        if self._editor.snap:
            first, second = self._stage.position_at(self._nudged, snap=True)
            step = direction * self._stage.grid_step * (5 if far else 1)
            self._nudged = self._stage.pixel_at((first + step.real, second - step.imag))
        else:
            self._nudged += direction * (20 if far else 2)
        self._gesture.drag(self._nudged)

    def _end_nudge(self) -> None:
        gesture, pixel = self._gesture, self._nudged
        if gesture and pixel is not None:
            self.cancel()
            gesture.drop(pixel)

    def _lose_focus(self, event: QEvent) -> bool:
        self._space_held = False
        self._end_nudge()
        return False

    def _leave(self, event: QEvent) -> bool:
        self.pixel = None
        if self._gesture is None:
            self._canvas.sketch([])
            self.route.show(None)
        return False

    def _hover(self, pixel: complex) -> None:
        if self._canvas.catching_up or self._panning:
            return
        highlight(self._canvas, pixel, links_only=self.tool is Tool.NODE)
        self.route.show(pixel)
        self._show_cursor()
        opens = self._canvas.card.shortened and self._canvas.card.holds(pixel)
        if opens or self._canvas.rate_at(pixel) is not None:
            self._canvas.setCursor(Qt.CursorShape.PointingHandCursor)

    def _show_tip(self, event: QHelpEvent) -> bool:
        show_tip(self._canvas, event)
        return True

    def _show_cursor(self) -> None:
        shapes = Qt.CursorShape
        shape = shapes.ArrowCursor if self.tool is Tool.SELECT else shapes.CrossCursor
        self._canvas.setCursor(shapes.OpenHandCursor if self._panning else shape)

    @property
    def _panning(self) -> bool:
        return self._space_held or self.tool is Tool.PAN


# A handler returns whether it has used the event up.
_HANDLERS: dict[QEvent.Type, Callable[[Pointer, Any], bool]] = {
    QEvent.Type.MouseButtonPress: Pointer._press,
    QEvent.Type.MouseMove: Pointer._move,
    QEvent.Type.MouseButtonRelease: Pointer._release,
    QEvent.Type.MouseButtonDblClick: Pointer._double_click,
    QEvent.Type.Wheel: Pointer._wheel,
    QEvent.Type.NativeGesture: Pointer._pinch,
    QEvent.Type.ShortcutOverride: Pointer._claim_escape,
    QEvent.Type.KeyPress: Pointer._key_press,
    QEvent.Type.KeyRelease: Pointer._key_release,
    QEvent.Type.FocusOut: Pointer._lose_focus,
    QEvent.Type.Leave: Pointer._leave,
    QEvent.Type.ToolTip: Pointer._show_tip,
}
