"""The IETF's topologies, GNPy's requests, and JSON that reads in more than one way."""

import json

import pytest

ALL_PAIRS = [[0, 100, 170], [100, 0, 70], [170, 70, 0]]


def ietf(*names):
    links = [
        {"source": {"source-node": a}, "destination": {"dest-node": b}, "ietf-te-topology:te": {}}
        for a, b in ("AB", "BA", "BC", "CB")
    ]
    network = {"node": [{"node-id": name} for name in "ABC"], "ietf-network-topology:link": links}
    networks = [{"network-id": name, **network} for name in names]
    return json.dumps({"ietf-network:networks": {"network": [*networks, {"network-id": "bare"}]}})


def test_ietf_topology(read, refusal):
    result = read(ietf("fibre"))
    assert [link[:2] for link in result.links] == [("A", "B"), ("B", "C")]
    assert "'te'" in result.warnings
    assert "'bare'" in result.warnings
    assert "may be layers" in refusal(ietf("fibre", "ip"))
    assert "holds no nodes" in refusal(ietf())


def test_gnpy_requests_are_demands(read):
    request = {"source": "trx A", "destination": "trx B", "bidirectional": True}
    stated = {**request, "path-constraints": {"te-bandwidth": {"path_bandwidth": 4e11}}}
    result = read("a,b,km\nA,B,9\n", demands=json.dumps({"path-request": [stated, request]}))
    assert result.demands == [("A", "B", 400), ("B", "A", 400)]
    assert "path_bandwidth: request 2" in result.warnings


@pytest.mark.parametrize(
    "content",
    [
        {"nodes": [*"ABC"], "adjacency": [[0, 1, 0], [1, 0, 1], [0, 1, 0]], "distances": ALL_PAIRS},
        {
            "nodes": [{"id": "A", "neighbours": ["B"]}, {"id": "B", "neighbours": ["C"]}, "C"],
            "distances": ALL_PAIRS,
        },
        {"edges": [["A", "B", 0, {"km": 100}], ["B", "C", 0, {"km": 70}]]},
    ],
)
def test_only_neighbours_are_linked(read, content):
    assert read(json.dumps(content)).links == [("A", "B", 100), ("B", "C", 70)]


def test_a_square_of_pairs_is_no_matrix(read):
    demands = [[0, 1, 10, 1], [1, 2, 20, 1], [2, 3, 30, 2], [0, 3, 40, 1]]
    result = read(json.dumps({"nodes": [0, 1, 2, 3], "demands": demands}))
    assert result.demands == [(str(a), str(b), gbps) for a, b, gbps, _ in demands]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({"nodes": [0, 1, 2], "demands": [[0, 1, 9], [1, 0, 20], [1, 2, 0]]}, "may be a matrix"),
        ({"links": [[1, "A", "B", 100], [2, "B", "C", 70]]}, "may start with an id"),
    ],
)
def test_what_reads_two_ways_is_refused(refusal, content, cause):
    assert cause in refusal(json.dumps(content))


def test_a_lone_matrix_is_doubted_by_its_key(read):
    assert "looks like demands" in read(json.dumps({"traffic_matrix": ALL_PAIRS})).warnings
    assert "'cost_matrix'" in read(json.dumps({"cost_matrix": ALL_PAIRS})).warnings


def test_neighbours_that_do_not_name_each_other(read, refusal):
    lists = {"0": [1, 2], "1": [2, 3]}
    advice = refusal(json.dumps({"nodes": [0, 1, 2, 3], "links": lists}))
    assert 'Call the key "adjacency" for neighbours, or give the pairs as a list' in advice
    result = read(json.dumps({"nodes": [0, 1, 2, 3], "adjacency": lists}))
    assert [link[:2] for link in result.links] == [("0", "1"), ("0", "2"), ("1", "2"), ("1", "3")]
    result = read(json.dumps({"nodes": [0, 1, 2, 3], "links": [*lists.values()]}))
    assert [link[:2] for link in result.links] == [("1", "2"), ("2", "3")]
    alone = read(json.dumps({"adjacency": lists | {"2": [3, 4], "3": [4, 0]}}))
    assert len(alone.links) == 4 * 2
    assert "a node that lists its neighbours" in alone.warnings


def test_numbered_pairs_with_lengths(read):
    result = read(json.dumps({"0": [0, 1, 100], "1": [1, 2, 70]}))
    assert result.links == [("0", "1", 100), ("1", "2", 70)]
    assert "a pair's number" in result.warnings


def test_a_repeated_key_is_named(read):
    result = read('{"nodes": ["A", "B", "C"], "links": {"A": {"B": 100}, "A": {"C": 70}}}')
    assert result.links == [("A", "C", 70)]
    assert "the key 'A' stands twice" in result.warnings


def test_edges_that_may_be_no_fibre_in_service_are_named(read):
    nodes = [{"id": 0, "name": "A"}, {"id": 1, "name": "B"}]
    edges = [{"source": 0, "target": 1, "km": 9, "LinkType": "Satellite"}]
    assert "kept: A - B (Satellite)." in read(json.dumps({"nodes": nodes, "edges": edges})).warnings


def gnpy_line(*lengths):
    elements = [{"uid": uid, "type": "Transceiver"} for uid in ("tx_1", "trx 2")]
    elements += [{"uid": uid, "type": "Roadm"} for uid in ("west", "east")]
    elements += [{"uid": "f", "type": "Fiber", "params": {"length": km}} for km in lengths]
    steps = [("tx_1", "west"), ("west", "f"), ("f", "east"), ("trx 2", "east")]
    connections = [{"from_node": a, "to_node": b} for a, b in steps]
    return json.dumps({"elements": elements, "connections": connections})


def test_gnpy_requests_reach_a_roadm_through_its_transceiver(read):
    request = {"source": "tx_1", "destination": "trx 2"}
    request["path-constraints"] = {"te-bandwidth": {"path_bandwidth": 1e11}}
    result = read(gnpy_line(80), demands=json.dumps({"path-request": [request]}))
    assert result.demands == [("west", "east", 100)]


def test_gnpy_elements_that_share_a_uid(read):
    assert "only the last was read: f." in read(gnpy_line(80, 90)).warnings
    assert "same uid" not in read(gnpy_line(80, 80)).warnings


def test_a_gnpy_span_without_its_first_end_is_named(read):
    nodes = [["City", "Type"], *([name, "ROADM"] for name in "ABC")]
    links = [["Node A", "Node Z", "Distance (km)"], ["A", "B", 100], [None, "C", 70]]
    assert (
        "'Node A' is blank: sheet Links, row 3" in read({"Nodes": nodes, "Links": links}).warnings
    )


def test_gnpy_links_beside_a_table_of_nodes(read):
    assert read(nodes="name\nwest\neast\n", links=gnpy_line(80)).links == [("west", "east", 80)]


def test_a_matrix_with_each_row_under_its_node(read):
    rows = {"A": [0, 100, 0], "B": [100, 0, 70], "C": [0, 70, 0]}
    for content in (rows, {"nodes": [*"CBA"], "distances": rows}):
        assert read(json.dumps(content)).links == [("A", "B", 100), ("B", "C", 70)]
    traffic = {"nodes": [*"ABC"], "demands": {"A": [0, 0, 5], "B": [0, 0, 0], "C": [7, 0, 0]}}
    assert read(json.dumps(traffic)).demands == [("A", "C", 5), ("C", "A", 7)]
