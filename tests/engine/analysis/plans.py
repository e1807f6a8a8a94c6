"""Small solved projects, written out or drawn at random without the optimiser."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from math import ceil

from hypothesis import strategies as st

from lipto_engine.model import Demand, Flow, Lightpath, LineRate, Link, Node, Plan, Project
from lipto_engine.model.checker import check

RATES = (LineRate("10G", 10, 1), LineRate("40G", 40, 3, 900, power_per_km=0.01))


def solved(links, lightpaths, flows, **settings):
    """With a valid plan. Nodes are letters: ("AB", km), ("ABC", rate, n), ("AC", gbps)."""
    names = sorted({name for ends, _ in links for name in ends})
    project = Project(
        nodes=tuple(Node(name, 300 * (i % 3), 300 * (i // 3)) for i, name in enumerate(names)),
        links=tuple(Link(*ends, km) for ends, km in links),
        demands=tuple(Demand(routers[0], routers[-1], gbps) for routers, gbps in flows),
        **{"rates": RATES, "name": "Small"} | settings,
    )
    paths = tuple(Lightpath(tuple(route), rate, count) for route, rate, count in lightpaths)
    power = _power(project, paths)
    plan = Plan(
        method="auto",
        seed=7,
        power=power,
        lower_bound=0.8 * power,
        status="feasible",
        lightpaths=paths,
        flows=tuple(Flow(tuple(routers), gbps) for routers, gbps in flows),
    )
    assert check(project, plan) == []
    return replace(project, plan=plan)


def square(**settings):
    """A to C goes half by way of B and half by way of D; 4 Gb/s more are groomed at B."""
    return solved(
        [("AB", 100), ("BC", 200), ("CD", 100), ("DA", 100), ("BD", 500)],
        [("ABC", "10G", 1), ("ADC", "10G", 1), ("AB", "40G", 1), ("BC", "10G", 1)],
        [("AC", 16), ("ABC", 4), ("AB", 30)],
        **settings,
    )


def renamed(project, names):
    """The same project with its nodes named as listed."""
    new = dict(zip((node.name for node in project.nodes), names, strict=True))
    return replace(
        project,
        nodes=tuple(replace(node, name=new[node.name]) for node in project.nodes),
        links=tuple(replace(link, a=new[link.a], b=new[link.b]) for link in project.links),
        demands=tuple(
            replace(d, source=new[d.source], target=new[d.target]) for d in project.demands
        ),
        plan=project.plan.renamed(new, {}),
    )


@st.composite
def random_solved(draw, equipment=None, duplex=False):
    """Five fully linked nodes. Flows come first, then enough lightpaths on random routes."""
    walks = st.builds(
        lambda names, n: "".join(names[:n]), st.permutations("ABCDE"), st.integers(2, 4)
    )
    flows = draw(st.lists(st.tuples(walks, st.integers(1, 30)), min_size=1, max_size=8))
    load = Counter()
    for routers, gbps in flows:
        load.update(dict.fromkeys(pairwise(routers), gbps))
    paths = []
    for (a, b), gbps in load.items():
        while gbps > 0:
            between = "".join(name for name in draw(walks)[1:] if name not in (a, b))
            rate, count = draw(st.sampled_from(RATES)), draw(st.integers(1, 3))
            paths.append((a + between + b, rate.name, count))
            gbps -= count * rate.gbps
    paths += [(route[::-1], rate, count) for route, rate, count in paths if duplex]
    links = [(a + b, draw(st.integers(0, 200))) for a, b in combinations("ABCDE", 2)]
    return solved(links, paths, flows, equipment=equipment, duplex=duplex)


def _power(project, paths):
    rates, km, kit = {r.name: r for r in project.rates}, project.link_lengths(), project.equipment
    power, crossing = 0, Counter()
    for path in paths:
        rate, hops = rates[path.rate], list(pairwise(path.route))
        switches = kit.switch_power * len(path.route) if kit else 0
        power += path.count * (rate.power + rate.power_per_km * sum(map(km.get, hops)) + switches)
        crossing.update(dict.fromkeys(hops, path.count))
    for hop, count in crossing.items() if kit and kit.amplifier_power else ():
        amplifiers = ceil(count / kit.wavelengths_per_fibre) * (ceil(km[hop] / kit.span_km) + 1)
        power += amplifiers * kit.amplifier_power
    return power
