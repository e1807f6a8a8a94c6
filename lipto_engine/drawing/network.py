"""A project's nodes and links as arrays: on the plane, and then in pixels."""

from collections import Counter, defaultdict
from functools import cached_property

import numpy as np

from lipto_engine.analysis.power import carrying_links
from lipto_engine.drawing.plane import WORLD_KM, Plane, Viewport
from lipto_engine.drawing.shapes import Box, curves, heading, segments
from lipto_engine.model import Demand, Project
from lipto_engine.network import layout
from lipto_engine.network.geography import position_of

_FEW_NODES = 25
_EMPTY_KM = {False: 1000.0, True: 4400.0}  # what an empty grid and an empty map show


class MapNetwork:
    """Nodes and links are numbered by their places in the project's lists.

    With no ``plane``, or one of the wrong kind, it takes the one that suits the project.
    """

    def __init__(self, project: Project, plane: Plane | None = None) -> None:
        self.project = project
        drawn = layout.positions(project)
        if plane is None or plane.geographic != project.geographic:
            plane = Plane()
            if project.geographic:
                ends = [(drawn[link.a][0], drawn[link.b][0]) for link in project.links]
                plane = Plane.suiting([lon for lon, _ in drawn.values()], ends)
        self.plane = plane
        self.number = {name: index for index, name in enumerate(drawn)}
        self.points = plane.points(list(drawn.values()))
        self.a = np.array([self.number[link.a] for link in project.links], dtype=int)
        self.b = np.array([self.number[link.b] for link in project.links], dtype=int)
        self.degrees = np.bincount(np.concatenate([self.a, self.b]), minlength=len(drawn))
        self.sites = np.array([not node.router for node in project.nodes], dtype=bool)
        self.link_number = {link.id: index for index, link in enumerate(project.links)}
        self.link_between = {
            ends: self.link_number[k.id] for ends, k in carrying_links(project).items()
        }
        self.bows = self._bows()
        # An automatic layout only suggests distances, so it gets no scale bar.
        self.to_scale = not drawn or any(position_of(n, plane.geographic) for n in project.nodes)

    def _bows(self) -> np.ndarray:
        """0 for a link that routes take; 1, -1, 2, ... for those that run parallel to it."""
        bows = np.zeros(len(self.a))
        spare: Counter[int] = Counter()
        for index, link in enumerate(self.project.links):
            if (taken := self.link_between[link.a, link.b]) != index:
                spare[taken] += 1
                side = (-1) ** spare[taken] * (1 if link.a < link.b else -1)
                bows[index] = side * ((spare[taken] + 1) // 2)
        return bows

    @cached_property
    def importance(self) -> np.ndarray:
        """Each node's traffic and its links, as shares of the most. Optical sites come last."""
        gbps = _traffic_by_node(self.project.demands)
        traffic = np.array([gbps.get(name, 0.0) for name in self.number])
        shares = (each / (each.max(initial=0) or 1) for each in (traffic, self.degrees))
        return next(shares) + 0.5 * next(shares) - 2 * self.sites

    def extent(self, nodes: list[int] | None = None) -> Box:
        """The part of the plane to show, for all nodes or for some. It is never flat."""
        points = self.points if nodes is None else self.points[nodes]
        if not len(points):
            points = self.plane.points([layout.HOME if self.plane.geographic else (500, 300)])
        left, top = float(points.real.min()), float(points.imag.min())
        box = Box(left, top, float(points.real.max()) - left, float(points.imag.max()) - top)
        if nodes is None and self.plane.wraps(self.points[self.b] - self.points[self.a]).any():
            box = Box(-WORLD_KM / 2, box.top, WORLD_KM, box.height)
        size = max(box.width, box.height)
        least = size / 20 if size > 1e-3 else _EMPTY_KM[self.plane.geographic] * 0.8
        return Box.around(box.centre, max(box.width, least), max(box.height, least))


_last_traffic: list[tuple[object, dict[str, float]]] = []  # most edits leave the demands alone


def _traffic_by_node(demands: tuple[Demand, ...]) -> dict[str, float]:
    for known, gbps in _last_traffic:
        if known is demands:
            return gbps
    gbps = defaultdict(float)
    for demand in demands:
        gbps[demand.source] += demand.gbps
        gbps[demand.target] += demand.gbps
    _last_traffic[:] = [(demands, gbps)]
    return gbps


class Projected:
    """A network in the pixels of one viewport."""

    def __init__(self, network: MapNetwork, viewport: Viewport) -> None:
        self.network = network
        self.viewport = viewport
        self.nodes = viewport.pixels(self.network.points)
        self.vectors = self.between(network.a, network.b)
        self.lengths = np.abs(self.vectors)
        self.headings = heading(self.vectors)
        self.spacing = self._spacing()
        # The nodes of a small network are the ones that get dragged, so they stay larger.
        few = len(self.nodes) <= _FEW_NODES
        self.radius = min(8.0, max(3.5, self.spacing / 4) if few else max(2.2, self.spacing / 9))

    def _spacing(self) -> float:
        """The usual pixels between neighbours: along a link, or less if the nodes are denser."""
        count = len(self.nodes)
        spacing = float(np.sort(self.lengths)[len(self.lengths) // 2]) if len(self.lengths) else 200
        if count <= _FEW_NODES:
            return spacing
        width, height = np.ptp(self.nodes.real), np.ptp(self.nodes.imag)
        apart = max(np.sqrt(width * height / count), (width + height) / count)
        return min(spacing, 1.5 * float(apart))

    def between(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """The vectors from nodes to nodes, the short way round the world."""
        direct = self.network.points[ends] - self.network.points[starts]
        return (direct + self.network.plane.wraps(direct)) * self.viewport.scale

    def in_sight(self, paths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The paths that can be seen, and their rows. One that leaves the world comes twice."""
        rows = np.arange(len(paths))
        if self.network.plane.geographic:
            far_ends = (paths[:, -1] - self.viewport.shift) / self.viewport.scale
            laps = self.network.plane.wraps(far_ends) * self.viewport.scale
            again = np.flatnonzero(laps)
            paths = np.concatenate([paths, paths[again] + laps[again, None]])
            rows = np.concatenate([rows, again])
        seen = self.viewport.sees(paths)
        return paths[seen], rows[seen]

    def link_paths(self, links: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """The straight and the bowed ones of ``links`` that are in sight: paths and numbers."""
        found = []
        for bowed in (False, True):
            chosen = links[(self.network.bows[links] != 0) == bowed]
            starts = self.nodes[self.network.a[chosen]]
            ends = starts + self.vectors[chosen]
            paths = segments(starts, ends)
            if bowed:
                paths = curves(starts, (starts + ends) / 2 + 2 * self.bulges[chosen], ends)
            paths, rows = self.in_sight(paths)
            found.append((paths, chosen[rows]))
        return found

    @cached_property
    def bulges(self) -> np.ndarray:
        """From the middle of each link's chord to the middle of the link."""
        return 1j * self.headings * self.network.bows * np.clip(self.lengths / 7, 4, 22)

    def link_spots(
        self, link: int, shares: tuple[float, ...] = (0.5, 0.4, 0.6, 0.3, 0.7)
    ) -> list[complex]:
        """Places for a label on a link, the best first."""
        start, vector = complex(self.nodes[self.network.a[link]]), complex(self.vectors[link])
        bulge = complex(self.bulges[link])
        return [start + vector * t + 4 * t * (1 - t) * bulge for t in shares]

    @cached_property
    def elbow_room(self) -> np.ndarray:
        """For each node, the length of its shortest link."""
        room = np.full(len(self.nodes), np.inf)
        for ends in (self.network.a, self.network.b):
            np.minimum.at(room, ends, self.lengths)
        return room
