"""The network and its plan as KML: a folder of nodes, one of links, and one for each rate."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from lipto_engine.drawing.palette import LIGHT, series_colour
from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry
from lipto_engine.exporters.features import XmlText
from lipto_engine.exporters.geography import MapFeature, map_features, require_degrees

_NAMESPACE = "http://www.opengis.net/kml/2.2"


def _write(request: ExportRequest) -> list[str]:
    project, text = request.project, XmlText()
    features, warnings = map_features(project, request.findings)
    root = Element("kml", xmlns=_NAMESPACE)
    document = SubElement(root, "Document")
    SubElement(document, "name").text = text(project.name)
    styles = {rate.name: f"rate{place}" for place, rate in enumerate(project.rates)}
    _line_style(document, "link", LIGHT.fibre, 5)
    for place, style in enumerate(styles.values()):
        _line_style(document, style, series_colour(place, False), 2)
    folders: dict[str, Element] = {}
    for feature in features:
        rate = str(feature.values.get("rate"))
        title = {"node": "Nodes", "link": "Links"}.get(feature.kind, f"Lightpaths at {rate}")
        if title not in folders:
            folders[title] = SubElement(document, "Folder")
            SubElement(folders[title], "name").text = text(title)
        style = styles[rate] if feature.kind == "lightpath" else "link"
        _placemark(folders[title], feature, style, text)
    ElementTree.indent(root)
    with request.output() as stream:
        ElementTree.ElementTree(root).write(stream, "utf-8", xml_declaration=True)
    return warnings + text.warnings


def _line_style(document: Element, name: str, colour: str, width: int) -> None:
    style = SubElement(SubElement(document, "Style", id=name), "LineStyle")
    red, green, blue = colour[1:3], colour[3:5], colour[5:7]
    SubElement(style, "color").text = f"ff{blue}{green}{red}"
    SubElement(style, "width").text = str(width)


def _placemark(folder: Element, feature: MapFeature, style: str, text: XmlText) -> None:
    mark = SubElement(folder, "Placemark")
    SubElement(mark, "name").text = text(feature.name)
    if feature.kind != "node":
        SubElement(mark, "styleUrl").text = f"#{style}"
    data = SubElement(mark, "ExtendedData")
    for key, value in {"kind": feature.kind, **feature.values}.items():
        SubElement(SubElement(data, "Data", name=key), "value").text = text(value)
    geometry = SubElement(mark, "Point" if feature.kind == "node" else "LineString")
    if feature.kind != "node":
        SubElement(geometry, "tessellate").text = "1"  # follow the ground, not a chord under it
    SubElement(geometry, "coordinates").text = " ".join(f"{x},{y}" for x, y in feature.points)


_ENTRY = MenuEntry(
    "Network as &KML…", "network", "Nodes, links and lightpaths, for Google Earth", icon="globe"
)
FORMAT = ExportFormat(
    ".kml",
    "KML",
    "the network and its plan, for Google Earth",
    _write,
    menu=(_ENTRY,),
    without_plan="the network",
    check=require_degrees,
)
