"""The nodes, and the marks that they can bear."""

import numpy as np

from lipto_engine.drawing.marks import site_squares
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import Discs, Lines, Polygons, Shape

_PIE_RADIUS = 9.0


def stations(at: Projected, radii: np.ndarray, colours: Palette, faded: bool) -> list[Shape]:
    seen = at.viewport.sees(at.nodes[:, None], margin=radii.max(initial=0))
    ring = mix(colours.ink, colours.paper, 0.4 if faded else 0.1)
    routers, sites = seen & ~at.network.sites, seen & at.network.sites
    return [
        Polygons(site_squares(at.nodes[sites], radii[sites]), colours.bed),
        Discs(at.nodes[routers], radii[routers], colours.paper, ring, 1.6 if at.radius > 4 else 1),
    ]


def site_outlines(at: Projected, radii: np.ndarray, colours: Palette, faded: bool) -> list[Shape]:
    """These go over the lanes, which all run through an optical site and would hide it."""
    sites = at.network.sites & at.viewport.sees(at.nodes[:, None])
    ink = mix(colours.ink, colours.paper, 0.5 if faded else 0.25)
    return [Lines(site_squares(at.nodes[sites], radii[sites]), ink, 1.3 if at.radius > 4 else 1)]


def selection_rings(
    at: Projected, radii: np.ndarray, nodes: list[int], colours: Palette
) -> list[Shape]:
    centres = at.nodes[nodes]
    return [
        Discs(centres, radii[nodes] + 3, None, colours.accent, 5, opacity=0.25),
        Discs(centres, radii[nodes], None, colours.accent, 2.4),
    ]


def reach_pies(
    at: Projected, radii: np.ndarray, reach: dict[str, list[int]], colours: Palette
) -> list[Shape]:
    """On each node in reach, a slice for each colour that reaches it, always in the same place."""
    sizes = np.clip(radii - 1.2, 3.5, _PIE_RADIUS)
    reached = sorted(set().union(*reach.values()))
    shapes: list[Shape] = [Discs(at.nodes[reached], sizes[reached] + 0.6, colours.paper)]
    for number, (colour, nodes) in enumerate(reach.items()):
        turns = np.linspace(number, number + 1, max(3, 24 // len(reach))) / len(reach) - 0.25
        outline = np.append(np.exp(2j * np.pi * turns), 0)
        slices = at.nodes[nodes, None] + sizes[nodes, None] * outline
        shapes.append(Polygons(slices[at.viewport.sees(slices)], colour))
    return shapes
