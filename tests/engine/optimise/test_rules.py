"""Plans under design rules: against the oracle, and against cases small enough to work by hand."""

import json
import os
import runpy
from dataclasses import replace
from itertools import pairwise, permutations
from random import Random

import highspy
import networkx as nx
import pytest

from lipto_engine import (
    Demand,
    InputError,
    LineRate,
    Link,
    Node,
    NoPlanError,
    Project,
    Rules,
    UnroutableError,
    check,
    load,
    solve,
)
from lipto_engine.model import Failure, Flow, Lightpath, Plan, Recovery, Rule
from lipto_engine.optimise import DECLARED
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.programme import lp_text
from lipto_engine.optimise.routing.paths import every_path
from lipto_engine.storage.plan_file import plan_text
from lipto_engine.storage.project_file import project_text
from lipto_engine.storage.resources import example_path
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import protected_project, ruled_project

HUNT = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "0"))
FIRST_SEED = int(os.environ.get("LIPTO_ORACLE_SEED", "0"))
HONOURED = [rule for rule in Rule if rule in DECLARED["auto"].honours]


def seeds(usual):
    return pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + (HUNT or usual)))


def assert_optimal(project, bypass=True, method="auto"):
    print(project_text(project), bypass)
    best = optimum(project, bypass=bypass, node_limit=2000, time_limit=20)
    if best is None:
        with pytest.raises(NoPlanError) as raised:
            solve(project, method, bypass=bypass, work_limit=10)
        assert getattr(raised.value, "proven", True)
        return
    # The run is stopped at the optimum: its bound has a test of its own.
    steps = []
    plan = solve(
        project,
        method,
        bypass=bypass,
        work_limit=10,
        progress=steps.append,
        stop=lambda: bool(steps) and steps[-1].power <= best.high * (1 + 1e-6),
    )
    assert [step.warning for step in steps if step.warning] == []
    assert check(project, plan) == []
    assert plan.lower_bound <= plan.power <= best.high * (1 + 1e-6)


@seeds(1)
@pytest.mark.parametrize("rule", HONOURED, ids=lambda rule: rule.name)
def test_each_rule_alone_gives_the_optimum(rule, seed):
    assert_optimal(ruled_project(Random(seed), {rule}))


@seeds(8)
def test_rules_together_give_the_optimum(seed):
    random = Random(seed)
    project = ruled_project(random, set(random.sample(HONOURED, random.randint(2, 5))))
    assert_optimal(project, random.random() < 0.8, random.choice(["auto", "exact"]))


@seeds(4)
@pytest.mark.parametrize("supply", [Rule.FIBRES, Rule.INSTALLED], ids=lambda rule: rule.name)
def test_a_limited_supply_with_other_rules_gives_the_optimum(supply, seed):
    random = Random(seed)
    project = ruled_project(random, {supply, *random.sample(HONOURED, random.randint(1, 3))})
    if Rule.FIBRES in project.rules_in_use() and random.random() < 0.5:  # often too few, then
        grid = max(1, project.equipment.wavelengths_per_fibre // 2)
        project = replace(project, equipment=replace(project.equipment, wavelengths_per_fibre=grid))
    assert_optimal(project, random.random() < 0.85)


@seeds(4)
@pytest.mark.parametrize("protection", ["reroute", "spare"])
def test_protection_gives_the_optimum(protection, seed):
    assert_optimal(protected_project(Random(seed), protection))


def chain(names, *demands, km=100, reach_km=None, **settings):
    return Project(
        nodes=[Node(name) for name in names],
        links=[Link(a, b, km) for a, b in pairwise(names)],
        rates=[LineRate("10G", 10, 1, reach_km)],
        demands=[Demand(*demand) for demand in demands],
        **settings,
    )


@pytest.mark.parametrize("method", DECLARED)
def test_every_method_leaves_headroom(method):
    # 17 Gb/s at 8 a lightpath takes three.
    assert solve(chain("AB", ("A", "B", 17), rules=Rules(max_fill=0.8)), method).power == 3


@pytest.mark.parametrize("method", DECLARED)
def test_every_method_regenerates_at_an_optical_site(method):
    project = replace(
        chain("ABC", ("A", "C", 5)),
        nodes=[Node("A"), Node("B", router=False), Node("C")],
        rates=[LineRate("10G", 10, 1, 150, regenerator_power=0.4)],
    )
    plan = solve(project, method, bypass=False)
    assert (plan.power, plan.lightpaths[0].regenerators) == (1.4, ("B",))


@pytest.mark.parametrize("method", ["rounding", "pruning"])
def test_the_papers_methods_refuse_a_rule_by_name(method):
    project = chain("AB", ("A", "B", 1), rules=Rules(max_hops=1, max_fill=0.5))
    with pytest.raises(InputError, match=r"cannot honour the hop limit \(max_hops\)\. Use auto or"):
        solve(project, method)


def test_an_unmet_hop_limit_is_named_with_a_value_that_would_do():
    project = chain("ABCD", ("A", "C", 1), ("A", "D", 1), ("A", "B", 1), reach_km=100)
    with pytest.raises(UnroutableError) as raised:
        solve(replace(project, rules=Rules(max_hops=1)))
    assert raised.value.reasons == (
        "A > D: no chain of lightpaths keeps to max_hops 1. max_hops 3 would do.",
        "A > C: no chain of lightpaths keeps to max_hops 1. max_hops 2 would do.",
    )
    assert solve(replace(project, rules=Rules(max_hops=3))).power == 3


def test_an_unmet_delay_limit_is_named_with_a_value_that_would_do():
    # The direct link of 300 km is past the reach; the way round is 500 km, so 1 ms longer.
    project = chain("ABC", km=250, reach_km=250, rules=Rules(max_extra_ms=0.5))
    project = replace(
        project,
        links=[*project.links, Link("A", "C", 300)],
        demands=[Demand("A", "C", 1, max_ms=2)],
    )
    with pytest.raises(UnroutableError, match=r"max_extra_ms 1 with max_ms 2\.5 would do"):
        solve(project)


def ring(protection, **settings):
    """Four nodes in a ring, and 8 Gb/s from each to the next but one."""
    project = chain("ABCD", ("A", "C", 8), ("B", "D", 8), rules=Rules(protection=protection))
    return replace(project, links=[*project.links, Link("D", "A", 100)], **settings)


@pytest.mark.parametrize(("protection", "power"), [("none", 2), ("reroute", 4), ("spare", 4)])
def test_each_source_needs_two_ways_out(protection, power):
    plan = solve(ring(protection), work_limit=10)
    assert (plan.power, plan.status) == (power, "optimal")


@pytest.mark.parametrize(("protection", "power"), [("none", 4), ("reroute", 6), ("spare", 8)])
def test_the_manuals_triangle(protection, power):
    demands = [(*pair, 4) for pair in permutations("ABC", 2)]
    project = chain("ABC", *demands, duplex=True, rules=Rules(protection=protection))
    plan = solve(replace(project, links=[*project.links, Link("C", "A", 100)]), work_limit=10)
    assert (plan.power, plan.status) == (power, "optimal")


@pytest.mark.parametrize("protection", ["reroute", "spare"])
def test_a_spur_does_not_block_protection_of_the_rest(protection):
    project = ring(protection)
    project = replace(
        project,
        nodes=[*project.nodes, Node("E")],
        links=[*project.links, Link("E", "A", 100)],
        demands=[Demand("E", "C", 8)],
    )
    # Two lightpaths from E, one each way round the ring.
    assert solve(project, work_limit=10).power == 2


def test_spare_says_when_only_rerouting_can_protect():
    project = ring("spare", rates=[LineRate("10G", 10, 1, 100)])
    with pytest.raises(UnroutableError, match="reroute would do"):
        solve(project)


def by_demand(flows):
    found = {}
    for flow in flows:
        found.setdefault((flow.routers[0], flow.routers[-1]), set()).add(flow)
    return found


@pytest.mark.parametrize("protection", ["reroute", "spare"])
def test_every_plan_shown_is_protected_and_lists_only_what_moves(protection):
    project = load(example_path("cost239-zr"))
    project = replace(project, rules=replace(project.rules, protection=protection))
    plans = []
    solve(project, work_limit=4, progress=lambda step: step.plan and plans.append(step.plan))
    assert plans[-1].power < plans[0].power
    for plan in plans:
        assert check(project, plan) == []
        normal = by_demand(plan.flows)
        for entry in plan.recovery:
            moved = by_demand(entry.flows)
            assert moved and all(moved[pair] != normal[pair] for pair in moved)


def test_a_start_whose_two_directions_recover_differently_is_kept():
    project = ring("reroute", duplex=True, demands=[Demand("A", "C", 8), Demand("C", "A", 8)])
    sides = [
        Lightpath(tuple(pair), "10G") for path in ("ABCDA", "ADCBA") for pair in pairwise(path)
    ]
    there, back = Flow(tuple("ABC"), 8), Flow(tuple("CDA"), 8)
    recovery = [
        Recovery(Failure("link", tuple(link)), (Flow(tuple(path), 8),))
        for link, path in (("AB", "ADC"), ("BC", "ADC"), ("CD", "CBA"), ("AD", "CBA"))
    ]
    start = Plan(
        method="auto",
        power=8,
        lower_bound=0,
        status="feasible",
        lightpaths=tuple(sides),
        flows=(there, back),
        recovery=tuple(recovery),
    )
    assert check(project, start) == []
    assert solve(project, start=start, stop=lambda: True).power <= 8


def test_listing_paths_gives_up_among_too_many_dead_ends():
    grid = nx.grid_2d_graph(7, 7)
    grid.add_edge("spur", (0, 0))
    project = Project(
        nodes=[Node(str(node)) for node in grid],
        links=[Link(str(a), str(b), 1) for a, b in grid.edges],
        demands=[Demand(str((0, 0)), "spur", 1, max_ms=100)],
    )
    assert every_path(Candidates(network_of(project, False)[0]).problem, 1000) is None


def test_a_network_too_large_to_protect_is_refused():
    names = [str(number) for number in range(151)]
    with pytest.raises(InputError, match="up to 150 linked nodes, and there are 151"):
        solve(chain(names, ("0", "1", 1), rules=Rules(protection="reroute")))


@pytest.mark.parametrize("method", ["auto", "pruning"])
def test_flows_are_no_more_than_demands_and_lit_pairs(method):
    project, plans = load(example_path("nsfnet")), []
    solve(project, method, work_limit=3, progress=lambda step: plans.append(step.plan))
    for plan in filter(None, plans):
        pairs = {(path.route[0], path.route[-1]) for path in plan.lightpaths}
        assert len(plan.flows) <= len(project.traffic()) + len(pairs)


def test_a_demand_takes_its_direct_lightpath_whole_where_there_is_room():
    project = chain("ABC", ("A", "C", 4), ("A", "B", 1), ("B", "C", 1))
    direct = solve(project, "rounding")
    straying = (replace(direct.flows[0], routers=tuple(path), gbps=2) for path in ("AC", "ABC"))
    others = (flow for flow in direct.flows if flow.routers != ("A", "C"))
    start = replace(direct, flows=(*straying, *others), method="auto")
    plan = solve(project, start=start, stop=lambda: True)
    assert sorted(plan.flows, key=str) == sorted(direct.flows, key=str)


def test_the_bound_accounts_for_failures():
    project = load(example_path("cost239-zr"))
    unprotected = replace(project, rules=Rules())
    plain = solve(unprotected, work_limit=3)
    for protection, least in (("reroute", 1), ("spare", 1.6)):
        plan = solve(replace(project, rules=Rules(protection=protection)), work_limit=8)
        assert plan.lower_bound > least * plain.power


@seeds(6)
def test_the_exported_programme_has_the_optimum_of_the_rules(seed, tmp_path):
    random = Random(100 + seed)
    project = ruled_project(random, set(random.sample(HONOURED, 3)), size=3)
    if (best := optimum(project, node_limit=2000, time_limit=20)) is None:
        with pytest.raises(NoPlanError):
            lp_text(project)
        return
    (tmp_path / "rules.lp").write_text(lp_text(project))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "rules.lp"))
    highs.run()
    assert best.low * (1 - 1e-6) <= highs.getObjectiveValue() <= best.high * (1 + 2e-4)


@pytest.mark.parametrize("name", ["cost239-mlr-limits", "nobel-germany-zr-all"])
def test_plans_pass_the_independent_check(shared, name):
    path = shared / "networks" / "rules" / f"{name}.lipto"
    plan = json.loads(plan_text(solve(load(path), work_limit=3)))
    independent = runpy.run_path(str(shared / "tools" / "check_plan.py"))["check"]
    assert independent(json.loads(path.read_text()), plan)[1] == []
