"""What the map brings forward for each kind of overlay."""

import bisect
import textwrap
from collections import Counter
from itertools import pairwise

from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.overlays import (
    Difference,
    FailureOverlay,
    FlowOverlay,
    Overlay,
    PairOverlay,
    RiskOverlay,
    ShortageOverlay,
)
from lipto_engine.drawing.palette import series_colour
from lipto_engine.drawing.period_overlay import PeriodOverlay, period_focus
from lipto_engine.drawing.scene import Focus, Scene
from lipto_engine.drawing.shapes import one_line
from lipto_engine.drawing.strands import Strand, lightpath_strands, untouchable
from lipto_engine.model.rules import KM_PER_MS
from lipto_engine.model.wording import count_text, number_text

_FILL_LIMITS = (0.5, 0.8, 0.95)
_FILL_WORDS = ("Up to 50% full", "50 to 80% full", "80 to 95% full", "Over 95% full")
_MOST_BOLD = 24  # pairs that take on traffic; a large plan moves a little to nearly all
_MOST_NOTED = 12  # of those, that say how much


def overlay_focus(scene: Scene, overlay: Overlay) -> Focus:
    match overlay:
        case FailureOverlay():
            return _failure(scene, overlay)
        case PairOverlay():
            return _pair(scene, overlay)
        case FlowOverlay():
            return _flow(scene, overlay)
        case PeriodOverlay():
            return period_focus(scene, overlay)
        case RiskOverlay():
            return _risk(scene, overlay)
        case ShortageOverlay():
            return _shortage(scene, overlay)
        case Difference():
            return _difference(scene, overlay)


def _failure(scene: Scene, failure: FailureOverlay) -> Focus:
    network, danger = scene.network, scene.colours.danger
    links = [network.link_number[link_id] for link_id in failure.link_ids]
    if failure.node is not None:
        node = network.number[failure.node]
        focus = Focus(failed_nodes=[node], named=[node])
        heading, what = "Node failure", one_line(failure.node, 28)
    else:
        focus = Focus(cut=links, named=_ends(scene, links))
        heading, what = "Fibre cut", count_text(len(links), "link")
        if failure.risk is not None:
            heading, what = "Shared risk fails", f"{one_line(failure.risk, 20)}, {what}"
        elif len(focus.named) == 2:
            what = " – ".join(one_line(network.project.nodes[n].name, 16) for n in focus.named)
    down = scene.numbered(failure.down)
    inks = dict.fromkeys(scene.rate_colours, danger)
    strands = lightpath_strands(down, inks, ends_only=scene.ends_only)
    lost = count_text(sum(path.count for _, path in down), "lightpath")
    focus.entries = [
        heading_entry(heading),
        Entry("cut", danger, what),
        Entry("line", danger, f"{lost} down"),
    ]
    if failure.fill:
        for strand in strands:
            strand.note = ""  # the room for labels goes to the traffic that moves
        strands += _survivors(scene, failure, focus)
    focus.strands = scene.lay(strands)
    focus.entries += _notes(failure.note)
    return focus


def _survivors(scene: Scene, failure: FailureOverlay, focus: Focus) -> list[Strand]:
    """Colour the surviving lightpaths by fill. Returns those that take on the most traffic."""
    down, fills, moved = set(failure.down), scene.colours.fills, failure.moved
    paths = scene.current_plan.lightpaths if scene.current_plan else ()
    leading = {pair for pair, _ in Counter(moved).most_common(_MOST_BOLD)}
    leading |= moved.keys() & {pair[::-1] for pair in leading}  # so that twins share a lane
    groups: dict[tuple[bool, int], list[int]] = {}
    for place, path in enumerate(paths):
        if place not in down and (pair := (path.route[0], path.route[-1])) in failure.fill:
            level = bisect.bisect_left(_FILL_LIMITS, round(failure.fill[pair], 2))
            groups.setdefault((pair in leading, level), []).append(place)
    taking: list[Strand] = []
    others: list[Strand] = []
    for (takes, level), places in groups.items():
        inks = dict.fromkeys(scene.rate_colours, fills[level])
        strands = lightpath_strands(scene.numbered(places), inks, ends_only=scene.ends_only)
        (taking if takes else others).extend(strands)
    unnoted = dict(Counter(moved).most_common(_MOST_NOTED))
    for strand in taking:
        pair, strand.note = (strand.route[0], strand.route[-1]), ""
        for each in (pair, pair[::-1]) if strand.two_way else (pair,):
            if (gbps := unnoted.pop(each, 0)) and not strand.note:
                strand.note = f"+{number_text(gbps, 0)} Gb/s, {failure.fill[each]:.0%}"
    focus.alone, focus.backdrop = True, scene.lay(others)
    pairs = count_text(len(moved), "pair")
    words = [f"Bold: traffic moves to {pairs}" if moved else "No traffic moves"]
    if len(leading) < len(moved):
        words = [f"Traffic moves to {pairs}", f"Bold: the {len(leading)} that take most"]
    focus.entries += [Entry("none", "", line) for line in words]
    for level in sorted({level for _, level in groups}):
        focus.entries.append(Entry("line", fills[level], _FILL_WORDS[level]))
    if any(strand.dashed for strand in taking + others):
        focus.entries.append(Entry("dashes", scene.colours.muted, "Standby"))
    focus.entries.append(Entry("none", "", f"Fullest pair: {max(failure.fill.values()):.0%}"))
    return taking


def _pair(scene: Scene, pair: PairOverlay) -> Focus:
    ends = pair.source, pair.target
    paths = scene.current_plan.lightpaths if scene.current_plan else ()
    numbered = [
        (n, path) for n, path in enumerate(paths) if (path.route[0], path.route[-1]) == ends
    ]
    strands = lightpath_strands(numbered, scene.rate_colours, ends_only=scene.ends_only)
    nodes = [scene.network.number[name] for name in ends]
    entries = [
        heading_entry(one_line(pair.title or "Pair of routers", 36)),
        Entry("ring", scene.colours.accent, _arrow(ends)),
    ]
    uses = [scene.figures.lightpaths[place] for place, path in numbered if not path.standby]
    if uses:
        load = sum(use.carried_gbps for use in uses)
        capacity = sum(use.capacity_gbps for use in uses)
        figures = f"{number_text(load, 1)} of {number_text(capacity)} Gb/s, {load / capacity:.0%}"
        entries.append(Entry("none", "", figures))
    passed = _passed(scene, strands)
    return Focus(
        strands=scene.lay(strands), ends=nodes, named=nodes, passed=passed, entries=entries
    )


def _flow(scene: Scene, flow: FlowOverlay) -> Focus:
    number = scene.network.number
    routes: dict[tuple[str, str], list[tuple[float, int]]] = {h: [] for h in pairwise(flow.routers)}
    for place, use in enumerate(scene.figures.lightpaths if scene.current_plan else ()):
        if (hop := (use.path.route[0], use.path.route[-1])) in routes and not use.path.standby:
            routes[hop].append((use.km, place))
    hops = [max(each) for each in routes.values() if each]  # the longest decides the delay
    strands = []
    for km, place in hops:
        [(_, path)] = scene.numbered([place])
        colour, target = scene.rate_colours[path.rate], Target("lightpaths", (place,))
        note = f"{number_text(km, 0)} km"
        strands.append(Strand(path.route, colour, 1, target, note, regenerators=path.regenerators))
    km = sum(km for km, _ in hops)
    source, *groomers, end = (number[name] for name in flow.routers)
    delay = f"{number_text(km, 0)} km, {number_text(km / KM_PER_MS)} ms"
    entries = [
        heading_entry(one_line(flow.title or "Flow", 36)),
        Entry("ring", scene.colours.accent, _arrow((flow.routers[0], flow.routers[-1]))),
        Entry("none", "", f"{number_text(flow.gbps)} Gb/s in {count_text(len(hops), 'hop')}"),
        Entry("none", "", delay),
    ]
    if groomers:
        words = f"Groomed at {count_text(len(groomers), 'router')}"
        entries.append(Entry("groom", scene.colours.ink, words))
    return Focus(
        strands=scene.lay(strands),
        ends=[source, end],
        grooming=groomers,
        named=[source, end, *groomers],
        passed=_passed(scene, strands),
        entries=entries,
    )


def _risk(scene: Scene, risk: RiskOverlay) -> Focus:
    links = [n for n, link in enumerate(scene.network.project.links) if risk.name in link.risks]
    words = f"{one_line(risk.name, 20)}, {count_text(len(links), 'link')}"
    entries = [heading_entry("Shared risk"), Entry("line", scene.colours.risk, words)]
    return Focus(at_risk=links, named=_ends(scene, links), entries=entries)


def _shortage(scene: Scene, shortage: ShortageOverlay) -> Focus:
    network, ink = scene.network, scene.colours.risk
    linked = (network.link_between.get(ends) for ends in shortage.links)
    links = list(dict.fromkeys(link for link in linked if link is not None))
    pairs = [pair for pair in shortage.pairs if all(name in network.number for name in pair)]
    focus = Focus(at_risk=links, named=_ends(scene, links), alone=True)
    focus.entries = [heading_entry("Where it runs out")]
    if links:
        focus.entries.append(Entry("line", ink, f"Fibres on {count_text(len(links), 'link')}"))
    if pairs:
        strands = [
            Strand(pair, ink, 1, two_way=network.project.duplex, dashed=True)
            for pair in pairs[:_MOST_BOLD]
        ]
        focus.strands = Arcs(network, strands, widest=2.4)
        focus.named += [network.number[name] for each in strands for name in each.route]
        words = f"Lightpaths of {count_text(len(pairs), 'pair')}"
        words += f", the worst {len(strands)} drawn" * (len(strands) < len(pairs))
        focus.entries.append(Entry("dashes", ink, words))
    return focus


def _difference(scene: Scene, difference: Difference) -> Focus:
    added, removed, kept = difference.changes()
    gain, loss = (series_colour(index, scene.colours.dark) for index in (0, 5))
    strands = []
    for paths, colour, sign in ((added, gain, "+"), (removed, loss, "−")):
        paths = [
            p
            for p in paths
            if all(ends in scene.network.link_between for ends in pairwise(p.route))
        ]
        for rate in dict.fromkeys(path.rate for path in paths):
            for strand in untouchable(lightpath_strands(enumerate(paths), {rate: colour})):
                times = f"{strand.count:,.0f}×" if strand.count > 1 else ""
                strand.note, strand.dashed = f"{sign}{times}{one_line(rate, 12)}", sign != "+"
                strands.append(strand)
    counts = [sum(path.count for path in paths) for paths in (added, removed, kept)]
    entries = [
        heading_entry("Difference of two plans"),
        *_notes(difference.title),
        Entry("line", gain, f"{count_text(counts[0], 'lightpath')} added"),
        Entry("dashes", loss, f"{counts[1]:,} removed"),
        Entry("none", "", f"{counts[2]:,} in both, not drawn"),
    ]
    return Focus(strands=scene.lay(strands), entries=entries, alone=True)


def _notes(text: str) -> list[Entry]:
    return [Entry("none", "", line) for line in textwrap.wrap(one_line(text, 200), 36)]


def _ends(scene: Scene, links: list[int]) -> list[int]:
    network = scene.network
    return list(dict.fromkeys(int(ends[n]) for n in links for ends in (network.a, network.b)))


def _passed(scene: Scene, strands: list[Strand]) -> list[int]:
    return [scene.network.number[name] for strand in strands for name in strand.route]


def _arrow(names: tuple[str, str]) -> str:
    return " → ".join(one_line(name, 16) for name in names)
