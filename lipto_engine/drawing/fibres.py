"""The fibre links, with their lengths, and marks on those beyond every reach."""

import numpy as np

from lipto_engine.drawing.labels import Label, LabelStyle, length_style
from lipto_engine.drawing.layer import Layer, Target, Touchable
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import Lines, lines_by_width
from lipto_engine.model import Link
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.blockers import farthest_rate

_ROOM_FOR_A_LENGTH = 72  # pixels of link
_MOST_LENGTHS = 200


def fibre_width(at: Projected) -> float:
    return min(2.0, max(1.0, at.spacing / 30))


class Fibres:
    def __init__(self, network: MapNetwork, colours: Palette) -> None:
        self._links, self._colours = network.project.links, colours
        self._targets = [Target("links", (link.id,)) for link in self._links]
        farthest = farthest_rate(network.project.rates)
        self.too_long = np.array(
            [farthest is not None and not farthest.reaches(link.km) for link in self._links], bool
        )
        self._closed = np.array([link.fibres == 0 for link in self._links], bool) & ~self.too_long

    def entries(self, lengths: bool) -> list[Entry]:
        colours, entries = self._colours, []
        origins = {link.km_from for link in self._links} if lengths else set()
        if origins - {"stated"}:
            keys = (
                Entry("stated", colours.ink, "Length as stated"),
                Entry("positions", colours.muted, "Length from positions"),
                Entry("estimate", colours.muted, "Estimated length"),
            )
            entries += [key for key in keys if key.symbol in origins]
        if count := int(self.too_long.sum()):
            words = f"{count_text(count, 'link')} beyond every reach"
            entries.append(Entry("dashes", colours.danger, words))
        if count := int(self._closed.sum()):
            entries.append(
                Entry("dashes", colours.fibre, f"{count_text(count, 'link')} with 0 fibres")
            )
        return entries

    def draw(
        self, at: Projected, widths: np.ndarray, beds: np.ndarray, selected: list[int], faint: bool
    ) -> Layer:
        """``widths`` is what a plan covers of each link; ``beds`` says where that is lanes."""
        layer, colours = Layer(), self._colours
        ink = mix(colours.fibre, colours.paper, 0.45 if faint else 0)
        width = fibre_width(at) * (0.75 if faint else 1)
        chosen = np.zeros(len(widths), dtype=bool)
        chosen[selected] = True
        for paths, links in at.link_paths(np.arange(len(widths))):
            glow, bed, bad = chosen[links], beds[links], self.too_long[links]
            tint = mix(colours.accent, colours.paper, 0.65)
            layer.under += lines_by_width(paths[bed], colours.bed, widths[links[bed]] + 5)
            layer.under += lines_by_width(paths[glow], tint, widths[links[glow]] + 7)
            plain, closed = (widths[links] == 0) & ~bad & ~glow, self._closed[links]
            layer.under.append(Lines(paths[plain & ~closed], ink, max(1, width)))
            if closed.any():
                layer.under.append(Lines(paths[plain & closed], colours.fibre, 2, dashed=True))
            layer.under.append(Lines(paths[(widths[links] == 0) & ~bad & glow], colours.accent, 2))
            layer.under.append(Lines(paths[bad], colours.danger, 2.2, dashed=True))
            layer.touchables.append(Touchable(paths, links, self._targets, widths[links] / 2 + 5))
        return layer

    def draw_again(self, at: Projected, links: np.ndarray, colour: str, width: float) -> Layer:
        """Some links as plain lines, to go over a plan that is too pale to stand for them."""
        return Layer([Lines(paths, colour, width) for paths, _ in at.link_paths(links)])

    def length_labels(self, at: Projected, links: np.ndarray, *, roomy_only: bool) -> list[Label]:
        if roomy_only:
            links = links[at.lengths[links] > _ROOM_FOR_A_LENGTH]
        seen = dict.fromkeys(link for _, some in at.link_paths(links) for link in some.tolist())
        return [
            Label(*self._length_label(self._links[n], self.too_long[n]), at.link_spots(n))
            for n in list(seen)[:_MOST_LENGTHS]
        ]

    def _length_label(self, link: Link, too_long: bool) -> tuple[str, LabelStyle]:
        text = f"{number_text(link.km, 0 if link.km >= 100 else 1)} km"
        style = length_style(link.km_from, self._colours, too_long)
        return f"≈ {text}" if link.km_from == "estimate" else text, style
