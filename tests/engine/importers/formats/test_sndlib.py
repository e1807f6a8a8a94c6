import pytest

NATIVE = """?SNDlib native format; type: network; version: 1.0
# network tiny
META (
  unit = MBITPERSEC
  origin = a survey (2004
)
NODES (
  A ( 10.50 0.00 )
  B ( 11.50 0.00 )  # one degree east, on the equator
  C ( 11.50 2.00 )
)
LINKS (
  L1 ( A B ) 0.00 0.00 0.00 156.00 ( 155.00 156.00 )
  L2 ( B A ) 0.00 0.00 0.00 156.00 ( )
  L3 ( B C ) 0.00 0.00 0.00 272.00 ( )
  L4 ( B C ) 0.00 0.00 0.00 272.00 ( )
)
DEMANDS (
  D1 ( A C ) 1 1500.00 UNLIMITED
  D2 ( A C ) 1 500.00 4
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 L3 )
  )
)
"""
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<networkStructure><nodes coordinatesType="pixel">
<node id="Köln"><coordinates><x>10</x><y>10</y></coordinates></node>
<node id="B"><coordinates><x>40</x><y>50</y></coordinates></node></nodes>
<links><link id="L"><source>Köln</source><target>B</target></link></links></networkStructure>
<demands><demand id="D"><source>B</source><target>Köln</target><demandValue> 7.5 </demandValue>
</demand></demands></network>"""


def test_native(read):
    result = read(NATIVE)
    assert result.links == [("A", "B", 111.2), ("B", "C", 222.4), ("B", "C", 222.4)]
    assert set(result.origins) == {"positions"}
    assert (result.project.name, result.demands) == ("tiny", [("A", "C", 2)])
    assert "one way only" in result.warnings


def test_drawing_positions_are_not_degrees(read):
    result = read(NATIVE.replace("11.50 2.00", "11.50 200.00"))
    assert not result.project.geographic
    assert (result.links[1], result.origins[1]) == (("B", "C", 200), "estimate")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-16"])
def test_xml_whatever_it_was_saved_as(read, encoding):
    result = read(XML.encode(encoding))
    assert (result.links, result.demands) == ([("Köln", "B", 50)], [("B", "Köln", 7.5)])


def test_its_demands_can_join_another_network(read):
    assert read("from,to,km\na,c,9\n", demands=NATIVE).demands == [("a", "c", 2)]


def test_faults_are_placed(refusal):
    assert "line 15: no node has the id 'Q'" in refusal(NATIVE.replace("L3 ( B C", "L3 ( B Q"))
    assert "DEMANDS never ends" in refusal(NATIVE[: NATIVE.index("  D2")])
    assert "broken XML" in refusal(XML[:-20])


def test_the_unit_in_upper_case(read):
    text = (
        "?SNDLIB\nMETA (\n UNIT = MBITPERSEC\n)\nNODES (\nA\nB\n)\nDEMANDS (\nD ( A B ) 1 500 2\n)"
    )
    assert read(text).demands == [("A", "B", 0.5)]
