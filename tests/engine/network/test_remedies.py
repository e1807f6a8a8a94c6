"""Each remedy unblocks the demands of its cause, and blocks no other."""

from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, LineRate, Link, Node, Project, check, solve
from lipto_engine.errors import InputError
from lipto_engine.model import Lightpath, Rules
from lipto_engine.network.blockers import Cause, find_blockers
from lipto_engine.network.problems import Severity, find_problems
from lipto_engine.network.remedies import remedies_for

# A and B are 4,000 km apart. C and D form a part of their own, 300 km from B.
OCEAN = Project(
    nodes=(Node("A", 0, 0), Node("B", 4000, 0), Node("C", 4300, 0), Node("D", 4800, 0)),
    links=(Link("A", "B", 4000, risks=("sea",)), Link("C", "D", 500)),
    demands=(Demand("A", "B", 5), Demand("B", "D", 5), Demand("C", "D", 5)),
)


def remedied(project, title):
    offered = [remedy for problem in find_problems(project) for remedy in problem.remedies]
    return next(remedy for remedy in offered if remedy.title == title).apply(project)


def test_there_is_one_problem_for_each_cause_with_its_remedies():
    assert [[remedy.title for remedy in p.remedies] for p in find_problems(OCEAN)[:2]] == [
        ["Join the parts", "Leave the demands out"],
        ["Add a longer-reach rate", "Add regenerators", "Leave the demands out"],
    ]


def test_joining_and_a_longer_rate_lead_to_a_plan():
    project = remedied(remedied(OCEAN, "Join the parts"), "Add a longer-reach rate")

    assert project.links[-1] == Link("B", "C", 300, "positions")
    assert project.rates[-1] == LineRate("10G long", 10, 3, 4000)  # 3 × 1,600 km cover 4,000
    plan = solve(project, "rounding")
    assert check(project, plan) == []
    assert Lightpath(("A", "B"), "10G long") in plan.lightpaths


def test_regenerators_get_sites_that_all_three_rates_can_use():
    project = remedied(OCEAN, "Add regenerators")

    assert [node.x for node in project.nodes if not node.router] == [800, 1600, 2400, 3200]
    assert [(link.km, link.risks) for link in project.links[:5]] == [(800, ("sea",))] * 5
    assert [rate.regenerator_power for rate in project.rates] == [1, 2.4, 4]


def test_regenerators_lead_to_a_plan_whose_lightpaths_pass_the_sites():
    project = remedied(remedied(OCEAN, "Join the parts"), "Add regenerators")

    plan = solve(project, "rounding")

    assert check(project, plan) == []
    (crossing,) = (path for path in plan.lightpaths if path.route[0] == "A")
    assert len(crossing.regenerators) >= 2  # 4,000 km, and no reach is over 1,600


def test_too_many_sites_are_refused_at_once():
    project = replace(OCEAN, rates=(LineRate("short", 10, 1, 0.001),))
    with pytest.raises(InputError, match="the limit is 2,000"):
        remedied(project, "Add regenerators")


def test_a_project_without_rates_gets_the_usual_ones():
    project = replace(OCEAN, rates=(), demands=OCEAN.demands[2:])
    assert find_blockers(remedied(project, "Add the usual rates")) == []


def test_installed_lightpaths_alone_may_block_and_new_ones_are_the_remedy():
    installed = (Lightpath(("D", "C"), "10G"),)
    rules = Rules(installed="only")
    project = replace(OCEAN, demands=OCEAN.demands[2:], installed=installed, rules=rules)

    after = remedied(project, "Allow new lightpaths")

    assert after.rules.installed == "keep"
    assert Severity.BLOCKER not in {problem.severity for problem in find_problems(after)}


@given(
    st.lists(st.tuples(st.permutations("ABCDEF"), st.floats(0, 9000)), max_size=7),
    st.sets(st.sampled_from("ABCDEF"), max_size=3),
    st.lists(st.tuples(st.integers(-179, 179), st.integers(-60, 60)), min_size=4, max_size=6),
    st.sampled_from([("x", "y"), ("lon", "lat")]),
)
def test_every_remedy_unblocks_its_demands_and_keeps_the_rest(rows, sites, places, axes):
    positions = [dict(zip(axes, place, strict=True)) for place in places] + [{}, {}]
    nodes = [
        Node(n, router=n not in sites, **at) for n, at in zip("ABCDEF", positions, strict=False)
    ]
    pairs = permutations(sorted(set("ABCDEF") - sites), 2)
    project = Project(
        nodes=nodes,
        links=[Link(*ends[:2], km) for ends, km in rows],
        demands=[Demand(*pair, 1) for pair in pairs],
    )
    blockers = find_blockers(project)

    def ends(some):
        return {(each.source, each.target) for each in some}

    for cause in (Cause.NO_PATH, Cause.BEYOND_REACH):
        group = [blocker for blocker in blockers if blocker.cause is cause]
        for remedy in remedies_for(project, cause, group) if group else ():
            after = remedy.apply(project)
            assert ends(find_blockers(after)) <= ends(blockers) - ends(group)
            removed = ends(group) if remedy.title == "Leave the demands out" else set()
            assert ends(after.demands) == ends(project.demands) - removed
