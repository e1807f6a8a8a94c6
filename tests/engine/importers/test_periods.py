import pytest

from lipto_engine.model import Demand, Link, Node, Project, limits
from lipto_engine.storage.project_file import project_text

NETWORK = "from,to,km\nA,B,5\nB,C,7\n"


def sndlib(**traffic):
    demands = "".join(
        f"<demand><source>{a}</source><target>{b}</target><demandValue>{mbps}</demandValue></demand>"
        for (a, b), mbps in traffic.items()
    )
    return (
        '<network xmlns="http://sndlib.zib.de/network"><meta><granularity>15min</granularity>'
        '<unit>MBITPERSEC</unit></meta><networkStructure><nodes><node id="A"/><node id="B"/>'
        f'<node id="C"/></nodes><links/></networkStructure><demands>{demands}</demands></network>'
    )


def series(project):
    return {d.source + d.target: (d.gbps, d.by_period) for d in project.demands}


def test_sndlibs_matrices_in_order_with_gaps(read):
    project = read(NETWORK, periods=[sndlib(AB=500), sndlib(), sndlib(AB=2000, CA=250)]).project
    assert series(project) == {"AB": (2, (0.5, 0, 2)), "CA": (0.25, (0, 0, 0.25))}
    assert [period.hours for period in project.periods] == [0.25] * 3


def test_formats_may_be_mixed_and_a_note_is_said_once(read):
    files = ["0 1 0\n0 0 0\n0 0 0\n", "from,to,traffic\nA,B,3\n", ",A,B\nA,0,0\nB,0,0\n"]
    result = read(NETWORK, periods=files)
    assert series(result.project) == {"AB": (3, (1, 3, 0))}
    assert [period.hours for period in result.project.periods] == [8] * 3
    assert result.warnings.count("taken as Gb/s") == 1


@pytest.mark.parametrize(
    "table",
    [
        "hour,from,to,Gb/s\n08:00,A,B,1\n08:00,B,C,4\n20:00,A,B,3\n",
        "from,to,08:00,20:00\nA,B,1,3\nB,C,4,0\n",
    ],
)
def test_one_table_of_several_periods(read, table):
    project = read(NETWORK, periods=[table]).project
    assert series(project) == {"AB": (3, (1, 3)), "BC": (4, (4, 0))}
    assert [period.name for period in project.periods] == ["08:00", "20:00"]


@pytest.mark.parametrize("between", [" ", "\n"])
def test_a_series_of_bare_matrices(read, between):
    rows = "".join(f"0 {gbps} 0 0" + f"{between}0 0 0 0" * 3 + "\n" for gbps in (2, 0, 6))
    assert series(read(NETWORK + "C,D,1", periods=[rows]).project) == {"AB": (6, (2, 0, 6))}


def test_periods_replace_the_traffic_but_not_its_rules(read):
    base = Project(
        nodes=tuple(map(Node, "ABC")),
        links=(Link("A", "B", 5),),
        demands=(Demand("A", "B", 9, max_ms=4, protected=False), Demand("B", "A", 9)),
    )
    result = read(project_text(base), periods=[sndlib(AB=1000)])
    assert result.project.demands == (
        Demand("A", "B", 1, max_ms=4, protected=False, by_period=(1,)),
    )
    assert "replaced the 2 demands" in result.warnings


def test_faults_and_limits(refusal, monkeypatch, tmp_path):
    assert "row 2: no node is named 'D'" in refusal(NETWORK, periods=["from,to,Gb/s\nA,D,1\n"])
    assert "limit is 2,016" in refusal(NETWORK, periods=[tmp_path / "never opened"] * 2017)
    monkeypatch.setattr(limits, "MAX_PERIOD_VALUES", 3)
    assert "4 values" in refusal(NETWORK, periods=[sndlib(AB=1), sndlib(BC=1), "broken <"])
