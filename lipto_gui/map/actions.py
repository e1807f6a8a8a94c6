"""The map's tools, views and switches as actions, and the menus that list them."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QWidget

from lipto_engine.drawing import View
from lipto_engine.drawing.overlays import ShortageOverlay
from lipto_gui.look.widgets import make_action
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.finder import find_node
from lipto_gui.map.pointer import ZOOM_STEP, Pointer, Tool

# Each tool's name, icon, key, and how to use it.
TOOLS = {
    Tool.SELECT: ("Select", "mouse-pointer-2", "V", "Select and move; double-click to add or edit"),
    Tool.NODE: ("Add Nodes", "circle-plus", "N", "Click to add a node"),
    Tool.LINK: ("Add Links", "spline", "L", "Drag from node to node to add a link"),
    Tool.DEMAND: (
        "Add Demands",
        "move-up-right",
        "D",
        "Drag from source to target to add a demand",
    ),
    Tool.LIGHTPATH: (
        "Add Installed Lightpaths",
        "pencil",
        "I",
        "Click each node of its route, the last twice",
    ),
    Tool.PAN: ("Pan", "hand", "H", "Drag to pan; Space or the middle button does so with any tool"),
}


class MapActions(QObject):
    """In each list, None is a separator."""

    def __init__(self, panel: QWidget, editor: MapEditor, pointer: Pointer) -> None:
        super().__init__(panel)
        stage, act = editor.canvas.stage, partial(make_action, panel)
        self._stage, self._document = stage, stage.document
        self._editor, self._pointer = editor, pointer
        self.tools = {
            tool: act(text, partial(self._take_tool, tool), icon=icon, shortcut=key, tip=tip)
            for tool, (text, icon, key, tip) in TOOLS.items()
        }
        self.views = {
            view: act(
                view.title(),
                partial(self.set_view, view),
                shortcut=f"Ctrl+{number}" if number < 10 else None,
                tip=view.heading,
            )
            for number, view in enumerate(View, 1)
        }
        for actions in (self.tools.values(), self.views.values()):
            group = QActionGroup(self)
            for action in actions:
                action.setCheckable(True)
                group.addAction(action)
        self.tools[Tool.SELECT].setChecked(True)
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
        fit = act("Fit", stage.fit, icon="scan", shortcut="Ctrl+0", tip="Fit the network in view")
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
        for action in (*self.tools.values(), self._rename, self._snap, self._lengths):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            editor.canvas.addAction(action)
        panel.addActions([*self.views.values(), find, zoom_in, zoom_out, fit])

        toggles = [self._lengths, self._snap, self._lock, self._geographic]
        self.for_tool_menu: list[QAction | None] = [*self.tools.values()]
        self.for_edit_menu: list[QAction | None] = [self._rename, find]
        self.for_view_menu: list[QAction | None] = [
            *self.views.values(), None, zoom_in, zoom_out, fit, None, *toggles, self._arrange,
        ]  # fmt: skip
        usual = [action for tool, action in self.tools.items() if tool is not Tool.LIGHTPATH]
        self.for_strip = [
            *usual, None, self._geographic, self._lock, find, fit, zoom_in, zoom_out,
            None, self._snap, self._lengths,
        ]  # fmt: skip
        self.for_context_menu = [fit, *toggles]
        stage.changed.connect(self._follow_stage)
        stage.new_plan.connect(self._uncover_plan)
        self._document.replaced.connect(self.tools[Tool.SELECT].trigger)
        self._follow_stage()

    def set_view(self, view: View) -> None:
        self._stage.show_installed("table", False)  # these two would hide the view
        if isinstance(self._stage.overlay, ShortageOverlay):
            self._stage.show_overlay(None)
        self._stage.restyle(view=View(view))
        self._stage.make_room()
        if self._stage.shows_diagram and self._pointer.tool is not Tool.PAN:
            self.tools[Tool.SELECT].trigger()

    def _follow_stage(self) -> None:
        document, look = self._document, self._stage.look
        project, chosen = document.project, document.selection
        self.views[look.view].setChecked(True)
        self.views[View.CHANGE].setVisible(bool(project.installed))
        self._geographic.setChecked(self._stage.network.plane.geographic)
        self._lengths.setChecked(not document.shown_plan if look.lengths is None else look.lengths)
        self._lock.setChecked(project.positions_locked)
        self._rename.setEnabled(1 in map(len, (chosen.nodes, chosen.links, chosen.demands)))
        self._arrange.setEnabled(len(project.nodes) > 1)

    def _take_tool(self, tool: Tool) -> None:
        self._editor.prompt.leave()
        self._pointer.set_tool(tool)
        self._editor.canvas.setFocus()

    def _uncover_plan(self) -> None:
        if self._pointer.tool in (Tool.DEMAND, Tool.LIGHTPATH):  # what it shows would hide the plan
            self.tools[Tool.SELECT].setChecked(True)
            self._pointer.set_tool(Tool.SELECT)

    def _toggle_snap(self) -> None:
        self._editor.snap = self._snap.isChecked()

    def _toggle_lock(self) -> None:
        self._editor.lock_positions(self._lock.isChecked())

    def _toggle_lengths(self) -> None:
        wanted, usual = self._lengths.isChecked(), self._document.shown_plan is None
        self._stage.restyle(lengths=None if wanted == usual else wanted)

    def _toggle_canvas(self) -> None:
        self._editor.set_canvas(self._geographic.isChecked())
        self._follow_stage()
