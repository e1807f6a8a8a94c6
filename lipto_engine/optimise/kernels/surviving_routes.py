"""A lightpath earns the prices of the failures that it survives. This finds its best route.

The search covers every route, so the bound holds over all of them without listing any.
"""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.native.bound_state import (
    DRAWN,
    PAID,
    TRIAL,
    PricedArc,
    RouteLabel,
    VolumeState,
)
from lipto_engine.optimise.native.fibre_state import FibreLink, RateFigures


@kernel
def set_tolls(state: VolumeState, pair: int, rate: int) -> float:
    """What each failure would pay a lightpath that survives it. Returns their sum."""
    sides, tolls, total = state.arcs.shape[1], state.tolls, 0.0
    paid, gbps = state.failure_rates[PAID, pair, rate], state.figures[rate].full_gbps / sides
    there, back = state.prices[TRIAL, pair, 0], state.prices[TRIAL, pair, sides - 1]
    for failure in range(len(tolls)):
        price = 0.5 * sides * (np.float64(there[failure]) + back[failure])
        tolls[failure] = paid[failure] + gbps * price
        total += tolls[failure]
    state.control[0].work += 1 + len(tolls) // 30
    return total


@kernel
def _toll(state: VolumeState, link: FibreLink) -> float:
    toll = 0.0
    for at in range(link.first_failure, link.end_failure):
        toll += state.tolls[state.link_failures[at]] * state.share[state.link_failures[at]]
    return toll


@kernel
def route_cost(state: VolumeState, pair: int, rate: int) -> tuple[float, float]:
    """The power and the tolls of the last route found for a pair and rate."""
    route, figures = state.routes[pair, rate], state.figures[rate]
    power, toll, stretch = figures.transceivers + figures.switches, 0.0, 0.0
    for place in range(route[0], 0, -1):
        link: FibreLink = state.links[route[place]]
        power, toll = power + figures.switches + figures.km * link.km, toll + _toll(state, link)
        stretch += link.km
        if stretch > figures.reach_km:
            power, stretch = power + figures.regenerators, link.km
    state.control[0].work += 1 + route[0] // 2
    return power if route[0] else FAR, toll


@kernel
def _power_ahead(figures: RateFigures, stretch_km: float, km: float) -> float:
    """No way on for ``km`` or more adds less."""
    power = figures.km * km
    if stretch_km + km > figures.reach_km * (1 + 1e-12):
        if not figures.regenerates:
            return FAR
        stretches = np.ceil((stretch_km + km) / figures.reach_km - 1e-9)
        power += figures.regenerators * max(stretches - 1, 1.0)
    return power


@kernel
def least_cost(state: VolumeState, pair: int, rate: int) -> float:
    """Of power plus tolls, over all routes. A* with labels, which keeps the route for next time."""
    control, labels, sites = state.control[0], state.labels, state.sites
    arc: PricedArc = state.arcs[pair, 0]
    figures: RateFigures = state.figures[rate]
    power, toll = route_cost(state, pair, rate)
    limit, floor = power + toll, state.rates[DRAWN, pair, rate]
    if limit <= floor * (1 + 1e-9):
        return min(limit, floor)
    for node in range(len(sites)):
        sites[node].via = -1
    start: RouteLabel = labels[0]
    start.cost = start.key = figures.transceivers + figures.switches
    start.stretch_km, start.link, start.sibling, start.open = 0.0, -1, -1, 0
    sites[arc.tail].via, used, waiting, found = 0, 1, 1, 0
    ahead = state.fibre_km[arc.head]
    while waiting:
        pick, least = 0, 2 * FAR
        for place in range(waiting):
            if labels[labels[place].open].key <= least:
                pick, least = place, labels[labels[place].open].key
        if least >= limit:
            break
        parent = labels[pick].open
        here: RouteLabel = labels[parent]
        site = sites[state.links[here.link].head if parent else arc.tail]
        if used + site.end_link - site.first_link > len(labels):
            return max(least, floor)  # nothing that is still open can cost less
        waiting -= 1
        labels[pick].open = labels[waiting].open
        control.work += 12 + waiting // 3
        for number in range(site.first_link, site.end_link):
            link: FibreLink = state.links[number]
            passable = link.head >= control.first_bypassed or link.head == arc.head
            cost = here.cost + figures.switches + figures.km * link.km + _toll(state, link)
            stretch = here.stretch_km + link.km
            if stretch > figures.reach_km:
                passable &= figures.regenerates and link.km <= figures.reach_km
                cost, stretch = cost + figures.regenerators, link.km
            key = cost + _power_ahead(figures, stretch, ahead[link.head])
            other = sites[link.head].via if passable and key < limit else -1
            while other >= 0 and (labels[other].cost > cost or labels[other].stretch_km > stretch):
                other = labels[other].sibling
            if other >= 0 or not passable or key >= limit:
                continue
            label: RouteLabel = labels[used]
            label.cost, label.key, label.stretch_km = cost, key, stretch
            label.link, label.parent, label.sibling = number, parent, sites[link.head].via
            if link.head == arc.head:
                limit, found = cost, used
            else:
                sites[link.head].via = labels[waiting].open = used
                waiting += 1
            used += 1
            control.work += 4
    route = state.routes[pair, rate]
    route[0] = 0 if found else route[0]
    while found and route[0] + 1 < len(route):
        route[0] += 1
        route[route[0]], found = labels[found].link, labels[found].parent
    route[0] = 0 if found else route[0]  # a walk too long to keep
    return limit
