"""The properties of nodes, links and lightpaths, as GraphML, GeoJSON and KML all give them."""

import re
from collections.abc import Iterator

from lipto_engine.analysis.bill import plant_by_link
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.power import LightpathUse
from lipto_engine.model import Link, Node, Project

Values = dict[str, str | float | bool | None]  # None is left out

_NOT_XML = re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def node_values(project: Project, findings: Findings | None) -> Iterator[tuple[Node, Values]]:
    optical = not all(node.router for node in project.nodes)
    for node in project.nodes:
        power = findings.figures.by_node[node.name].total if findings else None
        yield node, {"router": node.router if optical else None, "power": power}


def link_values(project: Project, findings: Findings | None) -> Iterator[tuple[Link, Values]]:
    """With a plan, a link has the load of both directions."""
    plant = plant_by_link(project, findings.figures) if findings else []
    for index, link in enumerate(project.links):
        values: Values = {"km": link.km}
        values["km_from"] = None if link.km_from == "stated" else link.km_from
        values |= {"fibres": link.fibres, "risks": "; ".join(link.risks) or None}
        if plant:
            ways = plant[index].forward, plant[index].backward
            values["lightpaths"] = sum(way.lightpaths for way in ways)
            values["carried_gbps"] = sum(way.carried_gbps for way in ways)
            values["lit_fibres"] = plant[index].fibres
        yield link, values


def lightpath_values(use: LightpathUse) -> Values:
    path = use.path
    values: Values = {"rate": path.rate, "count": path.count, "route": " > ".join(path.route)}
    values["regenerators"] = "; ".join(n for n in path.route if n in path.regenerators) or None
    values["standby"] = path.standby or None
    keys = ("km", "capacity_gbps", "carried_gbps", "fill", "power")
    return values | {key: getattr(use, key) for key in keys}


class XmlText:
    """Turns values into text that XML can hold, and remembers any that it had to change."""

    def __init__(self) -> None:
        self.warnings: list[str] = []

    def __call__(self, value: object) -> str:
        text, changes = _NOT_XML.subn(
            "�", str(value).lower() if type(value) is bool else str(value)
        )
        if changes and not self.warnings:
            self.warnings = [f"XML cannot hold the control characters in {value!r}; they became �."]
        return text
