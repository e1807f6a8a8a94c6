"""What a tooltip says of the thing under the pointer."""

from itertools import pairwise

from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.overlays import FailureOverlay, Overlay
from lipto_engine.drawing.scene import Scene
from lipto_engine.model import Link
from lipto_engine.model.wording import count_text, number_text, power_text

_ORIGINS = {"stated": "as stated", "positions": "from the positions", "estimate": "estimated"}
_MOST_LINES = 6


def describe(scene: Scene, target: Target, overlay: Overlay | None = None) -> str:
    project, key = scene.network.project, target.keys[0]
    if target.kind == "links":
        return _link_tip(scene, project.links[scene.network.link_number[key]])
    if target.kind == "demands":
        demand = next(demand for demand in project.demands if demand.id == key)
        return f"{demand.source} → {demand.target}\n{number_text(demand.gbps)} Gb/s"
    if target.kind == "lightpaths":
        return "\n".join(_lightpath_tip(scene, n, overlay) for n in target.keys[:_MOST_LINES])
    if target.kind == "installed":
        path = project.installed[key]
        sites = f"\n    Regenerated at {', '.join(path.regenerators)}" * bool(path.regenerators)
        between = " ↔ " if len({project.installed[n].route for n in target.keys}) > 1 else " → "
        count = sum(p.count for n in target.keys if (p := project.installed[n]).route == path.route)
        return f"{between.join(path.route)}\n    {count:,} × {path.rate}, installed{sites}"
    node = next(node for node in project.nodes if node.id == key)
    title = node.name if node.router else f"{node.name}, an optical site"
    if scene.current_plan:
        return f"{title}\n{power_text(scene.figures.by_node[node.name].total, project.power_unit)}"
    if project.positions_locked:
        return f"{title}\nDrag it onto another node to link them"
    if project.geographic:
        return f"{title}\nDrag it onto another node to link them. Click it first to move it"
    return f"{title}\nDrag to move it, or onto another node to link them"


def _lightpath_tip(scene: Scene, place: int, overlay: Overlay | None) -> str:
    use = scene.figures.lightpaths[place]
    source, *passed, target = use.path.route
    bypassed = ", ".join(passed) if len(passed) <= 3 else count_text(len(passed), "node")
    state = "on standby" if use.path.standby else f"{use.fill:.0%} full"
    if isinstance(overlay, FailureOverlay) and place in overlay.down:
        state = "down"
    elif isinstance(overlay, FailureOverlay) and (source, target) in overlay.fill:
        state = f"{overlay.fill[source, target]:.0%} full during the failure"
    if use.path.regenerators:
        state += f"\n    Regenerated at {', '.join(use.path.regenerators)}"
    return (
        f"{source} → {target}{f', bypassing {bypassed}' if passed else ''}\n    "
        f"{use.path.count:,} × {use.rate.name}, {number_text(use.km, 0)} km, {state}"
    )


def _link_tip(scene: Scene, link: Link) -> str:
    number = scene.network.link_number[link.id]
    lines = [f"{link.a} – {link.b}", f"{number_text(link.km)} km, {_ORIGINS[link.km_from]}"]
    if link.fibres is not None:
        lines.append(f"{count_text(link.fibres, 'fibre')} each way")
    for use in scene.fibre_use:
        if use.link.id == link.id:
            lines.append(f"{max(use.slots):,} of {use.limit:,} slots in use{': full' * use.full}")
    if link.risks:
        lines.append(f"Shared risks: {', '.join(link.risks)}")
    if scene.fibres.too_long[number]:
        lines.append("Beyond every rate's reach. Right-click to split it")
    elif scene.network.link_between[link.a, link.b] != number:
        lines.append("Routes take a parallel link")
    elif scene.current_plan:
        for way in pairwise((link.a, link.b, link.a)):
            if load := scene.figures.links.get(way):
                lit = count_text(load.lightpaths, "lightpath")
                lines.append(f"To {way[1]}: {lit}, {number_text(load.carried_gbps, 1)} Gb/s")
    return "\n".join(lines)
