"""KML, as Google Earth, QGIS, ArcGIS and LIPTO write it. No address in it is ever fetched."""

import re
from collections.abc import Collection
from posixpath import normpath
from xml.etree.ElementTree import Element

from lipto_engine.errors import InputError
from lipto_engine.importers.formats.xml_tree import text_of
from lipto_engine.importers.maps.coordinates import settle_coordinates
from lipto_engine.importers.maps.descriptions import described
from lipto_engine.importers.maps.fibre_map import Feature, FibreMap, position_from
from lipto_engine.importers.summary import some
from lipto_engine.model.limits import shown
from lipto_engine.network.geography import Position

ROOTS = ("kml", "Document", "Folder")


def read_kml(root: Element, packed: Collection[str] = ()) -> FibreMap:
    """``packed`` are the other files of its archive, which are read in their turn."""
    fibre_map = FibreMap("KML", text_of(root, "Document/name") or text_of(root, "name"))
    fibre_map.name = re.sub(r"(?i)\.km[lz]$", "", fibre_map.name)
    _read_folder(root, "", fibre_map)
    links = (link.findtext(".//href") or "" for link in root.iter("NetworkLink"))
    if addresses := [href.strip() for href in links if normpath(href.strip()) not in packed]:
        fibre_map.notes.warn(
            f"A NetworkLink is never followed. Left out: {some(addresses)}. To import what it"
            " shows, save that as a file of its own."
        )
    marks = [*root.iter("Placemark")]
    holders = (e for tag in ("Folder", "Placemark") for e in root.iter(tag))
    hidden = [element for element in holders if text_of(element, "visibility") == "0"]
    if 0 < len({mark for element in hidden for mark in element.iter("Placemark")}) < len(marks):
        names = some(text_of(element, "name") or element.tag for element in hidden)
        fibre_map.notes.warn(f"What the map hides was read like the rest: {names}.")
    pictures = ("GroundOverlay", "ScreenOverlay", "PhotoOverlay", "Tour")
    found = (tag for tag in pictures if root.find(f".//{tag}") is not None)
    fibre_map.notes.leave_out("Elements", found, matters=False)
    settle_coordinates(fibre_map)
    return fibre_map


def _read_folder(folder: Element, path: str, fibre_map: FibreMap) -> None:
    for child in folder:
        if child.tag == "Placemark":
            fibre_map.add(_placemark(child, path, len(fibre_map.features) + 1))
        elif child.tag in ROOTS:
            name = text_of(child, "name") if child.tag == "Folder" else ""
            _read_folder(child, "/".join(filter(None, (path, name))), fibre_map)


def _placemark(element: Element, folder: str, number: int) -> Feature:
    description = text_of(element, "description")
    feature = Feature(f"placemark {number}", dict(described(description)), folder=folder)
    feature.prose = description, text_of(element, "Snippet"), text_of(element, "snippet")
    attributes, where = feature.attributes, feature.where
    for data in (*element.iter("Data"), *element.iter("SimpleData")):
        value = data.findtext("value") if data.tag == "Data" else data.text
        attributes[data.get("name", "").strip().casefold()] = value or ""
    if text_of(element, "name"):
        attributes["name"] = element.findtext("name")
    for shape in element.iter():
        if shape.tag == "Point":
            feature.points += _positions(text_of(shape, "coordinates"), where)[:1]
        elif shape.tag == "Polygon":
            for ring in shape.iter("coordinates"):
                feature.outline += _positions(ring.text or "", where)
        elif shape.tag == "Track":
            steps = ((step.text or "").split() for step in shape.iterfind("coord"))
            feature.lines.append([position_from(step, where) for step in steps if step])
        elif shape.tag == "LineString" or (shape.tag == "LinearRing" and not feature.outline):
            feature.lines.append(_positions(text_of(shape, "coordinates"), where))
    feature.lines = [line for line in feature.lines if len(line) > 1]
    kind = feature.text("kind")
    feature.is_site, feature.is_span = kind == "node", kind == "link"
    return feature


def _positions(text: str, where: str) -> list[Position]:
    """The standard has no space beside a comma, but typed files do."""
    tuples = " ".join(text.split()).replace(", ", ",").replace(" ,", ",").split()
    figures = [each.strip(",").split(",") for each in tuples]
    run = figures[0] if len(figures) == 1 else []
    if len(run) > 4 and len(run) % 3 == 0 and len({*run[2::3]}) == 1:  # one height shows the threes
        figures = [run[start : start + 3] for start in range(0, len(run), 3)]
    for each in figures:
        if len(each) > 3:
            remedy = "Put a space between positions, as in 8.68,50.11 9.18,48.78"
            raise InputError(f"{shown(','.join(each))} is no single position", remedy, item=where)
    return [position_from(each, where) for each in figures]
