import csv
import json

import openpyxl
import pytest

import lipto_engine as lipto
from lipto_engine.cli.main import main
from lipto_engine.network import traffic
from lipto_engine.studies.day.files import export_traffic
from tests.fixtures import PLAN_V1, SCHEDULE_V1
from tests.fixtures.day import day_project


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    lipto.save(day_project(name="$a_$ <b>"), "day.lipto")

    def run(*arguments):
        return main(list(map(str, arguments)), None), *capsys.readouterr()

    return run


def test_a_day_is_scheduled_and_checked(run):
    limits = "--work-limit", 1, "--cores", 1
    status, out, _ = run("schedule", "day.lipto", *limits, "--out", "s.json", "--out", "s.csv")
    assert (status, "Mean power   1,000 W" in out) == (0, True)
    assert "The schedule is valid: 3 periods" in run("check", "day.lipto", "s.json")[1]
    assert run("check", "day.lipto", "s.json")[2] == ""  # its bounds hold
    _, out, _ = run("schedule", "day.lipto", *limits, "--out", "-")
    assert [plan["power"] for plan in json.loads(out)["plans"]] == [500, 1000, 2000]


def test_a_schedule_that_no_longer_fits_is_refused(run):
    lipto.save(traffic.scale(day_project(), 2), "day.lipto")
    status, out, _ = run("check", "day.lipto", SCHEDULE_V1)
    assert (status, "The schedule is invalid" in out) == (1, True)
    assert run("export", "day.lipto", "--schedule", SCHEDULE_V1, "--out", "x.csv")[0] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("schedule", "flat.lipto"), "flat.lipto: the project has no periods"),
        (("schedule", "day.lipto", "--out", "x.lipto"), "does not say what to write"),
        (("schedule", SCHEDULE_V1), "a schedule, not a project"),
        (
            ("export", "day.lipto", "--plan", SCHEDULE_V1, "--out", "x.csv"),
            "a schedule, not a plan",
        ),
        (
            ("export", "day.lipto", "--schedule", PLAN_V1, "--out", "x.csv"),
            "a plan, not a schedule",
        ),
        (("export", "day.lipto", "--schedule", SCHEDULE_V1, "--out", "x.lp"), "not exported in"),
        (("export", "day.lipto", "--table", "sleep", "--out", "x.csv"), "with --schedule"),
    ],
)
def test_bad_usage_is_explained(run, arguments, message):
    lipto.save(day_project(demands=(), periods=()), "flat.lipto")
    status, _, error = run(*arguments)
    assert (status, message in error) == (2, True)


def test_the_days_tables_and_chart_are_exported(run, tmp_path):
    for suffix in ("csv", "xlsx", "svg"):
        assert run("export", "day.lipto", "--schedule", SCHEDULE_V1, "--out", f"x.{suffix}")[0] == 0
    rows = csv.DictReader((tmp_path / "x.csv").read_text().splitlines())
    assert [(row["From hour"], row["Power (W)"], row["Asleep"]) for row in rows] == [
        ("0", "500", "3"),
        ("8", "1000", "2"),
        ("20", "2000", "0"),
    ]
    year = [cell.value for cell in openpyxl.load_workbook("x.xlsx")["Savings"][3]]
    assert year == ["Energy a year", "kWh", 17_520, 8_760, 8_760, 0.5]
    assert "50% less than always on" in (tmp_path / "x.svg").read_text()


@pytest.mark.parametrize("names", [("Night", "Day", "Evening"), ("Low", "Usual", "High")])
def test_exported_traffic_imports_again(run, names):
    project = day_project(periods=[lipto.Period(name, 8) for name in names])
    export_traffic(project, "traffic.csv")
    assert run("import", "day.lipto", "--periods", "traffic.csv", "--out", "again.lipto")[0] == 0
    again = lipto.load("again.lipto")
    assert (again.demands, again.periods) == (project.demands, project.periods)
