"""The map with its tools: what the window embeds, and what other features talk to."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolBar, QWidget

from lipto_engine.analysis.failures import Impact
from lipto_engine.drawing import View
from lipto_engine.drawing.failures import failure_overlay
from lipto_engine.drawing.overlays import (
    Difference,
    FailureOverlay,
    FlowOverlay,
    Overlay,
    PairOverlay,
    RiskOverlay,
)
from lipto_engine.model import Flow, Plan
from lipto_gui.document import Document, Selection
from lipto_gui.look.widgets import make_action
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.clipboard import copy, cut, paste
from lipto_gui.map.context_menu import fill_context_menu
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.finder import find_node
from lipto_gui.map.floating import Card, Note, ThinningSlider
from lipto_gui.map.painting import to_pixel
from lipto_gui.map.pointer import ZOOM_STEP, Pointer, Tool

# Each tool's name, icon, key, and how to use it.
_TOOLS = {
    Tool.SELECT: ("Select", "mouse-pointer-2", "V", "Select and move; double-click to add or edit"),
    Tool.NODE: ("Add Nodes", "circle-plus", "N", "Click to add a node"),
    Tool.LINK: ("Add Links", "spline", "L", "Drag from node to node to add a link"),
    Tool.DEMAND: (
        "Add Demands",
        "move-up-right",
        "D",
        "Drag from source to target to add a demand",
    ),
    Tool.PAN: ("Pan", "hand", "H", "Drag to pan; Space or the middle button does so with any tool"),
}
_INSET = 9  # of the floating controls


class MapPanel(QWidget):
    message = Signal(str)  # for the status bar

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.canvas = MapCanvas(document, self)
        self._stage = self.canvas.stage
        self._editor = MapEditor(self.canvas)
        self._pointer = Pointer(self.canvas, self._editor)
        self._make_actions()
        self._switch = Card(self.canvas, self._views.values())
        self._note = Note(self.canvas, make_action(self, "Close", self.clear_overlay, icon="x"))
        self._thinning = ThinningSlider(self.canvas)
        self.canvas.covers += [self._switch, self._thinning, self._note]

        strip = QToolBar("Map tools", self)
        strip.setOrientation(Qt.Orientation.Vertical)
        strip.setIconSize(QSize(18, 18))
        for action in self._strip_actions:
            strip.addAction(action) if action else strip.addSeparator()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(strip)
        row.addWidget(self.canvas, 1)
        self.setFocusProxy(self.canvas)

        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.canvas.customContextMenuRequested.connect(self._show_menu)
        self._editor.message.connect(self.message)
        self._pointer.rate_clicked.connect(self._toggle_rate)
        self._pointer.escaped.connect(self._step_back)
        self._stage.changed.connect(self._refresh)
        # Queued, since a picture is worked out while the canvas paints.
        self.canvas.pictured.connect(self._follow_picture, Qt.ConnectionType.QueuedConnection)
        self._thinning.chosen.connect(self._thin)
        self._stage.new_plan.connect(self._uncover_plan)
        document.replaced.connect(self._tools[Tool.SELECT].trigger)
        self._refresh()

    @property
    def view(self) -> View:
        return self._stage.look.view

    @property
    def hidden_rates(self) -> frozenset[str]:
        return self._stage.look.hidden_rates

    @property
    def overlay(self) -> Overlay | None:
        return self._stage.overlay

    @property
    def lengths(self) -> bool | None:
        """Whether link lengths are shown; None is the usual way, only while there is no plan."""
        return self._stage.look.lengths

    def set_view(self, view: View) -> None:
        self._stage.restyle(view=View(view))
        if self._stage.shows_diagram and self._pointer.tool is not Tool.PAN:
            self._tools[Tool.SELECT].trigger()

    def fit(self) -> None:
        self._stage.fit()

    def show_pair(self, source: str, target: str, title: str = "") -> None:
        """Point at the lightpaths from one router to another, with their fill."""
        self._stage.point_at(PairOverlay(source, target, title))

    def show_flow(self, flow: Flow, title: str = "") -> None:
        """Point at a flow of the current plan along its fibres, with its hops and delay."""
        self._stage.point_at(FlowOverlay(flow.routers, flow.gbps, title))

    def show_risk(self, name: str) -> None:
        self._stage.point_at(RiskOverlay(name))

    def show_failure(self, impact: Impact, note: str = "") -> None:
        """Show what goes down and, of a detailed impact, what moves and how full the rest gets."""
        if plan := self._document.plan:
            self._stage.point_at(failure_overlay(self._document.project, plan, impact, note))

    def show_cut(self, link_id: int, lightpaths_down: Iterable[int], note: str = "") -> None:
        """Show only what goes down. ``lightpaths_down`` are places in the current plan's list."""
        self._stage.point_at(FailureOverlay((link_id,), tuple(lightpaths_down), note))

    def show_difference(self, before: Plan, after: Plan, title: str = "") -> None:
        self._stage.show_overlay(Difference(before, after, title))

    def clear_overlay(self) -> None:
        if self.overlay:
            self._stage.show_overlay(None)

    def cut(self) -> None:
        cut(self._editor)

    def copy(self) -> None:
        copy(self._editor)

    def paste(self) -> None:
        paste(self._editor, self._pointer.pixel)

    def delete(self) -> None:
        self._editor.delete()

    def selectAll(self) -> None:
        self._editor.select_all()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_controls()

    def _make_actions(self) -> None:
        stage, editor, act = self._stage, self._editor, partial(make_action, self)
        self._tools = {
            tool: act(text, partial(self._take_tool, tool), icon=icon, shortcut=key, tip=tip)
            for tool, (text, icon, key, tip) in _TOOLS.items()
        }
        self._views = {
            view: act(
                view.title(),
                partial(self.set_view, view),
                shortcut=f"Ctrl+{number}" if number < 10 else None,
                tip=view.heading,
            )
            for number, view in enumerate(View, 1)
        }
        for actions in (self._tools.values(), self._views.values()):
            group = QActionGroup(self)
            for action in actions:
                action.setCheckable(True)
                group.addAction(action)
        self._tools[Tool.SELECT].setChecked(True)
        self._rename = act("Edit Name or Value", editor.edit_selected, icon="pencil", shortcut="F2")
        find = act(
            "Find…",
            partial(find_node, editor),
            icon="search",
            shortcut="Ctrl+F",
            tip="Find a node, or add a city by name",
        )
        zoom_in = act(
            "Zoom In", partial(stage.zoom, ZOOM_STEP**2), icon="zoom-in", shortcut="Ctrl++"
        )
        zoom_in.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        zoom_out = act(
            "Zoom Out", partial(stage.zoom, ZOOM_STEP**-2), icon="zoom-out", shortcut="Ctrl+-"
        )
        fit = act("Fit", self.fit, icon="scan", shortcut="Ctrl+0", tip="Fit the network in view")
        self._snap = act(
            "Snap to Grid", self._toggle_snap, icon="magnet", shortcut="G", checkable=True
        )
        self._lengths = act(
            "Show Lengths", self._toggle_lengths, icon="ruler", shortcut="K", checkable=True
        )
        self._geographic = act(
            "Geographic Map",
            self._toggle_canvas,
            icon="globe",
            tip="Draw on a map of the world, or on a grid in km",
            checkable=True,
        )
        self._lock = act(
            "Lock Positions",
            self._toggle_lock,
            icon="lock",
            tip="Lock positions, so that dragging a node only draws links",
            checkable=True,
        )
        self._arrange = act(
            "Arrange Nodes",
            editor.arrange,
            icon="network",
            tip="Lay the nodes out from the links' lengths",
        )
        # Plain keys act only on the canvas, so that they can still be typed in the tables.
        for action in (*self._tools.values(), self._rename, self._snap, self._lengths):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.canvas.addAction(action)
        self.addActions([*self._views.values(), find, zoom_in, zoom_out, fit])

        toggles = [self._lengths, self._snap, self._lock, self._geographic]
        self.tool_actions: list[QAction | None] = [*self._tools.values()]
        self.edit_actions: list[QAction | None] = [self._rename, find]
        self.view_actions: list[QAction | None] = [
            *self._views.values(), None, zoom_in, zoom_out, fit, None, *toggles, self._arrange,
        ]  # fmt: skip
        self._strip_actions = [
            *self.tool_actions,
            None,
            self._geographic,
            self._lock,
            find,
            fit,
            zoom_in,
            zoom_out,
            None,
            self._snap,
            self._lengths,
        ]
        self._menu_actions = [fit, *toggles]

    def _take_tool(self, tool: Tool) -> None:
        self._editor.prompt.leave()
        self._pointer.set_tool(tool)
        self.canvas.setFocus()

    def _uncover_plan(self) -> None:
        if self._pointer.tool is Tool.DEMAND:  # its arrows would push the plan into the background
            self._tools[Tool.SELECT].setChecked(True)
            self._pointer.set_tool(Tool.SELECT)

    def _toggle_rate(self, name: str) -> None:
        self._stage.restyle(hidden_rates=self.hidden_rates ^ {name})

    def _toggle_snap(self) -> None:
        self._editor.snap = self._snap.isChecked()

    def _toggle_lock(self) -> None:
        self._editor.lock_positions(self._lock.isChecked())

    def _thin(self, pairs: int) -> None:
        self._stage.restyle(most_pairs=pairs)

    def _follow_picture(self) -> None:
        if not self.canvas.preparing:
            content = self._stage.scene.content
            self._thinning.follow(content.thinning if content and not self.overlay else None)
            self._place_controls()

    def _toggle_lengths(self) -> None:
        wanted, usual = self._lengths.isChecked(), self._document.plan is None
        self._stage.restyle(lengths=None if wanted == usual else wanted)

    def _toggle_canvas(self) -> None:
        self._editor.set_canvas(self._geographic.isChecked())
        self._refresh()

    def _step_back(self) -> None:
        if self.overlay:
            self.clear_overlay()
        elif self._pointer.tool is not Tool.SELECT:
            self._tools[Tool.SELECT].trigger()
        else:
            self._document.select(Selection())

    def _show_menu(self, point: QPoint) -> None:
        self._pointer.cancel()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_context_menu(menu, self._editor, to_pixel(point), self._menu_actions)
        menu.popup(self.canvas.mapToGlobal(point))

    def _refresh(self) -> None:
        document, lengths = self._document, self.lengths
        project, chosen = document.project, document.selection
        self._views[self.view].setChecked(True)
        self._geographic.setChecked(self._stage.network.plane.geographic)
        self._lengths.setChecked(document.plan is None if lengths is None else lengths)
        self._lock.setChecked(project.positions_locked)
        self._rename.setEnabled(1 in map(len, (chosen.nodes, chosen.links, chosen.demands)))
        self._arrange.setEnabled(len(project.nodes) > 1)
        self._switch.setVisible(document.plan is not None)
        if self.overlay:
            self._note.say(f"Showing {self.overlay.subject}", closable=True)
        elif document.plan_outdated:
            self._note.say("The plan is out of date. Solve again (F5), or undo.", warning=True)
        else:
            self._note.say(self._next_step())
        self._place_controls()

    def _next_step(self) -> str:
        project, tool = self._document.project, self._pointer.tool
        if tool in (Tool.NODE, Tool.LINK, Tool.DEMAND):
            return f"{_TOOLS[tool][-1]}. Esc when done."
        if len(project.nodes) < 2:
            return ""
        if not project.links or not (project.demands or self._stage.network.degrees.all()):
            return "Drag one node onto another to link them."
        if not project.demands:
            return "Add traffic: press D and drag from node to node, or use the Traffic menu."
        return ""

    def _place_controls(self) -> None:
        switch, note, canvas = self._switch, self._note, self.canvas
        for card in (switch, self._thinning, note):
            card.row.activate()
            card.adjustSize()
        switch.move(canvas.width() - switch.width() - _INSET, _INSET)
        below = switch.geometry().bottom() + 4
        self._thinning.move(canvas.width() - self._thinning.width() - _INSET, below)
        note.move(_INSET, canvas.height() - note.height() - _INSET)
