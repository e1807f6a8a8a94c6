"""From the spans that a file lists to two-way links, each with a length."""

import math
import statistics
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from lipto_engine.importers.draft import RuleValues, Span
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model import Link, Node
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.geography import Position, link_km, middle, wrap_longitude

UNKNOWN_KM = 100  # where nothing at all suggests a length
_SMOOTHING_ROUNDS = 20


def two_way_spans(spans: Sequence[Span], one_way: bool, notes: Notes) -> list[Span]:
    """Drop self-loops and, where spans are ``one_way``, make each opposite pair one link."""
    if loops := [span for span in spans if span.a == span.b]:
        places = some(f"{span.a} ({span.where})" for span in loops)
        notes.warn(
            f"Dropped {count_text(len(loops), 'self-loop')}, from a node to itself: {places}."
        )
    kept = [span for span in spans if span.a != span.b]
    if one_way:
        kept = _pair_opposites(kept, notes)
    elif marked := [span for span in kept if span.one_way]:
        kept = [span for span in kept if not span.one_way] + _pair_opposites(marked, notes)
    elif len(kept) > 2 and share_listed_both_ways(kept) == 1:
        notes.warn(
            "Every link is listed in both directions, but as two-way links, so each pair of nodes"
            " has two. If they are one, mark the file as directed or remove one of each."
        )
    if parallel := len(kept) - len({frozenset(span[:2]) for span in kept}):
        notes.remark(f"Kept {count_text(parallel, 'parallel link')}; a route takes the shortest.")
    return kept


def share_listed_both_ways(spans: Sequence[Span]) -> float:
    listed = Counter((span.a, span.b) for span in spans if span.a != span.b)
    paired = sum(min(count, listed[b, a]) for (a, b), count in listed.items())
    return paired / max(1, listed.total())


def _pair_opposites(spans: list[Span], notes: Notes) -> list[Span]:
    partners: dict[int, int] = {}  # the earlier of each pair, and the later
    paired: set[int] = set()
    for width in (3, 2):  # equal lengths pair first, so that parallel links do not cross over
        waiting: dict[tuple[object, ...], deque[int]] = defaultdict(deque)
        for index, span in enumerate(spans):
            if index in paired:
                continue
            if opposite := waiting.get((span.b, span.a, span.km)[:width]):
                first = opposite.popleft()
                partners[first] = index
                paired |= {first, index}
            else:
                waiting[span[:width]].append(index)
    kept, disagreeing, alone = [], [], []
    for index, span in enumerate(spans):
        if index in partners:
            back = spans[partners[index]]
            if None not in (span.km, back.km) and not math.isclose(
                span.km or 0, back.km or 0, rel_tol=1e-6
            ):
                disagreeing.append(f"{span.a} - {span.b} ({span.km:g} and {back.km:g} km)")
            chosen = back if span.km is None and back.km is not None else span
            kept.append(chosen._replace(rules=combined_rules(span.rules, back.rules)))
        elif index not in paired:
            kept.append(span)
            alone.append(f"{span.a} - {span.b}")
    if partners:
        notes.remark(f"Listed in both directions, and counted once: {_links(len(partners))}.")
    if disagreeing:
        notes.warn(f"The two directions disagree, and the first was taken: {some(disagreeing)}.")
    if alone and len(partners) >= len(alone):
        notes.warn(f"Listed in one direction only, but taken as two-way links: {some(alone)}.")
    return kept


def combined_rules(there: RuleValues | None, back: RuleValues | None) -> RuleValues | None:
    """A link has the risks of both its directions or parts, and the fewer of their fibres."""
    if not there or not back:
        return there or back
    rules = {**back, **there}
    if "risks" in rules:
        rules["risks"] = (*there.get("risks", ()), *back.get("risks", ()))
    if counts := [side["fibres"] for side in (there, back) if side.get("fibres") is not None]:
        rules["fibres"] = min(counts)
    return rules


def measure_links(
    links: Sequence[Link],
    wanted: Collection[int],
    nodes: Mapping[str, Node],
    drawn: Collection[str],
    route_factor: float,
    notes: Notes,
) -> list[Link]:
    """Give a length to the links at the ``wanted`` places. ``drawn`` nodes have no true scale."""
    result = list(links)
    unplaced = []
    tally: Counter[str] = Counter()
    for index in wanted:
        link = links[index]
        km = link_km(nodes[link.a], nodes[link.b], route_factor)
        if km is None:
            unplaced.append(index)
        else:
            guessed = link.a in drawn or link.b in drawn
            result[index] = replace(link, km=km, km_from="estimate" if guessed else "positions")
            tally[result[index].km_from] += 1
    if count := tally["positions"]:
        factor = "" if route_factor == 1 else f", times {number_text(route_factor)}"
        notes.warn(
            f"No length is stated for {_links(count)}. Each is the straight line between its"
            f" nodes' coordinates{factor}; real fibre is longer."
        )
    if count := tally["estimate"]:
        notes.warn(f"No length is stated for {_links(count)}. Each is estimated from the drawing.")
    if unplaced:
        _estimate(result, unplaced, nodes, notes)
    return result


def _estimate(
    links: list[Link], wanted: list[int], nodes: Mapping[str, Node], notes: Notes
) -> None:
    usual = statistics.median([link.km for link in links if link.km] or [UNKNOWN_KM])
    guessed = {**nodes, **_amid_neighbours(links, nodes)}
    between = 0
    for index in wanted:
        link = links[index]
        km = link_km(guessed[link.a], guessed[link.b]) or 0
        between += km >= 1
        links[index] = replace(link, km=km if km >= 1 else round(usual, 3), km_from="estimate")
    ways = ["from the neighbours' positions"] * bool(between)
    ways += [f"at {number_text(usual)} km each"] * (between < len(wanted))
    notes.warn(
        f"Neither a length nor coordinates are stated for {_links(len(wanted))}. The length is"
        f" estimated {', or else '.join(ways)}, and marked so:"
        f" {some(f'{links[index].a} - {links[index].b}' for index in wanted)}."
    )


def _amid_neighbours(links: Sequence[Link], nodes: Mapping[str, Node]) -> dict[str, Node]:
    """Where junctions with no coordinates probably are, so that a route through them adds up."""
    places: dict[str, Position] = {
        name: (node.lon, node.lat)
        for name, node in nodes.items()
        if node.lon is not None and node.lat is not None
    }
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for link in links if places else ():
        neighbours[link.a][link.b] = neighbours[link.b][link.a] = None
    junctions = [name for name, near in neighbours.items() if name not in places and len(near) > 1]
    for _ in range(_SMOOTHING_ROUNDS):
        for name in junctions:
            if around := [places[other] for other in neighbours[name] if other in places]:
                places[name] = middle(around)
    return {
        name: Node(name, lon=wrap_longitude(places[name][0]), lat=places[name][1])
        for name in junctions
        if name in places
    }


def _links(count: int) -> str:
    return count_text(count, "link")
