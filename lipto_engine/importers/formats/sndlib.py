"""SNDlib's native and XML formats. The numbers on a link are capacities and costs, never km."""

import re
from xml.etree.ElementTree import Element

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import (
    Draft,
    Frame,
    Site,
    Span,
    Traffic,
    number_of,
    position_of_pair,
    stated_unit,
)
from lipto_engine.importers.formats.xml_tree import name_unused_elements, text_of
from lipto_engine.importers.limits import MAX_ROWS, too_large
from lipto_engine.model.limits import shown

SIGNATURE = re.compile(r"\A\s*\?SNDlib|^[ \t]*NODES[ \t]*\([ \t]*$", re.MULTILINE | re.IGNORECASE)

_SECTION = re.compile(r"([A-Za-z_]+) ?\( ?(\))?")
_NODE = re.compile(r"([^ ()]+)(?: ?\( ?(?:([^ ()]+?),? ([^ ()]+) ?)?\))?")
_PAIR = re.compile(r"[^ ()]+ ?\( ?([^ ()]+) ([^ ()]+) ?\)(.*)")
_HOURS = {"min": 1 / 60, "h": 1, "day": 24, "month": 730}
_LINK_FIGURES = "The links' capacities and costs, and the demands' routing limits, were not used."
_SHAPES = {
    "NODES": "name ( longitude latitude )",
    "LINKS": "id ( source target ) ...",
    "DEMANDS": "id ( source target ) routing_unit demand_value max_path_length",
}


def read_native(text: str) -> Draft:
    if text.count("\n") > MAX_ROWS:
        raise too_large(MAX_ROWS, "lines")
    draft = Draft("SNDlib native")
    if name := re.search(r"^# network (\S+)", text[:2000], re.MULTILINE):
        draft.name = name[1]
    section, unit, depth = "", None, 0
    unused: dict[str, None] = {}
    for number, raw in enumerate(text.split("\n"), 1):
        line, where = " ".join(raw.partition("#")[0].split()), f"line {number}"
        if not line or line.startswith("?"):
            continue
        if not section:
            if not (opening := _SECTION.fullmatch(line)):
                remedy = "Give an SNDlib network, with NODES, LINKS and DEMANDS"
                raise InputError(f"{shown(line)} is in no section", remedy, item=where)
            section = "" if opening[2] else opening[1].upper()
        elif line == ")" and not depth:
            section = ""
        elif section in _SHAPES:
            _read_entry(draft, section, line, where)
        elif section != "META":
            unused[section] = None
            depth += line.count("(") - line.count(")")
        elif line.partition("=")[0].strip().lower() == "unit":
            unit = stated_unit(line.partition("=")[2].strip(), draft.notes)
        elif line.partition("=")[0].strip().lower() == "granularity":
            draft.hours = _hours(line.partition("=")[2])
    if section:
        raise InputError(f"the section {section} never ends", "Check that the file is complete")
    draft.closed = bool(draft.sites)  # a measured matrix may list none
    draft.traffic = [traffic._replace(unit=unit) for traffic in draft.traffic]
    draft.notes.leave_out("Sections", unused)
    if draft.spans:
        draft.notes.remark(_LINK_FIGURES)
    return draft


def _hours(granularity: str) -> float | None:
    """The time that a measured matrix covers, as in "5min"."""
    found = re.fullmatch(r"([1-9][0-9]{0,5}) ?(min|h|day|month)[a-z]*", granularity.strip().lower())
    return int(found[1]) * _HOURS[found[2]] if found else None


def _read_entry(draft: Draft, section: str, line: str, where: str) -> None:
    found = (_NODE if section == "NODES" else _PAIR).fullmatch(line)
    if not found or (section == "DEMANDS" and len(found[3].split()) < 2):
        remedy = f"Write it as: {_SHAPES[section]}"
        raise InputError(f"{shown(line)} is no entry of {section}", remedy, item=where)
    if section == "NODES":
        position = position_of_pair(found[2], found[3], where)
        draft.add_site(Site(found[1], "", position, Frame.LIKELY_DEGREES, where))
    elif section == "LINKS":
        draft.add_span(Span(found[1], found[2], None, where))
    else:
        amount = number_of(found[3].split()[1], "the demand value", where)
        draft.add_traffic(Traffic(found[1], found[2], amount, where))


def read_xml(root: Element) -> Draft:
    draft = Draft("SNDlib XML", closed=root.find("networkStructure/nodes/node") is not None)
    for nodes in root.iterfind("networkStructure/nodes"):
        frame = Frame.DRAWING if nodes.get("coordinatesType") == "pixel" else Frame.LIKELY_DEGREES
        for number, node in enumerate(nodes.iterfind("node"), 1):
            where = f"node {number}"
            x, y = text_of(node, "coordinates/x"), text_of(node, "coordinates/y")
            key = node.get("id", "").strip()
            draft.add_site(Site(key, "", position_of_pair(x, y, where), frame, where))
    for number, link in enumerate(root.iterfind("networkStructure/links/link"), 1):
        ends = text_of(link, "source"), text_of(link, "target")
        draft.add_span(Span(*ends, None, f"link {number}"))
    unit = stated_unit(text_of(root, "meta/unit"), draft.notes)
    for number, demand in enumerate(root.iterfind("demands/demand"), 1):
        where = f"demand {number}"
        amount = number_of(text_of(demand, "demandValue"), "demandValue", where)
        ends = text_of(demand, "source"), text_of(demand, "target")
        draft.add_traffic(Traffic(*ends, amount, where, unit))
    draft.hours = _hours(text_of(root, "meta/granularity"))
    parents = [root, *root.iterfind("networkStructure"), *root.iterfind("demands/demand")]
    used = ("meta", "networkStructure", "nodes", "links", "demands", "source", "target")
    name_unused_elements(
        parents, (*used, "demandValue", "routingUnit", "maxPathLength"), draft.notes
    )
    if draft.spans:
        draft.notes.remark(_LINK_FIGURES)
    return draft
