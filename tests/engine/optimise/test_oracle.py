"""The oracle itself, against sums done by hand."""

from dataclasses import replace
from random import Random

import pytest

from lipto_engine import Demand, Equipment, Lightpath, LineRate, Link, Node, Project, load
from lipto_engine.model import Rule, Rules
from lipto_engine.storage.resources import example_path
from tests.engine.optimise.oracle import optimum, relaxation
from tests.engine.optimise.small_projects import (
    SCALE_KINDS,
    awkward_project,
    extreme_project,
    planner_project,
    protected_project,
    ruled_project,
)

TRIANGLE = Project(
    nodes=[Node(name) for name in "ABC"],
    links=[Link("A", "B", 100), Link("B", "C", 100), Link("A", "C", 150)],
    rates=[LineRate("10G", 10, 1)],
    demands=[Demand("A", "B", 10), Demand("B", "C", 10), Demand("A", "C", 10)],
)

TEN = LineRate("10G", 10, 1)


def network(links, demands, rates=(TEN,), sites="", **fields):
    """Links are written {"AB": km} and demands {"AB": Gb/s}, with any other fields in a tuple."""

    def items(kind, table):
        rows = ((ends, v if isinstance(v, tuple) else (v, {})) for ends, v in table.items())
        return [kind(*ends[:2], number, **more) for ends, (number, more) in rows]

    rules = {key: fields.pop(key) for key in list(fields) if key in Rules.__slots__}
    names = sorted({name for ends in links for name in ends[:2]})
    return Project(
        nodes=[Node(name, router=name not in sites) for name in names],
        links=items(Link, links),
        demands=items(Demand, demands),
        rates=rates,
        rules=Rules(**rules),
        **fields,
    )


def least(project, **options):
    best = optimum(project, **options)
    if best is None:
        return None
    assert best.proven
    assert best.plan.power == best.high
    return pytest.approx(best.high, rel=1e-6, abs=0)


PAIR = {"AB": 100}
LINE = {"AB": 100, "BC": 100}
RING = {"AB": 100, "BC": 100, "AC": 100}
# Two lightpaths carry these if A > C changes at B.
SHARING = {"AB": 4, "BC": 4, "AC": 4}
ONE_FIBRE = (100, {"fibres": 1})


def test_the_papers_example():
    ring = load(example_path("ring3"))
    assert (relaxation(ring), optimum(ring).high) == pytest.approx((1.5, 2))


def test_duplex_doubles_traffic_that_runs_one_way():
    assert optimum(replace(TRIANGLE, duplex=True)).high == pytest.approx(6)


@pytest.mark.parametrize(
    ("options", "power"),
    [
        # Each lit fibre has 2 amplifiers of 5. A > C goes by B and leaves its own link dark.
        ({}, 3 + 0.1 * 7 + 2 * 10),
        # On shortest routes only, that takes a fourth lightpath.
        ({"every_route": False}, 4 + 0.1 * 8 + 2 * 10),
        ({"bypass": False}, 4 + 0.1 * 8 + 2 * 10),
    ],
)
def test_a_detour_leaves_a_fibre_dark(options, power):
    project = replace(TRIANGLE, equipment=Equipment(0.1, 5, 200, 40))
    assert optimum(project, **options).high == pytest.approx(power)


def test_a_tiny_demand_needs_a_whole_lightpath():
    project = replace(TRIANGLE, rates=[LineRate("big", 1e4, 7)], demands=[Demand("A", "B", 0.001)])
    assert optimum(project).high == pytest.approx(7)


def test_a_demand_beyond_reach_has_no_optimum():
    assert optimum(replace(TRIANGLE, rates=[LineRate("short", 10, 1, 99)])) is None


@pytest.mark.parametrize("seed", range(4))
def test_without_equipment_the_shortest_routes_are_enough(seed):
    project = awkward_project(Random(seed))
    shortest, every = optimum(project, every_route=False), optimum(project)
    assert (shortest and shortest.high) == pytest.approx(every and every.high)


@pytest.mark.parametrize(("gbps", "fill", "power"), [(8, 0.8, 1), (8.1, 0.8, 2), (10, 0.25, 4)])
def test_fill(gbps, fill, power):
    assert least(network(PAIR, {"AB": gbps}, max_fill=fill)) == power


def test_hops():
    assert least(network(LINE, SHARING, max_hops=2)) == 2
    assert least(network(LINE, SHARING, max_hops=1)) == 3
    assert least(network(LINE, SHARING, max_hops=1), bypass=False) is None


@pytest.mark.parametrize(("extra_ms", "power"), [(0.5, 2), (0.49, 3)])
def test_extra_delay(extra_ms, power):
    assert least(network(RING, SHARING, max_extra_ms=extra_ms)) == power


@pytest.mark.parametrize(("max_ms", "power"), [(1, 2), (0.99, 3), (0.49, None)])
def test_the_least_delay_limit_of_a_pair_holds(max_ms, power):
    demands = SHARING | {"AC": (4, {"max_ms": 9}), "AC again": (0, {"max_ms": max_ms})}
    assert least(network(RING, demands)) == power


def test_a_step_counts_as_its_longest_working_route():
    # The second lightpath has to go round by C, which makes the step 200 km for all on it.
    links, grid = RING | {"AB": ONE_FIBRE}, Equipment(wavelengths_per_fibre=1)
    demands = {"AB": (20, {"max_ms": 1})}
    assert least(network(links, demands, sites="C", equipment=grid)) == 2
    demands = {"AB": (20, {"max_ms": 0.9})}
    assert least(network(links, demands, sites="C", equipment=grid)) is None


def test_a_standby_lightpath_adds_no_delay():
    best = optimum(network(RING, {"AB": 10}, protection="spare", max_extra_ms=0))
    lit = {("".join(path.route), path.standby) for path in best.plan.lightpaths}
    assert lit == {("AB", False), ("ACB", True)}


@pytest.mark.parametrize(("each", "power"), [(0.25, 1.5), (3, 3), (None, 3)])
def test_regenerators_compete_with_routers(each, power):
    rate = LineRate("10G", 10, 1, 100, regenerator_power=each)
    assert least(network(LINE | {"CD": 100}, {"AD": 10}, [rate])) == power


def test_optical_sites():
    short = LineRate("10G", 10, 1, 100)
    assert least(network(LINE, {"AC": 10}, sites="B"), bypass=False) == 1
    assert least(network(LINE, {"AC": 10}, [short], sites="B")) is None
    regenerated = replace(short, regenerator_power=3)
    assert least(network(LINE, {"AC": 10}, [regenerated], sites="B")) == 4


@pytest.mark.parametrize("protection", ["reroute", "spare"])
def test_protection(protection):
    def protected(links, demands, **fields):
        return least(network(links, demands, protection=protection, **fields))

    assert protected(RING, {"AB": 10}) == 2
    assert protected(RING, {"AB": 10}, duplex=True) == 4
    assert protected(RING, {"AB": (10, {"protected": False})}) == 1
    assert protected(RING, {"AB": 10, "AB again": (20, {"protected": False})}) == 3
    # Headroom is spare capacity: the fill limit does not hold during a failure.
    assert protected(RING, {"AB": 10}, max_fill=0.5) == 2
    assert protected(LINE, {"AC": 10}) == 1
    assert protected(RING | {"CD": 100}, {"AD": 10}) == 2
    duct = (100, {"risks": ("duct",)})
    assert protected({"AB": duct, "AC": duct, "BC": 100, "AD": 1, "BD": 1}, {"AB": 20}) == 4
    assert protected({"AB": 100, "AC": 100, "BC": 100, "AD": 1, "BD": 1}, {"AB": 20}) == 3


def test_only_reroute_protects_without_bypass():
    assert least(network(RING, {"AB": 10}, protection="reroute"), bypass=False) == 3
    assert least(network(RING, {"AB": 10}, protection="spare"), bypass=False) is None


@pytest.mark.parametrize(("node_failures", "power"), [(False, 2 + 6), (True, 2 + 12)])
def test_node_failures(node_failures, power):
    # Two ways of 300 km share no link, but both pass C. The only way round C is 900 km.
    links = {"AC": 150, "BC": 150, "AD": 75, "CD": 75, "CE": 75, "BE": 75, "AB": 900}
    rate = LineRate("10G", 10, 1, power_per_km=0.01)
    project = network(
        links, {"AB": 10}, [rate], sites="DE", protection="reroute", node_failures=node_failures
    )
    assert least(project) == power


@pytest.mark.parametrize(("slots", "fibres"), [(1, 1), (2, 2), (3, 3)])
def test_wide_lightpaths_light_more_fibres(slots, fibres):
    rates, equipment = [replace(TEN, slots=slots)], Equipment(0, 5, 100, 4)
    assert least(network(PAIR, {"AB": 30}, rates, equipment=equipment)) == 3 + fibres * 10


def test_finite_fibres():
    rates = [replace(TEN, slots=2), LineRate("40G", 40, 9, slots=3)]
    grid = Equipment(wavelengths_per_fibre=3)
    assert least(network({"AB": ONE_FIBRE}, {"AB": 20}, rates, equipment=grid)) == 9
    assert least(network({"AB": ONE_FIBRE}, {"AB": 41}, rates, equipment=grid)) is None
    # Two fibres have six slots, but each holds only one lightpath two slots wide.
    assert least(network({"AB": (100, {"fibres": 2})}, {"AB": 30}, rates, equipment=grid)) == 9


@pytest.mark.parametrize(("regenerator_power", "power"), [(None, 6), (0.25, 5.25)])
def test_a_lightpath_keeps_its_slot_between_regenerators(regenerator_power, power):
    # Each lightpath shares a link with the next, in a cycle of five, which two slots cannot do.
    links = dict.fromkeys(["AB", "BC", "CD", "DE", "EA"], ONE_FIBRE)
    demands = dict.fromkeys(["AC", "BD", "CE", "DA", "EB"], 10)
    rate = LineRate("10G", 10, 1, 200, regenerator_power=regenerator_power)
    grid = Equipment(wavelengths_per_fibre=2)
    assert least(network(links, demands, [rate], equipment=grid, max_extra_ms=0)) == power


@pytest.mark.parametrize(
    ("use", "gbps", "power"),
    [("ignore", 10, 1), ("keep", 10, 3), ("keep", 20, 4), ("only", 10, 2), ("only", 11, None)],
)
def test_installed_lightpaths(use, gbps, power):
    lit = tuple(Lightpath(tuple(route), "10G") for route in ("AB", "BC", "CA"))
    project = replace(network(RING, {"AC": gbps}, installed=use), installed=lit)
    assert least(project) == power


def test_a_kept_lightpath_must_be_valid():
    project = network(LINE, {"AB": 1}, installed="keep")
    project = replace(project, installed=(Lightpath(tuple("ABC"), "10G"),))
    assert (least(project), least(project, bypass=False)) == (2, None)


@pytest.mark.parametrize(
    ("gbps", "in_full", "tolerant"),
    [
        (1e-9, 1, 0),
        (1e-4, 1, 0),
        (1.01e-4, 1, 1),
        (10 + 1e-9, 2, 1),
        (10.00019, 2, 1),
        (10.00021, 2, 2),
    ],
)
def test_the_tolerance(gbps, in_full, tolerant):
    project = network(PAIR, {"AB": gbps})
    assert (least(project), least(project, tolerant=True)) == (in_full, tolerant)


def test_a_protected_share_within_the_tolerance_still_needs_a_way():
    demands = {"AB": 1e-6, "AB again": (5, {"protected": False})}
    assert least(network(RING, demands, protection="reroute"), tolerant=True) == 2


@pytest.mark.parametrize("power", [1e-9, 1, 1e8])
@pytest.mark.parametrize("gbps", [1e-9, 1e-7, 1, 1e8])
def test_any_scale(gbps, power):
    rates = [LineRate("small", 3 * gbps, power), LineRate("large", 8 * gbps, 1.5 * power)]
    project = network(LINE, {"AB": gbps, "BC": 4 * gbps, "AC": gbps}, rates)
    assert least(project) == 2.5 * power


def test_scales_far_apart():
    rates = [LineRate("speck", 1e-9, 1e-9), LineRate("giant", 1e9, 1e-3)]
    assert least(network(PAIR, {"AB": 1e9, "BA": 5e-7}, rates)) == 1e-3 + 500e-9
    assert least(network(PAIR, {"AB": 1e9}, [LineRate("small", 1e-3, 1)])) == 1e12


def test_tiny_demands_that_once_had_a_false_proof(shared):
    project = load(shared / "networks/hard/tiny-demands.lipto")
    assert optimum(project).high <= project.plan.power + 1e-9


def test_a_plan_that_the_checker_rejects_is_not_believed():
    with pytest.raises(AssertionError, match="too dark"):
        optimum(TRIANGLE, checker=lambda project, plan: ["too dark"])


def test_a_limit_gives_a_bracket():
    best = optimum(planner_project(Random(1)), node_limit=0)
    assert best.low < best.high


@pytest.mark.parametrize("rules", [*([rule] for rule in Rule), list(Rule)], ids=str)
def test_a_ruled_project_uses_just_its_rules(rules):
    project = ruled_project(Random(0), rules)
    assert project.rules_in_use() == set(rules)
    assert project == ruled_project(Random(0), rules)


@pytest.mark.parametrize("seed", range(3))
def test_spare_draws_no_less_than_reroute_nor_reroute_than_none(seed):
    project = protected_project(Random(seed), "spare", size=3)
    none, reroute, spare = (
        optimum(replace(project, rules=Rules(protection=kind)))
        for kind in ("none", "reroute", "spare")
    )
    assert none.low <= reroute.high + 1e-9
    assert reroute.low <= spare.high + 1e-9


@pytest.mark.parametrize("kind", SCALE_KINDS)
def test_the_tolerance_never_costs_power(kind):
    project = extreme_project(Random(0), kind)
    assert optimum(project, tolerant=True).low <= optimum(project).high * (1 + 1e-6)
