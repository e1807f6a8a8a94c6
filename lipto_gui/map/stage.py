"""What the canvas shows and from where: the document as a scene, and a viewport on it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from lipto_engine.drawing.focus import overlay_focus, selection_focus
from lipto_engine.drawing.ground import grid_step
from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.overlays import Overlay
from lipto_engine.drawing.period_overlay import PeriodOverlay
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.scene import STANDBY, Focus, Look, Scene
from lipto_engine.drawing.view import View
from lipto_engine.drawing.views import Diagram
from lipto_engine.model import Plan, Project
from lipto_engine.network.geography import Position
from lipto_engine.network.installing import installed_count
from lipto_gui.document import Document
from lipto_gui.document.sliced_work import LARGE_PLAN
from lipto_gui.look.theme import theme
from lipto_gui.map.framing import Framer

_SCALES = {True: (0.012, 2e3), False: (1e-7, 1e5)}  # pixels a km, on the map and on the grid
_CLOSE_SPACING = 70  # pixels of a usual link, at which all names show


class Stage(QObject):
    """Builds the scene and the focus only when they are asked for."""

    changed = Signal()  # something other than the viewport
    moved = Signal()
    new_plan = Signal()  # not one that an undo brought back

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.look = Look(dark=theme.dark)
        self.overlay: Overlay | None = None
        self.all_demands = False
        self._installed_for: set[str] = set()  # who wants the installed lightpaths in sight
        self.shows_diagram = False  # in the map's place
        self.viewport = Viewport(800, 500)
        self.network = MapNetwork(document.project)
        self._last_plan: Plan | None = document.plan
        self._preview: MapNetwork | None = None
        self._scene: Scene | None = None
        self._focus: Focus | None = None
        self.fitted = True  # the view keeps all in sight, until the user moves it or draws
        self._steered = False  # the user has moved the view
        document.project_changed.connect(self._follow_project)
        document.plan_changed.connect(self._follow_plan)
        document.plan_taken.connect(self._make_room_for_plan)
        document.period_changed.connect(self._follow_period)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(self._start_afresh)
        document.reveal_requested.connect(self.reveal_selection)
        theme.changed.connect(self._follow_theme)
        self.fit()

    @property
    def scene(self) -> Scene:
        if self._scene is None and (period := self.document.period):
            network = self._preview or MapNetwork(period.project, self.network.plane)
            self._scene = Scene(network, period.plan, self.look)
        elif self._scene is None:
            look = replace(self.look, outdated=self.document.plan_outdated)
            plan, last = self.document.plan, self.document.last_solved
            if look.outdated and last:  # the plan last in sight has followed any renames
                plan = self._last_plan or last.plan
            self._scene = Scene(self._preview or self.network, plan, look)
        return self._scene

    @property
    def period_overlay(self) -> PeriodOverlay | None:
        """Adds what sleeps to a view of a period's lightpaths, while nothing else is asked for."""
        period = self.document.period
        busy = self.document.selection or self.all_demands or self._installed_for
        if not period or busy or not self.look.view.content.shows_lightpaths:
            return None
        return PeriodOverlay(period.name, period.plan.power, period.plan.lightpaths, period.asleep)

    @property
    def focus(self) -> Focus:
        if self._focus is None:
            chosen = self.document.selection
            ids = chosen.nodes | chosen.links | chosen.demands
            if overlay := self.overlay or self.period_overlay:
                self._focus = overlay_focus(self.scene, overlay)
            else:
                unplanned = not (self._has_plan_to_show() or chosen)
                self._focus = selection_focus(
                    self.scene,
                    ids,
                    chosen.lightpaths,
                    all_demands=self.all_demands,
                    installed=chosen.installed,
                    all_installed=bool(self._installed_for) or unplanned,
                )
        return self._focus

    def _has_plan_to_show(self) -> bool:
        """An outdated plan gives way to lightpaths installed since, which it would hide."""
        document, last = self.document, self.document.last_solved
        if document.shown_plan or not last:
            return bool(document.shown_plan)
        return installed_count(document.project) <= installed_count(last.project)

    def restyle(self, **changes: Any) -> None:
        """Change some fields of the look."""
        self.look = replace(self.look, **changes)
        self._rebuild()

    def show_map(self) -> None:
        """Leave a view that takes the map's place."""
        if self.shows_diagram:
            self.restyle(view=View.LIGHTPATHS)

    def show_overlay(self, overlay: Overlay | None) -> None:
        if overlay:
            self.show_map()
        self.overlay = overlay
        self._refocus()

    def point_at(self, overlay: Overlay) -> None:
        """Show an overlay, and bring the nodes that it is about into sight."""
        self.show_overlay(overlay)
        self.reveal(self.focus.named + self.focus.passed)

    def show_all_demands(self, shown: bool) -> None:
        self.all_demands = shown
        self._refocus()
        self.make_room()

    def show_installed(self, asker: str, shown: bool) -> None:
        """They take the plan's place for as long as anyone asks."""
        if shown != (asker in self._installed_for):
            self._installed_for ^= {asker}
            self._refocus()

    def preview(self, project: Project | None) -> None:
        """Show the outcome of an unfinished gesture, or with None the document again."""
        if project or self._preview:
            self._preview = MapNetwork(project, self.network.plane) if project else None
            self._rebuild()

    def node_number(self, target: Target | None) -> int | None:
        """The place in the project of the node that ``target`` is, if it is one."""
        if target is None or target.kind != "nodes":
            return None
        nodes = self.document.project.nodes
        return next(number for number, node in enumerate(nodes) if node.id in target.keys)

    def node_pixel(self, node: int) -> complex:
        return complex(self.viewport.pixels(self.network.points[node]))

    def position_at(self, pixel: complex, snap: bool = False) -> Position:
        first, second = self.network.plane.position(self.viewport.point(pixel))
        # Unsnapped, a position keeps no more digits than a pixel can tell apart.
        step = self.grid_step if snap else 10.0 ** math.floor(math.log10(self.grid_step / 30))
        return round(first / step) * step, round(second / step) * step

    def pixel_at(self, position: Position) -> complex:
        return complex(self.viewport.pixels(self.network.plane.points([position]))[0])

    @property
    def grid_step(self) -> float:
        return grid_step(self.network.plane, self.viewport)

    def hold_view(self) -> None:
        """Stop refitting, so that the map stays still under the user's hand."""
        self.fitted = False

    def pan(self, by: complex) -> None:
        self._move(self.viewport.panned(by))

    def zoom(self, factor: float, about: complex | None = None) -> None:
        least, most = _SCALES[self.network.plane.geographic]
        scale = self.viewport.scale
        scale = min(max(scale * factor, min(least, scale)), max(most, scale))
        self._move(
            self.viewport.zoomed(scale, self.viewport.box.centre if about is None else about)
        )

    def resize(self, width: int, height: int) -> None:
        old = self.viewport
        self.viewport = replace(old, width=width, height=height).panned(
            complex(width - old.width, height - old.height) / 2
        )
        if self.fitted or (not self._steered and self._outgrown(old)):
            self.fit()

    def _outgrown(self, old: Viewport) -> bool:
        """Whether the map has shrunk until the network no longer fits, as when a tab grows."""
        view = self.viewport
        shrunk = view.width < old.width or view.height < old.height
        return shrunk and self._framer().whole().scale < view.scale

    def fit(self) -> None:
        """Bring everything into sight, with the map's edge where it cuts the fewest links."""
        if self.network.plane.geographic:
            best = MapNetwork(self.document.project)
            if best.plane != self.network.plane:
                self.network = best
                self._rebuild()
        self._move(self._framer().whole())
        self.fitted, self._steered = True, False

    def make_room(self) -> None:
        """Fit again if what is drawn has outgrown a view that the user has not moved."""
        if not self._steered and self._framer().cramped():
            self.fit()

    def reveal_selection(self) -> None:
        document = self.document
        project, plan, chosen = document.project, document.shown_plan, document.selection
        names = {node.name for node in project.nodes if node.id in chosen.nodes}
        names.update(*((k.a, k.b) for k in project.links if k.id in chosen.links))
        if chosen.demands:
            names.update(*((d.source, d.target) for d in project.demands if d.id in chosen.demands))
        names.update(*(project.installed[place].route for place in chosen.installed))
        if plan:
            names.update(*(plan.lightpaths[place].route for place in chosen.lightpaths))
        self.reveal([self.network.number[name] for name in names])

    def reveal(self, nodes: list[int]) -> None:
        """Pan, and if need be zoom out, until these nodes are in sight."""
        if not nodes or self.shows_diagram or self._in_sight(nodes):
            return
        extent = self.network.extent(nodes)
        framing = self._framer().part(extent)
        if len(nodes) == 1 or framing.scale > self.viewport.scale:
            shift = framing.box.centre - extent.centre * self.viewport.scale
            framing = replace(self.viewport, shift=shift)
        self._move(framing)

    def show_node(self, node: int, *, closely: bool) -> None:
        """Make sure that a node is in sight; ``closely``, also that it stands out from the rest."""
        spacing = Projected(self.network, self.viewport).spacing
        if closely and 0 < spacing < _CLOSE_SPACING / 2:
            self.zoom(_CLOSE_SPACING / spacing)
            self.pan(self.viewport.box.centre - self.node_pixel(node))
        elif closely:
            self.reveal([node])
        elif not (self._steered and self._in_sight([node])):
            self.fit()

    def _in_sight(self, nodes: list[int]) -> bool:
        pixels = self.viewport.pixels(self.network.points[nodes])
        return bool(self.viewport.sees(pixels[:, None], margin=-4).all())

    def _framer(self) -> Framer:
        return Framer(self.scene, self.focus, self.viewport)

    def _move(self, viewport: Viewport) -> None:
        self.viewport, self.fitted, self._steered = viewport, False, True
        self.moved.emit()

    def _rebuild(self) -> None:
        self._scene = self._focus = None
        diagram = issubclass(self.look.view.content, Diagram) and bool(self.document.shown_plan)
        if diagram != self.shows_diagram:
            self.shows_diagram = diagram
            self.overlay = None if diagram else self.overlay
            self.fit()
        self._refocus()

    def _refocus(self) -> None:
        self._focus = None
        self.changed.emit()

    def _follow_project(self, before: Project) -> None:
        project, old = self.document.project, self.network
        self.network, self._preview, self.overlay = MapNetwork(project, old.plane), None, None
        hidden = self.look.hidden_rates & {STANDBY, *(rate.name for rate in project.rates)}
        view = self.look.view
        if view is View.CHANGE and not project.installed:
            view = View.LIGHTPATHS
        self.restyle(hidden_rates=hidden, view=view)
        known = {node.id for node in before.nodes}
        added = [index for index, node in enumerate(project.nodes) if node.id not in known]
        shifted = not np.array_equal(old.points, self.network.points)
        lost = bool(added) and not self._in_sight(added)
        shifted |= bool(project.installed) != bool(before.installed)  # the view switch has changed
        if self.network.plane != old.plane or lost or (shifted and self.fitted):
            self.fit()

    def _follow_plan(self) -> None:
        before, self._last_plan = self._last_plan, self.document.plan or self._last_plan
        self.overlay = None
        self._rebuild()
        if self._last_plan is not before:
            self.new_plan.emit()
        if self.fitted:  # else the plan may only have followed an edit under the user's hand
            self._make_room_for_plan()

    def _follow_period(self) -> None:
        self.overlay = None
        self._rebuild()
        self._make_room_for_plan()

    def _make_room_for_plan(self) -> None:
        """The canvas does this for a large plan, once it has prepared it in steps."""
        plan = self.document.shown_plan
        if plan and len(plan.lightpaths) <= LARGE_PLAN:
            self.make_room()

    def _follow_selection(self) -> None:
        chosen = self.document.selection
        if chosen.nodes or chosen.demands or chosen.lightpaths or chosen.installed:
            self.overlay = None
        self._refocus()

    def _follow_theme(self) -> None:
        self.restyle(dark=theme.dark)

    def _start_afresh(self) -> None:
        self._last_plan = self.document.plan
        self.restyle(hidden_rates=frozenset(), most_pairs=None)
        self.fit()
