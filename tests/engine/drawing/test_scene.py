from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.drawing import View
from lipto_engine.drawing.focus import selection_focus
from lipto_engine.drawing.layer import Target
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import palette, rate_colours, series_colour
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.scene import Focus, Look, Scene
from lipto_engine.drawing.shapes import Lines, Polygons, Text
from lipto_engine.model import (
    PAPER_RATES,
    Demand,
    Flow,
    Lightpath,
    LineRate,
    Link,
    Node,
    Plan,
    Project,
)

INKS = rate_colours(PAPER_RATES)
ROW = Project(
    nodes=(Node("A", 0, 0), Node("B", 300, 0), Node("C", 600, 0)),
    links=(Link("A", "B", 300), Link("C", "B", 300)),
)


def plan_of(*lightpaths, flows=()):
    paths = tuple(Lightpath(tuple(route), *rest) for route, *rest in lightpaths)
    return Plan(
        method="auto", power=1, lower_bound=0, status="feasible", lightpaths=paths, flows=flows
    )


def draw(project, plan=None, width=700, ids=(), scale=None, **look):
    scene = Scene(MapNetwork(project), plan, Look(**look))
    viewport = Viewport(width, 500)
    viewport = viewport.fitted(scene.network.extent(), viewport.box.grown(-width / 14, -50))
    if scale:
        viewport = Viewport(width, 500, scale, complex(width / 2 - 300 * scale, 250))
    focus = selection_focus(scene, ids) if ids else Focus()
    at = Projected(scene.network, viewport)
    return scene.draw(at, lambda text, font: 0.6 * font.size * len(text), focus)


def paths(picture, kind, colour):
    return [
        path
        for shape in picture.shapes
        if isinstance(shape, kind) and colour == (shape.colour if kind is Lines else shape.fill)
        for path in shape.paths
    ]


def texts(picture):
    return [shape.text for shape in picture.shapes if isinstance(shape, Text)]


def test_a_bypass_runs_through_the_node_and_a_lightpath_that_ends_stops_at_its_rim():
    picture = draw(ROW, plan_of(("ABC", "10G"), ("AB", "40G"), ("BC", "40G")))
    b, radius = picture.at.nodes[1], picture.radii[1]

    def nearest(rate):
        return np.abs(np.concatenate(paths(picture, Lines, INKS[rate])) - b).min()

    assert nearest("10G") < radius / 2 and nearest("40G") >= radius
    tips = sorted(head[0].real for head in paths(picture, Polygons, INKS["40G"]))
    assert tips == pytest.approx((picture.at.nodes.real - picture.radii)[1:], abs=2)


def test_lanes_lie_side_by_side_and_keep_their_order_through_a_node():
    picture = draw(ROW, plan_of(("ABC", "10G"), ("CBA", "40G"), ("ABC", "100G")))

    heights = [
        {round(y, 6) for p in paths(picture, Lines, ink) for y in p.imag} for ink in INKS.values()
    ]
    assert [len(height) for height in heights] == [1, 1, 1]
    assert min(np.diff(sorted(set.union(*heights)))) >= 3


def test_twins_share_a_lane_with_two_arrowheads_and_unequal_ones_do_not():
    twins = draw(ROW, plan_of(("AB", "10G", 2), ("BA", "10G", 2)))
    unequal = draw(ROW, plan_of(("AB", "10G", 2), ("BA", "10G", 3)))

    assert [len(paths(twins, kind, INKS["10G"])) for kind in (Lines, Polygons)] == [1, 2]
    assert twins.target_at(twins.at.link_spots(0)[0]) == Target("lightpaths", (0, 1))
    assert len(paths(unequal, Lines, INKS["10G"])) == 2
    assert {"×2", "×3"} <= set(texts(unequal))


def test_crowded_lanes_merge_into_a_band_until_there_is_room():
    plan = plan_of(*((route, rate) for route in ("AB", "ABC", "BC") for rate in INKS))

    def under_the_middle(width):
        picture = draw(ROW, plan, width)
        return picture.target_at(picture.at.link_spots(0)[0] + 0.2j).kind

    assert (under_the_middle(70), under_the_middle(700)) == ("links", "lightpaths")


def test_a_link_too_busy_for_lanes_does_not_keep_the_others_merged_up_close():
    rates = [LineRate(str(n), 10, 1) for n in range(32)]
    busy = [
        (route, rate.name, len(route) + (route > "B")) for route in ("AB", "BA") for rate in rates
    ]
    busy += [("ABZ", rate.name) for rate in rates]
    project = replace(
        ROW,
        rates=rates,
        nodes=(*ROW.nodes, Node("Z", 300, 10_000)),
        links=(*ROW.links, Link("B", "Z", 1)),
    )

    picture = draw(project, plan_of(*busy, ("BC", "0")), scale=2)

    kinds = [picture.target_at(picture.at.link_spots(k)[0]).kind for k in (0, 1)]
    assert kinds == ["links", "lightpaths"]


def test_a_pairs_lightpaths_follow_their_own_routes_but_are_one_logical_arc():
    ring = replace(
        ROW, nodes=(*ROW.nodes[:2], Node("C", 150, 200)), links=(*ROW.links, Link("A", "C", 250))
    )
    plan = plan_of(("AC", "10G"), ("ABC", "10G"))

    physical, logical = draw(ring, plan), draw(ring, plan, view=View.LOGICAL)

    assert [physical.target_at(physical.at.link_spots(k)[0]).keys for k in range(3)] == [
        (1,),
        (1,),
        (0,),
    ]
    assert len(paths(logical, Lines, INKS["10G"])) == 1 and "×2" in texts(logical)


def test_load_power_and_a_split_demand_carry_their_figures():
    project = replace(ROW, demands=(Demand("A", "C", 45),))
    flows = Flow(("A", "C"), 37), Flow(("A", "B", "C"), 8)
    plan = plan_of(("ABC", "40G"), ("AB", "10G"), ("BC", "10G"), flows=flows)

    assert texts(draw(project, plan, view=View.LOAD)).count("45") == 2
    assert {"A  1.7", "B  1", "C  1.7"} == set(texts(draw(project, plan, view=View.POWER)))
    traced = texts(draw(project, plan, ids={project.demands[0].id}))
    assert (traced.count("37 Gb/s"), traced.count("8 Gb/s")) == (1, 2)


def test_only_a_link_beyond_every_reach_is_marked():
    picture = draw(replace(ROW, links=(Link("A", "B", 1600), Link("B", "C", 1600.01))))

    (marked,) = paths(picture, Lines, palette().danger)
    assert marked == pytest.approx(picture.at.nodes[1:])


def test_parallel_links_can_each_be_picked():
    project = replace(ROW, links=(Link("A", "B", 400), Link("B", "A", 300), Link("B", "A", 350)))
    picture = draw(project)

    picked = [picture.target_at(picture.at.link_spots(k)[0]).keys[0] for k in range(3)]
    assert picked == [link.id for link in project.links]


def on_the_equator(*lons, ring=False):
    nodes = [Node(str(lon), lon=lon, lat=0) for lon in lons]
    hops = pairwise(nodes + nodes[:ring])
    return Project(nodes=nodes, links=[Link(a.name, b.name, 1) for a, b in hops])


def test_a_network_across_the_180th_meridian_is_drawn_in_one_piece():
    x = draw(on_the_equator(150, 175, -160)).at.nodes.real

    assert x == pytest.approx([50, 350, 650])


def test_a_ring_round_the_world_has_one_link_that_leaves_and_comes_back():
    picture = draw(on_the_equator(0, 100, -120, ring=True))

    (lines, links), _ = picture.at.link_paths(np.arange(3))
    assert sorted(links) == [0, 1, 1, 2]  # the widest gap, 140 degrees, is the one cut
    assert np.abs(np.diff(lines[links == 1])).ravel() == pytest.approx([600 * 140 / 360] * 2)


@given(
    st.lists(st.tuples(st.integers(-180, 180), st.integers(-90, 90)), min_size=2, max_size=25),
    st.booleans(),
    st.sampled_from(View),
)
def test_labels_never_collide_or_leave_the_picture(places, geographic, view):
    keys = ("lon", "lat") if geographic else ("x", "y")
    nodes = [
        Node(f"Node {n}", **dict(zip(keys, place, strict=True))) for n, place in enumerate(places)
    ]
    names = [node.name for node in nodes]
    project = Project(nodes=nodes, links=[Link(a, b, 100) for a, b in pairwise(names)])
    plan = plan_of((names, "10G", 2), (names[1::-1], "40G", 5))

    picture = draw(project, plan, view=view, lengths=True, every_name=True)

    boxes = [shape.box for shape in picture.shapes if isinstance(shape, Text)]
    assert boxes
    assert all(b.left >= 0 and b.top >= 0 and b.right <= 700 and b.bottom <= 500 for b in boxes)
    for a, b in combinations(boxes, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


@pytest.mark.parametrize("dark", [False, True])
def test_the_most_rates_a_project_may_have_all_differ_in_colour(dark):
    assert len({series_colour(index, dark) for index in range(32)}) == 32


def test_a_figure_of_a_throng_names_a_few_nodes_all_over_it():
    nodes = [Node(f"n{n}", n % 50, 4 * (n // 50)) for n in range(500)]
    links = [Link(a.name, b.name, 1) for a, b in pairwise(nodes) if b.x]
    scene = Scene(MapNetwork(Project(nodes=nodes, links=links)), None, Look(every_name=True))
    viewport = Viewport(700, 560)
    at = Projected(
        scene.network, viewport.fitted(scene.network.extent(), viewport.box.grown(-50, -50))
    )

    named = scene.draw(at, lambda text, font: 5 * len(text), Focus()).names

    assert 8 <= len(named) <= 24
    assert min(named) < 125 and max(named) > 250


@pytest.mark.parametrize("view", list(View))
def test_a_scene_prepared_in_steps_draws_the_same(view, monkeypatch):
    monkeypatch.setattr("lipto_engine.drawing.strands._STEP", 2)
    plan = plan_of(("ABC", "40G"), ("CBA", "40G"), ("AB", "10G", 2), ("BC", "100G"), ("BA", "10G"))
    prepared, direct = (Scene(MapNetwork(ROW), replace(plan), Look(view)) for _ in range(2))
    viewport = Viewport(700, 500)
    at = Projected(direct.network, viewport.fitted(direct.network.extent(), viewport.box))

    steps = list(prepared.prepare())

    first, second = (s.draw(at, lambda text, font: 30, Focus()) for s in (prepared, direct))
    assert len(steps) >= 4
    assert repr(first.shapes) == repr(second.shapes)


def test_a_crowd_of_changes_gets_one_count_for_each_link_until_there_is_room():
    routes = ("AB", "BA", "BC", "CB")
    off = [(route, rate, n + 1) for n, route in enumerate(routes) for rate in ("10G", "40G")]
    project = replace(ROW, installed=plan_of(*off).lightpaths)

    def labels(scale):
        picture = draw(project, plan_of(("AB", "100G")), 2000, scale=scale, view=View.CHANGE)
        texts = {shape.text for shape in picture.shapes if isinstance(shape, Text)}
        return texts - set("ABC")

    assert labels(0.8) == {"+1 −6", "−14"}  # two rates of 1 + 2, and of 3 + 4
    assert labels(0.2) == set()  # a count would hide its link
    assert {"+100G", "−10G", "−4×40G"} < labels(3)
