"""The marks on links whose fibres are full, or nearly: a casing, and a word."""

import numpy as np

from lipto_engine.analysis.fibre_use import NEARLY_FULL, FibreUse
from lipto_engine.drawing.labels import Label, LabelStyle, badge_style
from lipto_engine.drawing.layer import Layer
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import Font, lines_by_width
from lipto_engine.model.wording import count_text

_ROOM_FOR_A_WORD = 36  # pixels of link
_MOST_WORDS = 60


class FullLinks:
    def __init__(self, network: MapNetwork, uses: list[FibreUse], colours: Palette) -> None:
        self._colours = colours
        numbered = {network.link_number[use.link.id]: use for use in uses}
        self._full = [link for link, use in numbered.items() if use.full]
        self._nearly = {
            link: use.percent_text
            for link, use in numbered.items()
            if not use.full and use.share >= NEARLY_FULL
        }
        self._pale = mix(colours.danger, colours.paper, 0.6)

    def entries(self) -> list[Entry]:
        entries = []
        if self._full:
            words = f"{count_text(len(self._full), 'link')} full"
            entries.append(Entry("casing", self._colours.danger, words))
        if self._nearly:
            words = f"{count_text(len(self._nearly), 'link')} from {NEARLY_FULL:.0%} full"
            entries.append(Entry("casing", self._pale, words))
        return entries

    def draw(self, at: Projected, widths: np.ndarray, beds: np.ndarray, fade: float) -> Layer:
        """``widths`` is what a plan covers of each link; ``beds`` says where that is lanes."""
        layer, colours = Layer(), self._colours
        inner = widths + np.where(beds, 5, 2)
        faint = LabelStyle(Font(9, bold=True), colours.danger, colours.paper, self._pale)
        for chosen, ink, rim, style in (
            (self._full, colours.danger, 4, badge_style(colours.danger)),
            (list(self._nearly), self._pale, 3, faint),
        ):
            (paths, links), _ = at.link_paths(np.array(chosen, int))
            layer.under += lines_by_width(paths, mix(ink, colours.paper, fade), inner[links] + rim)
            layer.under += lines_by_width(paths, colours.paper, inner[links])
            roomy = [] if fade else links[at.lengths[links] > _ROOM_FOR_A_WORD].tolist()
            layer.labels += [
                Label(self._nearly.get(link, "Full"), style, at.link_spots(link))
                for link in roomy[:_MOST_WORDS]
            ]
        return layer
