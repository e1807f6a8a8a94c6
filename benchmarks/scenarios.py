"""The projects of the parts ``long``, ``large``, ``supply`` and ``day``. The days are made up."""

import random
from dataclasses import replace

import networkx as nx

from benchmarks import networks, routes
from lipto_engine import Equipment, Lightpath, Period, Project, Rules, load
from lipto_engine.model import PAPER_RATES
from lipto_engine.network.day_profile import DayProfile, with_profile
from lipto_engine.network.traffic import mirror
from lipto_engine.storage.resources import example_path

LONG, LARGE = "gabriel500-mlr", "grid2000-mlr"
SMALL, FIBRES = "small", "nobel-germany-zr-fibres"
UPGRADES = ("cost239-zr", "nobel-germany-zr")
DAYS = ("geant-day", "janos-us-day")
TEN_DAYS = "geant-ten-days"  # the first of DAYS, with ten times the periods
SMALL_COUNT = 12
NOISE = 0.15  # the most that a demand strays from the curve in a period


def projects() -> dict[str, Project]:
    zr = load(example_path("cost239-zr"))
    germany = replace(
        mirror(networks.sndlib("nobel-germany-watts", 200, decimals=1)), duplex=True, rates=zr.rates
    )
    janos, geant = networks.sndlib("janos-us-watts"), networks.sndlib("geant-watts", 60)
    # GÉANT's links to New York and Israel are beyond every reach.
    geant = replace(geant, rates=(replace(geant.rates[0], reach_km=None), *geant.rates[1:]))
    return {
        LONG: networks.mesh(500, networks.MESHES[500]),
        LARGE: networks.lattice(50, 40, 10_000),
        FIBRES: replace(
            germany,
            rates=tuple(replace(rate, slots=1 + (rate.gbps > 100)) for rate in zr.rates),
            links=tuple(replace(link, fibres=1) for link in germany.links),
            equipment=Equipment(wavelengths_per_fibre=18),
        ),
        **dict(zip(UPGRADES, (replace(zr, plan=None), germany), strict=True)),
        **dict(zip(DAYS, (with_days(geant, 1), with_days(janos, 1)), strict=True)),
        TEN_DAYS: with_days(geant, 10),
    }


def with_days(project: Project, days: int) -> Project:
    """Days of 12 periods: a daily curve in each demand's time zone, with noise of its own."""
    day = with_profile(project, DayProfile(12, by_longitude=True))
    draw = random.Random(0).uniform
    demands = []
    for demand in day.demands:
        if demand.by_period:
            series = [round(g * draw(1 - NOISE, 1 + NOISE), 2) for g in demand.by_period * days]
            demand = replace(demand, gbps=max(series), by_period=tuple(series))
        demands.append(demand)
    periods = (Period(f"Day {n + 1}, {p.name}", p.hours) for n in range(days) for p in day.periods)
    return replace(day, periods=tuple(periods), demands=tuple(demands))


def small_projects() -> tuple[Project, ...]:
    return tuple(map(small, range(SMALL_COUNT)))


def small(seed: int) -> Project:
    """Four or five nodes with, in turn, fibres, fibres and widths, and lightpaths to keep or use.

    The supply is drawn without regard to the traffic, so some have no plan.
    """
    generator = random.Random(seed)
    size = generator.choice((4, 5, 5))
    project = networks.drawn(size, 3 * size, 3, seed)
    if seed % 4 < 2:
        widths = (1, 2, 3) if seed % 4 else (1, 1, 1)
        slots = generator.randint(1, 3) * widths[-1]
        return replace(
            project,
            rates=tuple(replace(r, slots=w) for r, w in zip(PAPER_RATES, widths, strict=True)),
            links=tuple(replace(link, fibres=1) for link in project.links),
            equipment=Equipment(wavelengths_per_fibre=slots),
        )
    graph, installed = routes.fibre_graph(project), []
    for pair in generator.sample(list(project.traffic()), size * (1 if seed % 4 == 2 else 3)):
        route = nx.shortest_path(graph, *pair, "km")
        km = nx.path_weight(graph, route, "km")
        if rates := [rate.name for rate in project.rates if rate.reaches(km)]:
            installed.append(Lightpath(tuple(route), generator.choice(rates)))
    rules = Rules(installed="keep" if seed % 4 == 2 else "only")
    return replace(project, installed=tuple(installed), rules=rules)
