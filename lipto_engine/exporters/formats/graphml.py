"""The physical and the logical topology as GraphML.

networkx's writer would reorder the links and swap their ends, so the elements are made here.
"""

from xml.etree import ElementTree

from lipto_engine.exporters.declaration import ExportFormat, ExportOptions, ExportRequest, MenuEntry
from lipto_engine.exporters.features import (
    Values,
    XmlText,
    lightpath_values,
    link_values,
    node_values,
)
from lipto_engine.exporters.tables.rules import rules_table

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_WHOLE = ("lightpaths", "fibres", "lit_fibres", "count", "max_hops")


def _write(request: ExportRequest) -> list[str]:
    """A node's id is its name, unless some name is unfit for that."""
    project, logical = request.project, request.options.logical
    if logical:
        uses = request.results("logical topology").figures.lightpaths
        edges = [(use.path.route[0], use.path.route[-1], lightpath_values(use)) for use in uses]
    else:
        edges = [(link.a, link.b, about) for link, about in link_values(project, request.findings)]
    keys: dict[tuple[str, str, str], str] = {}
    text = XmlText()

    def describe(element: ElementTree.Element, values: Values) -> None:
        for name, value in values.items():
            if value is not None:
                key = keys.setdefault((element.tag, name, _type(name, value)), f"d{len(keys)}")
                ElementTree.SubElement(element, "data", key=key).text = text(value)

    graph = ElementTree.Element("graph", edgedefault="directed" if logical else "undirected")
    describe(graph, {"name": project.name, **{row[0]: row[1] for row in rules_table(project).rows}})
    plain = all(node.name.isprintable() for node in project.nodes)
    ids = {node.name: node.name if plain else f"n{n}" for n, node in enumerate(project.nodes, 1)}
    for node, values in node_values(project, request.findings):
        place: Values = {"lon": node.lon, "lat": node.lat, "x": node.x, "y": node.y}
        element = ElementTree.SubElement(graph, "node", id=ids[node.name])
        describe(element, {"label": node.name, **place, **values})
    for source, target, values in edges:
        element = ElementTree.SubElement(graph, "edge", source=ids[source], target=ids[target])
        describe(element, values)
    root = ElementTree.Element("graphml", xmlns=_NAMESPACE)
    for (owner, name, kind), key in keys.items():
        about = {"id": key, "for": owner, "attr.name": name, "attr.type": kind}
        ElementTree.SubElement(root, "key", about)
    root.append(graph)
    ElementTree.indent(root)
    with request.output() as stream:
        ElementTree.ElementTree(root).write(stream, "utf-8", xml_declaration=True)
    return text.warnings


def _type(name: str, value: object) -> str:
    return {str: "string", bool: "boolean"}.get(type(value), "long" if name in _WHOLE else "double")


_MENU = (
    MenuEntry("&Physical Topology as GraphML…", "topology", "Nodes and links", icon="network"),
    MenuEntry(
        "L&ogical Topology as GraphML…",
        "logical topology",
        "Routers, and the lightpaths between them",
        icon="share-2",
        needs_plan=True,
        options=ExportOptions(logical=True),
    ),
)
FORMAT = ExportFormat(
    ".graphml", "GraphML", "the physical or the logical topology", _write, ("view",), _MENU
)
