"""A map laid out as a figure: title and totals above, scale bar within, legend below."""

from dataclasses import dataclass, replace
from functools import partial

from lipto_engine.drawing.ground import ground, scale_bar
from lipto_engine.drawing.legend import Entry, lay_out_legend
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.plane import WORLD_KM, Viewport
from lipto_engine.drawing.scene import Focus, Scene
from lipto_engine.drawing.shapes import Box, Font, Measure, Plate, Shape, Text, one_line, text_at
from lipto_engine.drawing.view import View
from lipto_engine.model.wording import count_text, number_text, power_text, proof_text

_MARGIN = 8
_NEAR = 36  # pixels; a busy node's radius
_LEAST_MAP = 80  # pixels of height that the map keeps, whatever else must go


@dataclass(frozen=True, slots=True)
class MapFigure:
    """``map_shapes`` are measured from the corner of ``frame``, and end at its edges."""

    width: float
    height: float
    frame: Box
    map_shapes: list[Shape]
    margin_shapes: list[Shape]
    unnamed: int


def lay_out_figure(
    scene: Scene, focus: Focus, width: float, height: float | None, title: bool, measure: Measure
) -> MapFigure:
    """With no ``height``, the figure takes one that suits the shape of the network."""
    if scene.diagram and focus.entries:  # an overlay needs the map
        scene = Scene(scene.network, scene.plan, replace(scene.look, view=View.LIGHTPATHS))
    colours, network, on_map = scene.colours, scene.network, not scene.diagram
    heading = _heading(scene, focus, width, measure) if title else []
    top = max((text.box.bottom + 6 for text in heading), default=0.0)
    extent = scene.extent()
    side, cap = min(62.0, width / 9), min(38.0, width / 14)
    if on_map and network.plane.geographic and extent.width >= WORLD_KM:
        side = 0

    def viewport_above(entries: list[Entry]) -> Viewport:
        if height is None:
            natural = (width - 2 * side) * extent.height / extent.width + 2 * cap
            tall = min(max(natural, 0.4 * width), 0.95 * width)
        else:
            legend = lay_out_legend(entries, 0, width - 2 * _MARGIN, colours, measure)
            tall = max(_LEAST_MAP, height - top - legend.box.height - _MARGIN)
        viewport = Viewport(width, tall)
        return viewport.fitted(extent, viewport.box.grown(-side, -min(cap, tall / 6)))

    # The legend depends on how the lanes fit, and they on the room that the legend leaves.
    viewport = viewport_above([])
    for _ in range(2):
        entries = scene.entries(focus, scene.spread(viewport), powers=True)
        viewport = viewport_above(entries)
    at = Projected(network, viewport)
    bar = _scale_bar(scene, at, measure) if on_map and network.to_scale else []
    reserved = [shape.box for shape in bar if isinstance(shape, Plate)]
    picture = scene.draw(at, measure, focus, reserved)
    frame = Box(0, top, width, viewport.height)
    corner = complex(_MARGIN, frame.bottom + _MARGIN / 2)
    legend = lay_out_legend(entries, corner, width - 2 * _MARGIN, colours, measure)
    return MapFigure(
        width,
        height or (legend.box.bottom + _MARGIN / 2 if entries else frame.bottom),
        frame,
        (ground(network.plane, viewport, colours) if on_map else []) + picture.shapes + bar,
        [*heading, *legend.shapes],
        picture.unnamed,
    )


def _scale_bar(scene: Scene, at: Projected, measure: Measure) -> list[Shape]:
    """At the right, unless it comes near fewer nodes at the left. A figure cannot be panned."""

    def crowding(bar: list[Shape]) -> int:
        near = [shape.box.grown(_NEAR, _NEAR) for shape in bar if isinstance(shape, Plate)]
        return sum(box.holds(node) for box in near for node in at.nodes.tolist())

    bar = partial(scale_bar, scene.network.plane, at.viewport, scene.colours, measure)
    return min(bar(), bar(left=True), key=crowding)


def _heading(scene: Scene, focus: Focus, width: float, measure: Measure) -> list[Text]:
    project, plan, colours = scene.network.project, scene.current_plan, scene.colours
    if plan and (focus.cut or focus.failed_nodes or not focus.alone):
        bound = "lower bound" if plan.bound_is_proven else "stated bound"
        totals = [
            f"Total power {power_text(plan.power, project.power_unit)}",
            f"{bound} {number_text(plan.lower_bound)}",
            proof_text(plan),
            count_text(plan.lightpath_count, "lightpath"),
        ]
    else:
        totals = [
            count_text(len(project.nodes), "node"),
            count_text(len(project.links), "link"),
            count_text(len(project.demands), "demand"),
            f"{number_text(sum(demand.gbps for demand in project.demands))} Gb/s",
        ]
    room, large, small = width - 2 * _MARGIN, Font(15, bold=True), Font(12)
    name = one_line(project.name, 120)
    while len(name) > 2 and measure(name, large) > room:
        name = one_line(name, len(name) - 1)
    lines = [totals[0]]
    for total in totals[1:]:
        if measure(joined := f"{lines[-1]}  ·  {total}", small) <= room:
            lines[-1] = joined
        else:
            lines.append(total)
    texts = [text_at(complex(_MARGIN, 15), name, large, colours.ink, measure)]
    for row, line in enumerate(lines):
        texts.append(text_at(complex(_MARGIN, 35 + 17 * row), line, small, colours.muted, measure))
    return texts
