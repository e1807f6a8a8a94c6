"""The benchmark's projects, rebuilt from LIPTO's examples and the ``topohub`` package.

TopoHub is by Piotr Jurkiewicz (MIT licence). Its SNDlib networks are the Zuse Institute Berlin's.
"""

import math
import random
from dataclasses import replace
from itertools import combinations, pairwise, starmap
from pathlib import Path
from statistics import fmean
from typing import Any

import networkx as nx
import topohub

from lipto_engine import Demand, Equipment, LineRate, Link, Node, Project, Rules, load, save
from lipto_engine.model import PAPER_RATES
from lipto_engine.network.traffic import mirror, random_pairs
from lipto_engine.storage.resources import example_path

EXAMPLES = {
    "ring3": "ring3",
    "eight-slr-1": "eight-node",
    "cost239-mlr-medium": "cost239",
    "nsfnet-mlr": "nsfnet",
}
# Each project's mean demand in Gb/s. The last word of its name picks the rates.
SNDLIB = {
    "nobel-germany-slr": 4,
    "nobel-eu-mlr": 20,
    "janos-us-watts": 60,
    "germany50-slr": 3,
    "germany50-mlr": 20,
}
RATES = {
    "slr": (LineRate("10G", 10, 1),),
    "mlr": PAPER_RATES,
    "watts": (  # illustrative
        LineRate("100G", 100, 150, 3000),
        LineRate("400G", 400, 330, 1000),
        LineRate("800G", 800, 520, 500),
    ),
}
MESHES = {100: 2_000, 500: 10_000}  # nodes and demands
ZR_SNDLIB = {"nobel-germany": 80, "janos-us": 25, "germany50": 25}  # mean demands in Gb/s
LIMITS = Rules(max_fill=0.8, max_hops=3, max_extra_ms=3)
RULES = {
    "limits": LIMITS,
    "reroute": Rules(protection="reroute"),
    "all": replace(LIMITS, protection="reroute"),
}
DRAWN = ((6, 30, 3), (7, 40, 1), (7, 40, 4), (8, 40, 1), (8, 40, 4))  # nodes, demands and α
SPARSE = ((12, 6, 3), (22, 7, 1), (36, 5, 2))  # nodes, rates and seed
LIGHT_MESHES = {50: 300, 300: 1_000}  # nodes and demands
AMPLIFIERS = Equipment(2, 30, 80, 64)  # illustrative, in W


def plain() -> dict[str, Project]:
    projects = {name: load(example_path(stem)) for name, stem in EXAMPLES.items()}
    projects |= {name: sndlib(name) for name in SNDLIB}
    return projects | {f"gabriel{size}-mlr": mesh(size, count) for size, count in MESHES.items()}


def with_rules() -> dict[str, Project]:
    zr, mlr = load(example_path("cost239-zr")), load(example_path("cost239"))
    bases = {"cost239-zr": (zr, tuple(RULES)), "cost239-medium": (mlr, ("limits", "reroute"))}
    for network, mean in ZR_SNDLIB.items():
        project = mirror(sndlib(f"{network}-watts", mean))
        bases[f"{network}-zr"] = replace(project, rates=zr.rates), ("limits", "all")
    return {
        f"{name}-{suffix}": replace(project, duplex=True, rules=RULES[suffix], plan=None)
        for name, (project, suffixes) in bases.items()
        for suffix in suffixes
    }


def hard() -> dict[str, Project]:
    projects = {
        f"drawn{size}-seed{seed}": drawn(size, demands, alpha, seed)
        for seed, (size, demands, alpha) in enumerate(DRAWN, 1)
    }
    projects |= {f"gabriel{n}-light": mesh(n, count, alpha=1) for n, count in LIGHT_MESHES.items()}
    projects |= {project.name: project for project in starmap(sparse, SPARSE)}
    amplified = replace(sndlib("janos-us-watts", 30), duplex=True, equipment=AMPLIFIERS)
    return projects | {"amplifiers": amplified}


def rebuild(folder: Path) -> None:
    for place, projects in ((folder, plain()), (folder / "rules", with_rules())):
        place.mkdir(parents=True, exist_ok=True)
        for name, project in projects.items():
            save(replace(project, name=name), place / f"{name}.lipto")


def drawn(size: int, demands: int, alpha: float, seed: int) -> Project:
    """Random places, joined by a shortest tree and then by the shortest other links."""
    nodes, km = _scattered([chr(65 + i) for i in range(size)], random.Random(seed))
    tree = nx.minimum_spanning_tree(nx.Graph([(*pair, {"weight": km[pair]}) for pair in km]))
    chosen = sorted(km, key=lambda pair: (not tree.has_edge(*pair), km[pair]))[: size * 3 // 2]
    return Project(
        name=f"drawn{size}-seed{seed}",
        nodes=nodes,
        links=tuple(Link(*pair, km[pair]) for pair in chosen),
        demands=random_pairs([node.name for node in nodes], demands, alpha, seed),
    )


def sparse(size: int, rates: int, seed: int) -> Project:
    """A network in the manner of SNDlib's link-module instances, to be solved without bypass.

    It is a short ring with short chords, of mean degree 3. Each rate is 2.5 times the last and
    draws 1.8 times as much, all of it by the km. A link's load is typically a middle rate's.
    """
    generator = random.Random(seed)
    nodes, km = _scattered([f"N{i}" for i in range(size)], generator)
    names = [node.name for node in nodes]
    graph = nx.Graph([(*pair, {"weight": km[pair]}) for pair in km])
    fibres = nx.Graph(pairwise(_short_tour(graph, names)))
    for a, b in sorted(km, key=km.__getitem__):
        room = fibres.number_of_edges() < size * 3 // 2
        if room and max(fibres.degree[a], fibres.degree[b]) < 4:
            fibres.add_edge(a, b)
    top_gbps = 10 * 2.5 ** (rates - 2) / size
    return Project(
        name=f"sparse{size}-seed{seed}",
        power_unit="W",
        duplex=True,
        rates=tuple(
            LineRate(f"R{i + 1}", round(10 * 2.5**i), 0, power_per_km=round(0.1 * 1.8**i, 3))
            for i in range(rates)
        ),
        nodes=nodes,
        links=tuple(Link(*pair, km[pair]) for pair in km if fibres.has_edge(*pair)),
        demands=tuple(
            Demand(*ends, gbps)
            for pair in generator.sample(list(km), min(len(km), 5 * size))
            for gbps in [round(top_gbps * generator.uniform(0.05, 1), 2)]
            for ends in (pair, pair[::-1])
        ),
    )


def lattice(columns: int, rows: int, demands: int) -> Project:
    """A shaken grid with the paper's rates, for sizes that TopoHub does not have."""
    draw = random.Random(0).uniform
    grid = nx.grid_2d_graph(columns, rows)
    places = {cell: [round(60 * step + draw(-20, 20)) for step in cell] for cell in grid}
    names = {cell: f"N{number}" for number, cell in enumerate(grid)}
    return Project(
        name=f"grid{len(grid)}-mlr",
        nodes=tuple(Node(names[cell], *places[cell]) for cell in grid),
        links=tuple(
            Link(names[a], names[b], round(math.dist(places[a], places[b]))) for a, b in grid.edges
        ),
        demands=random_pairs(list(names.values()), demands, 3),
    )


def _scattered(
    names: list[str], generator: random.Random
) -> tuple[tuple[Node, ...], dict[tuple[str, str], int]]:
    """Nodes at random places, and the km between each two."""
    draw = generator.random
    places = {name: (round(1100 * draw()), round(800 * draw())) for name in names}
    km = {(a, b): round(math.dist(places[a], places[b])) for a, b in combinations(places, 2)}
    return tuple(Node(name, *place) for name, place in places.items()), km


def _short_tour(graph: nx.Graph, names: list[str]) -> list[str]:
    """A closed tour that no reversal of a stretch can shorten."""
    tour, shortened = [*names, names[0]], True
    while shortened:
        shortened = False
        for i, j in combinations(range(1, len(names)), 2):
            a, b, c, d = tour[i - 1], tour[i], tour[j], tour[j + 1]
            if a != d and (
                graph[a][c]["weight"] + graph[b][d]["weight"]
                < graph[a][b]["weight"] + graph[c][d]["weight"]
            ):
                tour[i : j + 1] = reversed(tour[i : j + 1])
                shortened = True
    return tour


def sndlib(name: str, mean_gbps: float | None = None, decimals: int = 2) -> Project:
    network, _, rates = name.rpartition("-")
    graph = topohub.get(f"sndlib/{network}", use_names=True)
    listed = [
        (source, target, amount)
        for source, row in graph["graph"]["demands"].items()
        for target, amount in row.items()
    ]
    scale = (mean_gbps or SNDLIB[name]) / fmean(amount for _, _, amount in listed)
    return Project(
        name=name,
        power_unit="W" if rates == "watts" else "relative",
        rates=RATES[rates],
        nodes=tuple(Node(n["name"], lon=n["pos"][0], lat=n["pos"][1]) for n in graph["nodes"]),
        links=_links(graph),
        demands=tuple(Demand(a, b, round(amount * scale, decimals)) for a, b, amount in listed),
    )


def mesh(size: int, demands: int, alpha: float = 3) -> Project:
    """A Gabriel graph with the paper's rates, and its random traffic."""
    graph = topohub.get(f"gabriel/{size}/0", use_names=True)
    nodes = tuple(Node(node["name"], *node["pos"]) for node in graph["nodes"])
    project = Project(name=f"gabriel{size}-mlr", nodes=nodes, links=_links(graph))
    return replace(project, demands=random_pairs([node.name for node in nodes], demands, alpha))


def _links(graph: dict[str, Any]) -> tuple[Link, ...]:
    return tuple(Link(e["source"], e["target"], round(e["dist"], 1)) for e in graph["edges"])
