"""A fitted map shows all that it draws. The shapes that get painted are what is measured."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from lipto_engine.drawing import View
from lipto_engine.drawing.shapes import Discs, Lines
from lipto_engine.model import PAPER_RATES, Demand, Flow, Lightpath, Link, Node, Plan, Project
from lipto_gui.document.sliced_work import LARGE_PLAN

WIDE, TALL = (2000, 800), (300, 1000)


def rectangle(width, height, copies=1):
    """Each side has a lightpath of every rate each way: wide nodes, and arcs that bow far out."""
    places = (0, 0), (width, 0), (width, height), (0, height)
    nodes = tuple(Node(name, *place) for name, place in zip("ABCD", places, strict=True))
    sides = [tuple(side) for side in ("AB", "BC", "CD", "DA")]
    rates = {rate.name: rate.power for rate in PAPER_RATES}
    paths = [
        Lightpath(route, rate, count)
        for side in sides
        for route, count in ((side, 1), (side[::-1], 2))
        for rate in rates
    ] * copies
    power = sum(rates[path.rate] * path.count for path in paths)
    plan = Plan(
        method="auto",
        power=power,
        lower_bound=0,
        status="feasible",
        lightpaths=tuple(paths),
        flows=(Flow(("A", "B"), 5),),
    )
    links = tuple(Link(*side, 100) for side in sides)
    return Project(nodes=nodes, links=links, demands=(Demand("A", "B", 5),), plan=plan)


def assert_all_in_sight(user):
    canvas = user.canvas
    canvas.repaint()
    picture, circles = canvas.picture, []
    for shape in picture.shapes:
        if isinstance(shape, Discs):
            circles += zip(shape.centres, shape.radii, strict=True)
        elif isinstance(shape, Lines):
            circles += [(point, shape.width / 2) for path in shape.paths for point in path]
    centres, radii = map(np.array, zip(*circles, strict=True))
    x, y = centres.real, centres.imag
    assert (np.min([x, y, canvas.width() - x, canvas.height() - y], axis=0) - radii).min() >= 4
    cards = [card.geometry().getRect() for card in canvas.covers if card.isVisible()]
    for left, top, width, height in [*cards, canvas.card.box]:
        nearest = np.clip(x, left, left + width) + 1j * np.clip(y, top, top + height)
        assert (abs(centres - nearest) > radii).all()
    assert picture.unnamed == 0
    for a, b in combinations([*picture.names.values(), canvas.card.box], 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


@pytest.mark.parametrize("shape", [WIDE, TALL])
@pytest.mark.parametrize("view", [View.LIGHTPATHS, View.LOGICAL, View.LOAD, View.POWER])
def test_nothing_is_cut_off_or_covered_after_opening_a_change_of_view_or_a_resize(
    user, shape, view
):
    user.document.open(rectangle(*shape))
    assert user.document.plan

    user.panel.set_view(view)
    assert_all_in_sight(user)
    user.panel.resize(860, 440)
    assert_all_in_sight(user)


@pytest.mark.parametrize("copies", [1, LARGE_PLAN // 24 + 1])
def test_the_map_makes_room_for_a_new_plan(user, qtbot, copies):
    project = rectangle(*TALL, copies)
    user.panel.set_view(View.POWER)
    user.document.open(replace(project, plan=None))
    user.canvas.repaint()

    user.document.set_plan(project.plan, user.project)
    qtbot.waitUntil(lambda: not user.canvas.preparing)

    assert_all_in_sight(user)


def test_a_view_that_the_user_moved_stays_where_it_is(user):
    user.document.open(rectangle(*TALL))
    user.wheel(QPoint(500, 200), 2)
    chosen = user.stage.viewport

    user.panel.set_view(View.LOGICAL)

    assert user.stage.viewport == chosen
