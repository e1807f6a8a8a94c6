"""What the map brings forward for a selection: the items, and all that they involve."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from lipto_engine.analysis.inspection import Inspection
from lipto_engine.drawing.arcs import MOST_ARCS, Arcs
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.overlaid import overlay_focus
from lipto_engine.drawing.scene import Focus, Scene
from lipto_engine.drawing.shapes import one_line
from lipto_engine.drawing.strands import Strand, lightpath_strands
from lipto_engine.model import Demand, Node
from lipto_engine.model.wording import count_text, number_text

__all__ = ["overlay_focus", "selection_focus"]

_MOST_DEMANDS = 60  # arrows, unless more are selected; any more would bury the fibres
_MOST_TRACED = 12  # more demands than these are shown as arrows, not traced through the plan


def selection_focus(
    scene: Scene,
    ids: Collection[int] = (),
    lightpaths: Collection[int] = (),
    *,
    all_demands: bool = False,
    installed: Collection[int] = (),
    all_installed: bool = False,
) -> Focus:
    """For selected nodes, links and demands (``ids``), and lightpaths.

    Those go by their places in the plan, or in the list of the ``installed`` ones.
    """
    project = scene.network.project
    focus = Focus(
        nodes=[n for n, node in enumerate(project.nodes) if node.id in ids],
        links=[n for n, link in enumerate(project.links) if link.id in ids],
    )
    others = len(ids) > len(focus.nodes) + len(focus.links)
    demands = [demand for demand in project.demands if demand.id in ids] if others else []
    plan = scene.current_plan
    inspection = Inspection(project, plan)
    if all_demands:
        _show_demands(focus, scene, project.demands, ids)
    elif project.installed and (installed or all_installed) and not scene.diagram:
        _show_installed(focus, scene, installed)
    elif lightpaths and plan:
        _show_lightpaths(focus, scene, lightpaths)
    elif demands and plan and len(demands) <= _MOST_TRACED:
        _trace_demands(focus, scene, inspection, demands)
    elif demands:
        _show_demands(focus, scene, demands, ids)
    elif len(focus.nodes) == 1 and not focus.links:
        _show_reach(focus, scene, inspection, project.nodes[focus.nodes[0]])
    elif len(focus.links) == 1 and not focus.nodes and _shows_lanes(scene):
        _show_lightpaths(focus, scene, inspection.lightpaths_on(project.links[focus.links[0]]))
    return focus


def _shows_lanes(scene: Scene) -> bool:
    return bool(scene.content and scene.content.shows_lightpaths and not scene.ends_only)


def _show_lightpaths(
    focus: Focus, scene: Scene, places: Iterable[int], *, shown_only: bool = False
) -> None:
    colours = scene.shown_colours if shown_only else scene.rate_colours
    numbered = scene.numbered(places)
    focus.strands = scene.lay(lightpath_strands(numbered, colours, ends_only=scene.ends_only))
    number = scene.network.number
    focus.pairs = list({(number[path.route[0]], number[path.route[-1]]) for _, path in numbered})
    if len(numbered) <= _MOST_TRACED:
        names = dict.fromkeys(name for _, path in numbered for name in path.route)
        focus.named = [number[name] for name in names]


def _show_installed(focus: Focus, scene: Scene, chosen: Collection[int]) -> None:
    """In the plan's place. If some are chosen, the rest are paler."""
    paths = scene.network.project.installed
    strands = lightpath_strands(enumerate(paths), scene.rate_colours)
    picked = []
    for strand in strands:
        strand.target = Target("installed", strand.target.keys if strand.target else ())
        picked += [strand] * any(place in chosen for place in strand.target.keys)
    focus.alone, focus.strands = True, Lanes(scene.network, picked or strands)
    focus.backdrop = Lanes(scene.network, strands) if picked else None
    counts: Counter[str] = Counter()
    for path in paths:
        counts[path.rate] += path.count
    focus.entries.append(heading_entry("Installed lightpaths"))
    focus.entries += [
        Entry("line", colour, f"{one_line(name, 20)}  ×{counts[name]:,}")
        for name, colour in scene.rate_colours.items()
        if counts[name]
    ]


def _show_reach(focus: Focus, scene: Scene, inspection: Inspection, node: Node) -> None:
    plan = scene.current_plan
    if plan and scene.content and scene.content.shows_lightpaths:
        paths = enumerate(plan.lightpaths)
        own = [n for n, path in paths if node.name in (path.route[0], path.route[-1])]
        _show_lightpaths(focus, scene, own, shown_only=True)
    physical = not (scene.diagram or (plan and scene.ends_only))
    if not (physical and node.router and scene.network.degrees[focus.nodes[0]]):
        return
    focus.entries.append(heading_entry(f"In reach of {one_line(node.name, 20)}"))
    noun = "router" if scene.network.sites.any() else "node"
    for rate, reached in inspection.reach_from(node.name):
        colour = scene.rate_colours[rate.name]
        focus.reach[colour] = [scene.network.number[name] for name, _ in reached]
        reach = "any distance" if rate.reach_km is None else f"{number_text(rate.reach_km)} km"
        words = f"{one_line(rate.name, 16)}, {reach}: {count_text(len(reached), noun)}"
        focus.entries.append(Entry("dot", colour, words))


def _trace_demands(
    focus: Focus, scene: Scene, inspection: Inspection, demands: list[Demand]
) -> None:
    pairs = {(demand.source, demand.target): demand for demand in demands}
    splits = [split for demand in pairs.values() for split in inspection.splits(demand)]
    if not splits:
        _show_demands(focus, scene, demands, {demand.id for demand in demands})
        return
    gbps: dict[tuple[int, ...], float] = defaultdict(float)
    for split in splits:
        for leg in split.legs:
            gbps[leg] += split.gbps
    # The lightpaths of a router pair share its traffic in proportion to their capacity.
    rate_gbps = {rate.name: rate.gbps for rate in scene.network.project.rates}
    strands = []
    for leg, total in gbps.items():
        paths = scene.numbered(leg)
        capacity = sum(path.count * rate_gbps[path.rate] for _, path in paths)
        for place, path in paths:
            note = f"{number_text(total * path.count * rate_gbps[path.rate] / capacity, 1)} Gb/s"
            colour, target = scene.rate_colours[path.rate], Target("lightpaths", (place,))
            strands.append(
                Strand(path.route, colour, path.count, target, note, regenerators=path.regenerators)
            )
    number = scene.network.number
    focus.pairs = list({(number[each.route[0]], number[each.route[-1]]) for each in strands})
    focus.strands = scene.lay(strands)
    focus.ends = [number[name] for pair in pairs for name in pair]
    focus.grooming = sorted({number[name] for split in splits for name in split.routers[1:-1]})
    focus.named = focus.ends + focus.grooming
    title = count_text(len(pairs), "demand")
    if len(pairs) == 1:
        title = " → ".join(one_line(name, 16) for name in next(iter(pairs)))
    total_gbps = number_text(sum(split.gbps for split in splits))
    grooming = f"Groomed at {count_text(len(focus.grooming), 'router')}"
    focus.entries += [
        heading_entry(title),
        Entry(
            "ring", scene.colours.accent, f"{total_gbps} Gb/s in {count_text(len(splits), 'share')}"
        ),
        Entry("groom", scene.colours.ink, grooming if focus.grooming else "Not groomed on the way"),
    ]


def _show_demands(
    focus: Focus, scene: Scene, demands: Collection[Demand], selected: Collection[int]
) -> None:
    most = min(MOST_ARCS, max(len(selected), _MOST_DEMANDS))
    strands = [
        Strand(
            (demand.source, demand.target),
            scene.colours.accent if demand.id in selected else scene.colours.muted,
            demand.gbps,
            Target("demands", (demand.id,)),
            f"{number_text(demand.gbps)} Gb/s",
            dashed=True,
        )
        for demand in heapq.nlargest(most, demands, key=lambda d: (d.id in selected, d.gbps))
    ]
    if strands:
        focus.strands = Arcs(scene.network, strands, widest=2.4)
        colour = scene.colours.muted if len(demands) > len(selected) else scene.colours.accent
        words = count_text(len(demands), "demand")
        if len(strands) < len(demands):
            words = f"Largest {len(strands):,} of {words}"
        focus.entries.append(Entry("dashes", colour, words))
