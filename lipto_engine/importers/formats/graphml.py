"""GraphML, as the Topology Zoo, networkx, igraph, Gephi, yEd and LIPTO write it."""

from dataclasses import fields
from xml.etree.ElementTree import Element

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft
from lipto_engine.importers.formats.graphs import graph_draft
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.model import Rules
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

_RULES = {field.name for field in fields(Rules)} - {"extra"}


def read_graphml(root: Element) -> Draft:
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("the GraphML holds no graph", "Choose another file")
    graph = graphs[0]
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
    for key in root.iterfind("key"):
        name = names[key.get("id", "")] = key.get("attr.name") or key.get("id", "")
        for kind, values in defaults.items():
            if key.get("for", "all") in (kind, "all") and (value := key.findtext("default")):
                values[name] = value

    def attributes(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for data in element.iterfind("data"):
            key = data.get("key", "")
            values |= _drawing(data) if len(data) else {names.get(key, key): data.text or ""}
        return values | element.attrib  # the Zoo's nodes also have data named "id"

    about = attributes(graph)
    draft = Draft("GraphML", about.get("Network") or about.get("name") or about.get("label") or "")
    if len(graphs) > 1:
        draft.notes.warn(f"Only the first of {len(graphs)} graphs was read.")
    if hyperedges := len(list(graph.iter("hyperedge"))):
        draft.notes.warn(f"Left out {count_text(hyperedges, 'hyperedge')}.")
    edges = [attributes(edge) for edge in graph.iter("edge")]
    ends = {edge.get(end) for edge in edges for end in ("source", "target")}
    # A node that holds a graph is a group drawn around sites, unless an edge ends at it.
    nodes = (n for n in graph.iter("node") if n.find("graph") is None or n.get("id") in ends)
    directed = {"directed": True, "undirected": False}.get(graph.get("edgedefault", ""))
    held = (name for name, value in about.items() if heading_of(name).fit("gbps") > 1 and value)
    draft.notes.leave_out("Attributes of the graph", map(shown, held))
    draft.notes.leave_out("Rules of the whole project", (name for name in about if name in _RULES))
    return graph_draft(draft, map(attributes, nodes), edges, directed=directed, about=about)


def _drawing(data: Element) -> dict[str, str]:
    """The label and the position in yEd's own elements."""
    values = {}
    if (geometry := data.find(".//Geometry")) is not None:
        values = {f"screen.{axis}": geometry.get(axis, "") for axis in "xy"}
    if label := (data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel") or "").strip():
        values["screen.label"] = label
    return values
