from dataclasses import replace

from hypothesis import given
from pytest import approx

from lipto_engine.analysis.bill import plant_by_link, ports_by_node
from lipto_engine.analysis.energy import yearly
from lipto_engine.analysis.power import breakdown
from lipto_engine.model import EnergyFactors, Equipment
from tests.engine.analysis.plans import random_solved, solved, square, with_rules

KIT = Equipment(switch_power=0.5, amplifier_power=2, span_km=80, wavelengths_per_fibre=2)


def test_power_splits_into_ports_switches_and_amplifiers():
    project = square(equipment=KIT)
    figures = breakdown(project, project.plan)

    assert figures.split.ports == approx(3 * 1 + (3 + 0.01 * 100))
    assert figures.split.switches == approx(0.5 * (3 + 3 + 2 + 2))
    assert figures.split.amplifiers == approx(2 * (3 + 4 + 3 + 3))  # AB, BC, AD and DC, one way
    assert {name: use.power for name, use in figures.by_rate.items()} == {"10G": 3, "40G": 4}
    # D only passes one lightpath on, and has half of two 3-amplifier fibres.
    assert (figures.by_node["D"].ports, figures.by_node["D"].total) == (0, 0.5 + 6)


def test_the_lightpaths_of_a_pair_share_its_traffic():
    project = square()
    figures = breakdown(project, project.plan)

    assert [use.km for use in figures.lightpaths] == [300, 200, 100, 200]
    assert [use.fill for use in figures.lightpaths] == approx([0.8, 0.8, 34 / 40, 0.4])
    assert figures.links["A", "B"].carried_gbps == approx(8 + 34)


@given(random_solved(KIT))
def test_every_breakdown_adds_up_to_the_plan(project):
    figures, power = breakdown(project, project.plan), project.plan.power

    assert sum(node.total for node in figures.by_node.values()) == approx(power)
    assert sum(use.power for use in figures.by_rate.values()) == approx(figures.split.ports)
    assert sum(use.power for use in figures.lightpaths) + figures.split.amplifiers == approx(power)


def test_a_port_sends_one_lightpath_and_receives_one():
    paths = [("AB", "10G", 3), ("BA", "10G", 2), ("BA", "40G", 1)]
    project = solved([("AB", 10)], paths, [])

    ports = ports_by_node(breakdown(project, project.plan))

    expected = [("A", "10G", 3), ("A", "40G", 1), ("B", "10G", 3), ("B", "40G", 1)]
    assert [(each.node, each.rate, each.ports) for each in ports] == expected


def test_only_the_first_shortest_of_parallel_links_is_lit():
    links = [("AB", 300), ("BA", 160), ("AB", 160)]
    project = solved(links, [("AB", "10G", 5), ("BA", "10G", 1)], [], equipment=KIT)

    plant = plant_by_link(project, breakdown(project, project.plan))

    # 3 fibres one way and 1 back, each with 160 / 80 + 1 amplifiers.
    assert [(link.fibres, link.amplifiers) for link in plant] == [(0, 0), (4, 12), (0, 0)]
    assert (plant[1].forward.lightpaths, plant[1].backward.lightpaths) == (1, 5)


def test_a_year_is_counted_only_in_watts():
    project = square(energy=EnergyFactors(price_per_kwh=0.25))
    plan = replace(project.plan, power=2000)

    year = yearly(replace(project, power_unit="W"), plan)

    assert (year.kwh, year.cost, year.co2_kg) == (17_520, 4_380, None)
    assert yearly(project, plan) is None


def test_regenerators_slots_and_standby_by_hand():
    project = with_rules(equipment=Equipment(0, 1, 100, 1))

    figures = breakdown(project, project.plan)

    # 20G lights two fibres of one slot: AS, SC (4 amplifiers each), AB (3) and CD (2). BC and CB
    # light one fibre of 3 amplifiers each.
    assert (figures.split.ports, figures.split.regenerators) == (16, 1)
    assert figures.split.amplifiers == 2 * (4 + 4 + 3 + 2) + 2 * 3
    assert (figures.by_node["S"].ports, figures.by_node["S"].regenerators) == (0, 1)
    assert [use.carried_gbps for use in figures.lightpaths] == approx([11, 5, 2, 0, 0])
    assert (figures.by_rate["10G"].standby, figures.by_rate["10G"].fill) == (2, 0)


@given(random_solved(equipment=Equipment(0.5, 2, 80, 4), wide=True))
def test_every_part_adds_up_to_the_power_with_wide_and_regenerated_lightpaths(project):
    figures = breakdown(project, project.plan)

    assert figures.split.total == approx(project.plan.power)
    assert sum(node.total for node in figures.by_node.values()) == approx(project.plan.power)
