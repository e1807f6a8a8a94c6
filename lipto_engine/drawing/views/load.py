"""The traffic on each link, in its busier direction."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from lipto_engine.drawing.classes import Classes
from lipto_engine.drawing.labels import Label, LabelStyle
from lipto_engine.drawing.layer import Layer, Spread
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import mix
from lipto_engine.drawing.shapes import Font, lines_by_width
from lipto_engine.drawing.views import ViewContent
from lipto_engine.model.wording import number_text


class LinkLoads(ViewContent):
    @cached_property
    def _classes(self) -> Classes:
        network = self.scene.network
        gbps = np.zeros(len(network.a))
        for ends, load in self.scene.figures.links.items():
            link = network.link_between[ends]
            gbps[link] = max(gbps[link], load.carried_gbps)
        return Classes(gbps, self.scene.colours)

    def spread(self, at: Projected) -> Spread:
        widest = min(13.0, max(5.0, at.spacing / 5))
        widths = (self._classes.of >= 0) * (widest / 5 + widest * 0.8 * self._classes.shares)
        return replace(Spread.of_nothing(at), widths=widths)

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        classes, colours, layer = self._classes, self.scene.colours, Layer()
        (paths, links), _ = at.link_paths(np.flatnonzero(classes.of >= 0))
        widths = spread.widths[links]
        for number, ink in enumerate(classes.inks):
            mine = classes.of[links] == number
            layer.under += lines_by_width(paths[mine], mix(ink, colours.paper, fade), widths[mine])
        style = LabelStyle(Font(10), colours.ink, colours.paper, colours.coast)
        roomy = links[at.lengths[links] > 45] if not fade and at.spacing > 30 else links[:0]
        for link in sorted(set(roomy.tolist()), key=lambda link: -classes.values[link])[:200]:
            text = number_text(classes.values[link], 0 if classes.values[link] >= 10 else 1)
            layer.labels.append(Label(text, style, at.link_spots(link)))
        return layer

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        return [heading_entry("Load, busier direction"), *self._classes.entries("line", "Gb/s")]


CONTENT = LinkLoads
