"""Viewports that show all that is drawn, clear of the edges and of what floats in the corners."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.plane import WORLD_KM, Viewport
from lipto_engine.drawing.scene import Focus, Scene
from lipto_engine.drawing.shapes import Box

# The room for what floats in the corners, kept free even while it is not shown.
_LEGEND, _SWITCH, _SCALE_BAR = complex(235, 170), complex(370, 58), complex(200, 42)
_ONE_MORE_VIEW, _SLIDER = 64, 36j
_NOTE = complex(480, 42)
_MARGIN = complex(75, 32)  # for names beside the outermost nodes
_PLAIN_RADIUS = 8  # of the node that those margins allow for
_LEAST_GAP = 6  # pixels to the edge; with less, a drawing looks cut off
_PASSES = 3  # sizes in pixels depend on the scale, which depends on them


@dataclass(frozen=True, slots=True)
class Footprint:
    """What a scene covers, as circles in pixels: the nodes, and then points along the curves."""

    centres: np.ndarray
    radii: np.ndarray

    @classmethod
    def of(cls, scene: Scene, focus: Focus, view: Viewport, *, curves: bool = True) -> "Footprint":
        if scene.diagram:
            centres = view.pixels(scene.occupied())
            return cls(centres, np.zeros(len(centres)))
        at = Projected(scene.network, view)
        content = None if focus.alone else scene.content
        spread = content.spread(at) if content else None
        radii = spread.radii if spread else np.full(len(at.nodes), at.radius)
        for part, bold in ((focus.backdrop, False), (focus.strands, True)):
            if isinstance(part, Lanes):
                radii = np.maximum(radii, part.spread(at, bold=bold).radii)
        if not curves:
            return cls(at.nodes, radii)
        arcs = (part for part in (focus.backdrop, focus.strands) if isinstance(part, Arcs))
        layers = [part.draw(at, radii, scene.colours, fade=1) for part in arcs]  # faded: no labels
        if content and spread and scene.ends_only:
            layers.append(content.draw(at, spread, radii, fade=1))
        paths = [touchable.paths for layer in layers for touchable in layer.touchables]
        paths += [bowed for bowed, _ in at.link_paths(np.flatnonzero(scene.network.bows))]
        points = np.concatenate([each[:, 1:-1].ravel() for each in paths])
        if scene.network.plane.geographic:  # what runs off the world's edge is covered there
            points = points[abs(points.real - view.shift.real) <= view.scale * WORLD_KM / 2]
        return cls(np.append(at.nodes, points), np.append(radii, np.full(len(points), 2.0)))

    def meets(self, box: Box) -> bool:
        offsets = self.centres - box.centre
        across = np.maximum(abs(offsets.real) - box.width / 2, 0)
        down = np.maximum(abs(offsets.imag) - box.height / 2, 0)
        return bool((np.hypot(across, down) <= self.radii).any())

    def beyond(self, box: Box) -> np.ndarray:
        """How far it reaches out of the box's left, top, right and bottom, or 0."""
        x, y = self.centres.real, self.centres.imag
        sides = np.array([box.left - x, box.top - y, x - box.right, y - box.bottom])
        return (sides + self.radii).max(axis=1, initial=0)


class Framer:
    """Frames one scene on a canvas of the size of ``viewport``."""

    def __init__(self, scene: Scene, focus: Focus, viewport: Viewport) -> None:
        self._scene, self._focus, self._viewport = scene, focus, viewport
        self._switch = _SWITCH + _ONE_MORE_VIEW * bool(scene.network.project.installed)
        self._switch += _SLIDER * bool(scene.content and scene.content.thinning)

    def whole(self) -> Viewport:
        """The closest view of everything that leaves nothing under a card in a corner."""
        extent = self._scene.extent()
        return self._best(extent, self._overhang(extent))

    def part(self, extent: Box) -> Viewport:
        return self._best(extent, np.zeros(4))

    def cramped(self) -> bool:
        """Whether something is at an edge, or under a card that a new framing would avoid."""
        view = self._viewport
        if self._footprint(view).beyond(view.box.grown(-_LEAST_GAP, -_LEAST_GAP)).any():
            return True
        hidden = self._hidden(view)
        return hidden > 0 and self._hidden(self.whole()) < hidden

    def _best(self, extent: Box, overhang: np.ndarray) -> Viewport:
        views = [self._fitted(extent, margins + overhang) for margins in self._margins()]
        best, fewest = views[0], np.inf
        for view in sorted(views, key=lambda view: -view.scale):
            if fewest and (hidden := self._hidden(view)) < fewest:
                best, fewest = view, hidden
        return best

    def _margins(self) -> list[np.ndarray]:
        """The choices of left, top, right and bottom margins, the narrowest first."""
        width, height = self._viewport.width, self._viewport.height
        side, cap = min(_MARGIN.real, width / 6), min(_MARGIN.imag, height / 6)
        lefts = side, min(_LEGEND.real + side / 2, width / 3)
        tops = cap, min(self._switch.imag + _PLAIN_RADIUS + 1, height / 4)
        bottoms = cap, min(_SCALE_BAR.imag + _PLAIN_RADIUS + 1, height / 5)
        return [np.array(each) for each in product(lefts, tops, [side], bottoms)]

    def _overhang(self, extent: Box) -> np.ndarray:
        """How much farther than a plain node the drawing reaches out of each side of ``extent``."""
        overhang, margins = np.zeros(4), self._margins()[0]
        for _ in range(_PASSES):
            view = self._fitted(extent, margins + overhang)
            centre = extent.centre * view.scale + view.shift
            box = Box.around(centre, extent.width * view.scale, extent.height * view.scale)
            reach = self._footprint(view).beyond(box) - _PLAIN_RADIUS
            if (reach <= overhang + 0.5).all():
                break
            overhang = np.maximum(overhang, reach)
        return overhang

    def _fitted(self, extent: Box, margins: np.ndarray) -> Viewport:
        view, (left, top, right, bottom) = self._viewport, margins.tolist()
        room = Box(left, top, view.width - left - right, view.height - top - bottom)
        return view.fitted(extent, room)

    def _footprint(self, view: Viewport) -> Footprint:
        return Footprint.of(self._scene, self._focus, view)

    def _hidden(self, view: Viewport) -> int:
        """How many of the corners' cards would cover something."""
        corners = (_LEGEND, 0, 0), (self._switch, 1, 0), (_NOTE, 0, 1), (_SCALE_BAR, 1, 1)
        cards = (
            Box(x * (view.width - size.real), y * (view.height - size.imag), size.real, size.imag)
            for size, x, y in corners
        )
        return sum(map(self._footprint(view).meets, cards))
