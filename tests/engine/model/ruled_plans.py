"""Random small projects with rules, plans that often meet them, and small changes to both."""

import copy
from itertools import combinations, pairwise, permutations

import networkx as nx


def random_project(rng):
    names = "ABCDEF"[: rng.randint(3, 6)]
    sites = set(rng.sample(names, rng.choice([0, 0, 1, 2]) if len(names) > 4 else 0))
    routers = [name for name in names if name not in sites]
    ends = [(name, rng.choice(names[:at])) for at, name in enumerate(names) if at]
    ends += rng.choices(list(combinations(names, 2)), k=rng.randint(0, 4))
    links = [{"a": a, "b": b, "km": rng.choice([0, 100, 200, 300])} for a, b in ends]
    finite = rng.random() < 0.3
    for link in links:
        link["risks"] = rng.choice([[], [], ["duct"], ["duct", "bridge"]])
        link["fibres"] = rng.choice([None, 1, 2]) if finite else None
    demands = [
        {"source": a, "target": b, "gbps": rng.choice([0, 5, 10, 30])}
        | rng.choice([{}, {}, {}, {"protected": False}, {"max_ms": 3}])
        for a, b in rng.choices(list(permutations(routers, 2)), k=rng.randint(1, 6))
    ]
    protection = rng.choice(["none", "reroute", "reroute", "spare"])
    return {
        "format": "lipto-project",
        "version": 2,
        "duplex": rng.random() < 0.5,
        "rules": {
            "max_fill": rng.choice([1, 0.8, 0.5]),
            "max_hops": rng.choice([None, 2, 3]),
            "max_extra_ms": rng.choice([None, 2, 4]),
            "protection": protection,
            "node_failures": protection == "reroute" and rng.random() < 0.5,
        },
        "equipment": {
            "switch_power": 1,
            "span_km": 80,
            "wavelengths_per_fibre": 200 if finite else 4,
        }
        | rng.choice([{}, {"amplifier_power": 7}]),
        "rates": [
            {"name": "slow", "gbps": 40, "power": 3, "reach_km": rng.choice([200, 400, None])},
            {"name": "fast", "gbps": 100, "power": 5, "power_per_km": 0.01, "slots": 2}
            | {"reach_km": rng.choice([200, 300]), "regenerator_power": rng.choice([None, 0, 4])},
        ],
        "nodes": [{"name": name, "router": name not in sites} for name in names],
        "links": links,
        "demands": demands,
    }


def likely_plan(rng, project):
    """Lightpaths on most short routes, and each demand whole on the fewest of them."""
    fibre = nx.Graph()
    for link in sorted(project["links"], key=lambda link: -link["km"]):
        fibre.add_edge(link["a"], link["b"], km=link["km"])
    routers = [node["name"] for node in project["nodes"] if node["router"]]
    paths = []
    for a, b in combinations(routers, 2):
        routes = sorted(nx.all_simple_paths(fibre, a, b, cutoff=4), key=len)[:3]
        for number, route in enumerate(routes):
            if path := _lightpath(rng, project, fibre, route):
                path["standby"] = number > 0 and rng.random() < 0.7
                paths += [path, copy.deepcopy(path) | {"route": route[::-1]}]
    slot = 1
    for path in paths:
        stretches = len(path["regenerators"]) + 1
        path["first_slots"] = [[slot + 2 * n] * stretches for n in range(path["count"])]
        slot = (slot + 4) % 196
    flows = _routed([path for path in paths if not path["standby"]], project["demands"])
    recovery = []
    if project["rules"]["protection"] == "reroute":
        protected = [demand for demand in project["demands"] if demand.get("protected", True)]
        for failure, down in _failures(project):
            alive = [p for p in paths if not any({*link} in down for link in pairwise(p["route"]))]
            pairs = {(p["route"][0], p["route"][-1]) for p in alive}
            hit = {_ends(f) for f in flows if not pairs.issuperset(pairwise(f["routers"]))}
            moving = [d for d in protected if (d["source"], d["target"]) in hit]
            recovery.append({"failure": failure, "flows": _routed(alive, moving)})
    if paths and rng.random() < 0.3:
        use = project["rules"]["installed"] = rng.choice(["keep", "only"])
        project["installed"] = copy.deepcopy(paths[:2] if use == "keep" else paths)
    header = {"format": "lipto-plan", "version": 2, "status": "feasible", "lower_bound": 0}
    return header | {"power": 0, "lightpaths": paths, "flows": flows, "recovery": recovery}


def _lightpath(rng, project, fibre, route):
    lengths = [fibre.edges[link]["km"] for link in pairwise(route)]
    for rate in rng.sample(project["rates"], 2):
        path = {"route": route, "rate": rate["name"], "count": rng.choice([1, 2])}
        if sum(lengths) <= (rate["reach_km"] or 1e9):
            return path | {"regenerators": []}
        if rate.get("regenerator_power") is not None and max(lengths) <= rate["reach_km"]:
            return path | {"regenerators": route[1:-1]}
    return None


def _ends(flow):
    return flow["routers"][0], flow["routers"][-1]


def _routed(paths, demands):
    graph = nx.DiGraph([(path["route"][0], path["route"][-1]) for path in paths])
    ways = dict(nx.all_pairs_shortest_path(graph))
    return [
        {"routers": list(ways[demand["source"]][demand["target"]]), "gbps": demand["gbps"]}
        for demand in demands
        if demand["gbps"] and demand["target"] in ways.get(demand["source"], ())
    ]


def _failures(project):
    links = [({link["a"], link["b"]}, link["risks"]) for link in project["links"]]
    for pair in sorted({tuple(sorted(ends)) for ends, _ in links}):
        yield {"link": list(pair[::-1])}, [set(pair)]
    for risk in ("duct", "bridge"):
        yield {"risk": risk}, [ends for ends, risks in links if risk in risks]
    for node in project["nodes"]:
        yield {"node": node["name"]}, [ends for ends, _ in links if node["name"] in ends]


def mutated(rng, project, plan):
    """Copies of both with one small change, which may or may not break the plan."""
    project, plan = copy.deepcopy((project, plan))
    names = [node["name"] for node in project["nodes"]]

    def pick(items):
        return rng.choice(items) if items else {}

    def drop(items):
        return items and items.pop(rng.randrange(len(items)))

    path, entry, link = pick(plan["lightpaths"]), pick(plan["recovery"]), pick(project["links"])
    flow, demand = pick(plan["flows"] + entry.get("flows", [])), pick(project["demands"])
    rules, routers = project["rules"], flow.get("routers", names)
    changes = [
        lambda: drop(plan["lightpaths"]),
        lambda: drop(plan["flows"]),
        lambda: drop(plan["recovery"]),
        lambda: drop(entry.get("flows")),
        lambda: entry.get("flows", []).append({"routers": routers, "gbps": flow.get("gbps", 1)}),
        lambda: plan.update(bypass=False),
        lambda: path.update(standby=not path.get("standby")),
        lambda: path.update(count=rng.choice([0, 1, 3])),
        lambda: path.update(rate=rng.choice(["slow", "fast"])),
        lambda: path.update(route=rng.sample(names, rng.randint(2, 3))),
        lambda: path.update(regenerators=rng.sample(names, rng.randint(0, 1))),
        lambda: pick(path.get("first_slots") or [[]]).append(1),
        lambda: path.update(first_slots=[[rng.choice([0, 1, 2, 199, 200])]] * path.get("count", 1)),
        lambda: flow.update(gbps=flow.get("gbps", 0) + rng.choice([-2e-4, 5e-5, 2e-4, 100])),
        lambda: flow.update(routers=[routers[0], rng.choice(names), routers[-1]]),
        lambda: rules.update(max_fill=rng.choice([0.05, 0.125, 0.25])),
        lambda: rules.update(max_hops=1),
        lambda: rules.update(max_extra_ms=rng.choice([0, 0.5, 1])),
        lambda: rules.update(protection=rng.choice(["reroute", "spare"]), node_failures=False),
        lambda: rules.update(protection="reroute", node_failures=True),
        lambda: rules.update(installed=rng.choice(["keep", "only"])),
        lambda: demand.update(max_ms=rng.choice([0.5, 1, 1.5])),
        lambda: demand.update(protected=not demand.get("protected", True)),
        lambda: link.update(km=link["km"] + rng.choice([5e-7, 2e-6, 100])),
        lambda: link.update(risks=["duct", "tunnel"]),
        lambda: link.update(fibres=rng.choice([0, 1])),
        lambda: pick(project["nodes"]).update(router=rng.random() < 0.5),
        lambda: pick(project["rates"]).update(gbps=rng.choice([5, 10, 20])),
        lambda: pick(project["rates"]).update(slots=3),
        lambda: pick(project["rates"]).update(regenerator_power=1),
    ]
    rng.choice(changes)()
    return project, plan
