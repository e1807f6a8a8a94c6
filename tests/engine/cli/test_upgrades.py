"""Installed lightpaths on the command line: their tables, the work order and the maps."""

import csv
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import lipto_engine as lipto
from lipto_engine.cli.main import main
from lipto_engine.cli.solve import summary
from lipto_engine.drawing import View
from lipto_engine.drawing.network import MapNetwork
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.scene import Focus, Look, Scene
from lipto_engine.importers.installed_table import import_installed
from lipto_engine.importers.options import Options
from tests.engine.analysis.plans import solved

RATES = (lipto.LineRate("=R", 10, 5, 150, regenerator_power=2, slots=2),)
ODD = {"A": "New York", "B": "B > 2", "C": "Saint-Denis; 1"}


@pytest.fixture
def upgrade():
    """Duplex. A - B is switched off, B - C moves from slot 1 to 3, and A - B - C is new."""
    through = {"regenerators": ("B",), "first_slots": ((3, 1),)}
    back = {"regenerators": ("B",), "first_slots": ((1, 3),)}
    moved = {"first_slots": ((3,),)}
    project = solved(
        [("AB", 100, {"fibres": 1}), ("BC", 100, {"fibres": 1})],
        [("ABC", "=R", 1, through), ("CBA", "=R", 1, back)]
        + [(route, "=R", 1, moved) for route in ("BC", "CB")],
        [("AC", 5)],
        rates=RATES,
        duplex=True,
        power_unit="W",
        equipment=lipto.Equipment(wavelengths_per_fibre=4),
    )
    today = (lipto.Lightpath(tuple(r), "=R", first_slots=((1,),)) for r in ("AB", "BA", "BC", "CB"))
    return replace(project, installed=tuple(today))


def run(*words):
    return main([str(word) for word in words], open_window=None)


def test_the_work_order_lists_each_step_once_for_both_ways(upgrade, tmp_path):
    lipto.save(upgrade, file := tmp_path / "p.lipto")
    for suffix in ("csv", "xlsx", "html"):
        assert run("export", file, "--work-order", "--out", tmp_path / f"order.{suffix}") == 0

    with (tmp_path / "order.csv").open(encoding="utf-8-sig") as stream:
        keys = "Action", "From", "To", "Count", "Regenerators", "First slots", "Until now"
        rows = [(*map(row.get, keys), row["Power (W)"]) for row in csv.DictReader(stream)]
    assert rows == [
        ("Switch off", "A", "B", "1", "", "1", "", "-10"),
        ("Retune", "B", "C", "1", "", "3", "1", ""),
        ("Add", "A", "C", "1", "B", "3 > 1", "", "14"),
        ("Free ports", "B", "", "1", "", "", "", ""),
        ("Fit regenerators", "B", "", "2", "", "", "", ""),
        ("Fit ports", "C", "", "1", "", "", "", ""),
    ]
    sites = load_workbook(tmp_path / "order.xlsx")["Equipment by site"]
    assert list(sites.values)[2] == ("B", "Regenerators", "=R", 0, 2, 2, None)
    page = (tmp_path / "order.html").read_text(encoding="utf-8")
    assert "To fit: 1 port and 2 regenerators. Freed: 1 port." in page


def test_the_summary_and_the_legend_say_the_same(upgrade):
    text = summary(upgrade, upgrade.plan)
    scene = Scene(MapNetwork(upgrade), upgrade.plan, Look(View.CHANGE))
    legend = [entry.text for entry in scene.entries(Focus(), scene.spread(Viewport(600, 400)))]

    assert "2 kept (2 of them retuned), 2 added, 2 switched off" in text
    assert "+4 W (+20%) against 20 W today" in text
    assert "1 of 2 links is full: B – C" in text
    assert {"2 added, +14 W", "2 switched off, −10 W", "1 link full"} <= set(legend)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_the_exported_lightpaths_import_as_installed_whatever_the_names(upgrade, tmp_path, name):
    plan = upgrade.plan.renamed(ODD, {})
    project = replace(
        upgrade,
        nodes=tuple(replace(node, name=ODD[node.name]) for node in upgrade.nodes),
        links=tuple(replace(link, a=ODD[link.a], b=ODD[link.b]) for link in upgrade.links),
        demands=(lipto.Demand(ODD["A"], ODD["C"], 5),),
        installed=(),
        plan=plan,
    )
    lipto.save(project, file := tmp_path / "p.lipto")
    assert run("export", file, "--out", tmp_path / name) == 0

    assert run("import", file, "--installed", tmp_path / name, "--out", file) == 0

    today = lipto.load(file)
    assert (set(today.installed), today.rules.installed) == (set(plan.lightpaths), "keep")


def test_the_workbook_keeps_the_installed_slots(upgrade, tmp_path):
    lipto.save(replace(upgrade, plan=None), file := tmp_path / "p.lipto")
    assert run("export", file, "--out", tmp_path / "p.xlsx") == 0
    assert run("import", tmp_path / "p.xlsx", "--out", file) == 0
    assert lipto.load(file).installed == upgrade.installed


@pytest.mark.parametrize(
    "text",
    [
        "from;to;Line rate;Qty\na;c;10;2",
        "A-B-C\t=R\t2",
        "A,C,=r,2",
        "From,To,Path,Rate,Count\nA,C,B,=R,2",
    ],
)
def test_a_planners_own_table_is_understood(upgrade, text):
    imported = import_installed(text, upgrade, Options(replace=True))

    assert imported.project.installed == tuple(
        lipto.Lightpath(tuple(route), "=R", 2, regenerators=("B",)) for route in ("ABC", "CBA")
    )
    assert any("Regenerators were put" in warning for warning in imported.notes.warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("route,rate\nA > B,=R\nA > X,=R", "row 3: no node is named 'X'"),
        ("route,rate\nA > B,40G", "row 2: no rate is named '40G'. Use =R"),
        ("route,rate,count\nA > B,=R,1.5", "row 2: the count is 1.5"),
        ("route,rate,count,slots\nA > B,=R,2,3", "row 2: 2 lightpaths cannot have"),
        ("route,rate,slots\nA > B,=R,0", "row 2: the first slots are '0'"),
        ("route,rate,regenerators\nA > B,=R,\nA > B,=R,C", "row 3: there is a regenerator at 'C'"),
        ("from,to,route,rate\nA,C,A > B,=R", "row 2: the route does not run from 'A' to 'C'"),
        ("Action,Route,Rate\nAdd,A > B,=R", "this is a work order"),
        ("route,rate\n", "only headings"),
        ("a,b,km\nA,B,100", "no column of routes"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(upgrade, text, message):
    with pytest.raises(lipto.InputError, match=message):
        import_installed(text, upgrade, Options())


def test_a_work_order_needs_a_plan_and_installed_lightpaths(upgrade, tmp_path, capsys):
    for project, cause in (
        (replace(upgrade, plan=None), "here is no plan"),
        (replace(upgrade, installed=()), "o lightpaths are installed"),
    ):
        lipto.save(project, file := tmp_path / "p.lipto")
        assert run("export", file, "--work-order", "--out", tmp_path / "order.csv") == 2
        assert cause in capsys.readouterr().err
    assert not (tmp_path / "order.csv").exists()
