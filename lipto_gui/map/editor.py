"""The edits that can be made on the map. Each is one step of the document's undo history."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from PySide6.QtCore import QObject, QPoint, Signal

from lipto_engine.drawing.overlays import RiskOverlay
from lipto_engine.errors import InputError
from lipto_engine.importers.numbers import parse_number
from lipto_engine.model import Lightpath, Project
from lipto_engine.model.project import nearest_name
from lipto_engine.model.wording import count_text
from lipto_engine.network import edits, risks, splitting
from lipto_engine.network.cities import City, find_city, folded, nearest_city, suggest_cities
from lipto_engine.network.geography import Position
from lipto_engine.network.installing import add_installed, remove_installed
from lipto_gui.document import Selection
from lipto_gui.map.canvas import MapCanvas
from lipto_gui.map.painting import to_point
from lipto_gui.map.prompt import Prompt

_FIRST_GBPS = 10
_SUGGESTIONS = 8


class MapEditor(QObject):
    message = Signal(str)
    fibres_requested = Signal()  # for the selected links

    def __init__(self, canvas: MapCanvas) -> None:
        super().__init__(canvas)
        self.snap = False
        self.just_named: int | None = None  # a node that is selected, but not by the user's choice
        self.prompt = Prompt(canvas)
        self.canvas, self.stage, self._document = canvas, canvas.stage, canvas.stage.document
        self.prompt.refused.connect(self.message)
        self._document.project_changed.connect(self._drop_prompt)

    @property
    def _project(self) -> Project:
        return self._document.project

    def add_node(
        self,
        pixel: complex,
        linked_to: str | None = None,
        splits: int | None = None,
        *,
        router: bool = True,
    ) -> None:
        """Add a node and offer to name it. ``splits`` is the id of a link to lead through it."""

        def added() -> Project:
            project = edits.add_node(self._project, self.stage.position_at(pixel, self.snap))
            node = project.nodes[-1]
            if not router:
                project = edits.set_router(project, {node.id}, False)
            if splits is not None:
                project = splitting.split_link(project, splits, node.name)
            return project if linked_to is None else edits.add_link(project, linked_to, node.name)

        label = "Add node" if linked_to is None else "Add node and link"
        if self.apply(label if splits is None else "Split link", added):
            self.edit_name(self._project.nodes[-1].id, is_new=True)

    def split_link(self, link_id: int, node_id: int, position: Position | None = None) -> None:
        """Lead a link through a node, which first moves to ``position`` if one is given."""

        def split() -> Project:
            project = edits.pin_layout(self._project)
            if position:
                project = edits.move_nodes(project, {node_id: position})
            name = next(node.name for node in project.nodes if node.id == node_id)
            return splitting.split_link(project, link_id, name)

        self.apply("Split link", split)

    def set_router(self, node_ids: Collection[int], router: bool) -> None:
        before = self._project
        label = "Add router" if router else "Make optical site"
        self.apply(label, lambda: edits.set_router(before, node_ids, router))
        if lost := len(before.demands) - len(self._project.demands):
            self.message.emit(
                f"Removed {count_text(lost, 'demand')}, as none can end at an optical site."
                " Undo restores that."
            )

    def name_risk(self, link_ids: Collection[int], pixel: complex) -> None:
        """Ask for the name of a shared risk, new or old, and put these links in it."""
        known = list(risks.shared_risks(self._project))

        def suggest(text: str) -> list[str]:
            alike = [name for name in known if folded(text) in folded(name)]
            return alike[:_SUGGESTIONS] or list(filter(None, [nearest_name(text, known)]))

        def accept(text: str) -> None:
            self._edit("Add to shared risk", risks.add_to_risk(self._project, link_ids, text))
            self.stage.show_overlay(RiskOverlay(text))

        self.prompt.ask(
            to_point(pixel), "", "Name of the duct, bridge or other risk", accept, suggest
        )

    def remove_from_risk(self, link_ids: Collection[int], name: str) -> None:
        self.apply(
            "Remove from shared risk", lambda: risks.remove_from_risk(self._project, link_ids, name)
        )

    def lock_positions(self, locked: bool) -> None:
        label = "Lock positions" if locked else "Unlock positions"
        self.apply(label, lambda: replace(self._project, positions_locked=locked))

    def may_move(self) -> bool:
        """Whether nodes may move. If not, it says why."""
        if self._project.positions_locked:
            self.message.emit("Positions are locked. Unlock them with the padlock on the left.")
        return not self._project.positions_locked

    def add_link(self, a: str, b: str) -> None:
        parallel = (a, b) in self.stage.network.link_between
        if self.apply("Add link", lambda: edits.add_link(self._project, a, b)):
            self._document.select(Selection(links=frozenset({self._project.links[-1].id})))
            if parallel:
                self.message.emit(f"{a} and {b} now have parallel links. Routes take the shortest.")

    def add_demand(self, source: str, target: str) -> None:
        """Add a demand as large as the last, unless the pair has one, and offer to change it."""
        demands = self._project.demands
        known = next((d for d in demands if (d.source, d.target) == (source, target)), None)
        gbps = (demands and demands[-1].gbps) or _FIRST_GBPS
        if known or self.apply(
            "Add demand", lambda: edits.add_demand(self._project, source, target, gbps)
        ):
            self.edit_traffic((known or self._project.demands[-1]).id)

    def add_installed(self, path: Lightpath) -> None:
        if self.apply("Add installed lightpath", lambda: add_installed(self._project, [path])):
            self._document.select(Selection())

    def move_nodes(self, positions: Mapping[int, Position]) -> None:
        label = "Move node" if len(positions) == 1 else "Move nodes"
        if self.may_move():
            self.apply(label, lambda: edits.move_nodes(self._project, positions))

    def follow_positions(self, link_ids: Collection[int]) -> None:
        self.apply(
            "Take length from positions",
            lambda: edits.follow_positions(edits.pin_layout(self._project), link_ids),
        )

    def go_to_city(self, node_id: int, city: City) -> None:
        self.move_nodes({node_id: (city.lon, city.lat)})
        self.show_node(node_id)

    def set_canvas(self, geographic: bool) -> None:
        label = "Switch to the map" if geographic else "Switch to the grid"
        if not self._project.nodes or self.may_move():
            self.apply(label, lambda: edits.set_canvas(self._project, geographic))

    def arrange(self) -> None:
        if self.may_move() and self.apply("Arrange nodes", lambda: edits.arrange(self._project)):
            self.stage.fit()

    def edit_selected(self) -> None:
        """Edit in place the name, the length or the traffic of the one selected item."""
        chosen = self._document.selection
        for ids, edit in (
            (chosen.nodes, self.edit_name),
            (chosen.links, self.edit_length),
            (chosen.demands, self.edit_traffic),
        ):
            if len(ids) == 1:
                self.stage.show_map()
                self.stage.reveal_selection()
                edit(*ids)
                return

    def edit_name(self, node_id: int, *, is_new: bool = False) -> None:
        """A new node goes to the city that it is named after; an old one, if that is picked."""
        old = next(node.name for node in self._project.nodes if node.id == node_id)
        geographic = self._project.geographic

        def accept(text: str) -> None:
            city = find_city(text) if geographic else None
            picked = city is not None and text == str(city)
            project = edits.rename_node(self._project, node_id, city_name(text, city))
            if city and (is_new or (picked and self.may_move())):
                self._edit("Place city", edits.move_nodes(project, {node_id: (city.lon, city.lat)}))
                self.show_node(node_id)
                self.message.emit(f"Placed at {city}.")
            else:
                self._edit("Rename node", project)

        self._document.select(Selection(nodes=frozenset({node_id})))
        hint = "Name, or a city" if geographic else "Name"
        suggest = _cities_like if geographic else None
        self.just_named = node_id
        self.prompt.ask(self.canvas.node_point(old) + QPoint(0, 28), old, hint, accept, suggest)

    def edit_length(self, link_id: int) -> None:
        number = self.stage.network.link_number[link_id]

        def accept(text: str) -> None:
            project = self._project if text else edits.pin_layout(self._project)
            km = parse_number(text, "length") if text else None
            self._edit("Set link length", edits.set_link_km(project, link_id, km))

        self._document.select(Selection(links=frozenset({link_id})))
        spot = to_point(self.canvas.picture.at.link_spots(number)[0])
        text = f"{self._project.links[number].km:.12g} km"
        self.prompt.ask(spot, text, "km; empty follows the nodes", accept)

    def edit_traffic(self, demand_id: int) -> None:
        demand = next(demand for demand in self._project.demands if demand.id == demand_id)

        def accept(text: str) -> None:
            self._edit(
                "Set traffic",
                edits.set_demand_gbps(self._project, demand_id, parse_number(text, "traffic")),
            )

        self._document.select(Selection(demands=frozenset({demand_id})))
        ends = [self.canvas.node_point(name) for name in (demand.source, demand.target)]
        self.prompt.ask(
            (ends[0] + ends[1]) / 2, f"{demand.gbps:.12g} Gb/s", "Traffic in Gb/s", accept
        )

    def select_all(self) -> None:
        nodes, links = (
            frozenset(i.id for i in part) for part in (self._project.nodes, self._project.links)
        )
        self._document.select(Selection(nodes=nodes, links=links))

    def delete(self, label: str = "Delete") -> None:
        chosen = self._document.selection
        if ids := chosen.nodes | chosen.links | chosen.demands:
            self.apply(label, lambda: edits.remove(self._project, ids))
        elif chosen.installed:
            self.apply(label, lambda: remove_installed(self._project, chosen.installed))

    def show_node(self, node_id: int, *, centre: bool = False) -> None:
        self._document.select(Selection(nodes=frozenset({node_id})))
        number = next(n for n, node in enumerate(self._project.nodes) if node.id == node_id)
        self.just_named = node_id
        self.stage.show_node(number, closely=centre)

    def _edit(self, label: str, project: Project) -> None:
        self.stage.hold_view()
        self._document.edit(label, project)

    def apply(self, label: str, change: Callable[[], Project]) -> bool:
        """Make an edit, or say why not: a limit was reached, say."""
        try:
            self._edit(label, change())
        except InputError as error:
            self.message.emit(str(error))
            return False
        return True

    def _drop_prompt(self) -> None:
        self.prompt.cancel()


def _cities_like(text: str) -> list[str]:
    """The cities whose names begin so, or else the one that may have been misspelt."""
    return list(map(str, suggest_cities(text) or filter(None, [nearest_city(text)])))


def city_name(text: str, city: City | None) -> str:
    """The name as typed, but without the country, and spelt properly if it is all lower case."""
    if city is None:
        return text
    town = text.partition(",")[0].strip()
    return city.name if town.islower() and folded(town) == folded(city.name) else town
