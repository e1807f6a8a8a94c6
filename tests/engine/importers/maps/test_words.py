"""What names, balloons and folders say of a line. Along the equator, a degree is 111.19 km."""

import json

import pytest

DEGREE = 111.195
SITES = {"A": (10, 0), "B": (11, 0)}
ROUTE = [(10, 0), (11, 0)]


def line(name, text="", start=10, end=11):
    return (
        f"<Placemark><name>{name}</name><description><![CDATA[{text}]]></description>"
        f"<LineString><coordinates>{start},0 {end},0</coordinates></LineString></Placemark>"
    )


def kml(*parts):
    return f"<kml><Document>{''.join(parts)}</Document></kml>"


def lengths(result):
    return pytest.approx([km for *_, km in result.links], abs=0.01)


@pytest.mark.parametrize(
    ("name", "text", "km"),
    [
        ("Ash - Birch (130 km)", "", 130),
        ("Ash-Birch 130,5KM", "", 130.5),
        ("Ash_to_Birch_80mi", "", 80 * 1.609344),
        ("Ash - Birch", "A route of <b>130</b>&nbsp;km, 1.2 m deep, 0.2 dB/km", 130),
        ("Ash - Birch 130km", "Length: 130 km, Cores: 48", 130),
        ("Ash - Birch", "130 500 m", 130.5),
    ],
)
def test_a_length_among_words(read, name, text, km):
    result = read(kml(line(name, text)))
    assert (result.names, [km]) == (["Ash", "Birch"], lengths(result))
    assert "taken from the lines' names or texts" in result.warnings


@pytest.mark.parametrize("name", ["Spur at 12 km", "Ring of 900 km", "100 km buried, 30 km aerial"])
def test_a_figure_that_may_measure_something_else(read, name):
    result = read(kml(line(name)))
    assert lengths(result) == [DEGREE]
    assert f"do not fit the map: {name}." in result.warnings


def test_other_figures_are_no_lengths(read):
    result = read(kml(line("10 Mile Road km 12", "1.2 m deep, an amplifier every 100 km")))
    assert lengths(result) == [DEGREE]
    assert "names or texts" not in result.warnings


def test_a_total_in_the_name_of_each_segment(read, geojson):
    about = {"name": "Coast 360 km"}
    lines = [[*ROUTE, about], [(11, 0), (13, 0), about]]
    assert lengths(read(geojson(SITES | {"C": (13, 0)}, lines))) == [360 / 3, 360 * 2 / 3]


@pytest.mark.parametrize(
    "about",
    [
        {"name": "Spur 120 km", "km": 130},
        {"description": "Length: 130 km"},
        {"description": {"@type": "html", "value": "<tr><td>km</td><td>130</td></tr>"}},
        {"tags": {"length": "130 km"}},
        {"attributes": {"length_km": 130}},
        {"length": "130 km as built"},
        {"length_m": "130.000"},
    ],
)
def test_where_geojson_keeps_a_length(read, geojson, about):
    assert lengths(read(geojson(SITES, [[*ROUTE, about]]))) == [130]


def test_a_length_beside_the_properties(read, geojson):
    data = json.loads(geojson(SITES, [ROUTE]))
    data["features"][-1]["length_km"] = 130
    assert lengths(read(json.dumps(data))) == [130]


@pytest.mark.parametrize(("degrees", "km"), [(10, 1300), (0.01, 1.3)])
def test_the_map_settles_a_separator(read, degrees, km):
    assert lengths(read(kml(line("Cable", "Length: 1,300 km", 10, 10 + degrees)))) == [km]


def test_a_part_that_a_line_repeats_counts_once(read, geojson):
    twice = [ROUTE, ROUTE[::-1], {"from": "A", "to": "B"}]
    assert lengths(read(geojson(SITES, [twice]))) == [DEGREE]


def test_lines_that_may_be_no_fibre_in_service_are_named(read, geojson):
    result = read(kml(f"<Folder><name>Microwave links</name>{line('Hop')}</Folder>"))
    assert "not of fibre were kept: Hop (Microwave links)." in result.warnings
    for about, said in (({"live": False}, "not live"), ({"link_status": "Planned"}, "Planned")):
        assert f"feature 3 ({said})" in read(geojson(SITES, [[*ROUTE, about]])).warnings
    assert not read(geojson(SITES, [[*ROUTE, {"live": True, "type": "Fibre"}]])).warnings


def test_a_sites_own_name_outranks_its_city_and_operator(read, geojson):
    data = json.loads(geojson(SITES, [ROUTE]))
    for point in data["features"][:2]:
        name = point["properties"]["name"]
        point["properties"] = {"operator_name": "Telco", "city": "Elm", "site_name": name}
    assert read(json.dumps(data)).names == ["A", "B"]


def test_a_total_on_two_halves_is_not_the_length_of_each(read):
    halves = line("Coast 240 km"), line("Coast 240 km", start=11, end=12)
    assert lengths(read(kml(*halves))) == [240]


def test_two_nodes_with_one_id_are_named(read):
    nodes = [
        {"id": "1", "name": name, "location": {"type": "Point", "coordinates": place}}
        for name, place in SITES.items()
    ]
    assert "one site: B as A." in read(json.dumps({"networks": [{"nodes": nodes}]})).warnings
