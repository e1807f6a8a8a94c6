"""What a map's attributes say of its lines. Along the equator, a degree is 111.19 km."""

import json

import pytest

DRAWN = [111.19, 222.39]


def feature(kind, coordinates, properties):
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def chain(first, second, route=((11, 0), (13, 0))):
    places = {"A": 10, "B": 11, "C": 13}
    features = [feature("Point", [x, 0], {"name": n, "node_id": x}) for n, x in places.items()]
    features += [feature("LineString", [[10, 0], [11, 0]], first)]
    features += [feature("LineString", route, second)]
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize(
    ("first", "second", "lengths"),
    [
        ({"length": 100, "unit": "miles"}, {"length": 240, "unit": "km"}, [160.93, 240]),
        ({"length": 70}, {"length": 140}, [112.65, 225.31]),  # only miles can be so few
        ({"length": "130km (planned)"}, {"length": "approx. 250 km"}, [130, 250]),
        ({"name": "Sea", "km": 360}, {"name": "Sea", "km": 360}, [120, 240]),
        ({"name": "Sea", "km": 230}, {"name": "Sea", "km": 230}, [230, 230]),
        ({"slack_length": 30}, {"slack_length": 60}, DRAWN),
        ({}, {"Status": "Decommissioned"}, DRAWN[:1]),
    ],
)
def test_lengths(read, first, second, lengths):
    assert [km for *_, km in read(chain(first, second)).links] == pytest.approx(lengths, abs=0.01)


def test_a_link_without_geometry_names_its_ends(read):
    found = read(chain({}, {"from_node": 11, "to_node": 13, "km": 250}, route=None))
    assert ("B", "C", 250) in found.links


def test_row_numbers_and_styles_need_no_warning(read):
    found = read(chain({"OBJECTID": 1, "Shape_Length": 1.0}, {"stroke-width": 2}))
    assert not found.warnings
    assert "'objectid', 'shape_length', 'stroke-width'" in found.remarks


def test_a_line_drawn_twice_is_named(read):
    found = read(chain({}, {"name": "Copy"}, route=[[10, 0], [11, 0]]))
    assert "parallel links: Copy" in found.warnings


def test_kml_positions_with_only_commas_between_them(read, refusal):
    kml = "<kml><Placemark><LineString><coordinates>%s</coordinates></LineString></Placemark></kml>"
    assert read(kml % "10,0,0,\n11,0,0,13,0,0").links[0][2] == pytest.approx(333.58, abs=0.01)
    assert "Put a space between positions" in refusal(kml % "10,0,11,0")
    assert read(kml % "10,0 11,0").links[0][2] == pytest.approx(DRAWN[0], abs=0.01)
