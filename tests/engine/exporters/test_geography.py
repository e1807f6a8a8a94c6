import json
from xml.etree import ElementTree

import pytest

from lipto_engine.errors import InputError
from lipto_engine.exporters.geography import cut_at_antimeridian
from tests.engine.analysis.plans import renamed, solved, square, with_rules
from tests.engine.exporters.written import AWKWARD, in_degrees, write

KML = {"": "http://www.opengis.net/kml/2.2"}


def features(project, folder):
    warnings = write(project, folder / "out.geojson")
    found = json.loads((folder / "out.geojson").read_bytes())["features"]
    return [each["properties"] | each["geometry"] for each in found], warnings


def test_geojson_has_points_links_and_lightpaths(tmp_path):
    found, warnings = features(in_degrees(with_rules()), tmp_path)

    assert [each["kind"] for each in found] == ["node"] * 5 + ["link"] * 5 + ["lightpath"] * 5
    site, link, path = found[4], found[7], found[10]
    assert (site["name"], site["router"], site["coordinates"]) == ("S", False, [3, 48])
    assert (link["a"], link["b"], link["km"], link["risks"]) == ("A", "S", 300, "bridge")
    assert (path["coordinates"], path["regenerators"]) == ([[0, 45], [3, 48], [6, 45]], "S")
    assert warnings == []


def test_a_line_is_cut_at_the_antimeridian_and_an_unplaced_node_is_named(tmp_path):
    project = solved([("AB", 1), ("BC", 1)], [], [])

    found, (warning,) = features(in_degrees(project, (170, 0), (210, 8), (None, None)), tmp_path)

    assert found[-1]["coordinates"] == [[[170, 0], [180, 2]], [[-180, 2], [-150, 8]]]
    assert "1 node with no position in degrees ('C'), and the 1 line" in warning


def test_kml_keeps_names_as_text(tmp_path):
    write(in_degrees(renamed(square(), AWKWARD)), tmp_path / "out.kml")

    folders = ElementTree.parse(tmp_path / "out.kml").findall(".//Folder", KML)
    nodes, links, slow, fast = (folder.findall("Placemark", KML) for folder in folders)
    assert [mark.findtext("name", None, KML) for mark in nodes] == AWKWARD
    data = {each.get("name"): each[0].text for each in links[0].findall(".//Data", KML)}
    assert data.items() >= {"kind": "link", "a": "=1+1", "b": "<script>", "km": "100"}.items()
    assert (len(slow), fast[0].findtext(".//coordinates", None, KML)) == (3, "0.0,45.0 3.0,45.0")


@pytest.mark.parametrize("suffix", [".geojson", ".kml"])
def test_a_drawing_without_degrees_is_refused(tmp_path, suffix):
    with pytest.raises(InputError, match="drawn on a grid in km"):
        write(square(), tmp_path / f"out{suffix}")

    assert not list(tmp_path.iterdir())


def test_a_line_along_the_antimeridian_does_not_circle_the_globe():
    assert cut_at_antimeridian([(180, 5), (-180, 9)]) == [[(180, 5), (180, 9)]]
