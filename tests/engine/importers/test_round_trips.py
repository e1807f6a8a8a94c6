"""Exported inputs import again unchanged."""

from dataclasses import replace
from itertools import pairwise

import pytest

from lipto_engine.exporters import export
from lipto_engine.exporters.cells import write_csv
from lipto_engine.exporters.tables.inputs import input_table, period_table
from lipto_engine.importers.options import KINDS
from lipto_engine.model import (
    Demand,
    EnergyFactors,
    Equipment,
    Flow,
    Lightpath,
    LineRate,
    Link,
    Node,
    Period,
    Plan,
    Project,
    Rules,
)

NAMES = [
    "=1+1",
    "<script>",
    "$a_$",
    "R&D",
    "007",
    "7",
    "NA",
    "na",
    "'=x",
    "#1",
    "# one",
    'a,"b";c',
    "東京",
]
NAMES += ["-", "_x0041_", "two\nlines", "name", "Total"]


@pytest.fixture(params=["grid", "map"])
def project(request):
    def node(number, name):
        first, second = number / 7, 1.125 + number
        return (
            Node(name, first, second)
            if request.param == "grid"
            else Node(name, lon=first, lat=second)
        )

    links = [Link(a, b, 1.125 * (n + 1)) for n, (a, b) in enumerate(pairwise(NAMES))]
    links += [Link(NAMES[1], NAMES[0], 0), Link("NA", "7", 1 / 3, "estimate")]
    demands = [Demand(a, b, n / 3) for n, (a, b) in enumerate(zip(NAMES[1:], NAMES, strict=False))]
    return Project(
        name="=Plan",
        nodes=(Node("Nowhere"), *(node(*each) for each in enumerate(NAMES))),
        links=tuple(links),
        demands=(*demands, demands[2]),
        rates=(LineRate("+fast", 400, 12.125, None, 0.01), LineRate("10", 10, 1, 1600)),
    )


def test_a_workbook_keeps_everything(read, project, tmp_path):
    project = replace(
        project,
        power_unit="W",
        duplex=True,
        route_factor=1.3,
        equipment=Equipment(1, 2, 80, 96),
        energy=EnergyFactors(0.2, "€", 0.3),
        nodes=(*project.nodes, Node(" padded ")),
    )
    export(project, None, tmp_path / "out.xlsx")
    assert read(tmp_path / "out.xlsx").project == project


def test_graphml_keeps_the_network(read, project, tmp_path):
    export(project, None, tmp_path / "out.graphml")
    again = read(tmp_path / "out.graphml").project

    def links(project):
        return sorted((sorted((k.a, k.b)), k.km, k.km_from) for k in project.links)

    assert (again.name, again.nodes, links(again)) == (project.name, project.nodes, links(project))


def test_csv_keeps_each_table(read, project, tmp_path):
    for kind in KINDS:
        write_csv(tmp_path / f"{kind}.csv", input_table(project, kind).sheet_rows())
    again = read(**{kind: tmp_path / f"{kind}.csv" for kind in KINDS}).project
    assert replace(again, name=project.name) == project


@pytest.fixture
def ruled():
    names = ["A > B", "=C", "D; E", "7"]
    return Project(
        rules=Rules(max_fill=0.8, max_hops=2, protection="reroute", node_failures=True),
        equipment=Equipment(wavelengths_per_fibre=40),
        rates=(
            LineRate("R", 100, 4, 900, regenerator_power=5, slots=2, required_osnr_db=12.5),
            LineRate("S", 400, 9, spacing_ghz=75),
        ),
        nodes=tuple(
            Node(name, lon=179 - 358 * (n % 2), lat=n, router=n != 1)
            for n, name in enumerate(names)
        ),
        links=(
            Link(*names[:2], 300, fibres=2, risks=("duct, north", "7")),
            Link(*names[1:3], 300, fibres=0, risks=("7",)),
            Link(*names[2:], 0, "estimate"),
        ),
        periods=(Period("night", 8), Period("1", 16)),
        demands=(
            Demand(names[0], names[2], 10, max_ms=3.5, protected=False, by_period=(1.125, 10)),
            Demand(names[0], names[2], 5),
        ),
        installed=(Lightpath(tuple(names[:3]), "R", 2, regenerators=(names[1],)),),
    )


def test_a_workbook_keeps_the_rules(read, ruled, tmp_path):
    export(ruled, None, tmp_path / "out.xlsx")
    assert read(tmp_path / "out.xlsx").project == ruled


def test_csv_keeps_the_rules_of_each_table(read, ruled, tmp_path):
    for kind in KINDS:
        write_csv(tmp_path / f"{kind}.csv", input_table(ruled, kind).sheet_rows())
    write_csv(tmp_path / "periods.csv", period_table(ruled).sheet_rows())
    tables = {kind: tmp_path / f"{kind}.csv" for kind in KINDS}
    again = read(**tables, periods=[tmp_path / "periods.csv"], wavelengths=40).project
    assert replace(again, name=ruled.name, rules=ruled.rules, installed=ruled.installed) == ruled


@pytest.mark.parametrize("suffix", ["geojson", "kml", "graphml"])
def test_a_map_keeps_the_network_and_its_rules(read, ruled, tmp_path, suffix):
    export(ruled, None, tmp_path / f"out.{suffix}")
    again = read(tmp_path / f"out.{suffix}", wavelengths=40).project
    assert (again.name, again.nodes, again.links) == (ruled.name, ruled.nodes, ruled.links)


@pytest.mark.parametrize("suffix", ["geojson", "kml"])
def test_a_map_keeps_odd_names_and_its_lightpaths_are_no_fibres(read, tmp_path, suffix):
    project = Project(
        nodes=tuple(Node(name, lon=n / 7, lat=0) for n, name in enumerate([*NAMES, " padded "])),
        links=tuple(Link(a, b, 1.125) for a, b in [*pairwise(NAMES), (NAMES[-1], " padded ")]),
        demands=(Demand(NAMES[0], NAMES[2], 10),),
    )
    paths, flows = (Lightpath(tuple(NAMES[:3]), "10G"),), (Flow((NAMES[0], NAMES[2]), 10),)
    plan = Plan(
        method="auto", power=1, lower_bound=1, status="optimal", lightpaths=paths, flows=flows
    )
    export(project, plan, tmp_path / f"out.{suffix}")
    again = read(tmp_path / f"out.{suffix}").project
    assert (again.nodes, again.links) == (project.nodes, project.links)
