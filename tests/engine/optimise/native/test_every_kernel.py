"""Real solves that between them call every entry. CI also runs them with LIPTO_CHECK_BOUNDS=1."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

import lipto_engine as lipto
from lipto_engine.optimise.native import cache, library
from lipto_engine.optimise.native.entries import ENTRIES
from lipto_engine.storage.resources import example_path
from tests.engine.optimise.small_projects import planner_project


def example(name):
    return lipto.load(example_path(name))


def large_ring(size):
    names, draw = [f"N{number}" for number in range(size)], random.Random(1)
    pairs = draw.sample(list(permutations(names, 2)), size**2 // 5)
    return replace(
        example("cost239"),
        nodes=[lipto.Node(name) for name in names],
        links=[
            lipto.Link(names[at - step], names[at], 150) for at in range(size) for step in (1, 7)
        ],
        demands=[lipto.Demand(*pair, draw.uniform(1, 60)) for pair in pairs],
    )


def projects():
    """A new group of kernels needs a project here that reaches it."""
    ring = example("ring3")
    yield ring
    yield replace(ring, demands=ring.demands[:1], duplex=True)
    yield example("eight-node")
    yield example("cost239")
    equipment = lipto.Equipment(
        switch_power=0.05, amplifier_power=1, span_km=80, wavelengths_per_fibre=8
    )
    yield replace(example("cost239"), duplex=True, equipment=equipment)
    small = planner_project(random.Random(0), 4)  # for the dense simplex
    yield replace(small, rules=lipto.Rules(protection="reroute"))
    yield large_ring(40)
    yield large_ring(110)  # with too little time to close a cycle, so that it is repaired
    yield replace(ring, rules=lipto.Rules(protection="reroute", node_failures=True))
    ruled = example("cost239-zr")
    for protection in ("reroute", "spare"):
        yield replace(ruled, rules=replace(ruled.rules, protection=protection))
    yield replace(example("cost239"), equipment=equipment, rules=lipto.Rules(protection="reroute"))


def test_solves_call_every_entry_and_give_valid_plans(monkeypatch):
    called, run = set(), library.Kernels.run
    monkeypatch.setattr(
        library.Kernels, "run", lambda kernels, name: called.add(name) or run(kernels, name)
    )

    for project in projects():
        assert lipto.check(project, lipto.solve(project, work_limit=2)) == []

    assert called == set(ENTRIES)


@pytest.mark.skipif(not cache.CHECK_BOUNDS, reason="needs LIPTO_CHECK_BOUNDS=1")
def test_an_index_out_of_range_ends_the_solve(monkeypatch):
    describe = library.describe
    monkeypatch.setattr(
        library, "describe", lambda state: describe(type(state)(*(each[:0] for each in state)))
    )
    with pytest.raises(IndexError, match="out of range in"):
        lipto.solve(example("cost239"), work_limit=1)
