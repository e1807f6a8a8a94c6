"""Between a design, which has numbers for nodes and rates, and a plan, which has their names."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from lipto_engine.model import Flow, Lightpath, Plan, Recovery
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.distances import Floats, without_loops
from lipto_engine.optimise.problem.network import FirstSlots, Network, Option, Route


def named_lightpaths(
    network: Network,
    names: list[str],
    lightpaths: Mapping[Option, int],
    first_slots: Mapping[Option, FirstSlots],
) -> tuple[Lightpath, ...]:
    return tuple(
        Lightpath(
            tuple(map(names.__getitem__, option.route)),
            network.rates[option.rate].name,
            count,
            regenerators=tuple(map(names.__getitem__, option.regenerators)),
            standby=option.standby,
            first_slots=first_slots.get(option, ()),
        )
        for option, count in sorted(lightpaths.items(), key=lambda item: (item[0].ends, item))
    )


def named_parts(
    network: Network, names: list[str], design: Design
) -> tuple[tuple[Lightpath, ...], tuple[Flow, ...], tuple[Recovery, ...]]:
    """A design's lightpaths, flows and recovery entries, in a fixed order."""

    def named(nodes: Route) -> tuple[str, ...]:
        return tuple(map(names.__getitem__, nodes))

    def flows(routing: Routing) -> tuple[Flow, ...]:
        found = [Flow(named(path), float(f"{gbps:.15g}")) for _, path, gbps in sorted(routing)]
        if network.two_way:
            found += [Flow(flow.routers[::-1], flow.gbps) for flow in found]
        return tuple(found)

    lightpaths = named_lightpaths(network, names, design.lightpaths, design.first_slots)
    recovery = tuple(
        Recovery(network.failures[failure][0], flows(moved))
        for failure, moved in sorted(design.recovery.items())
        if len(moved.gbps)
    )
    return lightpaths, flows(design.routing), recovery


def design_of(network: Network, names: list[str], plan: Plan) -> Design | None:
    """The design of a valid plan, unless it leans on the checker's tolerance for a whole demand."""
    node = {name: index for index, name in enumerate(names)}
    rate = {line.name: index for index, line in enumerate(network.rates)}
    ends = zip(network.source.tolist(), network.target.tolist(), strict=True)
    demand = {pair: index for index, pair in enumerate(ends)}

    def routing(size: Floats, flows: Iterable[Flow]) -> Routing:
        shares: Counter[tuple[int, Route]] = Counter()
        for flow in flows:
            routers = without_loops(tuple(node[name] for name in flow.routers))
            # Both directions of a two-way demand count, so that it takes their mean.
            for path in (routers, routers[::-1])[: 1 + network.two_way]:
                if (index := demand.get((path[0], path[-1]))) is not None:
                    shares[index, path] += flow.gbps  # type: ignore[assignment]
        return Routing.of(size, ((*key, gbps) for key, gbps in shares.items()))

    lightpaths: Counter[Option] = Counter()
    first_slots: dict[Option, FirstSlots] = {}
    for path in plan.lightpaths:
        option = Option.of(path, node, rate)
        lightpaths[option] += path.count
        if network.fibres is not None:
            first_slots[option] = (*first_slots.get(option, ()), *path.first_slots)
    normal = routing(network.size, plan.flows)
    if len(set(normal.demand.tolist())) < len(demand):
        return None
    number = {failure: index for index, (failure, _) in enumerate(network.failures)}
    recovery = {
        number[entry.failure]: routing(network.size * network.protected, entry.flows)
        for entry in plan.recovery
        if entry.failure in number
    }
    return replace(Design.of(network, normal, dict(lightpaths), recovery), first_slots=first_slots)
