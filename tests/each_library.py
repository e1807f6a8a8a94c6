"""One use of each library, for `python3 start.py lowest`. The other tests cover the same ground."""

from itertools import pairwise

import pytest

import lipto_engine as lipto
from lipto_engine.cli import main as commands
from lipto_engine.storage.resources import example_path


def main(arguments):
    return commands.main(arguments, None)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("solved") / "solved.lipto")
    assert main(["solve", str(example_path("cost239")), "--method=pruning", "--out", path]) == 0
    return path


@pytest.mark.filterwarnings("error::UserWarning")  # as when HiGHS's process crashes
@pytest.mark.parametrize(("method", "power"), [("rounding", 3), ("pruning", 2), ("exact", 2)])
def test_each_method_solves_the_papers_example(method, power):
    assert lipto.solve(lipto.load(example_path("ring3")), method, time_limit=60).power == power


@pytest.mark.filterwarnings("error::UserWarning")
def test_highs_branches():
    project = lipto.load(example_path("eight-node"))
    plan = lipto.solve(project, "exact", work_limit=2)
    assert lipto.check(project, plan) == []


def test_a_network_large_enough_for_scipy_is_solved():
    names = [f"N{number}" for number in range(160)]
    project = lipto.Project(
        nodes=[lipto.Node(name) for name in names],
        links=[lipto.Link(a, b, 100) for a, b in pairwise(names)],
        rates=[lipto.LineRate("10G", 10, power=1, reach_km=1000)],
        demands=[lipto.Demand("N0", "N159", 10)],
    )
    assert lipto.solve(project, work_limit=1).power == 16  # 15,900 km, in steps of at most 1,000


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf", "html", "xlsx", "csv", "graphml", "lp"])
def test_export(solved, suffix, tmp_path):
    assert main(["export", solved, "--out", f"export.{suffix}"]) == 0
    assert (tmp_path / f"export.{suffix}").stat().st_size > 500


@pytest.mark.parametrize("suffix", ["xlsx", "graphml"])
def test_an_export_is_imported_again(solved, suffix):
    assert main(["export", solved, "--out", f"export.{suffix}"]) == 0
    assert main(["import", f"export.{suffix}", "--out", "again.lipto"]) == 0
    assert len(lipto.load("again.lipto").links) == 26


def test_a_table_in_a_legacy_code_page_is_imported(tmp_path):
    table = "source;target;gbps\nZürich;Genève;1,5\nGenève;Zürich;2,5\n"
    (tmp_path / "demands.csv").write_bytes(table.encode("cp1252"))
    assert main(["import", "--demands", "demands.csv", "--out", "table.lipto"]) == 0
    assert lipto.load("table.lipto").demands[0] == lipto.Demand("Zürich", "Genève", 1.5)
