"""Each demand that cannot be carried is listed with its cause."""

from dataclasses import replace
from itertools import pairwise, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, LineRate, Link, Node, Project, check, save, solve
from lipto_engine.cli.main import main
from lipto_engine.network.blockers import Cause, find_blockers, islands


def network(links, demands, reach_km=1000):
    return Project(
        nodes=[Node(name) for name in "ABCDE"],
        links=[Link(*link) for link in links],
        demands=[Demand(*demand) for demand in demands],
        rates=[LineRate("10G", 10, 1, reach_km)],
    )


def test_the_command_lists_each_cause_and_exits_with_1(tmp_path, capsys):
    links = [("A", "B", 1000), ("B", "C", 1200.5), ("A", "C", 3000)]
    save(network(links, [("A", "B", 1), ("A", "C", 1), ("A", "D", 1)]), tmp_path / "p.lipto")

    status = main(["solve", str(tmp_path / "p.lipto"), "--out", str(tmp_path / "o.json")], None)

    head, beyond, apart = capsys.readouterr().err.splitlines()
    assert (status, (tmp_path / "o.json").exists()) == (1, False)
    assert "2 demands" in head
    assert all(part in beyond for part in ("A > C", "link B - C", "reach of 1200.5 km would do"))
    assert "A > D: no fibre path" in apart


def test_a_project_without_rates_says_so():
    [blocker] = find_blockers(replace(network([("A", "B", 1)], [("A", "B", 1)]), rates=()))
    assert blocker.cause is Cause.NO_RATES


@pytest.mark.parametrize("method", ["rounding", "pruning", "auto", "exact"])
@pytest.mark.parametrize(
    ("links", "demands", "power"),
    [
        ([], [], 0),
        ([], [("A", "E", 0)], 0),
        ([("A", "B", 5000), ("B", "A", 900)], [("A", "B", 1)], 1),
        ([("A", "B", 0), ("B", "C", 0)], [("A", "C", 1)], 1),
    ],
    ids=["no demands", "isolated nodes", "parallel links", "zero-length links"],
)
def test_odd_but_sound_networks_are_solved(links, demands, power, method):
    project = network(links, demands)
    plan = solve(project, method)
    assert (plan.power, check(project, plan)) == (power, [])


@given(st.lists(st.tuples(st.permutations("ABCDE"), st.integers(0, 2000)), max_size=7))
def test_the_reach_named_is_the_least_that_would_do(rows):
    links = [(*ends[:2], km) for ends, km in rows]

    def joined(source, target, reach_km):
        seen = {source}
        for _ in links:
            seen |= {n for a, b, km in links if km <= reach_km and {a, b} & seen for n in (a, b)}
        return target in seen

    pairs = list(permutations("ABCDE", 2))
    blockers = find_blockers(network(links, [(*pair, 1) for pair in pairs]))

    assert [(b.source, b.target) for b in blockers] == [p for p in pairs if not joined(*p, 1000)]
    for blocker in blockers:
        pair = blocker.source, blocker.target
        if blocker.cause is Cause.NO_PATH:
            assert not joined(*pair, 2000)
        else:
            assert joined(*pair, blocker.link.km)
            assert not joined(*pair, blocker.link.km - 1)


def with_sites(project, sites, regenerated_km=None):
    nodes = [replace(node, router=node.name not in sites) for node in project.nodes]
    extra = [LineRate("R", 10, 1, regenerated_km, regenerator_power=1)] if regenerated_km else []
    return replace(project, nodes=nodes, rates=[*project.rates, *extra])


def test_traffic_cannot_change_lightpaths_at_an_optical_site():
    project = network([("A", "B", 700), ("B", "C", 600)], [("A", "C", 1)])

    [blocker] = find_blockers(with_sites(project, "B"))

    assert "the route A - C, which passes no router, (1,300 km)" in str(blocker)
    assert find_blockers(with_sites(project, "B", regenerated_km=699))
    assert not find_blockers(with_sites(project, "B", regenerated_km=700))


def test_islands_can_do_without_some_links():
    project = network([("A", "B", 1), ("B", "C", 1)], [])
    island = islands(project, {("C", "B")})
    assert island["A"] == island["B"] != island["C"]


@given(
    st.lists(st.tuples(st.permutations("ABCDE"), st.integers(0, 12)), min_size=3, max_size=8),
    st.sets(st.sampled_from("ABCDE"), max_size=3),
    st.none() | st.integers(1, 9),
)
def test_sites_and_regenerators_agree_with_trying_every_route(rows, sites, regenerated_km):
    links = [(*ends[:2], km) for ends, km in rows]
    routers = [name for name in "ABCDE" if name not in sites]
    pairs = list(permutations(routers, 2))
    project = with_sites(network(links, [(*p, 1) for p in pairs], 9), sites, regenerated_km)
    lengths = project.link_lengths()
    routes = [
        (route[0], route[-1], [lengths[ends] for ends in pairwise(route)])
        for size in range(2, 6)
        for route in permutations("ABCDE", size)
        if {route[0], route[-1]}.isdisjoint(sites) and set(pairwise(route)) <= lengths.keys()
    ]

    def joined(source, target, reach_km):
        lit = [r for r in routes if sum(r[2]) <= reach_km or max(r[2]) <= (regenerated_km or -1)]
        seen = {source}
        for _ in routers:
            seen |= {end for start, end, _ in lit if start in seen}
        return target in seen

    blockers = find_blockers(project)

    assert [(b.source, b.target) for b in blockers] == [p for p in pairs if not joined(*p, 9)]
    for blocker in blockers:
        pair, crossing = (blocker.source, blocker.target), blocker.crossing
        assert joined(*pair, 99) == (crossing is not None)
        if crossing:
            assert crossing.km == sum(link.km for link in crossing.links)
            assert joined(*pair, crossing.km)
            assert not joined(*pair, crossing.km - 1)
