"""Small solved projects, written out or drawn at random without the optimiser."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from math import ceil

from hypothesis import strategies as st

from lipto_engine.model import (
    Demand,
    Failure,
    Flow,
    Lightpath,
    LineRate,
    Link,
    Node,
    Plan,
    Project,
    Recovery,
    Rules,
)
from lipto_engine.model.checker import check

RATES = (LineRate("10G", 10, 1), LineRate("40G", 40, 3, 900, power_per_km=0.01))


def solved(links, lightpaths, flows, recovery=(), sites="", unprotected=(), **settings):
    """With a valid plan. Nodes are letters: ("AB", km), ("ABC", rate, n), ("AC", gbps).

    A link or a lightpath may end in a dict of further fields. ``recovery`` has, for each failure,
    the failure and its flows. ``unprotected`` are places in ``flows``.
    """
    names = sorted({name for ends, *_ in links for name in ends})
    project = Project(
        nodes=tuple(
            Node(name, 300 * (i % 3), 300 * (i // 3), router=name not in sites)
            for i, name in enumerate(names)
        ),
        links=tuple(Link(*ends, km, **dict(*more)) for ends, km, *more in links),
        demands=tuple(
            Demand(routers[0], routers[-1], gbps, protected=place not in unprotected)
            for place, (routers, gbps) in enumerate(flows)
        ),
        **{"rates": RATES, "name": "Small"} | settings,
    )
    paths = tuple(
        Lightpath(tuple(route), rate, count, **dict(*more))
        for route, rate, count, *more in lightpaths
    )
    power = _power(project, paths)
    plan = Plan(
        method="auto",
        seed=7,
        power=power,
        lower_bound=0.8 * power,
        status="feasible",
        lightpaths=paths,
        flows=_flows(flows),
        recovery=tuple(Recovery(failure, _flows(moved)) for failure, moved in recovery),
    )
    assert check(project, plan) == []
    return replace(project, plan=plan)


def cut(ends):
    return Failure("link", tuple(sorted(ends)))


def with_rules(**settings):
    """A triangle ABC with a spur to D. A to C passes the optical site S, and is regenerated there.

    A to C has 6 Gb/s protected and 3 not; A to B has 5; A to D has 2, by way of C. The links AS
    and SC share a bridge. Lightpaths draw 3 × 4 + 2 × 2, and the regenerator 1.
    """
    bridge, by_b = {"risks": ("bridge",)}, [("ABC", 6), ("ABCD", 2)]
    return solved(
        [("AB", 200), ("BC", 200), ("AS", 300, bridge), ("SC", 300, bridge), ("CD", 100)],
        [
            ("ASC", "20G", 1, {"regenerators": ("S",)}),
            *((ends, "20G", 1) for ends in ("AB", "CD")),
            ("BC", "10G", 1, {"standby": True}),
            ("CB", "10G", 1, {"standby": True}),
        ],
        [("AC", 6), ("AC", 3), ("AB", 5), ("ACD", 2)],
        [
            *((failure, by_b) for failure in (cut("AS"), cut("SC"), Failure("risk", ("bridge",)))),
            (cut("AB"), [("ACB", 5)]),
        ],
        sites="S",
        unprotected=[1],
        rates=(
            LineRate("10G", 10, 2, 400),
            LineRate("20G", 20, 4, 400, regenerator_power=1, slots=2),
        ),
        rules=Rules(max_fill=0.8, max_hops=2, max_extra_ms=1, protection="reroute"),
        **settings,
    )


def _flows(flows):
    return tuple(Flow(tuple(routers), gbps) for routers, gbps in flows)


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
def random_solved(draw, equipment=None, duplex=False, wide=False):
    """Five fully linked nodes. Flows come first, then enough lightpaths on random routes.

    With ``wide``, 40G takes three slots and is regenerated at every B that it passes.
    """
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
    rates = (RATES[0], replace(RATES[1], slots=3, regenerator_power=2)) if wide else RATES
    at_b = [
        {"regenerators": ("B",) * (wide and p[1] == "40G" and "B" in p[0][1:-1])} for p in paths
    ]
    paths = [(*path, more) for path, more in zip(paths, at_b, strict=True)]
    return solved(links, paths, flows, equipment=equipment, duplex=duplex, rates=rates)


def _power(project, paths):
    rates, km, kit = {r.name: r for r in project.rates}, project.link_lengths(), project.equipment
    power, crossing = 0, Counter()
    for path in paths:
        rate, hops = rates[path.rate], list(pairwise(path.route))
        switches = kit.switch_power * len(path.route) if kit else 0
        power += path.count * (rate.power + rate.power_per_km * sum(map(km.get, hops)) + switches)
        power += path.count * len(path.regenerators) * (rate.regenerator_power or 0)
        crossing.update(dict.fromkeys(hops, path.count * rate.slots))
    for hop, count in crossing.items() if kit and kit.amplifier_power else ():
        amplifiers = ceil(count / kit.wavelengths_per_fibre) * (ceil(km[hop] / kit.span_km) + 1)
        power += amplifiers * kit.amplifier_power
    return power
