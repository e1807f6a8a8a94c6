"""What only very large networks use, tried on small ones."""

import pytest

from lipto_engine import Demand, LineRate, Link, Node, Project, check, load, solve
from lipto_engine.optimise.paper.relaxation import relax
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.routing import along_fibres
from lipto_engine.optimise.search import annealer
from lipto_engine.storage.resources import example_path


@pytest.mark.parametrize("name", ["cost239", "eight-node", "cost239-zr"])
def test_paths_along_the_fibres_and_their_bound_enclose_the_relaxation(name):
    candidates = Candidates(network_of(load(example_path(name)), True)[0])
    problem, network = candidates.problem, candidates.problem.network
    bound, routing = along_fibres.along_fibres(candidates)
    assert 0 < bound <= relax(problem)[0] <= routing.loads(problem) @ problem.power_per_gbps + 1e-9
    ends = [(demand, path[0], path[-1], gbps) for demand, path, gbps in routing]
    wanted = zip(
        range(len(network.size)), network.source, network.target, network.size, strict=True
    )
    assert ends == list(wanted)


def test_the_shortcuts_for_large_networks_give_valid_plans(monkeypatch):
    monkeypatch.setattr(along_fibres, "_MOST_RELAXED", 0)
    monkeypatch.setattr(annealer, "_MANY_DEMANDS", 0)
    project = load(example_path("nsfnet"))
    plan = solve(project, work_limit=3)
    assert check(project, plan) == []
    assert plan.power < solve(project, "pruning").power


def test_without_bypass_the_bound_allows_for_chains_through_routers():
    # Through the optical site it is 1,000 km from A to C, and through the router B only 20.
    project = Project(
        nodes=[Node("A"), Node("B"), Node("C"), Node("site", router=False)],
        links=[Link("A", "B", 10), Link("B", "C", 10), *(Link(end, "site", 500) for end in "AC")],
        rates=[LineRate("10G", 10, 0, power_per_km=1)],
        demands=[Demand("A", "C", 10)],
    )
    bound, _ = along_fibres.along_fibres(Candidates(network_of(project, False)[0]))
    assert bound == pytest.approx(20, rel=1e-4)
