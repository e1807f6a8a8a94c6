"""The table of nodes, where a city's name brings its position."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from lipto_engine.model import Node, Project
from lipto_engine.network import edits, installed, layout
from lipto_engine.network.cities import find_city, folded, suggest_cities
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable, Kind, optional

_UNPLACED: dict[str, Any] = {"x": None, "y": None, "lon": None, "lat": None}
_NAME = Field("name", "Name", Kind.NAME, width=30)
_ON_MAP = (
    Field("lon", "Longitude", unit="°", blank="not placed", decimals=4, tip="East is positive"),
    Field("lat", "Latitude", unit="°", blank="not placed", decimals=4, tip="North is positive"),
)
_ON_GRID = (
    Field("x", "x", unit="km", blank="not placed", tip="To the right"),
    Field("y", "y", unit="km", blank="not placed", tip="Upward"),
)
_ROUTER = optional(
    "router",
    "Router",
    Kind.FLAG,
    default=True,
    tip="A node without one is an optical site: lightpaths pass it or are regenerated there,"
    " but none ends there",
)


class NodeSheet(ItemTable):
    kind, noun, item_type = "nodes", "node", Node
    prompt = "Type a city or any name"

    def columns(self, project: Project) -> tuple[Field, ...]:
        return (_NAME, *(_ON_MAP if project.geographic else _ON_GRID), _ROUTER)

    def suggestions(self, project: Project, start: str) -> list[str]:
        if len(start) < 2 or not _takes_cities(project):
            return []
        return [str(city) for city in suggest_cities(start)]

    def reviser(self, project: Project) -> Callable[[Node | None, Fields], Node]:
        axes = [column.key for column in self.columns(project)[1:3]]
        drawn = cache(lambda: layout.positions(project))
        taken = {node.name for node in project.nodes}
        takes_cities = _takes_cities(project)

        def revise(old: Node | None, fields: Fields) -> Node:
            node = replace(old, name=fields.get("name", old.name)) if old else Node(fields["name"])
            node = replace(node, router=fields.get("router", node.router))
            typed = {axis: fields[axis] for axis in axes if axis in fields}
            if any(value is not None for value in typed.values()):
                # One coordinate alone leaves the other where the node is drawn.
                place: dict[str, Any] = (
                    dict(zip(axes, drawn()[old.name], strict=True)) if old else {}
                )
                return replace(node, **_UNPLACED | place | typed)
            if typed:
                node = replace(node, **_UNPLACED)
            if takes_cities and not (old and old.name == node.name):
                node = _at_its_city(node, taken)
            taken.add(node.name)
            return node

        return revise

    def stored(self, project: Project, revised: Sequence[Node]) -> Project:
        # A name given twice is found here, before it shows as a link from a node to itself.
        nodes = super().stored(Project(nodes=project.nodes), revised).nodes
        project = edits.rename_nodes(project, {node.id: node.name for node in revised})
        before = {replace(node, router=True) for node in project.nodes}
        moved = {node.name for node in revised if replace(node, router=True) not in before}
        following = {
            link.id
            for link in project.links
            if link.km_from != "stated" and (link.a in moved or link.b in moved)
        }
        return edits.follow_positions(installed.revise(project, nodes=nodes), following)


def _takes_cities(project: Project) -> bool:
    """On the map, or on a canvas that nothing has yet made a grid."""
    on_grid = project.canvas == "grid" or any(node.x is not None for node in project.nodes)
    return project.geographic or not on_grid


def _at_its_city(node: Node, taken: set[str]) -> Node:
    """A node that has a position moves only for a name with its country, as suggestions have."""
    town, comma, _ = node.name.partition(",")
    city = find_city(node.name) if comma or node.lon is None else None
    if city is None:
        return node
    if town.islower() and folded(town) == folded(city.name):
        town = city.name
    name = node.name if town in taken else town
    return replace(node, name=name, x=None, y=None, lon=city.lon, lat=city.lat)
