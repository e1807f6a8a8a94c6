import pytest

PYNTM = """INTERFACES_TABLE,,,,
node_object_name,remote_node_object_name,name,cost,capacity
A,B,one,4,100
B,A,one,4,100
A,B,two,4,100
B,A,two,4,100
B,C,three,4,100
C,B,three,4,100
,,,,
NODES_TABLE,,,,
name,lon,lat,,
A,30,-140,,
B,60,-100,,
,,,,
DEMANDS_TABLE,,,,
source,dest,traffic,name,
A,C,50,,
,,,,
RSVP_LSP_TABLE
source,dest,name
A,C,lsp
"""
GRAPH = """NODES 3
label x y
0_Ash 10.5 50.5
1_Birch 10.5 51.5
2_Far 0.0 0.0

EDGES 4
label src dest weight bw delay
edge_0 0 1 10 1000000 375
edge_1 1 0 10 1000000 375
edge_2 1 2 10 1000000 375
edge_3 2 1 10 1000000 375
"""
DEMANDS = "DEMANDS 2\nlabel src dest bw\ndemand_0 0 2 2500000\ndemand_1 1 0 500000\n"


@pytest.mark.parametrize("separator", [",", "\t"])
def test_pyntm(read, separator):
    result = read(PYNTM.replace(",", separator))
    assert (result.links[:2], result.demands) == ([("A", "B", 50)] * 2, [("A", "C", 50)])
    assert (len(result.links), result.project.geographic) == (3, False)
    assert "not used: RSVP_LSP_TABLE" in result.warnings
    assert "'cost', 'capacity'" in result.warnings


def test_repetita_counts_its_nodes_and_writes_kilobits(read, refusal):
    result = read(GRAPH, demands=DEMANDS)
    assert (result.links[0], len(result.links)) == (("0_Ash", "1_Birch", 111.2), 2)
    assert result.demands == [("0_Ash", "2_Far", 2.5), ("1_Birch", "0_Ash", 0.5)]
    assert result.project.nodes[2].lon is None
    assert "row 3: it counts nodes from 0" in refusal("A,B,5", demands=DEMANDS)


@pytest.mark.parametrize(
    "text",
    [
        "[nodes]\nname,x,y\nA,0,0\nB,3,4\n[links]\nA B 6\n[demands]\nfrom;to;Gb/s\nB;A;2,5\n",
        "NODES\nA B\nLINKS\nA B 6\nDEMANDS\nB A 2.5\n",
        "# A study\nLinks:\nA\tB\t6\n\nDemands:\nB\tA\t2.5\n",
        "from,to,km\nA,B,6\n\nForecast\nfrom,to,Gb/s\nB,A,2.5\n",
        "from,to,km,src,dst,Gb/s\nA,B,6,B,A,2.5\n",
    ],
)
def test_any_text_of_several_tables(read, text):
    result = read(text)
    assert (result.links, result.demands) == ([("A", "B", 6)], [("B", "A", 2.5)])


def test_a_fault_in_a_later_table_has_its_row(refusal):
    assert "table Demands, row 5, column C" in refusal("Links\nA,B,6\nDemands\nA,B,1\nB,A,much\n")
