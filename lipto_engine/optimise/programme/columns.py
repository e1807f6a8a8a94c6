"""The lightpaths that an integer programme may choose from, and whether it is small enough."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice, pairwise

import numpy as np

from lipto_engine.model.power import stretches
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import (
    Candidates,
    InstalledCandidates,
    usable_installed,
)
from lipto_engine.optimise.problem.network import Network, Option
from lipto_engine.optimise.problem.route_search import every_route

MOST_VARIABLES = 300_000  # HiGHS needs about 1 GB for as many, and gets nowhere in minutes
_MOST_ROUTES = 5_000
_MOST_PLACEMENTS = 20_000


@dataclass(frozen=True, slots=True)
class Column:
    arc: int
    option: Option
    power: float
    km: float  # what it counts towards a delay limit


@dataclass(frozen=True)
class Columns:
    """``complete``: no plan needs a route that is not listed.

    Otherwise each arc has only its candidates. They stand for all its routes, as none draws less
    and none is shorter than the arc; but they cannot say which fibres a plan lights.
    """

    listed: list[Column]
    complete: bool
    every_site: bool = False  # nor regenerators at other sites, where it could change its slots

    def give_bound(self, network: Network) -> bool:
        return self.complete or not network.equipment.amplifier_power


def variable_count(problem: Problem) -> int:
    """About how many the programme has, with one commodity for each source."""
    network = problem.network
    rerouted = len(network.failures) if network.protection == "reroute" else 0
    commodities = len(np.unique(network.source)) * (1 + rerouted)
    return len(problem.tail) * (commodities + len(network.rates))


def too_large(problem: Problem) -> str | None:
    """Why no programme should be built, if so."""
    if (count := variable_count(problem)) <= MOST_VARIABLES:
        return None
    return f"the integer programme needs {count:,} variables, and the limit is {MOST_VARIABLES:,}"


def list_columns(
    candidates: Candidates,
    also: Iterable[Option] = (),
    *,
    real_km: bool = False,
    every_site: bool = False,
) -> Columns:
    """The columns, with ``also`` among them.

    With ``real_km``, each counts as long as its own route even if not every route is listed. The
    programme then gives valid plans, but no bound. ``every_site`` asks for each placement of
    regenerators, not only the fewest.
    """
    problem, network = candidates.problem, candidates.problem.network
    shared = network.equipment.amplifier_power or network.failures or network.limits_delay
    shared = shared or network.fibres is not None
    one_route, only = (
        network.first_bypassed == network.node_count,
        isinstance(candidates, InstalledCandidates),
    )
    options = _every_option(network) if shared and not (one_route or only) else None
    if every_site and options:
        placed = list(islice(_at_every_site(network, options), _MOST_PLACEMENTS + 1))
        every_site = len(placed) <= _MOST_PLACEMENTS
        options = placed if every_site else options
    if only:
        options = list(usable_installed(network))
    elif network.installed.use != "ignore":
        also = [*also, *usable_installed(network)]
    listed = options is not None
    if options is None:
        usable = np.argwhere(np.isfinite(problem.power)).tolist()
        options = [candidates.option(arc, rate) for arc, rate in usable]
    # Halving takes for granted that twins stand by together, which a valid plan need not do.
    real_km = (real_km or listed) and network.limits_delay and not network.two_way

    def column(option: Option) -> Column:
        arc = problem.arc_at.item(option.ends)
        km = network.route_km(option.route) if real_km else problem.km.item(arc)
        return Column(arc, option, network.option_power(option), km)

    columns: Iterable[Column] = map(column, options)
    columns = _undominated(problem, columns) if listed and not only else columns
    known = {each.option: each for each in columns}
    for option in also:
        for mate in network.with_twin(option.working()):
            known.setdefault(mate, column(mate))
    if real_km:
        for each in list(known.values()):
            idle = network.failures or network.duplex or each.option in network.installed.kept
            if idle and each.km > problem.km[each.arc] + 1e-9:
                standby = each.option._replace(standby=True)
                known[standby] = Column(each.arc, standby, each.power, each.km)
    return Columns(list(known.values()), listed or one_route or not shared, every_site)


def most_lightpaths(network: Network, offered: Columns) -> list[int]:
    """For each column, a count that some optimal plan keeps to.

    No arc needs room for more than all the traffic. And where one faster lightpath on the same
    route does the work of several slow ones for no more power, fewer than those are needed.
    """
    columns, on_route = offered.listed, defaultdict(list)
    for column in columns:
        on_route[column.option.route, column.option.standby].append(column)
    gbps, full, traffic = network.gbps.tolist(), network.full_gbps.tolist(), network.size.sum()
    slots = [rate.slots * bool(network.equipment.amplifier_power) for rate in network.rates]
    most = []
    for column in columns:
        slow, kept = column.option.rate, network.installed.kept.get(column.option.working(), 0)
        count = math.ceil(traffic / (network.rates[slow].gbps * network.fill)) * network.fits_grid(
            slow
        )
        if network.failures and not offered.complete:
            # It stands for several routes, of which no cut-set asks more than twice as much.
            most.append(2 * count + kept)
            continue
        for other in on_route[column.option.route, column.option.standby]:
            fast = other.option.rate
            if (
                gbps[fast] > gbps[slow]
                and column.power
                and _could_replace(network, other.option, column.option, offered)
            ):
                several = max(1, math.ceil(other.power / column.power + 1e-9))
                holds = several * gbps[slow] <= gbps[fast] and several * full[slow] <= full[fast]
                if holds and slots[fast] <= several * slots[slow]:
                    count = min(count, several - 1)
        most.append(count + kept)
    return most


def _could_replace(network: Network, new: Option, old: Option, offered: Columns) -> bool:
    """Whether the supply is sure to allow it. On few fibres, it must fit in the other's slots."""
    if network.installed.use == "only":
        return False
    narrow = network.rates[new.rate].slots <= network.rates[old.rate].slots
    in_place = offered.complete and narrow and set(old.regenerators) <= set(new.regenerators)
    return network.fibres is None or in_place


def _every_option(network: Network) -> list[Option] | None:
    """Each rate on each simple route that it can take; None if the routes are too many."""
    routes = list(islice(every_route(network), _MOST_ROUTES + 1))
    if len(routes) > _MOST_ROUTES:
        return None
    between = (route for route in routes if route[-1] < network.router_count)
    options = (network.option_on(r, rate) for r in between for rate in range(len(network.rates)))
    return [option for option in options if option]


def _at_every_site(network: Network, options: list[Option]) -> Iterator[Option]:
    for option in options:
        inner = option.route[1:-1] * (network.rates[option.rate].regenerator_power is not None)
        for count in range(len(option.regenerators), len(inner) + 1):
            for sites in combinations(inner, count):
                longest = max(
                    network.route_km(tuple(part)) for part in stretches(option.route, sites)
                )
                if longest <= network.reach_km[option.rate]:
                    yield option._replace(regenerators=sites)


def _undominated(problem: Problem, columns: Iterable[Column]) -> list[Column]:
    """On endless fibre, a route is of no use if another is as cheap, as short and as safe."""
    network = problem.network
    if network.equipment.amplifier_power or network.fibres is not None:
        return list(columns)
    rivals: dict[tuple[int, int], list[tuple[Column, frozenset[int]]]] = defaultdict(list)
    kept = []
    for column in sorted(columns, key=lambda each: (each.power, each.km, each.option)):
        tail, head = column.option.ends
        if network.duplex and tail > head:
            continue
        links = set(pairwise(column.option.route))
        hit = frozenset(n for n, (_, down) in enumerate(network.failures) if links & down)
        earlier = rivals[column.arc, column.option.rate]
        if not any(other.km <= column.km and theirs <= hit for other, theirs in earlier):
            earlier.append((column, hit))
            kept.append(column)
    if network.duplex:
        kept += [Column(problem.twin.item(c.arc), c.option.twin(), c.power, c.km) for c in kept]
    return kept
