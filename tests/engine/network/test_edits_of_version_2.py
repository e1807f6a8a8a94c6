"""Edits keep the fields of version 2, and the installed lightpaths follow in the same step."""

from dataclasses import replace

import pytest

from lipto_engine.model import (
    Demand,
    Equipment,
    Lightpath,
    LineRate,
    Link,
    Node,
    Period,
    Project,
    Rules,
)
from lipto_engine.network import edits, fragments, risks, splitting
from lipto_engine.network.installed import revise
from lipto_engine.network.problems import find_problems

PROJECT = Project(
    rules=Rules(installed="keep"),
    equipment=Equipment(wavelengths_per_fibre=40),
    periods=(Period("day", 16), Period("night", 8)),
    rates=(LineRate("far", 10, 1, 400, regenerator_power=1, slots=2), LineRate("near", 40, 2, 300)),
    nodes=(Node("A", 0, 0), Node("S", 300, 0, router=False), Node("B", 600, 0), Node("C", 0, 200)),
    links=(
        Link("A", "S", 300, fibres=2, risks=("duct",)),
        Link("S", "B", 300),
        Link("A", "C", 200),
    ),
    demands=(Demand("A", "B", 9, max_ms=4, protected=False, by_period=(9, 2)),),
    installed=(
        Lightpath(("B", "S", "A"), "far", 2, regenerators=("S",)),
        Lightpath(("A", "C"), "near"),
    ),
)
A, S, B, C = (node.id for node in PROJECT.nodes)


def routes(project):
    return ["".join(path.route) for path in project.installed]


@pytest.mark.parametrize(
    "edit",
    [
        lambda p: edits.move_nodes(p, {S: (5, 5)}),
        lambda p: edits.set_canvas(p, True),
        edits.arrange,
        lambda p: edits.rename_nodes(p, {S: "A", A: "S"}),
        lambda p: edits.set_link_km(p, p.links[0].id, 10),
        lambda p: edits.set_link_km(p, p.links[0].id, None),
        lambda p: edits.set_demand_gbps(p, p.demands[0].id, 11),
        lambda p: edits.rename_rates(p, {p.rates[0].id: "other"}),
    ],
)
def test_an_edit_keeps_the_new_fields(edit):
    def new_fields(project):
        return (
            [node.router for node in project.nodes],
            [(link.fibres, link.risks) for link in project.links],
            [(d.max_ms, d.protected) for d in project.demands],
            [round(gbps / d.gbps, 9) for d in project.demands for gbps in d.by_period or ()],
            [(rate.regenerator_power, rate.slots) for rate in project.rates],
            [(path.count, len(path.regenerators)) for path in project.installed],
            (project.rules, project.periods),
        )

    assert new_fields(edit(PROJECT)) == new_fields(PROJECT)


def test_installed_lightpaths_take_new_names():
    renamed = edits.rename_nodes(PROJECT, {S: "A", A: "S"})
    renamed = edits.rename_rates(renamed, {PROJECT.rates[0].id: "near", PROJECT.rates[1].id: "far"})

    assert renamed.installed == (
        Lightpath(("B", "A", "S"), "near", 2, regenerators=("A",)),
        Lightpath(("S", "C"), "far"),
    )


@pytest.mark.parametrize("gone", [PROJECT.nodes[1], PROJECT.links[1], PROJECT.rates[0]])
def test_an_installed_lightpath_goes_with_what_it_used(gone):
    assert routes(edits.remove(PROJECT, {gone.id})) == ["AC"]


@pytest.mark.parametrize(("km", "left"), [(200, ["BSA", "AC"]), (350, ["BSA"])])
def test_a_parallel_link_takes_a_lightpath_over_only_if_it_is_no_longer(km, left):
    project = edits.add_link(PROJECT, "C", "A", km)
    assert routes(edits.remove(project, {PROJECT.links[2].id})) == left
    assert edits.remove(project, {project.links[-1].id}).installed is project.installed


def test_a_link_that_gets_another_end_loses_its_lightpaths():
    links = (*PROJECT.links[:2], replace(PROJECT.links[2], a="B"))
    assert routes(revise(PROJECT, links=links)) == ["BSA"]


def test_an_optical_site_loses_the_demands_and_lightpaths_that_ended_there():
    project = edits.set_router(PROJECT, {B}, False)
    assert (project.demands, routes(project)) == ((), ["AC"])


def test_a_split_link_keeps_its_length_its_fields_and_its_lightpaths():
    project = edits.add_node(PROJECT, (100, 0), "X")

    split = splitting.split_link(project, project.links[0].id, "X")

    assert split.links[:2] == tuple(
        Link(*piece, fibres=2, risks=("duct",)) for piece in (("A", "X", 100), ("X", "S", 200))
    )
    assert routes(split) == ["BSXA", "AC"]
    assert len({link.id for link in split.links}) == 4


def test_a_pasted_fragment_keeps_the_fields_that_the_project_can_hold():
    fragment = fragments.copy_fragment(PROJECT, {A, S, B})

    same, plain = (fragments.paste_fragment(p, fragment, (0, 900)) for p in (PROJECT, Project()))

    assert [node.router for node in plain.nodes] == [True, False, True]
    assert same.links[3] == replace(PROJECT.links[0], a="A 2", b="S 2")
    assert same.demands[1] == replace(PROJECT.demands[0], source="A 2", target="B 2")
    assert plain.links[0] == replace(PROJECT.links[0], fibres=None)
    assert plain.demands[0] == replace(PROJECT.demands[0], by_period=None)


def test_links_join_and_leave_a_risk():
    first, second, _ = (link.id for link in PROJECT.links)
    joined = risks.add_to_risk(PROJECT, {first, second}, "duct")
    left = risks.remove_from_risk(joined, {first}, "duct")

    assert [link.risks for link in joined.links] == [("duct",), ("duct",), ()]
    assert risks.shared_risks(left) == {"duct": [left.links[1]]}


def test_the_problems_know_the_new_fields():
    project = replace(
        PROJECT,
        rules=Rules(protection="reroute"),
        equipment=Equipment(wavelengths_per_fibre=1),
        links=(*PROJECT.links, Link("C", "S", 300, fibres=0)),
    )

    assert [problem.text for problem in find_problems(project)] == [
        "Link C – S (300 km) has 0 fibres, so no lightpath may run there."
        " For no limit, leave the count empty.",
        "A fibre has 1 slot, too few for far.",
        "Link S – B (300 km) cannot be protected, as there is no other way round.",
    ]
