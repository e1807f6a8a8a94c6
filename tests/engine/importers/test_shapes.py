"""The many shapes in which people write the same small network, and its traffic."""

import json

import pytest

NAMES = ["A", "B", "C"]
MATRIX = [[0, 100, 0], [100, 0, 70], [0, 70, 0]]
LINE = "from,to,km\nA,B,100\nB,C,70\n"


def text(content):
    return content if isinstance(content, str) else json.dumps(content)


def listed(first, second, **more):
    links = [{"source": "A", "target": "B", **first}, {"source": "B", "target": "C", **second}]
    return {"nodes": NAMES, "links": links, **more}


@pytest.mark.parametrize(
    "content",
    [
        {"A": {"B": 100}, "B": {"A": 100, "C": 70}, "C": {"B": 70}},
        {"A": {"B": {"km": 100}}, "B": {"C": {"km": 70}}, "C": {}},
        {"nodes": NAMES, "distance_matrix": MATRIX},
        {"nodes": NAMES, "adjacency": MATRIX},
        {"nodes": NAMES, "distances": [[0, 100, 9999], [100, 0, 70], [9999, 70, None]]},
        {"nodes": NAMES, "links": {"A-B": 100, "B-C": 70}},
        {"nodes": NAMES, "links": {"A": {"B": 100}, "B": {"C": 70}}},
        {"nodes": NAMES, "links": {"A": ["A", "B", 100], "B": ["B", "C", 70]}},
        {"nodes": NAMES, "links": [["A", "B", 100, 40], ["B", "C", 70, 40]]},
        {"links": [{"endpoints": ["A", "B"], "km": 100}, {"endpoints": ["B", "C"], "km": 70}]},
        {
            "A": {"neighbours": {"B": 100}},
            "B": {"neighbours": {"C": 70}},
            "C": {"neighbours": {"B": 70}},
        },
        {"nodes": [{"name": name} for name in NAMES], "links": [[1, 2, 100], [2, 3, 70]]},
        {"elements": [{"data": link} for link in listed({"km": 100}, {"km": 70})["links"]]},
        listed({"km": 100}, {"km": 70}, nodes=[{"id": ord(n), "name": n} for n in NAMES]),
        listed({"km": 100}, {"km": 70}, nodes=[{"id": n, "x": "null", "y": "null"} for n in NAMES]),
        listed({"length": 100}, {"distance": 70}),
        listed({"length": 1e5, "length_unit": "m"}, {"length": {"value": 70, "unit": "km"}}),
        listed({"length": 1e5}, {"length": 7e4}, units={"length": "m"}),
        listed({"length": 100, "height_unit": "m"}, {"length": 70, "unit": "Gbps"}),
        'graph [ length_unit "m" node [ id 0 label "A" ] node [ id 1 label "B" ]'
        ' node [ id 2 label "C" ] edge [ source 0 target 1 length 100000 ]'
        ' edge [ source 1 target 2 length 70 unit "km" ] ]',
        "Link,Length (km)\nA-B,100\nB-C,70\n",
        "A-B 100\nB-C 70\n",
        "(A, B): 100\n(B, C): 70\n",
        "Number of nodes: 3\nNumber of links: 2\nA B 100\nB C 70\n",
        "[N]\nA,B,C\n[L]\n1,2 2,3\n[Dist]\n100,70\n",
    ],
)
def test_links_in_any_shape(read, content):
    assert read(text(content)).links == [("A", "B", 100), ("B", "C", 70)]


@pytest.mark.parametrize(
    "content",
    [
        "[[  0. 100.   0.]\n [100.   0.\n  70.]\n [  0.  70.   0.]]\n",
        "[0 100 inf; 100 0 70; inf 70 0]\n",
        "{0,100,0},\n{100,0,70},\n{0,70,0}\n",
        {"distance_matrix": MATRIX},
    ],
)
def test_a_matrix_in_brackets(read, content):
    assert read(text(content)).links == [("1", "2", 100), ("2", "3", 70)]


@pytest.mark.parametrize(
    "content",
    [
        {"A": {"B": 40}, "B": {"C": 10}},
        {"matrix": [[0, 40, 0], [0, 0, 10], [0, 0, 0]]},
        {"demands": [[None, 40, 0], [0, None, 10], [0, 0, None]]},
        {"demands": {"A->B": 40, "B->C": 10}},
        {"demands": {"x": {"from": "A", "to": "B", "gbps": 40}, "y": ["B", "C", "10G"]}},
        {
            "unit": "Mbps",
            "traffic": [{"a": "A", "b": "B", "bw": 4e4}, {"a": "B", "b": "C", "bw": 1e4}],
        },
        {"demands": [["A", "B", {"gbps": 10, "qty": 4}], ["B", "C", {"bw": 0.01, "unit": "Tb/s"}]]},
        [{"src": "A", "dst": "B", "gbps": 40, "path": ["A"]}, {"src": "B", "dst": "C", "gbps": 10}],
        "Source,Destination,Service,Qty\nA,B,10GE,4\nB,C,10GE,1\n",
    ],
)
def test_demands_in_any_shape(read, content):
    assert read(LINE, demands=text(content)).demands == [("A", "B", 40), ("B", "C", 10)]


@pytest.mark.parametrize(
    "content",
    [
        "source,target,gbps,bidirectional\nA,B,10,yes\nB,C,4,no\n",
        {"demands": [["A", "B", {"gbps": 10, "bidirectional": True}], ["B", "C", 4]]},
    ],
)
def test_a_bidirectional_demand_returns(read, content):
    found = read(LINE, demands=text(content))
    assert sorted(found.demands) == [("A", "B", 10), ("B", "A", 10), ("B", "C", 4)]


def test_all_of_a_json_demand_is_used_or_named(read):
    demand = {"gbps": 10, "max_ms": 5, "protected": False, "priority": 2}
    found = read(LINE, demands=text({"demands": [["A", "B", demand]]}))
    assert [(d.max_ms, d.protected) for d in found.project.demands] == [(5, False)]
    assert "not used: 'priority'." in found.warnings
    matrix = text({"unit": "Mbps", "matrix": MATRIX})
    assert "not used: 'unit': 'Mbps'" in read(LINE, demands=matrix).warnings


@pytest.mark.parametrize(
    "content", ["A B C\nB A C D\nC A B\nD B\n", "# made\nA B C\nB C D\nC\nD\n"]
)
def test_rows_of_neighbours(read, content):
    assert [a + b for a, b, _ in read(content).links] == ["AB", "AC", "BC", "BD"]


def test_lookalikes_stay_what_they_are(read):
    square = [[0, 1, 100, 40], [1, 2, 70, 40], [2, 3, 50, 40], [3, 0, 20, 40]]
    found = read(text({"nodes": [0, 1, 2, 3], "edges": square}))
    assert [km for *_, km in found.links] == [100, 70, 50, 20]
    found = read("from,to,km\n1-2,2-1,50\n", nodes="1-2 8.1 50.2\n2-1 8.3 50.5\n")
    assert found.names == ["1-2", "2-1"]


def test_a_constant_column_is_not_the_length(read):
    found = read("0 1 10000 250\n1 2 10000 300\n2 0 10000 120\n")
    assert [km for *_, km in found.links] == [250, 300, 120]


def test_pyntm_mixes_tabs_and_spaces(read):
    found = read(
        "INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\t"
        "capacity  circuit_id\n"
        "A\tB\tx\t2\t9\nB A\ty\t2\t9\n\nDEMANDS_TABLE\nsource\tdest\ttraffic\tname\n"
        "A\tB\t80\td1\nB A 70 d2\nA\tB\t5\td3\n"
    )
    assert (len(found.links), found.demands) == (1, [("A", "B", 85), ("B", "A", 70)])


@pytest.mark.parametrize(
    "content",
    [
        "[N]\nA,B,C\n[L]\n0,1 1,2\n[Dist]\n100\n",
        "[N]\nA,B,C,D\n[L]\n1,2 2,3\n[Dist]\n100,70\n",
        "node A 0 0\nnode B 100 0\nlink A B 100\n",
        "Ash,+XX Birch,+XX 2.5\nBirch,+XX Ash,+XX 2.5\n",
    ],
)
def test_other_formats_are_called_that(refusal, content):
    assert "a format that LIPTO does not read" in refusal(content)
