"""Maps that were typed by hand, or saved again by a GIS."""

import io
import json
import zipfile

import pytest

DEGREE_KM = pytest.approx(111.2, abs=0.1)
NODES = [
    {"id": key, "name": name, "location": {"type": "Point", "coordinates": [8, lat]}}
    for key, name, lat in (("1", "A", 50), ("2", "B", 51))
]
ROUTE = {"type": "LineString", "coordinates": [[8, 50], [8, 51]]}


def mark(name, shape, places, more=""):
    body = f"<coordinates>{places}</coordinates>"
    body = (
        f"<outerBoundaryIs><LinearRing>{body}</LinearRing></outerBoundaryIs>"
        if shape == "Polygon"
        else body
    )
    return f"<Placemark><name>{name}</name>{more}<{shape}>{body}</{shape}></Placemark>"


def kml(*marks):
    return f"<kml><Document>{''.join(marks)}</Document></kml>"


def square(name, lat, half):
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return mark(name, "Polygon", " ".join(f"{8 + x * half},{lat + y * half}" for x, y in corners))


A, B = mark("A", "Point", "8,50"), mark("B", "Point", "8,51")
LINE = mark("line", "LineString", "8,50 8,51")


def test_a_small_area_at_a_lines_end_is_a_site(read):
    others = square("Fence", 50, 0.001), square("County", 51, 0.3), square("Shed", 50.5, 0.001)
    result = read(kml(A, square("Hall", 51, 0.001), *others, LINE))
    assert (result.names, result.links) == (["A", "Hall"], [("A", "Hall", DEGREE_KM)])
    assert "Fence, County, Shed" in result.warnings


def test_bare_ampersands(read):
    first, second = "AT&T &eacute; &lt;&#65;&x;", "<![CDATA[B&Q &amp;]]>"
    result = read(kml(mark(first, "Point", "8,50"), mark(second, "Point", "8,51"), LINE))
    assert result.names == ["AT&T é <A&x;", "B&Q &amp;"]


def test_commas_throughout_need_a_height(refusal):
    assert "no single position" in refusal(kml(A, B, mark("x", "LineString", "8,50,8,50.2,8,51")))


def test_a_hidden_line_is_named(read):
    old = mark("Old", "LineString", "8,50 8.3,50.5 8,51", "<visibility>0</visibility>")
    assert "hides was read like the rest: Old." in read(kml(A, B, LINE, old)).warnings


def test_a_link_within_the_archive_needs_no_warning(read):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("doc.kml", kml("<NetworkLink><href>./files/a.kml</href></NetworkLink>"))
        archive.writestr("files/a.kml", kml(A, B, LINE))
    result = read(packed.getvalue())
    assert (result.links, result.warnings) == ([("A", "B", DEGREE_KM)], "")


def test_ofds_with_an_item_on_each_line(read):
    spans = [{"id": key, "start": "1", "end": key, "route": ROUTE} for key in ("2", "9")]
    result = read("\n".join(map(json.dumps, spans)), nodes="\n".join(map(json.dumps, NODES)))
    assert result.links == [("A", "B", DEGREE_KM)] * 2
    assert "no known node: span 2 (9)" in result.warnings


def test_ofds_whose_objects_have_become_text(read):
    ends = dict(zip(("start", "end"), map(json.dumps, NODES), strict=True))
    span = {"type": "Feature", "properties": ends, "geometry": ROUTE}
    assert read(json.dumps(span)).links == [("A", "B", DEGREE_KM)]
