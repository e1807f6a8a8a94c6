"""Exported inputs import again unchanged."""

from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from lipto_engine import load
from lipto_engine.exporters.tables.inputs import INPUTS, settings_table
from lipto_engine.importers.importing import import_files
from lipto_engine.model import Demand, EnergyFactors, Equipment, LineRate, Link, Node, Project
from tests.engine.analysis.plans import square, with_rules
from tests.engine.exporters.written import in_degrees, write
from tests.fixtures import PROJECT_V2

TRICKY = ["=1+1", "'=1", "<script>", "$a_$", "R&D", "007", "NA", "-", "a,b;c", 'say "x"', "東京"]
TRICKY += ["Köln", "1,250", "TRUE", "#N/A", "_x0041_", "# one", "Total", "name", "1e5", "1.0", "1"]


def project_named(names, number=0.1 + 0.2):
    ring = list(zip(names, [*names[1:], names[0]], strict=True))
    return Project(
        name=names[0],
        power_unit="W",
        duplex=True,
        route_factor=1.3,
        equipment=Equipment(0.5, 12, 80, 96),
        energy=EnergyFactors(0.2, "€"),
        rates=(LineRate(names[0], 10.7, number, None, 0.001), LineRate(names[1], 100, 4, 1.25)),
        nodes=(*(Node(n, lon=-i * 1.125, lat=i / 3) for i, n in enumerate(names)), Node("idle")),
        links=(
            *(Link(a, b, number * index) for index, (a, b) in enumerate(ring)),
            Link(names[1], names[0], 1250, "estimate"),
        ),
        demands=(*(Demand(a, b, number) for a, b in ring), Demand(*ring[0], 0)),
    )


@settings(max_examples=8)
@given(
    st.lists(
        st.text(min_size=1, max_size=6).filter(str.strip), min_size=3, max_size=4, unique=True
    ),
    st.floats(0, 1e6),
)
@example([*TRICKY, " a", "a", "A", "b\r\nc", "\x01"], 0.1 + 0.2)
def test_a_workbook(tmp_path, names, number):
    project = project_named(names, number)

    write(project, tmp_path / "out.xlsx")

    assert import_files(tmp_path / "out.xlsx").project == project


def test_a_workbook_with_results(tmp_path):
    write(square(), tmp_path / "out.xlsx")

    assert import_files(tmp_path / "out.xlsx").project == replace(square(), plan=None)


@pytest.mark.parametrize(
    "project", [project_named(TRICKY), square(), with_rules()], ids=["map", "grid", "rules"]
)
def test_the_input_tables_as_csv(tmp_path, project):
    tables = {name: tmp_path / f"{name}.csv" for name in INPUTS}
    for name, path in tables.items():
        write(project, path, table=name)

    again = import_files(None, tables).project

    for name in INPUTS:
        assert getattr(again, name) == getattr(project, name)


@pytest.mark.parametrize("project", [project_named(TRICKY), square()], ids=["map", "grid"])
def test_the_physical_topology(tmp_path, project):
    write(project, tmp_path / "out.graphml")

    again = import_files(tmp_path / "out.graphml").project

    assert (again.name, again.nodes) == (project.name, project.nodes)
    assert again.links == project.links


def test_a_workbook_with_every_key_of_version_2(tmp_path):
    project = load(PROJECT_V2)

    write(project, tmp_path / "out.xlsx")

    again = import_files(tmp_path / "out.xlsx").project
    assert without_own_keys(again) == without_own_keys(project)


def without_own_keys(project):
    """As saved, less the plans and the user's own keys, which a workbook does not hold."""
    parts = ("rates", "nodes", "links", "demands", "periods", "installed")
    lists = {part: [replace(item, extra=None) for item in getattr(project, part)] for part in parts}
    return lists, replace(project.rules, extra=None)


@pytest.mark.parametrize("suffix", [".graphml", ".geojson", ".kml"])
def test_optical_sites_and_risks_in_a_topology(tmp_path, suffix):
    project = in_degrees(with_rules())

    write(project, tmp_path / f"out{suffix}")

    again = import_files(tmp_path / f"out{suffix}").project
    assert (again.nodes, again.links) == (project.nodes, project.links)


def test_a_workbook_states_the_lowest_version_that_holds_it():
    assert dict(settings_table(square()).rows)["version"] == 1
    assert dict(settings_table(load(PROJECT_V2)).rows)["version"] == 2
