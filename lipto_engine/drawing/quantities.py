"""The views that colour the map by a quantity: load per link, and power per node."""

import math

import numpy as np

from lipto_engine.analysis.power import Breakdown
from lipto_engine.drawing.labels import Label, LabelStyle
from lipto_engine.drawing.layer import Layer
from lipto_engine.drawing.legend import Entry, Symbol
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import Palette, mix, ramp_colour
from lipto_engine.drawing.shapes import Discs, Font, lines_by_width
from lipto_engine.model.wording import number_text, unit_text

_MOST_CLASSES = 6


class _Classes:
    """Values sorted into a few classes with round limits, each with a colour of the ramp."""

    def __init__(self, values: np.ndarray, colours: Palette) -> None:
        self.values = values
        most = float(values.max(initial=0)) or 1.0
        decade = 10.0 ** math.floor(math.log10(most / _MOST_CLASSES))
        steps = (decade * factor for factor in (1, 2, 2.5, 5, 10, 20))
        self._step = next(step for step in steps if step * _MOST_CLASSES >= most)
        self.of = np.ceil(values / self._step - 1e-9).astype(int) - 1  # nothing is in class -1
        count = int(self.of.max(initial=-1)) + 1
        self.inks = [ramp_colour(n / max(1, count - 1), colours.dark) for n in range(count)]
        self.shares = values / most

    def entries(self, symbol: Symbol, unit: str) -> list[Entry]:
        limits = [number_text(n * self._step) for n in range(len(self.inks) + 1)]
        return [
            Entry(symbol, ink, f"{limits[n]} to {limits[n + 1]} {unit}")
            for n, ink in enumerate(self.inks)
        ]


class LinkLoads:
    """The traffic on each link, in its busier direction."""

    def __init__(self, network: MapNetwork, figures: Breakdown, colours: Palette) -> None:
        gbps = np.zeros(len(network.a))
        for hop, load in figures.hops.items():
            gbps[network.hops[hop]] = max(gbps[network.hops[hop]], load.carried_gbps)
        self._classes, self._colours = _Classes(gbps, colours), colours
        self.entries = self._classes.entries("line", "Gb/s")

    def widths(self, at: Projected) -> np.ndarray:
        widest = min(13.0, max(5.0, at.spacing / 5))
        return (self._classes.of >= 0) * (widest / 5 + widest * 0.8 * self._classes.shares)

    def draw(self, at: Projected, fade: float) -> Layer:
        classes, colours, layer = self._classes, self._colours, Layer()
        (paths, links), _ = at.link_paths(np.flatnonzero(classes.of >= 0))
        widths = self.widths(at)[links]
        for number, ink in enumerate(classes.inks):
            mine = classes.of[links] == number
            layer.under += lines_by_width(paths[mine], mix(ink, colours.paper, fade), widths[mine])
        style = LabelStyle(Font(10), colours.ink, colours.paper, colours.coast)
        roomy = links[at.lengths[links] > 45] if not fade and at.spacing > 30 else links[:0]
        for link in sorted(set(roomy.tolist()), key=lambda link: -classes.values[link])[:200]:
            text = number_text(classes.values[link], 0 if classes.values[link] >= 10 else 1)
            layer.labels.append(Label(text, style, at.link_spots(link)))
        return layer


class NodePowers:
    """A disc for each node, with an area in step with its power."""

    def __init__(self, network: MapNetwork, figures: Breakdown, colours: Palette) -> None:
        self.power = np.array([figures.by_node[name].total for name in network.number])
        self._classes, self._colours = _Classes(self.power, colours), colours
        self.entries = self._classes.entries("dot", unit_text(network.project.power_unit))

    def radii(self, at: Projected) -> np.ndarray:
        return np.maximum(
            2.5, min(26.0, max(8.0, at.spacing / 3.2)) * np.sqrt(self._classes.shares)
        )

    def draw(self, at: Projected, fade: float) -> Layer:
        radii, layer, colours = self.radii(at), Layer(), self._colours
        seen = at.viewport.sees(at.nodes[:, None], margin=30)
        for number, ink in reversed(list(enumerate(self._classes.inks))):  # small ones on top
            mine = seen & (self._classes.of == number)
            fill = mix(ink, colours.paper, fade)
            layer.over.append(Discs(at.nodes[mine], radii[mine], fill, colours.paper, 1))
        return layer
