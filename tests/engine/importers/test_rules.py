"""Tables carry design rules, and a column becomes one only if it plainly is."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from lipto_engine.cli.main import main
from lipto_engine.model import Demand, Equipment, LineRate, Link, Node, Project, Rules
from lipto_engine.storage.project_file import project_text

RULED = Project(
    rules=Rules(max_fill=0.8, protection="reroute"),
    equipment=Equipment(wavelengths_per_fibre=40),
    rates=(LineRate("R", 100, 4, 900, regenerator_power=5, slots=2),),
    nodes=(Node("A", 0, 0), Node("B", 3, 4, router=False), Node("C", 6, 8)),
    links=(Link("A", "B", 5, fibres=2, risks=("duct",)), Link("B", "C", 5)),
    demands=(Demand("A", "C", 10, max_ms=3, protected=False),),
)


def test_each_rule_has_a_column_and_is_announced(read):
    result = read(
        nodes="Site,Has router\nA,yes\nB,No\nC,\n",
        links="from,to,km,Fibres,SRLG\nA,B,5,2,duct; bridge\nB,C,5,unlimited,\n",
        demands="from,to,Max latency (ms),Gb/s,Protected\nA,C,3 ms,10,FALSE\nA,C,,5,1\n",
        rates="name,Gb/s,Regenerator power (kW),Power (W),Slots,Required OSNR (dB),Spacing (GHz)\n"
        "R,100,0.2,150,2,14.5,75\n",
        wavelengths=40,
    )
    project = result.project
    assert [node.router for node in project.nodes] == [True, False, True]
    assert [(k.fibres, k.risks) for k in project.links] == [(2, ("duct", "bridge")), (None, ())]
    assert project.demands == (Demand("A", "C", 10, max_ms=3, protected=False), Demand("A", "C", 5))
    optics = {"slots": 2, "required_osnr_db": 14.5, "spacing_ghz": 75}
    assert project.rates == (LineRate("R", 100, 150, regenerator_power=200, **optics),)
    assert result.warnings.count(" was taken as ") == 9


@pytest.mark.parametrize(
    ("kind", "table", "column"),
    [
        ("nodes", "name,router\nA,MX480\nB,ASR 9000\n", "router"),
        ("nodes", "name,router\nA,1\nB,0\nC,2\n", "router"),
        ("links", "from,to,km,fibres\nA,B,5,96\n", "fibres"),
        ("links", "from,to,km,risk\nA,B,5,high\nB,C,5,low\n", "risk"),
        ("links", "from,to,km,risk\nA,B,5,0.02\n", "risk"),
        ("demands", "from,to,Gb/s,latency\nA,B,5,3\n", "latency"),
        ("demands", "from,to,Gb/s,protection\nA,B,5,1+1\nB,A,5,SNCP\n", "protection"),
    ],
)
def test_a_column_of_something_else_is_named_and_sets_no_rule(read, kind, table, column):
    result = read(**{kind: table})
    assert '"version": 1' in project_text(result.project)
    said = (result.warnings + "\n" + result.remarks).splitlines()
    assert [line for line in said if column in line and "not used" in line]


def test_a_column_headed_router_may_hold_the_names(read):
    assert read(nodes="router,lon,lat\nA,1,2\nB,3,4\n").names == ["A", "B"]


def test_a_bad_rule_is_placed(refusal):
    assert "row 4, column B: 'maybe'" in refusal(nodes="name,router\nA,yes\nB,no\nC,maybe\n")
    assert "row 2: " in refusal(links="from,to,km,fibres\nA,B,5,1.5\n", wavelengths=40)
    assert "optical site" in refusal(project_text(RULED), demands="from,to,Gb/s\nA,B,1\n")


def test_a_project_keeps_its_rules_under_tables(read):
    assert read(project_text(RULED)).project == RULED
    project = read(
        project_text(RULED),
        nodes="name,x,y\nB,4,3\n",
        demands="from,to,Gb/s\nC,A,1\n",
        rates="name,gbps,power\nR,100,3\n",
    ).project
    assert project == replace(
        RULED,
        nodes=(RULED.nodes[0], Node("B", 4, 3, router=False), RULED.nodes[2]),
        demands=(*RULED.demands, Demand("C", "A", 1)),
        rates=(LineRate("R", 100, 3, regenerator_power=5, slots=2),),
    )


def test_a_project_gives_its_rules_with_its_parts(read):
    project = read(**dict.fromkeys(("nodes", "links", "demands", "rates"), project_text(RULED)))
    assert replace(project.project, name=RULED.name, rules=RULED.rules) == RULED


@pytest.mark.parametrize("table", ["a,b,fibres\nC,B,4\n", "from,to,km,fibres\nB,C,5,4\n"])
def test_a_table_sets_the_rules_of_links_that_exist(read, table):
    links = read(project_text(RULED), links=table).project.links
    assert links == (RULED.links[0], Link("B", "C", 5, fibres=4))


@pytest.mark.parametrize(
    "table",
    [
        "risk,a,b\nbridge,A,B\nbridge,C,B\n",
        "From;To;SRLG\nb;a;bridge\nB;C;bridge\n",
        "bridge,A,B\nbridge,B,C\n",
    ],
)
def test_a_table_of_shared_risks(read, table):
    links = read(project_text(RULED), risks=table).project.links
    assert [link.risks for link in links] == [("duct", "bridge"), ("bridge",)]


def test_shared_risks_in_a_workbook_or_on_no_link(read, refusal):
    book = {
        "Links": [["from", "to", "km"], ["A", "B", 5]],
        "Risks": [["risk", "a", "b"], [7, *"AB"]],
    }
    assert read(book).project.links[0].risks == ("7",)
    assert "row 2: no link joins" in refusal(project_text(RULED), risks="risk,a,b\nx,A,C\n")


@pytest.mark.parametrize("version", [1, 2])
def test_a_workbook_of_either_version_keeps_its_rules(read, tmp_path, version):
    project, path = tmp_path / "ruled.lipto", tmp_path / "ruled.xlsx"
    project.write_text(project_text(RULED), encoding="utf-8")
    assert main(["export", str(project), "--out", str(path)], open_window=None) == 0
    book = load_workbook(path)
    (row,) = (row for row in book["Settings"] if row[0].value == "version")
    row[1].value = version
    book.save(path)
    assert read(path.read_bytes()).project.rules == RULED.rules
