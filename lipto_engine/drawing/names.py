"""Which nodes get their names, and in what order."""

from dataclasses import replace

import numpy as np

from lipto_engine.drawing.labels import Labeller, LabelStyle
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import Palette
from lipto_engine.drawing.shapes import Box, Font, Lines, one_line, segments
from lipto_engine.model.wording import number_text

_CROWD = 120  # nodes in sight; of more, only the most important are named
_THRONG_SPACING = 38  # pixels; in a crowd this tight, a name could be any node's
_LANDMARKS = 24  # the names that a figure gives in such a crowd, each with a pointer
_LEADERS = 12  # the most important nodes in sight, which are named before any other
_SITE_MARGIN = 5
_GAPS = (2.5, 13, 25, 40)  # from a node to its name; all but the first need a pointer


class Namer:
    """With ``powers``, each name is followed by its node's power, and the greatest come first."""

    def __init__(
        self, labeller: Labeller, at: Projected, colours: Palette, powers: np.ndarray | None
    ) -> None:
        self._labeller, self._at, self._powers = labeller, at, powers
        font = Font(12 if at.spacing >= 70 else 11 if at.spacing >= 45 else 10)
        self._style = LabelStyle(font, colours.ink, colours.paper, opacity=0.82)
        self._site_style = replace(self._style, font=Font(10), colour=colours.muted)
        self.boxes: dict[int, Box] = {}

    def name_first(self, nodes: list[int]) -> None:
        seen = set(self._labeller.seen.tolist())
        self._name([node for node in dict.fromkeys(nodes) if node in seen], _GAPS)

    def name_the_rest(self, *, thoroughly: bool) -> None:
        """``thoroughly`` moves a name farther off, with a pointer, before giving it up."""
        seen = self._labeller.seen
        ranks = self._at.network.importance if self._powers is None else self._powers
        nodes = seen[np.argsort(-ranks[seen], kind="stable")].tolist()
        if len(nodes) <= _CROWD or self._at.spacing >= 70:
            self._name_leaders(nodes)
            self._name(nodes, _GAPS[:1])
            routers = [node for node in nodes if not self._at.network.sites[node]]
            self._name(routers, _GAPS[1:] if thoroughly else ())
        elif self._at.spacing >= _THRONG_SPACING:
            self._name_leaders(nodes)
            self._name(nodes[: None if thoroughly else _CROWD], _GAPS[:1], margin=2)
        elif thoroughly:
            self._name(self._landmarks(nodes), _GAPS[1:])

    def _name_leaders(self, ranked: list[int]) -> None:
        """A hub is where the map is most crowded, so it may need a pointer that a town does not."""
        leaders = [node for node in ranked[:_LEADERS] if not self._at.network.sites[node]]
        self._name(leaders, _GAPS)

    def _landmarks(self, ranked: list[int]) -> list[int]:
        """The first of the ``ranked`` nodes, less those that stand close to an earlier one."""
        pixels = self._at.nodes[ranked]
        apart = 0.7 * np.sqrt(np.ptp(pixels.real) * np.ptp(pixels.imag) / _LANDMARKS)
        chosen: list[int] = []
        for place, pixel in enumerate(pixels):
            if len(chosen) < _LANDMARKS and (np.abs(pixels[chosen] - pixel) >= apart).all():
                chosen.append(place)
        return [ranked[place] for place in chosen]

    def _name(self, nodes: list[int], gaps: tuple[float, ...], margin: float = 0) -> None:
        for gap in gaps:
            nodes = [node for node in nodes if node not in self.boxes]
            if not nodes:
                return
            texts = list(map(self._text, nodes))
            for label in self._labeller.beside_nodes(nodes, texts, self._style, gap):
                if site := self._at.network.sites[label.node]:  # named only where there is room
                    label = replace(label, style=self._site_style)
                if box := self._labeller.place(label, _SITE_MARGIN if site else margin):
                    self.boxes[label.node] = box
                    if gap > _GAPS[0]:
                        self._point(box, label.node)

    def _text(self, node: int) -> str:
        name = one_line(self._at.network.project.nodes[node].name)
        return name if self._powers is None else f"{name}  {number_text(self._powers[node], 1)}"

    def _point(self, box: Box, node: int) -> None:
        centre = complex(self._at.nodes[node])
        x, y = np.clip([centre.real, centre.imag], box[:2], (box.right, box.bottom))
        start = complex(x, y)
        rim = centre + (start - centre) / abs(start - centre) * self._labeller.radii[node]
        self._labeller.shapes.append(Lines(segments(start, rim), self._style.colour, 0.8))
