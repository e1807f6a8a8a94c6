"""Optical sites, regenerators, standby lightpaths and the overlays, as shapes and legends."""

from dataclasses import replace
from itertools import permutations

import pytest
from matplotlib import text as mpl

from lipto_engine.analysis.failures.analyser import FailureAnalyser
from lipto_engine.drawing import View
from lipto_engine.drawing.failures import failure_overlay
from lipto_engine.drawing.figure import lay_out_figure
from lipto_engine.drawing.focus import overlay_focus, selection_focus
from lipto_engine.drawing.network import MapNetwork
from lipto_engine.drawing.overlays import FailureOverlay, FlowOverlay, PairOverlay, RiskOverlay
from lipto_engine.drawing.palette import LIGHT, series_colour
from lipto_engine.drawing.scene import Focus, Look, Scene
from lipto_engine.drawing.shapes import Lines, Polygons, Text
from lipto_engine.exporters.image import ImageOptions, map_figure
from lipto_engine.model import (
    Demand,
    Failure,
    Flow,
    Lightpath,
    LineRate,
    Link,
    Node,
    Plan,
    Project,
    Rules,
)

# A sends B 30 Gb/s straight. A standby lightpath goes round by the optical site S.
RING = Project(
    rules=Rules(protection="spare"),
    rates=(LineRate("40G", 40, 1, 600, regenerator_power=1),),
    nodes=(Node("A", 0, 0), Node("B", 600, 0), Node("S", 300, 400, router=False)),
    links=(Link("A", "B", 600, risks=("duct",)), Link("A", "S", 500), Link("S", "B", 500)),
    demands=(Demand("A", "B", 30),),
)
ROUND = Lightpath(("A", "S", "B"), "40G", regenerators=("S",), standby=True)
PLAN = Plan(
    method="auto",
    power=3,
    lower_bound=3,
    status="optimal",
    lightpaths=(Lightpath(("A", "B"), "40G"), ROUND),
    flows=(Flow(("A", "B"), 30),),
)


def figure(project=RING, plan=PLAN, overlay=None, ids=(), width=700, **look):
    scene = Scene(MapNetwork(project), plan, Look(**look))
    focus = overlay_focus(scene, overlay) if overlay else Focus()
    focus = selection_focus(scene, ids) if ids else focus
    return lay_out_figure(scene, focus, width, None, True, lambda t, font: 0.6 * font.size * len(t))


def texts(shapes):
    return [shape.text for shape in shapes if isinstance(shape, Text)]


def lines(drawn, colour, dashed=None):
    matching = (s for s in drawn.map_shapes if isinstance(s, Lines) and s.colour == colour)
    return [p for s in matching if dashed in (None, s.dashed) for p in s.paths if len(p) == 2]


def test_sites_regenerators_and_standby_have_marks_and_legend_entries():
    drawn = figure()

    filled = [s for s in drawn.map_shapes if isinstance(s, Polygons) and len(s.paths)]
    [[square]], [[triangle]] = (
        [s.paths for s in filled if s.fill == ink] for ink in (LIGHT.bed, LIGHT.ink)
    )
    assert abs(square.mean() - triangle.mean()) < 20
    assert [len(lines(drawn, series_colour(0), dashed)) for dashed in (False, True)] == [1, 2]
    assert {"1 on standby", "1 regenerator", "1 optical site"} <= set(texts(drawn.margin_shapes))


def test_a_bound_without_a_fingerprint_is_shown_as_stated():
    stated, proven = (
        " ".join(texts(figure(plan=replace(PLAN, fingerprint=each)).margin_shapes))
        for each in (None, "0")
    )
    assert "stated bound 3" in stated and "not proven" in stated
    assert "lower bound 3" in proven and "proven optimal" in proven


@pytest.mark.parametrize(
    ("failure", "heading"),
    [(Failure("link", ("A", "B")), "A – B"), (Failure("risk", ("duct",)), "duct, 1 link")],
)
def test_a_failure_shows_what_goes_down_where_traffic_moves_and_the_fill(failure, heading):
    analyser = FailureAnalyser(RING, PLAN)
    overlay = failure_overlay(RING, PLAN, analyser.respond(analyser.damage(failure)))

    drawn = figure(overlay=overlay)

    assert (overlay.down, overlay.moved, overlay.fill) == (
        (0,),
        {("A", "B"): 30},
        {("A", "B"): 0.75},
    )
    assert [len(lines(drawn, ink)) for ink in (LIGHT.danger, LIGHT.fills[1])] == [1, 2]
    assert "+30 Gb/s, 75%" in texts(drawn.map_shapes)
    assert {heading, "1 lightpath down", "50 to 80% full"} <= set(texts(drawn.margin_shapes))


def test_a_failed_node_takes_its_links_down():
    analyser = FailureAnalyser(RING, PLAN, nodes=True)
    impact = analyser.respond(analyser.damage(Failure("node", ("S",))))

    overlay = failure_overlay(RING, PLAN, impact)

    assert (overlay.node, overlay.down, overlay.moved) == ("S", (1,), {})
    assert {"Node failure", "No traffic moves"} <= set(texts(figure(overlay=overlay).margin_shapes))


@pytest.mark.parametrize(("standby", "delay"), [(True, "600 km, 3 ms"), (False, "1,000 km, 5 ms")])
def test_a_flow_takes_the_delay_of_its_longest_working_lightpath(standby, delay):
    plan = replace(PLAN, lightpaths=(PLAN.lightpaths[0], replace(ROUND, standby=standby)))
    drawn = figure(plan=plan, overlay=FlowOverlay(("A", "B"), 30))
    assert {"30 Gb/s in 1 hop", delay} <= set(texts(drawn.margin_shapes))


@pytest.mark.parametrize("view", View)
def test_a_pair_and_a_risk_can_be_pointed_at_in_every_view(view):
    pair, risk = (
        figure(overlay=o, view=view) for o in (PairOverlay("A", "B"), RiskOverlay("duct"))
    )
    assert "30 of 40 Gb/s, 75%" in texts(pair.margin_shapes)
    assert len(lines(risk, LIGHT.risk)) == 1


@pytest.mark.parametrize("view", View)
@pytest.mark.parametrize("ids", [(), (RING.demands[0].id,)])
def test_every_fibre_is_drawn_in_full_while_the_plan_is_out_of_date(view, ids):
    assert len(lines(figure(ids=ids, view=view, outdated=True), LIGHT.fibre)) == 3


def test_the_busiest_node_is_named_however_crowded_its_place():
    towns = [
        Node(f"Town {x} {y}", 9 * x, 9 * y) for x in range(-2, 3) for y in range(-2, 3) if x or y
    ]
    project = Project(
        nodes=(*towns, Node("Hub", 0, 0), Node("East", 200, 0), Node("West", -200, 99)),
        links=[Link(town.name, "East", 200) for town in towns],
        demands=[Demand("Hub", town.name, 1) for town in towns],
    )

    named = texts(figure(project, None, lengths=False).map_shapes)

    assert "Hub" in named
    assert sum(name.startswith("Town") for name in named) < len(towns)


def full_mesh(size=13):
    """Every pair has its own lightpath. Node i sends i + 1 Gb/s to each other node."""
    names = [f"n{n}" for n in range(size)]
    pairs = list(permutations(range(size), 2))
    project = Project(
        nodes=[Node(name, n % 4, n // 4) for n, name in enumerate(names)],
        links=[Link(names[a], names[b], 1) for a, b in pairs if a < b],
    )
    return project, replace(
        PLAN,
        lightpaths=tuple(Lightpath((names[a], names[b]), "40G") for a, b in pairs),
        flows=tuple(Flow((names[a], names[b]), a + 1) for a, b in pairs),
    )


def test_the_logical_view_of_a_large_plan_keeps_the_busiest_pairs_and_all_of_a_chosen_node():
    project, plan = full_mesh()

    def arcs(drawn):
        shapes = (s for s in drawn.map_shapes if isinstance(s, Lines))
        return sum(len(s.paths) for s in shapes if s.colour == series_colour(1))

    thinned = figure(project, plan, view=View.LOGICAL, most_pairs=2)
    chosen = figure(project, plan, ids={project.nodes[0].id}, view=View.LOGICAL, most_pairs=2)

    assert (arcs(thinned), arcs(chosen)) == (2, 12)
    # 13 + 12 and 13 + 11, of 12 × (1 + ... + 13) = 1,092
    assert {"Busiest 2 of 78 pairs", "They carry 4% of the load"} <= set(
        texts(thinned.margin_shapes)
    )


def test_an_exported_logical_view_is_thinned_as_asked():
    options = ImageOptions(view=View.LOGICAL, most_pairs=2)

    drawn, _ = map_figure(*full_mesh(), options)

    assert "Busiest 2 of 78 pairs" in {text.get_text() for text in drawn.findobj(mpl.Text)}


def test_where_traffic_moves_to_many_pairs_only_those_that_take_most_are_bold():
    project, plan = full_mesh()
    pairs = [flow.routers for flow in plan.flows]
    moved = {pair: len(pairs) - place for place, pair in enumerate(pairs[:30])}
    overlay = FailureOverlay((), (), moved=moved, fill=dict.fromkeys(pairs, 0.8 + 1e-9))

    legend = texts(figure(project, plan, overlay).margin_shapes)

    # The first 24 are all that two routers send. The third sends back to both, as their twins.
    assert {"Traffic moves to 30 pairs", "Bold: the 26 that take most"} <= set(legend)
    assert "80 to 95% full" not in legend


def test_the_matrix_puts_each_load_in_the_row_of_its_sender_and_the_busiest_first():
    drawn = figure(*full_mesh(3), view=View.MATRIX)

    rows = {}
    for shape in drawn.map_shapes:
        if isinstance(shape, Text):
            rows.setdefault(round(shape.box.centre.imag), []).append((shape.box.left, shape.text))
    table = [[text for _, text in sorted(rows[y])] for y in sorted(rows)]
    assert table == [["1", "2", "3"], ["n2  1", "3", "3"], ["n1  2", "2", "2"], ["n0  3", "1", "1"]]
