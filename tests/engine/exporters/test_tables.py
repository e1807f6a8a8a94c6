import csv
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from lipto_engine.errors import InputError, OutputError
from lipto_engine.exporters import FORMATS, workbook
from lipto_engine.exporters.cells import cell_text
from lipto_engine.model import Equipment, Project
from tests.engine.analysis.plans import renamed, solved, square, with_rules
from tests.engine.exporters.written import AWKWARD, in_degrees, write


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


@given(st.text("'=+-@\t\ra1", max_size=4))
def test_no_text_cell_starts_a_formula(text):
    assert not cell_text(text).startswith(tuple("=+-@\t\r"))
    assert cell_text(text).endswith(text)


def test_numbers_are_left_alone_and_exact():
    assert list(map(cell_text, [-1.5, 10.0, 0.1 + 0.2, None])) == [
        *("-1.5", "10", "0.30000000000000004", "")
    ]


def test_the_lightpaths_as_csv(tmp_path):
    write(renamed(square(), ["=1+1", "B, b", "Köln", "D"]), tmp_path / "out.csv")

    rows = read_csv(tmp_path / "out.csv")
    assert len(rows) == 4
    assert rows[1] == {
        **{"From": "'=1+1", "To": "Köln", "Route": "'=1+1 > B, b > Köln", "Rate": "10G"},
        **{"Count": "1", "km": "300", "Reach (km)": "", "Power (units)": "1"},
        **{"Capacity (Gb/s)": "10", "Carried (Gb/s)": "8", "Fill": "0.8"},
    }


def test_the_workbook_has_real_numbers_and_no_formula(tmp_path):
    project = renamed(square(equipment=Equipment(0, 2, 80, 4)), AWKWARD)

    assert write(project, tmp_path / "out.xlsx") == []

    book = load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == [
        *("Summary", "Power by rate", "Power by node", "Lightpaths", "Routing"),
        *("Router pairs", "Ports", "Fibres"),
        *("Wavelengths", "Fibre cuts", "Rates", "Nodes", "Links", "Demands", "Settings"),
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "b"}
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Total power"], summary["Amplifiers"]) == (7 + 26, 26)
    assert summary["Saving against no bypass"] == 50
    assert list(book["Fibre cuts"].values)[1] == ("=1+1", "<script>", 100, 2, 2, 42, 2, 40)
    assert list(book["Fibres"].values)[1] == ("=1+1", "<script>", 100, 2, 0, 2, 1, 3)


def test_a_workbook_carries_the_rules_under_the_project_files_keys(tmp_path):
    write(with_rules(), tmp_path / "out.xlsx")

    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook(tmp_path / "out.xlsx")}
    assert sheets["Rules"] == [
        *(("key", "value"), ("max_fill", 0.8), ("max_hops", 2), ("max_extra_ms", 1)),
        ("protection", "reroute"),
    ]
    assert sheets["Rates"][0][4:] == ("regenerator_power", "slots")
    assert sheets["Nodes"][-1][::3] == ("S", False)
    assert [row[-1] for row in sheets["Links"]] == ["risks", None, None, "bridge", "bridge", None]
    assert [row[-1] for row in sheets["Demands"]] == ["protected", True, False, True, True]
    assert sheets["Regenerators"][1] == ("S", 1, 1)
    assert ("A – B", "A", "B", 5, "A > C > B") in sheets["Recovery"]
    assert "Lower bound, stated but not proven" in dict(row[:2] for row in sheets["Summary"])


def test_graphml_carries_the_rules(tmp_path):
    write(with_rules(), tmp_path / "out.graphml")

    graph = nx.read_graphml(tmp_path / "out.graphml")
    assert (graph.graph["max_hops"], graph.graph["protection"]) == (2, "reroute")
    assert (graph.nodes["S"]["router"], graph.edges["A", "S"]["risks"]) == (False, "bridge")
    assert "fibres" not in graph.edges["A", "S"]  # that key is the limit, not the fibres lit


def test_a_sheet_past_a_spreadsheets_limit_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)

    warnings = write(replace(square(), plan=None), tmp_path / "out.xlsx")

    assert any("Links is cut short" in warning for warning in warnings)


def test_both_topologies_read_back_in_networkx(tmp_path):
    links, paths = [("AB", 100), ("AB", 150), ("BC", 50)], [("ABC", "10G", 2)]
    project = renamed(solved(links, paths, [("AC", 15)]), AWKWARD[1:])

    write(project, tmp_path / "physical.graphml")
    write(project, tmp_path / "logical.graphml", logical=True)

    physical = nx.read_graphml(tmp_path / "physical.graphml")
    assert not physical.is_directed()
    loads = [(edge["km"], edge["lightpaths"]) for *_, edge in physical.edges(data=True)]
    assert loads == [(100, 2), (150, 0), (50, 2)]
    ((source, target, edge),) = nx.read_graphml(tmp_path / "logical.graphml").edges(data=True)
    assert (source, target, edge["count"], edge["fill"]) == ("<script>", "R&D", 2, 0.75)


def test_graphml_stays_well_formed_with_a_control_character(tmp_path):
    (warning,) = write(renamed(square(), ["a\x01", "a\x02", "c", "d"]), tmp_path / "out.graphml")

    assert "control characters" in warning
    assert len(nx.read_graphml(tmp_path / "out.graphml")) == 4


def test_an_invalid_plan_is_left_out(tmp_path):
    project = square()
    project = replace(project, plan=replace(project.plan, power=1))

    (warning,) = write(project, tmp_path / "out.csv")

    assert "not valid" in warning
    assert list(read_csv(tmp_path / "out.csv")[0]) == ["a", "b", "km", "km_from"]
    with pytest.raises(InputError, match="There is no plan"):
        write(project, tmp_path / "out.graphml", logical=True)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_failed_export_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, suffix):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / f"out{suffix}"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", full)

    with pytest.raises(OutputError, match="no space"):
        write(in_degrees(square()), path)

    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".xlsx", ".csv", ".graphml"])
def test_an_empty_project_with_its_empty_plan_exports(tmp_path, suffix):
    plan = replace(square().plan, power=0, lower_bound=0, status="optimal", lightpaths=(), flows=())
    project = Project(rates=(), plan=plan, equipment=Equipment(wavelengths_per_fibre=8))

    assert write(project, tmp_path / f"out{suffix}") == []
    assert (tmp_path / f"out{suffix}").stat().st_size > 0
