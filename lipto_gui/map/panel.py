"""The map with its tools: what the window embeds, and what other features talk to."""

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolBar, QWidget

from lipto_engine.analysis.failures import Impact
from lipto_engine.drawing import View
from lipto_engine.drawing.failures import failure_overlay
from lipto_engine.drawing.overlays import (
    Difference,
    FlowOverlay,
    Overlay,
    Pair,
    PairOverlay,
    RiskOverlay,
    ShortageOverlay,
)
from lipto_engine.drawing.period_overlay import period_label
from lipto_engine.model import Flow, Plan
from lipto_gui.document import Document, Selection
from lipto_gui.look.widgets import make_action
from lipto_gui.map.actions import MapActions
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.clipboard import copy, cut, paste
from lipto_gui.map.context_menu import fill_context_menu
from lipto_gui.map.editor import MapEditor
from lipto_gui.map.floating import Card, Note, ThinningSlider
from lipto_gui.map.hints import next_step
from lipto_gui.map.painting import to_pixel
from lipto_gui.map.pointer import Pointer, Tool

_INSET = 9  # of the floating controls


class MapPanel(QWidget):
    message = Signal(str)  # for the status bar
    fibres_requested = Signal()  # for the selected links

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.canvas = MapCanvas(document, self)
        self._stage = self.canvas.stage
        self._editor = MapEditor(self.canvas)
        self._pointer = Pointer(self.canvas, self._editor)
        self._actions = MapActions(self, self._editor, self._pointer)
        self.tool_actions = self._actions.for_tool_menu
        self.lightpath_tool = self._actions.tools[Tool.LIGHTPATH]
        self.edit_actions = self._actions.for_edit_menu
        self.view_actions = self._actions.for_view_menu
        self._switch = Card(self.canvas, self._actions.views.values())
        self._note = Note(self.canvas, make_action(self, "Close", self._close_note, icon="x"))
        self._thinning = ThinningSlider(self.canvas)
        self.canvas.covers += [self._switch, self._thinning, self._note]

        strip = QToolBar("Map tools", self)
        strip.setOrientation(Qt.Orientation.Vertical)
        strip.setIconSize(QSize(18, 18))
        # Packed closely, so that a laptop's screen has room for every tool.
        strip.setStyleSheet(
            "QToolBar { spacing: 0; } QToolBar::separator { margin: 1px 5px; }"
            " #qt_toolbar_ext_button { qproperty-icon: url(style:down.svg); }"
        )
        if layout := strip.layout():  # it reads the sheet's spacing only at a change of theme
            layout.setSpacing(0)
        for action in self._actions.for_strip:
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
        self._editor.fibres_requested.connect(self.fibres_requested)
        self._pointer.rate_clicked.connect(self._toggle_rate)
        self._pointer.escaped.connect(self._step_back)
        self._stage.changed.connect(self._refresh)
        # Queued, since a picture is worked out while the canvas paints.
        self.canvas.pictured.connect(self._follow_picture, Qt.ConnectionType.QueuedConnection)
        self._thinning.chosen.connect(self._thin)
        document.undo_advice.changed.connect(self._refresh)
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
    def period_overlay(self) -> Overlay | None:
        return self._stage.period_overlay

    @property
    def lengths(self) -> bool | None:
        """Whether link lengths are shown; None is the usual way, only while there is no plan."""
        return self._stage.look.lengths

    @property
    def most_pairs(self) -> int | None:
        """How many pairs the logical view of a large plan draws; None is the usual number."""
        return self._stage.look.most_pairs

    def set_view(self, view: View) -> None:
        self._actions.set_view(view)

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

    def show_shortage(self, links: tuple[Pair, ...], pairs: tuple[Pair, ...]) -> None:
        """Mark the links whose fibres run out, and the pairs whose lightpaths do."""
        if links or pairs:
            self._stage.point_at(ShortageOverlay(links, pairs))

    def show_installed(self, shown: bool) -> None:
        """Show the installed lightpaths in the plan's place, or no longer."""
        self._stage.show_installed("table", shown)

    def show_difference(self, before: Plan, after: Plan, title: str = "") -> None:
        self._stage.show_overlay(Difference(before, after, title))

    def show_overlay(self, overlay: Overlay) -> None:
        self._stage.show_overlay(overlay)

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

    def _toggle_rate(self, name: str) -> None:
        self._stage.restyle(hidden_rates=self.hidden_rates ^ {name})

    def _thin(self, pairs: int) -> None:
        self._stage.restyle(most_pairs=pairs)

    def _follow_picture(self) -> None:
        if not self.canvas.preparing:
            content = self._stage.scene.content
            self._thinning.follow(content.thinning if content and not self.overlay else None)
            self._place_controls()

    def _step_back(self) -> None:
        if self.overlay:
            self.clear_overlay()
        elif self._pointer.tool is not Tool.SELECT:
            self._actions.tools[Tool.SELECT].trigger()
        elif self._document.selection:
            self._document.select(Selection())
        else:
            self._document.show_period(None)

    def _close_note(self) -> None:
        if self.overlay:
            self.clear_overlay()
        else:
            self._document.show_period(None)

    def _show_menu(self, point: QPoint) -> None:
        self._pointer.cancel()
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_context_menu(menu, self._editor, to_pixel(point), self._actions.for_context_menu)
        menu.popup(self.canvas.mapToGlobal(point))

    def _refresh(self) -> None:
        self._switch.setVisible(self._document.shown_plan is not None)
        if self.overlay:
            self._note.say(f"Showing {self.overlay.subject}", closable=True)
        elif period := self._document.period:
            self._note.say(f"Showing the schedule: {period_label(period.name)}", closable=True)
        elif self._document.plan_outdated and self._pointer.tool is not Tool.LIGHTPATH:
            advice = self._stage.document.undo_advice.solve_again()
            self._note.say(f"The plan is out of date. {advice}", warning=True)
        else:
            self._note.say(next_step(self._stage, self._pointer.tool))
        self._place_controls()

    def _place_controls(self) -> None:
        switch, note, canvas = self._switch, self._note, self.canvas
        for card in (switch, self._thinning, note):
            card.row.activate()
            card.adjustSize()
        switch.move(canvas.width() - switch.width() - _INSET, _INSET)
        below = switch.geometry().bottom() + 4
        self._thinning.move(canvas.width() - self._thinning.width() - _INSET, below)
        note.move(_INSET, canvas.height() - note.height() - _INSET)
