"""Whether imported figures can be right: lengths against coordinates, traffic against rates."""

import statistics
from collections.abc import Collection, Iterable, Mapping, Sequence

from lipto_engine.importers.draft import Span
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model import Demand, LineRate, Link, Node, Project
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.cities import find_city
from lipto_engine.network.geography import Position, great_circle_km, link_km

METRE_RATIOS = (600, 5000)  # of a length in metres to the true distance in km

_HALF_THE_GLOBE_KM = 20_000
_SAME_CITY_KM = 100
_CITIES_TRIED = 100


def length_ratio(spans: Sequence[Span], nodes: Mapping[str, Node]) -> float | None:
    """The typical length for each km between its nodes, where those are on the globe."""
    ratios = [
        span.km / apart
        for span in spans
        if span.km and nodes[span.a].lon is not None
        if (apart := link_km(nodes[span.a], nodes[span.b]))
    ]
    return statistics.median(ratios) if ratios else None


def axes_look_swapped(places: Iterable[tuple[str, Position]]) -> bool:
    """Whether sites named after cities are at those cities only with their axes swapped."""
    as_given = swapped = 0
    for _, (name, (first, second)) in zip(range(_CITIES_TRIED), places, strict=False):
        if len(name) > 3 and (city := find_city(name)):
            as_given += great_circle_km(first, second, city.lon, city.lat) < _SAME_CITY_KM
            swapped += great_circle_km(second, first, city.lon, city.lat) < _SAME_CITY_KM
    return swapped > max(1, 2 * as_given)


def check_positions(nodes: Iterable[Node], notes: Notes) -> None:
    places = ((n.name, (n.lon, n.lat)) for n in nodes if n.lon is not None and n.lat is not None)
    if axes_look_swapped(places):
        notes.warn(
            "Longitude and latitude seem to be swapped: only the other way round do the nodes lie"
            " at the cities of their names."
        )


def check_lengths(
    links: Sequence[Link], nodes: Mapping[str, Node], drawn: Collection[str], notes: Notes
) -> None:
    """``links`` have stated lengths. ``drawn`` nodes have no true scale to compare them with."""
    if not links:
        return
    lengths = [link.km for link in links]
    measured = [
        (link, apart)
        for link in links
        if link.a not in drawn and (apart := link_km(nodes[link.a], nodes[link.b]))
    ]
    ratio = statistics.median([link.km / apart for link, apart in measured] or [1])
    confirmed = bool(measured) and 0.9 <= ratio <= 5
    usual = statistics.median(lengths)
    if len(links) > 1 and max(lengths) <= 1 and not confirmed:
        figures = f"is {lengths[0]:g}" if len(set(lengths)) == 1 else "is at most 1"
        notes.warn(
            f"Every length {figures}, so no reach will ever bind. They are probably hop counts,"
            " weights or shares, and not km."
        )
    elif not confirmed and measured:
        notes.warn(
            f"The lengths are typically {number_text(ratio)} times the straight line between"
            f" their nodes. {_cause_of_ratio(ratio)}."
        )
    elif usual > _HALF_THE_GLOBE_KM / 2 and not confirmed:
        notes.warn(
            f"A typical link is {number_text(usual)} km long. The lengths are probably in metres,"
            " or are costs. For metres, head them length (m)."
        )
    else:
        _check_each_length(links, measured, usual, notes)


def _cause_of_ratio(ratio: float) -> str:
    if METRE_RATIOS[0] <= ratio <= METRE_RATIOS[1]:
        return "They are probably in metres"
    if 0.6 <= ratio < 0.9:
        return "They may be in miles, or longitude and latitude may be swapped"
    return "They may be costs, delays or in another unit, or the coordinates may be a drawing's"


def _check_each_length(
    links: Sequence[Link], measured: list[tuple[Link, float]], usual: float, notes: Notes
) -> None:
    odd = [
        f"{link.a} - {link.b} ({number_text(link.km)} km, {number_text(apart)} km apart)"
        for link, apart in measured
        if link.km < 0.8 * apart - 5 or link.km > 8 * apart + 200
    ]
    if odd:
        notes.warn(
            "Some lengths are below the straight line between their nodes, or far above it."
            f" A length or a position is probably mistyped: {some(odd)}."
        )
    elif huge := [link for link in links if link.km > max(_HALF_THE_GLOBE_KM, 10 * usual)]:
        names = some(f"{link.a} - {link.b} ({number_text(link.km)} km)" for link in huge)
        notes.warn(
            f"Some links are longer than half the globe. They may be in metres, or mean no link:"
            f" {names}."
        )


def check_traffic(demands: Sequence[Demand], rates: Sequence[LineRate], notes: Notes) -> None:
    amounts = [demand.gbps for demand in demands if demand.gbps]
    if not amounts or not rates:
        return
    capacities = [rate.gbps for rate in rates]
    usual, most = statistics.median(amounts), max(amounts)
    if usual >= 50 * max(capacities) or most >= 2000 * max(capacities):
        unit = "Mb/s" if most < 2e6 else "kb/s or b/s"
        notes.warn(
            f"The largest demand, {number_text(most)} Gb/s, would fill"
            f" {most / max(capacities):,.0f} lightpaths of the fastest rate. The traffic is"
            f" probably in {unit}. If so, state that unit in the file or give --traffic-unit."
        )
    elif len(amounts) > 5 and abs(sum(amounts) - 1) < 0.01:
        notes.warn(
            "The traffic adds up to 1, so it is probably shares of a total, and not Gb/s."
            " Scale it to that total."
        )
    elif most < min(capacities) / 2000:
        notes.warn(
            f"The largest demand is only {number_text(most)} Gb/s, and the slowest rate carries"
            f" {number_text(min(capacities))}. The traffic may be in a larger unit, or be shares."
        )


def check_rates(rates: Sequence[LineRate], notes: Notes) -> None:
    if fast := [rate.name for rate in rates if rate.gbps >= 10_000]:
        notes.warn(f"A capacity of 10 Tb/s or more is probably in Mb/s: {some(fast)}.")
    if far := [rate.name for rate in rates if (rate.reach_km or 0) > 2 * _HALF_THE_GLOBE_KM]:
        notes.warn(f"A reach that would circle the globe is probably in metres: {some(far)}.")


def check_connected(project: Project, notes: Notes) -> None:
    """Nodes with no link at all have a warning of their own."""
    parts: dict[str, list[str]] = {}
    for link in project.links:
        ends = (parts.setdefault(end, [end]) for end in (link.a, link.b))
        small, large = sorted(ends, key=len)
        if small is not large:
            large += small
            parts |= dict.fromkeys(small, large)
    pieces = sorted({id(part): part for part in parts.values()}.values(), key=len, reverse=True)
    if len(pieces) > 1:
        rest = some(f"{part[0]} ({count_text(len(part), 'node')})" for part in pieces[1:])
        notes.warn(
            f"The network is in {len(pieces):,} pieces that no link joins. Apart from the largest,"
            f" they are those of {rest}."
        )
