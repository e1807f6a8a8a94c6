from dataclasses import replace

import pytest

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, Link, Node, Project
from lipto_engine.network import edits, fragments


@pytest.fixture
def project():
    return Project(
        nodes=(Node("A", 0, 0), Node("B", 300, 0), Node("C", 300, 400)),
        links=(
            Link("A", "B", 300, "positions"),
            Link("B", "C", 555),
            Link("C", "A", 9, "estimate"),
        ),
        demands=(Demand("A", "B", 10), Demand("C", "A", 20)),
    )


def lengths(project):
    return [link.km for link in project.links]


@pytest.mark.parametrize(
    ("wanted", "name"), [(None, "N2"), ("Z", "Z"), ("R7", "R9"), ("Rome", "Rome 2"), ("007", "008")]
)
def test_free_names(wanted, name):
    assert edits.free_name({"N1", "R7", "R8", "Rome", "007"}, wanted) == name


def test_only_lengths_that_follow_positions_change_with_a_move_or_the_route_factor(project):
    assert lengths(edits.move_nodes(project, {project.nodes[1].id: (60, 80)})) == [100, 555, 9]
    assert lengths(edits.refresh_lengths(replace(project, route_factor=1.5))) == [450, 555, 9]


def test_a_move_that_changes_no_length_leaves_the_lists_the_same_objects(project):
    moved = edits.move_nodes(project, {project.nodes[2].id: (1, 1)})

    assert moved.links is project.links and moved.demands is project.demands


def test_a_link_to_an_unplaced_node_is_an_estimate(project):
    linked = edits.add_link(edits.add_node(project, name="D"), "A", "D")

    assert linked.links[-1] == Link("A", "D", 300, "estimate")  # the median of the others


def test_nodes_may_swap_names(project):
    a, b, _ = project.nodes
    swapped = edits.rename_nodes(project, {a.id: "B", b.id: "A"})

    assert swapped.demands == (Demand("B", "A", 10), Demand("C", "B", 20))
    assert swapped.links[1] == Link("A", "C", 555)
    assert [link.id for link in swapped.links] == [link.id for link in project.links]


def test_bad_edits_are_refused(project):
    with pytest.raises(InputError, match="nodes are named 'B'"):
        edits.rename_node(project, project.nodes[0].id, "B")
    with pytest.raises(InputError, match="node is named 'Z'"):
        edits.add_link(project, "A", "Z")


def test_a_map_stays_a_map_when_its_last_node_goes():
    project = Project(nodes=(Node("A", lon=1, lat=2),))

    assert edits.remove(project, {project.nodes[0].id}).geographic


def test_a_fragment_keeps_its_shape_from_the_grid_to_the_map(project):
    fragment = fragments.copy_fragment(project, {project.links[0].id})
    pasted = fragments.paste_fragment(
        Project(nodes=(Node("A", lon=0, lat=0),)), fragment, (179.5, 60)
    )

    assert pasted.links == (Link("A 2", "B", 300, "positions"),)
    assert pasted.demands == (Demand("A 2", "B", 10),)
    assert pasted.nodes[-1].lon < -170


def test_switching_canvas_keeps_distances_and_sends_cities_home(project):
    assert lengths(edits.set_canvas(project, geographic=True)) == pytest.approx(
        [300, 555, 9], abs=0.2
    )

    named = edits.rename_nodes(
        project, {project.nodes[0].id: "Paris", project.nodes[1].id: "London"}
    )
    on_map = edits.set_canvas(named, geographic=True)
    assert lengths(on_map)[0] == pytest.approx(344, abs=2)
    assert lengths(edits.set_canvas(on_map, geographic=False)) == pytest.approx(
        lengths(on_map), abs=0.2
    )


def test_arranging_changes_no_length(project):
    arranged = edits.arrange(project)

    assert arranged.nodes != project.nodes
    assert lengths(arranged) == lengths(project)
