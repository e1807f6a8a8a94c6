"""What a frame of the map is asked to bring forward, and what comes of drawing it."""

from dataclasses import dataclass, field

import numpy as np

from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.layer import Target, Touchable
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.shapes import Box, Shape


@dataclass(slots=True)
class Focus:
    """What to bring forward. Nodes and links are given by their places in the project."""

    nodes: list[int] = field(default_factory=list)
    links: list[int] = field(default_factory=list)
    strands: Lanes | Arcs | None = None
    alone: bool = False  # hide the plan, where it would otherwise fade
    backdrop: Lanes | Arcs | None = None  # drawn paler, in the hidden plan's place
    pairs: list[tuple[int, int]] = field(default_factory=list)  # the ends of the strands
    named: list[int] = field(default_factory=list)  # nodes whose names come first
    passed: list[int] = field(default_factory=list)  # more nodes to bring into sight
    ends: list[int] = field(default_factory=list)
    grooming: list[int] = field(default_factory=list)
    cut: list[int] = field(default_factory=list)
    failed_nodes: list[int] = field(default_factory=list)
    at_risk: list[int] = field(default_factory=list)  # links
    reach: dict[str, list[int]] = field(default_factory=dict)  # nodes by colour
    entries: list[Entry] = field(default_factory=list)


@dataclass(slots=True)
class Picture:
    """The shapes of one frame, and where things ended up in it."""

    at: Projected
    radii: np.ndarray
    shapes: list[Shape]
    touchables: list[Touchable]  # the topmost first
    names: dict[int, Box]
    unnamed: int  # nodes in sight whose names found no room

    def node_at(self, pixel: complex, slack: float = 3) -> int | None:
        if not len(self.radii):
            return None
        beyond = np.abs(self.at.nodes - pixel) - self.radii
        return int(np.argmin(beyond)) if beyond.min() <= slack else None

    def target_at(self, pixel: complex, kind: str | None = None) -> Target | None:
        """The topmost thing under a pixel, or the topmost of one kind. A name is its node."""
        node = self.node_at(pixel)
        if node is None:
            node = next((n for n, box in self.names.items() if box.holds(pixel)), None)
        if node is not None and kind in (None, "nodes"):
            return Target("nodes", (self.at.network.project.nodes[node].id,))
        found = (touchable.at(pixel) for touchable in self.touchables)
        return next((target for target in found if target and kind in (None, target.kind)), None)
