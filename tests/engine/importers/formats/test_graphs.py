import json

import networkx as nx
import pytest

ZOO = """graph [
  Network "R&amp;D net"
  stats [ nodes 99 ]
  node [ id 0 label "BBN" Longitude 0 Latitude 0 ]
  node [ id 5 label "BBN" Longitude 2 Latitude 0 ]
  node [ id 6 label "None" hyperedge 1 ]
  node [ id 7 label "Valparaíso &quot;[x]&quot;" Internal 0 ]
  edge [ source 0 target 5 id "e1" LinkLabel "OC-192" ]
  edge [ source 5 target 0 ]
  edge [ source 5 target 5 ]
  edge [ source 0 target 6 ]
  edge [ source 6 target 5 ]
]"""
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="d0" for="node" yfiles.type="nodegraphics"/>
<key id="d1" for="edge" attr.name="Length (m)"><default>5000</default></key>
<graph edgedefault="directed"><node id="group"><graph>
<node id="n0"><data key="d0"><y:ShapeNode><y:Geometry x="0" y="0"/><y:NodeLabel>Top</y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="d0"><y:ShapeNode><y:Geometry x="0" y="50"/><y:NodeLabel>Low</y:NodeLabel></y:ShapeNode></data></node>
</graph></node><edge source="n0" target="n1"/><edge source="n1" target="n0"/></graph></graphml>"""  # noqa: E501


def test_the_topology_zoos_traps(read):
    result = read(ZOO)
    assert result.project.name == "R&D net"
    assert result.names == ["BBN", "BBN 2", "Junction 6", 'Valparaíso "[x]"']
    assert [km for *_, km in result.links] == [222.4, 222.4, 111.2, 111.2]  # the junction is midway
    assert result.origins == ["positions", "positions", "estimate", "estimate"]
    for words in ("BBN 2", "self-loop", "Neighbouring", "No link reaches 1 node"):
        assert words in result.warnings


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize(
    "dump",
    [
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    ],
)
def test_what_networkx_writes(read, kind, dump):
    graph = nx.Graph()
    graph.add_node("Köln", Longitude=6.96, Latitude=50.94)
    graph.add_edge("Köln", "B & C", length=120.5, weight=3)
    result = read(dump(kind(graph)))
    assert result.links == [("Köln", "B & C", 120.5)]
    assert (result.project.nodes[0].lon, result.project.nodes[0].lat) == (6.96, 50.94)


def test_yed_with_its_labels_groups_and_downward_y(read):
    result = read(YED)
    assert result.links == [("Top", "Low", 5)]
    assert [node.y for node in result.project.nodes] == [0, -5]


def test_igraphs_gml(read):
    text = 'Creator "igraph"\ngraph\n[\n directed 0\n node\n [\n id 0\n name "A"\n lon NaN'
    result = read(text + "\n ]\n node [ id 1 ] edge [ source 1 target 0 weight 40 ]\n]")
    assert result.links == [("1", "A", 40)]
    assert "'weight' was taken" in result.warnings


def test_topohubs_demands_and_sparse_ids(read):
    data = {
        "graph": {"demands": {"3": {"9": 195.0}}, "stats": {"demands": 2}},
        "nodes": [{"id": 3, "name": "A", "pos": [18.6, 54.2]}, {"id": 9, "pos": [18.6, 53.2]}],
        "edges": [{"source": 3, "target": 9, "dist": 130, "ecmp_fwd": {"uni": 5}}],
    }
    result = read(json.dumps(data))
    assert (result.links, result.demands) == ([("A", "9", 130)], [("A", "9", 195)])
    assert result.project.geographic


def test_d3_refers_to_nodes_by_their_place(read):
    data = {"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 1, "target": 0, "km": 4}]}
    assert read(json.dumps(data)).links == [("B", "A", 4)]


def test_faults_are_placed(refusal):
    assert "edge 5: no node has the id '8'" in refusal(ZOO.replace("source 6", "source 8"))
    assert "two nodes have the id '0'" in refusal(ZOO.replace("id 6", "id 0"))
    assert "ends too early" in refusal(ZOO[:-1])
    assert "holds no network" in refusal('{"hello": 1}')
    assert "no known format" in refusal("<html><body/></html>")


@pytest.mark.parametrize(
    "data",
    [
        {"Nodes": [{"Name": "A"}, {"Name": "B"}], "Links": [{"From": "A", "To": "B", "Length": 7}]},
        {"nodes": {"A": {}, "B": {}}, "edges": [["A", "B", {"km": 7}]]},
        {"links": [{"node1": "A", "node2": "B", "properties": {"distance_km": 7}}]},
        {"graph": {"nodes": [{"id": "A"}, {"id": "B"}], "edges": [["A", "B", 7]]}},
        nx.cytoscape_data(nx.Graph([("A", "B", {"length": 7})])),
        nx.adjacency_data(nx.Graph([("A", "B", {"length": 7})])),
    ],
)
def test_json_in_other_shapes(read, data):
    assert read(json.dumps(data)).links == [("A", "B", 7)]


@pytest.mark.parametrize(
    "place", [{"geo_lat": 2.5, "geo_lon": 8.5}, {"location": {"Lat": 2.5, "Lng": 8.5}}]
)
def test_coordinates_under_other_names(read, place):
    [node] = read(json.dumps({"nodes": [{"id": "A", **place}]})).project.nodes
    assert (node.lon, node.lat) == (8.5, 2.5)
