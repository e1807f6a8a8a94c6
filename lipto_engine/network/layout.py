"""Positions for the nodes that have none. The same network always gets the same layout."""

import math
import statistics
from collections import deque
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from lipto_engine.model import Project
from lipto_engine.network.geography import Position, flatten, middle, position_of, unflatten

if TYPE_CHECKING:
    import networkx as nx

HOME: Position = (10.0, 50.0)  # where a network with no place of its own lands on the map
_SPACING_KM = 100.0  # between nodes, where no link suggests a scale
_LEAST_SPACING_KM = 0.01  # positions are kept to the metre, so closer nodes could never part
_PIVOTS = 50
_ROUNDS = 80
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))

_Edges = tuple[tuple[int, int, float], ...]


def positions(project: Project) -> dict[str, Position]:
    """Where every node is drawn: (lon, lat) if the project is geographic, else (x, y)."""
    geographic = project.geographic
    return _complete(project, tuple(position_of(node, geographic) for node in project.nodes))


def arrangement(project: Project) -> dict[str, Position]:
    """A layout of all the nodes from the links' lengths alone, whatever their positions."""
    return _complete(project, (None,) * len(project.nodes))


def _complete(project: Project, known: tuple[Position | None, ...]) -> dict[str, Position]:
    number = {node.name: index for index, node in enumerate(project.nodes)}
    placed = [place for place in known if place]
    if len(placed) < len(known):
        edges = tuple((number[link.a], number[link.b], link.km) for link in project.links)
        if project.geographic:
            origin = middle(placed) if placed else HOME
            flat = _lay_out(tuple(place and flatten(place, origin) for place in known), edges)
            placed = [own or unflatten(new, origin) for own, new in zip(known, flat, strict=True)]
        else:
            placed = _lay_out(known, edges)
    return dict(zip(number, placed, strict=True))


@lru_cache(maxsize=4)
def _lay_out(known: tuple[Position | None, ...], edges: _Edges) -> list[Position]:
    import networkx as nx

    spacing = statistics.median([km for *_, km in edges if km > 0] or [_SPACING_KM])
    spacing = max(spacing, _LEAST_SPACING_KM)
    graph = nx.Graph()
    graph.add_nodes_from(range(len(known)))
    # Very short and very long links are drawn less so, or their nodes could not be told apart.
    graph.add_weighted_edges_from(
        (a, b, min(max(km, spacing / 3), spacing * 5)) for a, b, km in edges
    )
    if any(known):
        points = _beside_neighbours(graph, known)
    else:
        parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
        points = np.zeros((len(known), 2))
        shapes = [_roomy(_embed(graph, part), spacing) for part in parts]
        for part, shape in zip(parts, _pack(shapes, spacing), strict=True):
            points[part] = shape
    _separate(points, [index for index, place in enumerate(known) if not place], spacing / 4)
    return [own or (x, y) for own, (x, y) in zip(known, points.round(3).tolist(), strict=True)]


def _embed(graph: "nx.Graph", part: list[int]) -> np.ndarray:
    """Points whose distances mimic those along the links: pivot MDS, then stress descent."""
    import networkx as nx

    if len(part) == 1:
        return np.zeros((1, 2))
    pivots, rows = [0], []
    for _ in range(min(_PIVOTS, len(part))):
        reached = nx.single_source_dijkstra_path_length(graph, part[pivots[-1]])
        rows.append([reached[node] for node in part])
        pivots.append(int(np.argmax(np.min(rows, axis=0))) if len(part) > _PIVOTS else len(rows))
    pivots.pop()
    km = np.array(rows, dtype=float).T
    squares = km**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    flat = axes[:, :2] * np.sqrt(strengths[:2])
    points = flat[:, 0] + 1j * flat[:, 1]
    points *= km.sum() / np.abs(points[:, None] - points[pivots]).sum()
    points += km[km > 0].min() / 20 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(part)))

    local = {node: index for index, node in enumerate(part)}
    wanted = {(node, pivots[k]): km[node, k] for node, k in np.argwhere(km > 0).tolist()}
    for a in part:
        for b, edge in graph[a].items():
            wanted.setdefault((local[a], local[b]), edge["weight"])
    movers, anchors = np.array(list(wanted)).T
    lengths = np.array(list(wanted.values()))
    weights = lengths**-2.0
    weights /= np.bincount(movers, weights)[movers]
    for _ in range(_ROUNDS):
        apart = points[movers] - points[anchors]
        pulls = weights * apart * (lengths / np.maximum(np.abs(apart), 1e-12) - 1)
        points += 0.8 * (np.bincount(movers, pulls.real) + 1j * np.bincount(movers, pulls.imag))
    return np.column_stack([points.real, points.imag])


def _roomy(points: np.ndarray, spacing: float) -> np.ndarray:
    """The points, spread wider if so many would not fit, as where all links are shortcuts."""
    spread = math.sqrt(points.var(axis=0).sum()) or 1
    return points * max(1, spacing * math.sqrt(len(points) - 1) / 5 / spread)


def _pack(shapes: list[np.ndarray], gap: float) -> list[np.ndarray]:
    """The shapes side by side, in rows."""
    sizes = [np.ptp(shape, axis=0) + gap for shape in shapes]
    row_width = 1.3 * math.sqrt(sum(width * height for width, height in sizes))
    x = y = row_height = 0.0
    packed = []
    for shape, (width, height) in zip(shapes, sizes, strict=True):
        if x and x + width > row_width:
            x, y, row_height = 0, y - row_height, 0
        packed.append(shape - (shape[:, 0].min() - x, shape[:, 1].max() - y))
        x, row_height = x + width, max(row_height, height)
    return packed


def _beside_neighbours(graph: "nx.Graph", known: tuple[Position | None, ...]) -> np.ndarray:
    """Each unplaced node amid its placed neighbours; those with none go under the rest."""
    points = np.array([place or (math.nan, math.nan) for place in known], dtype=float)
    below = np.nanmean(points[:, 0]), np.nanmin(points[:, 1])
    done = {index for index, place in enumerate(known) if place}
    waiting = deque(sorted(done))
    while waiting:
        for node in graph[waiting.popleft()]:
            if node not in done:
                points[node] = points[[other for other in graph[node] if other in done]].mean(0)
                done.add(node)
                waiting.append(node)
    points[np.isnan(points[:, 0])] = below
    return points


def _separate(points: np.ndarray, movable: list[int], room: float) -> None:
    """Move each of ``movable`` along a spiral until it has ``room`` around it."""
    spots = points[:, 0] + 1j * points[:, 1]
    wishes = spots[movable]
    spots[movable] = math.inf
    turns: dict[complex, int] = {}  # nodes that wish for one spot carry on along one spiral
    for node, wish in zip(movable, wishes.tolist(), strict=True):
        while True:
            turn = turns[wish] = turns.get(wish, -1) + 1
            spot = wish + 1.5 * room * math.sqrt(turn) * np.exp(-1j * _GOLDEN_ANGLE * turn)
            if np.abs(spots - spot).min() >= room:
                break
        spots[node] = spot
        points[node] = spot.real, spot.imag
