import json
from itertools import pairwise

import pytest


def topology():
    def roadm(uid, city, latitude):
        place = {"city": city, "latitude": latitude, "longitude": 0}
        return {"uid": uid, "type": "Roadm", "metadata": {"location": place}}

    def fibre(uid, length, units, kind="Fiber"):
        return {"uid": uid, "type": kind, "params": {"length": length, "length_units": units}}

    elements = [
        roadm("r 1", "Malmö", 0),
        roadm("r 2", None, 4),
        {"uid": "trx", "type": "Transceiver"},
        {"uid": "amp", "type": "Edfa"},
        fibre("east 1", "20.5", "km"),
        fibre("east 2", 30_000, "m", "RamanFiber"),
        fibre("west", 50.5, "km"),
    ]
    chain = ["trx", "r 1", "east 1", "amp", "east 2", "r 2", "west", "r 1", "trx"]
    connections = [{"from_node": a, "to_node": b} for a, b in pairwise(chain)]
    return {"elements": elements, "connections": connections}


@pytest.mark.parametrize("data", [topology(), {"gnpy-network-topology:topology": topology()}])
def test_a_chain_between_roadms_is_a_link(read, data):
    result = read(json.dumps(data))
    assert (result.names, result.links) == (["Malmö", "r 2"], [("Malmö", "r 2", 50.5)])
    assert not result.project.geographic  # four degrees would be 445 km


def test_a_line_that_leads_nowhere_is_said(read):
    data = topology()
    data["connections"][4]["to_node"] = "amp"
    assert "no ROADM at the far end" in read(json.dumps(data)).warnings


def test_a_workbook(read):
    notes = [["Free notes"], [], [], []]
    result = read(
        {
            "Nodes": [
                *notes,
                ["City", "Latitude", "Longitude", "Type"],
                ["A", 0, 0, "ROADM"],
                ["hut", 0, 1, "ILA"],
                ["splice", 0, 2, "FUSED"],
                ["B", 0, 3, None],  # three spans make it a ROADM
                ["C", 0, 4, "ROADM"],
            ],
            "Links": [
                *notes,
                ["Node A", "Node Z", "Distance (km)", "Fiber type", "Distance (km)"],
                ["A", "hut", 20],
                ["splice", "hut", 30, None, 31],
                ["splice", "B", None],
                ["B", "A", 70],
                ["B", "C", 10],
            ],
            "Service": [
                *notes,
                ["route id", "Source", "Destination", "path bandwidth"],
                [0, "A", "C", 100],
                [1, "A", "C", 200],
            ],
        }
    )
    assert result.links == [("A", "B", 20 + 30 + 80), ("A", "B", 70), ("B", "C", 10)]
    assert result.origins == ["estimate", "stated", "stated"]
    assert result.demands == [("A", "C", 300)]
    assert "30 and 31 km" in result.warnings


def test_0_0_is_no_position_among_real_degrees(read):
    places = [["A", 48.85, 2.35], ["B", 45.76, 4.83], ["C", 0, 0], ["D", 0, 0]]
    nodes = [["City", "Latitude", "Longitude", "Type"], *([*place, "ROADM"] for place in places)]
    spans = [["Node A", "Node Z", "Distance (km)"], ["A", "B", 450], ["B", "C", 80], ["C", "D", 70]]
    result = read({"Nodes": nodes, "Links": spans})
    assert [node.lat for node in result.project.nodes] == [48.85, 45.76, None, None]
    assert "no position: C, D" in result.warnings
