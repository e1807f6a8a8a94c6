"""The three checks of every import: all is accounted for, it is plausible, and advice works."""

import json
import re

import pytest

from lipto_engine.cli.main import main

RING = "from,to,km\nA,B,100\nB,C,120\nC,A,90\n"
PLACES = "name,lon,lat\nA,10,0\nB,11,0\nC,10,1\n"  # 111, 157 and 111 km apart
GRAPH = {"nodes": ["A", "B"], "links": [{"source": "A", "target": "B", "km": 5}]}
GNPY = {
    "Nodes": [["City", "Type"], ["A", "ROADM"], ["hut", "ILA"], ["B", "ROADM"]],
    "Links": [["Node A", "Node Z", "Distance (km)"], ["A", "hut", 5], ["hut", "B", 5]],
}


@pytest.mark.parametrize(
    "files",
    [
        {"network": "from,to,km,spare\nA,B,5,7\n"},
        {"network": RING, "demands": ",A,B,spare\nA,0,1,x1\nB,1,0,x2\n"},
        {"network": {"Links": [["from", "to", "km"], ["A", "B", 5]], "spare": [[1, 2]]}},
        {"network": GNPY | {"spare": [[1, 2]]}},
        {
            "network": GNPY
            | {"Nodes": [[*r, "spare" if r[0] == "City" else 1] for r in GNPY["Nodes"]]}
        },
        {"network": json.dumps(GRAPH | {"spare": [1]})},
        {"network": json.dumps({"answer": GRAPH, "spare": {"a": 1}})},
        {"network": json.dumps(GRAPH).replace('"km"', '"spare": 1, "km"')},
        {"network": "graph [ node [ id 0 spare 4 ] node [ id 1 ] edge [ source 0 target 1 ] ]"},
        {"network": "?SNDlib\nNODES (\n A\n)\nSPARE (\n 1\n)\n"},
        {"network": '<network version="5"><node id="0"/><spare/></network>'},
        {"network": "[Nodes]\nA\nB\n[Links]\nA B 5\n[Spare]\n1 2\n"},
        {"network": 'WKT,spare\n"LINESTRING (1 1, 2 2)",4\n'},
    ],
)
def test_what_is_not_used_is_named(read, files):
    assert re.search("not used: [^.]*spare", read(**files).warnings, re.IGNORECASE)


def test_the_sheets_beside_gnpys_are_read(read):
    assert read(GNPY | {"More": [["from", "to", "Gb/s"], ["A", "B", 4]]}).demands == [("A", "B", 4)]


def links(*lengths):
    return "from,to,km\nA,B,{}\nB,C,{}\nC,A,{}\n".format(*lengths)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"network": links(1, 1, 1)}, "hop counts"),
        ({"network": links(120_000, 170_000, 130_000)}, "metres"),
        ({"network": links(120_000, 170_000, 130_000), "nodes": PLACES}, "metres"),
        ({"network": links(75, 105, 80), "nodes": PLACES}, "miles"),
        ({"network": links(2000, 3000, 2500), "nodes": PLACES}, "costs"),
        ({"network": links(120, 17, 130), "nodes": PLACES}, "B - C (17 km, 157.2 km apart)"),
        ({"network": links(120, 99_999, 130)}, "mean no link"),
        ({"network": RING, "demands": "from,to,Gb/s\nA,B,40000\n"}, "Mb/s"),
        ({"network": RING, "demands": "from,to,Gb/s\nA,B,900000000\n"}, "b/s"),
        ({"network": RING, "demands": "0 .1 .2\n.1 0 .3\n.2 .1 0\n"}, "shares"),
        ({"rates": "name,Gb/s,power\nR,100000,4\n"}, "Mb/s"),
        ({"nodes": "name,lon,lat\nParis,48.86,2.35\nMadrid,40.42,-3.7\n"}, "swapped"),
    ],
)
def test_an_implausible_figure_gets_its_likely_cause(read, files, cause):
    assert [line for line in read(**files).warnings.splitlines() if cause in line]


def test_plausible_figures_get_no_warning(read):
    demands = "from,to,Gb/s\nA,B,400\nB,A,2\n"
    assert read(links(120, 170, 130), nodes=PLACES, demands=demands).warnings == ""


def test_billions_are_refused_with_their_likely_unit(refusal):
    assert "probably in b/s" in refusal(RING, demands="from,to,traffic\nA,B,4e10\n")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("digraph G {\n a -> b [len=5];\n}", "Graphviz DOT"),
        ('*Vertices 2\n1 "A"\n2 "B"\n*Edges\n1 2 5', "Pajek"),
        ("set NODES := A B;\nparam d := A B 5;", "AMPL"),
        ("network Ring\n{\n submodules:\n}", "OMNeT++"),
        ("nodes:\n  - A\n  - B\nlinks:\n  - [A, B, 5]", "YAML"),
        ("p sp 2 1\na 1 2 5", "DIMACS"),
        ("N = 2;\nD = [0 5; 5 0];", "MATLAB"),
        ("[Name]\nx\n[L]\n0,1", "sections such as [Name]"),
        ("begin net\n node A at 3\n link {A, B} = 5\n link {B, C} = far\nend", "no format"),
        ('{"type": "Topology", "arcs": [[[0, 0], [1, 1]]], "objects": {}}', "TopoJSON"),
        ('<gpx version="1.1"><trk/></gpx>', "QGIS"),
        (b"\0\0\x27\x0a" + bytes(96), "shapefile"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
    ],
)
def test_a_foreign_format_is_called_that(refusal, text, name):
    assert name in (message := refusal(text))
    assert re.search("LIPTO (does not read|reads)", message)


# A command that fails or warns, its advice, and the command or the edit that follows that advice.
@pytest.mark.parametrize(
    ("text", "command", "advice", "then"),
    [
        (PLACES, "f", "Give it as --nodes", "--nodes f"),
        ("name,Gb/s,power\nR,10,1\n", "f", "Give it as --rates", "--rates f"),
        ("risk,a,b\nx,A,B\n", "f", "Give it as --risks", "ring --risks f"),
        ("from,to,Gb/s\nA,B,1\n", "f", "give it as --demands", "--demands f"),
        ("A;B;1,250\n", "f", "--decimal point", "f --decimal point"),
        ("A;B;1,250\n", "f", "Write 1250 or 1.2500", ("1,250", "1.2500")),
        ("from,to,km\nA,B,1,250\n", "f", "Put quotes", ("1,250", '"1,250.0"')),
        ("from,to,km,x\nA,B,1,250\nB,C,900,", "f", "Put quotes", ("1,250", '"1,250.0"')),
        ("to,km\nA,5\n", "f", "such as: from, to, km", ("to,km\n", "from, to, km\nB,")),
        ("from,to,x\nA,B,a\n", "--demands f", "source, target, Gb/s", ("x\nA,B,a", "Gb/s\nA,B,1")),
        ("a,b\nR,1\n", "--rates f", "name, Gb/s, power", ("a,b\nR", "name, Gb/s, power\nR,9")),
        ("name,lon,lat\nA,5,120\n", "--nodes f", "head them x and y", ("lon,lat", "x,y")),
        (links(120_000, 170_000, 130_000), "f", "length (m)", ("km", "length (m)")),
        (
            "from,to,traffic\nA,B,4e10\n",
            "--demands f",
            "unit bps",
            "--demands f --traffic-unit bps",
        ),
        ("from,to,x\nA,B,9e4\n", "--demands f", "such as", ("x", "Mb/s")),
        ("from,to,Gb/s\nA,B,9e4", "--demands f", "-unit", "--demands f --traffic-unit Mbps"),
        ("from,to,Gb/s\nA,D,1\n", "ring --demands f", "correct the name", ("D", "C")),
        ("0 1 2 3\n1 0 3\n2 3 0 1\n1 1 1 0", "--demands f", "Write 0", ("0 3\n", "0 0 3\n")),
        (
            "year,from,to,Gb/s\n1,A,B,1\n2,A,B,2",
            "ring --demands f",
            "--periods",
            "ring --periods f",
        ),
        ("from,to,km,fibres\nA,B,5,2\n", "f", "--wavelengths", "f --wavelengths 80"),
    ],
)
def test_advice_works(text, command, advice, then, tmp_path, monkeypatch, capsys):
    def run(command):
        return main(["import", *command.split(), "--out", "x.lipto"], None), capsys.readouterr().err

    monkeypatch.chdir(tmp_path)
    (tmp_path / "ring").write_text(RING)
    (tmp_path / "f").write_text(text)
    assert advice in run(command)[1]
    if isinstance(then, tuple):
        (tmp_path / "f").write_text(text.replace(*then))
    status, said = run(command if isinstance(then, tuple) else then)
    assert (status, advice in said) == (0, False)


def test_the_advice_on_an_amplifier_site_works(read, refusal):
    demands = "from,to,Gb/s\nhut,A,1\n"
    assert "Make its type ROADM" in refusal(GNPY, demands=demands)
    nodes = [["hut", "ROADM"] if row[0] == "hut" else row for row in GNPY["Nodes"]]
    assert read(GNPY | {"Nodes": nodes}, demands=demands).demands == [("hut", "A", 1)]
