"""A plan's proof holds for the problem that was solved, and for no other."""

from dataclasses import replace

import pytest

from lipto_engine import Demand, LineRate, Link, Node, check, load
from lipto_engine.model.fingerprint import carry_plan, fingerprint, usable_plan
from tests.fixtures import PROJECT_V1

PROJECT = load(PROJECT_V1)
PLAN = PROJECT.plan


def edit_first(part, **values):
    first, *rest = getattr(PROJECT, part)
    return replace(PROJECT, **{part: [replace(first, **values), *rest]})


def edit_equipment(**values):
    return replace(PROJECT, equipment=replace(PROJECT.equipment, **values))


def test_the_fingerprint_in_version_1_files_still_matches():
    assert fingerprint(PROJECT) == PLAN.fingerprint


@pytest.mark.parametrize(
    "edited",
    [
        replace(PROJECT, name="Other", energy=None, route_factor=2),
        edit_first("nodes", lon=0),
        replace(PROJECT, nodes=[Node("Idle"), *PROJECT.nodes]),
        replace(PROJECT, links=PROJECT.links[::-1], demands=PROJECT.demands[::-1]),
        replace(PROJECT, links=[*PROJECT.links, Link("Bern", "Genève", 999)]),
        replace(PROJECT, demands=[*PROJECT.demands, Demand("Bern", "Depot", 0)]),
    ],
)
def test_an_edit_that_leaves_the_problem_keeps_the_plan(edited):
    assert carry_plan(PLAN, PROJECT, edited) == usable_plan(edited, PLAN) == PLAN


@pytest.mark.parametrize(
    "edited",
    [
        edit_first("links", km=99),
        edit_first("demands", gbps=500.00001),
        edit_first("demands", source="Bern"),
        edit_first("rates", gbps=101),
        edit_first("rates", power=149),
        edit_first("rates", reach_km=5000),
        edit_first("rates", power_per_km=0),
        edit_equipment(switch_power=0),
        edit_equipment(amplifier_power=0),
        edit_equipment(span_km=81),
        edit_equipment(wavelengths_per_fibre=3),
        replace(PROJECT, duplex=False),
    ],
)
def test_an_edit_that_changes_the_problem_drops_the_plan(edited):
    assert carry_plan(PLAN, PROJECT, edited) is None


def test_a_plan_follows_renamed_nodes_and_rates():
    swap = {"Bern": "Zürich", "Zürich": "Bern"}

    def renamed(items, *keys):
        return [
            replace(item, **{k: swap.get(getattr(item, k), getattr(item, k)) for k in keys})
            for item in items
        ]

    edited = replace(
        edit_first("rates", name="slow"),
        nodes=renamed(PROJECT.nodes, "name"),
        links=renamed(PROJECT.links, "a", "b"),
        demands=renamed(PROJECT.demands, "source", "target"),
    )
    assert check(edited, PLAN)
    assert check(edited, carry_plan(PLAN, PROJECT, edited)) == []


def test_a_valid_plan_of_another_problem_loses_its_proof():
    proven = replace(PLAN, status="optimal", lower_bound=PLAN.power)
    easier = replace(PROJECT, rates=[*PROJECT.rates, LineRate("free", 1000, 0)])

    plan = usable_plan(easier, proven)

    assert (plan.power, plan.lower_bound, plan.status) == (PLAN.power, 0, "feasible")
