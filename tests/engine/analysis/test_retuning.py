"""The order of retunings, replayed step by step."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.analysis.retuning import retuning_order
from lipto_engine.analysis.upgrade import upgrade_to
from lipto_engine.exporters.tables.upgrade import step_table
from lipto_engine.model import Equipment, Lightpath, LineRate
from tests.engine.analysis.plans import solved

WIDTHS = {"N": 1, "M": 1, "W": 2}
ROUTES = ["AB", "BC", "ABC", "CBA", "BA"]
SLOTS = st.integers(1, 4)


def upgrade_of(moves, fibres=1):
    """Each move is a route, a rate, today's slot and the plan's."""
    project = solved(
        [(ends, 100, {"fibres": fibres}) for ends in ("AB", "BC")],
        [(route, rate, 1, {"first_slots": ((new,),)}) for route, rate, _, new in moves],
        [],
        rates=tuple(LineRate(name, 10, 1, slots=width) for name, width in WIDTHS.items()),
        equipment=Equipment(wavelengths_per_fibre=5),
    )
    today = (Lightpath(tuple(way), rate, first_slots=((old,),)) for way, rate, old, _ in moves)
    project = replace(project, installed=tuple(today))
    return project, upgrade_to(project, project.plan)


def steps(*moves):
    return [(row[0], row[4]) for row in step_table(*upgrade_of(moves)).rows]


def cells(route, rate, first):
    return Counter((way, first + n) for way in pairwise(route) for n in range(WIDTHS[rate]))


def test_one_waits_for_another_to_leave():
    assert steps(("AB", "M", 1, 2), ("AB", "N", 2, 3)) == [("Retune", "N"), ("Retune", "M")]


def test_a_swap_pauses_one_and_twins_move_together():
    moves = [(route, *move) for route in ("AB", "BA") for move in (("M", 1, 2), ("N", 2, 1))]
    assert steps(*moves) == [("Pause", "M"), ("Retune", "N"), ("Resume", "M")]


@given(
    st.lists(
        st.tuples(st.sampled_from(ROUTES), st.sampled_from(list(WIDTHS)), SLOTS, SLOTS),
        min_size=20,
        max_size=40,
    ),
    st.integers(1, 2),
)
def test_no_step_overfills_a_slot_and_the_last_reaches_the_plan(candidates, fibres):
    moves, used, planned = [], Counter(), Counter()
    for route, rate, old, new in candidates:
        before, after = used + cells(route, rate, old), planned + cells(route, rate, new)
        if max(*before.values(), *after.values()) <= fibres:
            moves.append((route, rate, old, new))
            used, planned = before, after

    for action, batches in retuning_order(*upgrade_of(moves, fibres)):
        for batch in batches:
            kind = batch.path.route, batch.path.rate
            if action != "resume":
                used.subtract(cells(*kind, batch.was[0][0]))
            if action != "pause":
                used.update(cells(*kind, batch.path.first_slots[0][0]))
        assert all(0 <= count <= fibres for count in used.values())
    assert +used == planned
