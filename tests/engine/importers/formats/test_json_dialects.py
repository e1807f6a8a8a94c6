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
