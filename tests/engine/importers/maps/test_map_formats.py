import io
import json
import zipfile

import pytest

from lipto_engine.importers.maps import fibre_map

SITES = {"A": (10, 0), "B": (11, 0)}
KML = """<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2" xsi:schemaLocation="a b">
<Document><name>North.kmz</name>
<Folder><name>PoPs</name>
 <Placemark><name>A &amp; Co</name><Point><coordinates> 10, 0, 12 </coordinates></Point></Placemark>
 <Placemark><name>B</name><Point><coordinates>11,0</coordinates></Point></Placemark></Folder>
<Folder><name>Plant</name><Folder><name>Manholes</name>
 <Placemark><name>MH 1</name><Point><coordinates>10.5,0</coordinates></Point></Placemark>
</Folder></Folder>
<Folder><name>Cables</name><Placemark><name>cable</name>{}<MultiGeometry>
 <Point><coordinates>10.2,0</coordinates></Point>
 <LineString><coordinates>10,0,0
  11,0,0</coordinates></LineString></MultiGeometry></Placemark></Folder>
<Placemark><name>licence area</name><Polygon><outerBoundaryIs><LinearRing>
 <coordinates>9,1 12,1 12,-1 9,1</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>
<NetworkLink><Link><href>http://example.invalid/south.kml</href></Link></NetworkLink>
</Document></kml>"""


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def test_kml_names_all_that_it_leaves_out(read):
    result = read(KML.format(""))
    assert (result.project.name, result.links) == ("North", [("A & Co", "B", 111.195)])
    for words in ("MH 1", "licence area", "never followed. Left out: http://example.invalid/south"):
        assert words in result.warnings
    assert "PoPs (2)" in result.remarks


@pytest.mark.parametrize(
    "stated",
    [
        '<ExtendedData><Data name="Length_km"><value>130</value></Data></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="LENGTH">130000</SimpleData></SchemaData>'
        "</ExtendedData>",
        "<description><![CDATA[<table><tr><td>Shape_Length</td><td>1.0</td></tr>"
        "<tr><td><b>Distance (m)</b></td><td>130000</td></tr></table>]]></description>",
        "<description>Owner: us&lt;br&gt;Length: 130 km</description>",
        "<description>130 km</description>",
    ],
)
def test_a_stated_length_outranks_the_geometry(read, stated):
    assert read(KML.format(stated)).links[0][2] == 130


def test_a_length_in_degrees_is_no_length(read, geojson):
    result = read(geojson(SITES, [[(10, 0), (11, 0), {"length": 1.0}]]))
    assert result.links[0][2] == 111.195
    assert "fits no unit" in result.warnings


def test_a_kmz_with_its_own_linked_files(read):
    root = "<kml><NetworkLink><Link><href>files/net.kml</href></Link></NetworkLink></kml>"
    parts = {"doc.kml": root, "files/net.kml": KML.format(""), "icon.png": "", "more.zip": ""}
    result = read(zipped(parts))
    assert result.links == [("A & Co", "B", 111.195)]
    assert "more.zip" in result.warnings
    assert "files/net.kml" not in result.warnings


def test_a_map_of_addresses_alone_says_so(refusal):
    text = (
        "<kml><NetworkLink><Link><href>http://example.invalid/a</href></Link></NetworkLink></kml>"
    )
    assert "never followed. Left out: http://example.invalid/a" in refusal(text)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zipped({"doc.kml": "<kml>" + " " * 8_000_000}), "unpacks to 8 MB"),
        (lambda: zipped({"doc.kml": "<kml>" + "<Folder>" * 100}), "nests deeper"),
        (lambda: zipped({"doc.kml": '<!DOCTYPE k [<!ENTITY a "b">]><kml/>'}), "entities"),
        (lambda: zipped({f"{n}.kml": "<kml/>" for n in range(201)}), "200 files"),
        (lambda: zipped({"inner.kmz": zipped({"doc.kml": KML})}), "holds no map"),
        (lambda: KML.replace("11,0<", "11,95<"), "placemark 2: longitude 11 and latitude 95"),
        (lambda: KML.replace("11,0<", "east<"), "placemark 2: ['east'] is no position"),
    ],
)
def test_a_bad_map_is_refused(refusal, make, cause):
    assert cause in refusal(make())


def test_too_many_coordinates(refusal, geojson, monkeypatch):
    monkeypatch.setattr(fibre_map, "MAX_VERTICES", 3)
    assert "more coordinates" in refusal(geojson(SITES, [[(10, 0), (11, 0)]]))


@pytest.mark.parametrize(
    ("code", "place", "expected"),
    [
        (3857, (20_037_508.343 / 2, 5_621_521.486), (90, 45)),  # R ln tan 67.5°
        (32632, (500_000, 0.9996 * 4_984_944.378), (9, 45)),  # the meridian's arc to 45°
        (32731, (166_021.443, 10_000_000), (0, 0)),  # a zone's edge on the equator
    ],
)
def test_projected_coordinates_become_degrees(read, geojson, code, place, expected):
    system = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    [node] = read(geojson({"A": place}, crs=system)).project.nodes
    assert (node.lon, node.lat) == pytest.approx(expected, abs=1e-5)


def test_an_unknown_projection_is_a_plane(read, geojson):
    sites = {"A": (400_000, 100_000), "B": (430_000, 140_000)}
    result = read(geojson(sites, [[*sites.values()]], crs={"properties": {"name": "EPSG:27700"}}))
    assert (result.links, result.project.nodes[0].x) == ([("A", "B", 50)], 400)
    assert "metres on a plane" in result.warnings


@pytest.mark.parametrize(
    "sites",
    [{"A": (35.7, 139.7), "B": (34.7, 135.5)}, {"Paris": (48.86, 2.35), "Madrid": (40.42, -3.7)}],
)
def test_swapped_axes(read, geojson, sites):
    result = read(geojson(sites, [[*sites.values()]]))
    assert [(node.lat, node.lon) for node in result.project.nodes] == [*sites.values()]
    assert "swapped" in result.warnings


@pytest.mark.parametrize(
    "wrap",
    [
        lambda data: f"var fibres = {json.dumps(data)};",
        lambda data: "\n".join(map(json.dumps, data["features"])),
        lambda data: json.dumps({"result": data}),
    ],
)
def test_geojson_as_programs_wrap_it(read, geojson, wrap):
    assert read(wrap(json.loads(geojson(SITES, [[(10, 0), (11, 0)]])))).links[0][:2] == ("A", "B")


NODES = [
    {"id": key, "name": name, "location": {"type": "Point", "coordinates": [lon, 0]}}
    for key, name, lon in (("2", "Ash", 10), ("1", "fork", 11), ("7", "fork", 12))
]
ROUTE = {"type": "LineString", "coordinates": [[11, 0], [12, 0]]}
SPANS = [
    {"id": "a", "start": "2", "end": "1", "fibreLength": 130, "fibreCount": 48},
    {"id": "b", "start": "1", "end": "7", "route": ROUTE},
    {"id": "c", "start": "2", "end": "7", "transmissionMedium": ["microwave"]},
]
NODES_CSV = "id,nodes/0/id,nodes/0/name,nodes/0/location\n" + "".join(
    f"net,{n['id']},{n['name']},POINT ({n['location']['coordinates'][0]} 0)\n" for n in NODES
)
SPANS_CSV = """id,spans/0/id,spans/0/start,spans/0/end,spans/0/route,spans/0/fibreLength
net,a,2,1,,130
net,b,1,7,"LINESTRING (11 0, 12 0)",
"""
OFDS_LINKS = [("Ash", "fork", 130), ("fork", "fork 2", 111.195)]


def ofds_features(items, shape):
    nodes = {node["id"]: node for node in NODES}
    features = [
        {
            "type": "Feature",
            "geometry": item.get(shape),
            "properties": {key: value for key, value in item.items() if key != shape}
            | {end: nodes[item[end]] for end in ("start", "end") if end in item}
            | {"network": {"id": "net"}, "featureType": "node" if shape == "location" else "span"},
        }
        for item in items
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize(
    "files",
    [
        {"network": json.dumps({"networks": [{"id": "net", "nodes": NODES, "spans": SPANS}]})},
        {"network": ofds_features(SPANS, "route")},
        {"network": ofds_features(SPANS, "route"), "nodes": ofds_features(NODES, "location")},
        {"network": SPANS_CSV, "nodes": NODES_CSV},
        {"links": SPANS_CSV.replace("spans/0/", "SPANS/0/"), "nodes": NODES_CSV.replace(",", ";")},
        {"network": zipped({"spans.csv": SPANS_CSV, "nodes.csv": NODES_CSV})},
    ],
)
def test_the_open_fibre_data_standard_in_each_form(read, files):
    result = read(**files)
    assert (result.names, result.links) == (["Ash", "fork", "fork 2"], OFDS_LINKS)
    assert [node.lon for node in result.project.nodes] == [10, 11, 12]
    assert [link.fibres for link in result.project.links] == [None, None]


def test_networks_of_a_package_keep_their_ids_apart(read):
    other = [{**node, "name": node["name"] + " south"} for node in NODES[:2]]
    networks = [{"nodes": NODES, "spans": SPANS}, {"nodes": other, "spans": SPANS[:1]}]
    result = read(json.dumps({"networks": networks}))
    assert result.links == [*OFDS_LINKS, ("Ash south", "fork south", 130)]


def test_a_fibre_length_in_metres(read):
    spans = [SPANS[0] | {"fibreLength": 130_000}]
    assert read(json.dumps({"nodes": NODES, "spans": spans})).links == OFDS_LINKS[:1]


def test_a_table_with_wkt(read):
    text = 'WKT,name\nPOINT (10 0),A\nPOINT Z (11 0 5),B\n"MULTILINESTRING ((10 0,11 0))",cable\n'
    assert read(text).links == [("A", "B", 111.195)]
