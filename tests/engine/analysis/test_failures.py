from collections import Counter
from itertools import pairwise, permutations
from math import prod
from random import Random

import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.optimize import linprog

from lipto_engine.analysis.failures import rank_failures, rerouting, worst_failure
from lipto_engine.exporters.tables.failures import detail_tables
from lipto_engine.model import Failure, Flow, LineRate, Rules
from tests.engine.analysis.plans import cut, random_solved, solved, square, with_rules
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import protected_project


def impacts(project, **options):
    return {each.failure: each for each in rank_failures(project, project.plan, **options)}


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(rerouting, "most_carried", None)


def test_the_cuts_of_a_square_ranked_by_hand():
    project = square()

    ranked = rank_failures(project, project.plan)

    assert [each.links for each in ranked] == [(0,), (1,), (2,), (3,), (4,)]
    # AB: half of 16, then 4 and 30, are hit, and only A-D-C's spare 2 Gb/s are left.
    # BC: 8 and 4 are hit, with the same 2 left. CD and DA: 8 are hit; A-B-C has 2, and via B 6.
    assert [each.hit_gbps for each in ranked] == approx([42, 12, 8, 8, 0])
    assert [each.lost_gbps for each in ranked] == approx([40, 10, 0, 0, 0])
    assert (ranked[0].down, ranked[0].lightpaths, ranked[0].demands) == ((0, 2), 2, 2)
    assert ranked[0].hits == (("A", "B", 30, 30, False), ("A", "C", 12, 10, False))
    assert ranked[2].moves == (Flow(tuple("ABC"), 6), Flow(tuple("AC"), 2))
    assert worst_failure(project, project.plan).sentence == (
        "The worst single failure, of A – B, loses 80% of all traffic (40 Gb/s)."
    )


def test_traffic_that_is_hit_frees_its_room_on_other_lightpaths():
    # A-B is full, but only with the traffic that the cut of BC hits, which then goes on by D.
    links = [("AB", 1), ("BC", 1), ("BD", 1), ("DC", 1)]
    project = solved(links, [(ends, "10G", 1) for ends, _ in links], [("ABC", 10)])

    assert impacts(project)[cut("BC")].moves == (Flow(tuple("ABDC"), 10),)


def test_parallel_links_share_a_duct():
    paths = [("AB", "10G", 10**6), ("BA", "10G", 1)]
    project = solved([("AB", 200), ("BA", 100)], paths, [("AB", 10**7)])

    (both,) = rank_failures(project, project.plan)

    assert (both.links, both.lightpaths, both.cut_off_gbps) == ((0, 1), 10**6 + 1, 10**7)


def test_a_protected_plan_is_read_from_its_own_recovery(no_search):
    project = with_rules()

    found = impacts(project)

    # By way of B, the 8 protected Gb/s leave 2 of BC's 10 free, but no unprotected flow moves.
    bridge = found[Failure("risk", ("bridge",))]
    assert (bridge.links, bridge.hit_gbps, bridge.lost_gbps) == ((2, 3), 11, approx(3))
    assert (bridge.cut_off_gbps, bridge.unprotected_gbps) == (0, 3)
    assert bridge.loads == (("B", "C", 8, 10), ("A", "B", 13, 20), ("C", "D", 2, 20))
    assert (found[cut("CD")].cut_off_gbps, found[cut("CD")].unprotected_gbps) == (2, 0)
    assert (found[cut("AB")].lost_gbps, found[cut("AB")].fullest.fill) == (0, approx(0.8))
    assert (found[cut("BC")].lightpaths, found[cut("BC")].hit_gbps) == (2, 0)
    assert worst_failure(project, project.plan).sentence.endswith(
        "loses 19% of all traffic (3 Gb/s), which was left unprotected."
    )


def test_unprotected_traffic_keeps_only_the_room_that_spare_protection_leaves(no_search):
    paths = [("AB", "40G", 1), ("ACB", "10G", 1, {"standby": True})]
    project = solved(
        [("AB", 1), ("BC", 1), ("CA", 1)],
        paths,
        [("AB", 8), ("AB", 7)],
        unprotected=[1],
        rules=Rules(protection="spare"),
    )

    impact = impacts(project)[cut("AB")]

    assert (impact.hit_gbps, impact.lost_gbps, impact.moves) == (15, approx(8 + 7 - 10), ())
    taking_over = detail_tables(project.plan, impact)[2]
    assert taking_over.rows == [("10G standby", 1, ("A", "C", "B"))]


@pytest.mark.parametrize(
    ("unprotected", "ending"),
    [
        ((), "All that can be protected survives every failure."),
        ([0], "Of the traffic left unprotected, a failure loses up to 4 Gb/s."),
    ],
)
def test_a_loss_behind_a_spur_does_not_hide_how_the_rest_fares(unprotected, ending):
    spare = [] if unprotected else [("ACB", "10G", 1, {"standby": True})]
    project = solved(
        [("AB", 1), ("BC", 1), ("CA", 1), ("CD", 1)],
        [("AB", "10G", 1), ("CD", "10G", 1), *spare],
        [("AB", 4), ("CD", 6)],
        unprotected=unprotected,
        rules=Rules(protection="spare"),
    )

    worst = worst_failure(project, project.plan)

    assert (worst.amount, worst.unavoidable) == ("60%", not unprotected)
    assert worst.sentence.endswith(f"which nothing could protect. {ending}")


def test_a_node_that_the_plan_does_not_provide_for_is_rerouted_and_loses_its_own_traffic():
    found = impacts(with_rules(), nodes=True)

    assert found[Failure("node", ("C",))].cut_off_gbps == 6 + 3 + 2
    at_site = found[Failure("node", ("S",))]  # 11 Gb/s are hit, and BC has room for 10
    assert (at_site.planned, at_site.lost_gbps, at_site.cut_off_gbps) == (False, approx(1), 0)


@pytest.mark.parametrize(("regenerator", "cut_off"), [(None, 5), (1, 0)])
def test_a_detour_beyond_reach_protects_nothing_unless_it_can_be_regenerated(regenerator, cut_off):
    rates = (LineRate("10G", 10, 1, 400, regenerator_power=regenerator),)
    links = [("AB", 100), ("AS", 300), ("SB", 300)]
    project = solved(links, [("AB", "10G", 1)], [("AB", 5)], sites="S", rates=rates)

    impact = impacts(project)[cut("AB")]

    assert (impact.lost_gbps, impact.cut_off_gbps) == (5, cut_off)


def test_stopping_keeps_the_damage_and_the_failures_done():
    project, heard = square(), []

    ranked = rank_failures(project, project.plan, lambda: len(heard) >= 2, heard.append)

    assert [each.lost_gbps for each in ranked] == [approx(40), None, None, None, 0]
    assert ranked[1].hit_gbps == approx(12)
    stopped = worst_failure(project, project.plan, lambda: True)
    assert (stopped.certain, stopped.amount) == (False, "up to 84%")


def test_lightpaths_without_traffic_go_down_without_loss():
    project = solved([("AB", 1)], [("AB", "10G", 1)], [])

    (impact,) = rank_failures(project, project.plan)

    assert (impact.lightpaths, impact.hit_gbps, impact.lost_gbps) == (1, 0, 0)
    assert worst_failure(project, project.plan) is None


@pytest.mark.parametrize("pivots", [10**9, -1], ids=["simplex", "interior point"])
@settings(max_examples=15)
@given(project=random_solved())
def test_rerouting_equals_a_programme_that_lists_every_route(project, pivots):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rerouting, "_MANY_PIVOTS", pivots)
        ranked = rank_failures(project, project.plan)

    for impact in ranked:
        hit, rerouted = by_every_route(project, project.links[impact.links[0]])
        assert (impact.hit_gbps, impact.rerouted_gbps) == approx((hit, rerouted), abs=2e-3)
        assert sum(flow.gbps for flow in impact.moves) == approx(rerouted, abs=2e-3)
        ends = {(flow.routers[0], flow.routers[-1]) for flow in impact.moves}
        assert ends <= {(hit.source, hit.target) for hit in impact.hits}
    worst = worst_failure(project, project.plan, seconds=10**6)
    assert worst.lost_gbps == approx(ranked[0].lost_gbps, abs=2e-3)


def by_every_route(project, link):
    gbps = {rate.name: rate.gbps for rate in project.rates}
    before, after, hit = Counter(), Counter(), Counter()
    for path in project.plan.lightpaths:
        pair, capacity = (path.route[0], path.route[-1]), path.count * gbps[path.rate]
        before[pair] += capacity
        after[pair] += capacity * ({link.a, link.b} not in map(set, pairwise(path.route)))
    spare = dict(after)
    for flow in project.plan.flows:
        kept = flow.gbps * prod(after[pair] / before[pair] for pair in pairwise(flow.routers))
        hit[flow.routers[0], flow.routers[-1]] += flow.gbps - kept
        for pair in pairwise(flow.routers):
            spare[pair] -= kept
    routes = [
        route
        for size in range(2, 6)
        for route in permutations("ABCDE", size)
        if (route[0], route[-1]) in hit and set(pairwise(route)) <= spare.keys()
    ]
    rows = [[(route[0], route[-1]) == pair for route in routes] for pair in hit]
    rows += [[pair in pairwise(route) for route in routes] for pair in spare]
    limits = [max(0, limit) for limit in (*hit.values(), *spare.values())]
    return sum(hit.values()), -linprog([-1] * len(routes), rows, limits).fun


@pytest.mark.parametrize("seed", range(8))
def test_a_plan_that_the_checker_calls_protected_loses_only_what_it_may(seed, no_search):
    project = protected_project(Random(seed), size=3)
    plan = optimum(project).plan
    droppable = sum(demand.gbps for demand in project.demands if not demand.protected)

    for impact in rank_failures(project, plan):
        assert impact.unprotected_gbps <= droppable + 1e-3
        assert all(load.gbps <= load.capacity_gbps + 2e-4 for load in impact.loads)
