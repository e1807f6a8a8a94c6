"""Seeded projects small enough for the oracle, rich in the cases that trip optimisers."""

import math
from dataclasses import replace
from itertools import combinations, pairwise, permutations

import networkx as nx

from lipto_engine import Demand, Equipment, Lightpath, LineRate, Link, Node, Project
from lipto_engine.model import PAPER_RATES, Rule

# Solvers' interfaces tend to turn all of these into one name.
TWIN_NAMES = ("a-b", "a_b", "a b", "a+b", "a/b")


def awkward_project(random, *, equipped=False):
    """2 to 5 nodes. Some projects cannot be carried, as a reach may fall short of a link."""
    names = TWIN_NAMES[: random.choice([2, 3, 3, 4, 4, 4, 4 if equipped else 5])]
    lengths = [0, 0.1, 0.2, 80, 100, 160, 333.3, 500, 800]
    links = _connected_links(random, names, lambda: random.choice(lengths))
    if random.random() < 0.3:
        twin = random.choice(links)
        links.append(Link(twin.b, twin.a, random.choice(lengths)))
    # Reaches that equal a link, or two links in a row, put routes exactly at the limit.
    longest = max(link.km for link in links)
    exact = [link.km for link in links] + [a.km + b.km for a, b in combinations(links, 2)]
    rates = [
        LineRate(
            name,
            gbps,
            power=random.choice([0, 0.3, 1, 1, 1.7, 2.4, 2.4, 4, 11, 150]),
            reach_km=random.choice([None, longest, random.choice(exact), random.choice(exact)]),
            power_per_km=random.choice([0, 0, 0, 0.001, 0.02]),
        )
        for name, gbps in zip(
            ("r.1", "r_1", "r-1"),
            random.sample([2.5, 10, 10.7, 40, 100], random.randint(1, 3)),
            strict=False,
        )
    ]
    sizes = [0, 0.001, 0.001, 2.5, 5, 10, 10.001, 10.7, 21.4, 40, 130]
    if random.random() < 0.25:
        sizes += [1234.567, 100_000]
    demands = [
        Demand(
            *random.sample(names, 2),
            random.choice(sizes) if random.random() < 0.6 else round(random.uniform(0, 30), 2),
        )
        for _ in range(random.randint(1, 6))
    ]
    equipment = Equipment(
        switch_power=random.choice([0, 0.05, 0.5, 3]),
        amplifier_power=random.choice([0, 0.1, 0.1, 1, 5]),
        span_km=random.choice([80, 100, 1000]),
        wavelengths_per_fibre=random.choice([1, 2, 4, 80]),
    )
    return Project(
        nodes=[Node(name) for name in names],
        links=links,
        rates=rates,
        demands=demands,
        duplex=equipped and random.random() < 0.5,
        equipment=equipment if equipped and random.random() < 0.85 else None,
    )


def equipped_project(random, size, duplex):
    """An ordinary network in which amplifiers cost enough to be worth a detour."""
    names = "ABCDE"[:size]
    pairs = random.sample(list(permutations(names, 2)), size + 2)
    return Project(
        nodes=[Node(name) for name in names],
        links=_connected_links(random, names, lambda: random.randint(100, 700)),
        rates=PAPER_RATES,
        demands=[Demand(*pair, round(random.uniform(1, 60), 1)) for pair in pairs],
        duplex=duplex,
        equipment=Equipment(
            switch_power=random.choice([0.02, 0.1, 0.3]),
            amplifier_power=random.choice([0.1, 0.3, 0.6]),
            span_km=80,
            wavelengths_per_fibre=random.choice([2, 4, 40]),
        ),
    )


SCALE_KINDS = ("tiny", "tolerance", "multiples", "scaled", "mixed")


def extreme_project(random, kind=None, *, rules=()):
    """3 or 4 nodes, with numbers that strain a solver. ``kind`` is one of ``SCALE_KINDS``.

    tiny: demands near 1e-7 among ordinary ones. tolerance: demands near the checker's 1e-4.
    multiples: demands just off a multiple of a rate. scaled: traffic and power each times one
    factor from 1e-9 to 1e9. mixed: every demand, capacity and power on a scale of its own.
    """
    kind = kind or random.choice(SCALE_KINDS)
    project = ruled_project(random, rules, size=random.choice([3, 4, 4]))
    # A plan lists the slots of each lightpath, so finite fibres cannot have millions of them.
    if kind == "mixed" and Rule.FIBRES in rules:
        kind = "scaled"
    traffic_scale = power_scale = 1
    if kind == "scaled":
        traffic_scale, power_scale = 10.0 ** random.randint(-9, 7), 10.0 ** random.randint(-9, 8)
    scales = [10.0 ** random.randint(-9, 8) for _ in range(random.randint(2, 3))]

    def scaled(value, scale):
        if kind == "mixed":
            scale = random.choice(scales) / 10
        return value and _in_range(value * scale)

    rates = [
        replace(
            rate,
            gbps=scaled(rate.gbps, traffic_scale),
            power=scaled(rate.power, power_scale),
            regenerator_power=scaled(rate.regenerator_power, power_scale),
        )
        for rate in project.rates
    ]

    def gbps(usual):
        if kind in ("scaled", "mixed") or random.random() < 0.4:
            return scaled(usual, traffic_scale)
        if kind == "tiny":
            return _in_range(float(f"{10 ** random.uniform(-8.5, -5):.1e}"))
        if kind == "tolerance" and random.random() < 0.6:
            return random.choice([1e-5, 5e-5, 9.9e-5, 1e-4, 1.01e-4, 1.5e-4, 1.9e-4, 3e-4, 1e-3])
        step = random.choice([0, 1e-9, 1e-7, 1e-6, 1e-5, 5e-5, 1e-4, 1.9e-4, 2.1e-4, 1e-3])
        full = random.choice(rates).gbps * project.rules.max_fill * random.choice([1, 1, 2, 3])
        return _in_range(full + random.choice([1, 1, -1]) * step)

    equipment = project.equipment and replace(
        project.equipment,
        switch_power=scaled(project.equipment.switch_power, power_scale),
        amplifier_power=scaled(project.equipment.amplifier_power, power_scale),
    )
    demands = [replace(demand, gbps=gbps(demand.gbps)) for demand in project.demands]
    return replace(project, rates=rates, demands=demands, equipment=equipment)


def planner_project(random, size=5):
    """Cities on a plane, in a ring with a few chords, with traffic that follows their sizes."""
    names = "ABCDE"[:size]
    nodes = []
    for number, name in enumerate(names):
        angle = (number + random.uniform(-0.3, 0.3)) * math.tau / size
        radius = random.uniform(150, 450)
        nodes.append(Node(name, round(radius * math.cos(angle)), round(radius * math.sin(angle))))
    links = [
        Link(a.name, b.name, round(1.2 * math.dist((a.x, a.y), (b.x, b.y))))
        for (i, a), (j, b) in combinations(enumerate(nodes), 2)
        if j - i in (1, size - 1) or random.random() < 0.3
    ]
    weights = {name: random.uniform(1, 8) for name in names}
    demands = [
        Demand(source, target, round(weights[a] * weights[b]))
        for a, b in combinations(names, 2)
        if random.random() < 0.8 or (a, b) == ("A", "B")
        for source, target in ((a, b), (b, a))
    ]
    return Project(nodes=nodes, links=links, demands=demands, duplex=random.random() < 0.5)


def ruled_project(random, rules, *, size=None, duplex=None, equipped=None):
    """A project that uses just these ``Rule`` members, set so that they tend to bind.

    Unless given, it has 3 or 4 nodes, and is sometimes duplex and sometimes has amplifiers.
    """
    return _add_rules(random, _base_project(random, rules, size, duplex, equipped), rules)


def protected_project(random, protection=None, *, size=None, rules=()):
    """Protection of either kind, at times with risks, node failures, a spur or a parallel link."""
    project = _base_project(random, {*rules, Rule.PROTECTION}, size, None, None)
    links = list(project.links)
    if random.random() < 0.35:
        first, *_, last, spur = (node.name for node in project.nodes)
        for link in [link for link in links if link.b == spur][1:]:
            links.remove(link)
        if not any((link.a, link.b) == (first, last) for link in links):
            links.append(Link(first, last, random.randrange(200, 700, 10)))
    if random.random() < 0.15:
        link = random.choice(links)
        links.append(Link(link.b, link.a, link.km + 50))
    project = _protect(random, replace(project, links=links), protection)
    return _add_rules(random, project, set(rules) - {Rule.PROTECTION})


def _base_project(random, rules, size, duplex, equipped):
    """The network, shaped for the rules that are to come."""
    size = size or random.choice([3, 4, 4])
    duplex = random.random() < 0.3 if duplex is None else duplex
    equipped = random.random() < 0.3 if equipped is None else equipped
    names = "ABCDE"[:size]
    site = random.choice(names) if Rule.OPTICAL_SITES in rules else None
    # Sites and regenerators matter where traffic has to pass through a node.
    sparse = Rule.PROTECTION not in rules and (site or Rule.REGENERATORS in rules)
    backbone = list(pairwise(names if sparse else names + "A"))
    if sparse and site:
        backbone = [(site, name) for name in names]
    links = [
        Link(a, b, random.randrange(200, 700, 10))
        for a, b in combinations(names, 2)
        if (a, b) in backbone or (b, a) in backbone or random.random() < (0.1 if sparse else 0.3)
    ]
    pairs = list(permutations([name for name in names if name != site], 2))
    pairs = random.sample(pairs, min(len(pairs), size + random.randint(0, 2)))
    sizes = [6, 25, 70]
    if sparse:
        sizes = [25, 70, 110]
    elif {Rule.MAX_HOPS, Rule.MAX_EXTRA_MS, Rule.MAX_MS} & set(rules):
        sizes = [4, 6, 15, 50]  # small demands gain most from the detours that these forbid
    demands = [Demand(*pair, round(random.uniform(1, random.choice(sizes)), 1)) for pair in pairs]
    rates = random.choice([PAPER_RATES, PAPER_RATES[:2], PAPER_RATES[::2], PAPER_RATES[1:]])
    if site and sparse:
        longest = max(link.km for link in links)
        rates = [
            replace(rates[0], reach_km=None),
            *(replace(r, reach_km=longest) for r in rates[1:]),
        ]
    equipment = None
    if equipped or (Rule.SLOTS in rules and Rule.FIBRES not in rules):
        switch, amplifier = random.choice([0, 0.02, 0.1]), random.choice([0.05, 0.1, 0.3])
        grids = [2, 3, 4] if Rule.SLOTS in rules else [2, 4, 40]
        equipment = Equipment(switch, amplifier, 80, random.choice(grids))
    return Project(
        nodes=[Node(name, router=name != site) for name in names],
        links=links,
        rates=rates,
        demands=demands,
        duplex=duplex,
        equipment=equipment,
    )


def _add_rules(random, project, rules):
    for rule, add in _RULE_MAKERS.items():
        if rule in rules:
            project = add(random, project)
    return project


def _in_range(value):
    return min(1e9, max(1e-9, float(f"{value:.13g}")))


def _with_rules(project, **rules):
    return replace(project, rules=replace(project.rules, **rules))


def _fibre_graph(project):
    return nx.Graph((link.a, link.b, {"weight": link.km}) for link in project.links)


def _limit_fill(random, project):
    return _with_rules(project, max_fill=random.choice([0.4, 0.5, 0.6, 0.8]))


def _limit_hops(random, project):
    return _with_rules(project, max_hops=random.choice([1, 1, 1, 2]))


def _limit_extra_delay(random, project):
    return _with_rules(project, max_extra_ms=random.choice([0, 0, 0.25, 1, 2]))


def _limit_delays(random, project):
    graph, demands = _fibre_graph(project), list(project.demands)
    for number, demand in enumerate(demands):
        if number == 0 or random.random() < 0.7:
            km = nx.dijkstra_path_length(graph, demand.source, demand.target)
            demands[number] = replace(demand, max_ms=(km + random.choice([0, 0, 50, 300])) / 200)
    return replace(project, demands=demands)


def _add_regenerators(random, project):
    """Reaches are cut to about one link, so that a bypass needs a regenerator."""
    longest = max(link.km for link in project.links)
    rates = [
        replace(
            rate,
            reach_km=longest + random.choice([0, 0, 100]),
            regenerator_power=round(rate.power * random.choice([0.05, 0.1, 0.3]), 3)
            if number == 0 or random.random() < 0.8
            else None,
        )
        for number, rate in enumerate(project.rates)
    ]
    return replace(project, rates=rates)


def _widen(random, project):
    widths = sorted(random.choice([1, 2]) for _ in project.rates[1:])
    widths.append(random.choice([2, 3]))
    rates = [replace(rate, slots=width) for rate, width in zip(project.rates, widths, strict=True)]
    return replace(project, rates=rates)


def _limit_fibres(random, project):
    """Slots are scarce, and the narrow, small rate is the cheapest for each Gb/s."""
    first, *others = project.rates
    widest = max(rate.slots for rate in project.rates)
    cheap = replace(first, power=round(first.gbps * random.choice([0.01, 0.02]), 3))
    protected = project.rules.protection != "none"
    busiest = max(demand.gbps for demand in project.demands) / project.rules.max_fill
    # The busiest demand fits on one fibre at any rate that reaches everywhere.
    far = [rate for rate in project.rates if rate.reach_km is None] or project.rates
    grid = min(math.ceil(busiest / rate.gbps) * rate.slots for rate in far)
    grid = max(grid, widest) + random.choice([0, 0, 1]) + protected * widest
    if project.rules_in_use() - {Rule.SLOTS}:
        grid += widest
    links = [
        replace(link, fibres=random.choice([1, 1, 1, 2]))
        if number == 0 or random.random() < 0.9
        else link
        for number, link in enumerate(project.links)
    ]
    equipment = replace(project.equipment or Equipment(), wavelengths_per_fibre=grid)
    return replace(project, rates=[cheap, *others], links=links, equipment=equipment)


def _protect(random, project, protection=None):
    protection = protection or random.choice(["reroute", "spare"])
    links = list(project.links)
    for risk in ("duct", "bridge")[: random.choice([0, 0, 1, 2])]:
        for number in random.sample(range(len(links)), 2):
            links[number] = replace(links[number], risks=(*links[number].risks, risk))
    demands = [replace(demand, protected=random.random() < 0.8) for demand in project.demands]
    if random.random() < 0.3:
        demand = random.choice(demands)
        demands.append(replace(demand, gbps=random.randint(1, 20), protected=not demand.protected))
    return _with_rules(
        replace(project, links=links, demands=demands),
        protection=protection,
        node_failures=protection == "reroute" and random.random() < 0.4,
    )


def _install(random, project):
    """A few lightpaths to keep, or a generous stock to choose from."""
    use, graph, stock = random.choice(["keep", "only"]), _fibre_graph(project), []
    routers = [node.name for node in project.nodes if node.router]
    others = project.rules_in_use()
    for pair in combinations(routers, 2):
        for route in map(tuple, nx.all_simple_paths(graph, *pair)):
            km = nx.path_weight(graph, route, "weight")
            for rate in project.rates:
                sites = () if rate.reach_km is None or km <= rate.reach_km else route[1:-1]
                if not sites or rate.regenerator_power is not None:
                    count = random.choice([1, 1, 2] if use == "keep" else [1, 2, 4])
                    count = 1 if use == "keep" and Rule.FIBRES in others else count
                    stock.append(Lightpath(route, rate.name, count, regenerators=sites))
    if use == "keep":
        stock = random.sample(stock, min(len(stock), random.randint(1, 2)))
    else:
        stock = [path for path in stock if random.random() < (0.85 if others else 0.6)] or stock
    twins = [
        replace(path, route=path.route[::-1], regenerators=path.regenerators[::-1])
        for path in stock
        if project.duplex or random.random() < (0.3 if use == "keep" else 0.95)
    ]
    return _with_rules(replace(project, installed=(*stock, *twins)), installed=use)


# In this order, since the later ones read what the earlier ones set.
_RULE_MAKERS = {
    Rule.MAX_FILL: _limit_fill,
    Rule.MAX_HOPS: _limit_hops,
    Rule.MAX_EXTRA_MS: _limit_extra_delay,
    Rule.MAX_MS: _limit_delays,
    Rule.REGENERATORS: _add_regenerators,
    Rule.SLOTS: _widen,
    Rule.PROTECTION: _protect,
    Rule.FIBRES: _limit_fibres,
    Rule.INSTALLED: _install,
}


def _connected_links(random, names, km):
    chain = {frozenset(pair) for pair in pairwise(random.sample(names, len(names)))}
    return [
        Link(a, b, km())
        for a, b in combinations(names, 2)
        if {a, b} in chain or random.random() < 0.5
    ]
