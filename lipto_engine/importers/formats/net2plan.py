"""Net2Plan's ``.n2p`` files: the first layout, and the layered one of versions 2 to 6."""

import re
from xml.etree.ElementTree import Element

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
from lipto_engine.importers.formats.xml_tree import name_unused_elements
from lipto_engine.importers.summary import some
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

_READ = (
    "node", "layer", "link", "demand", "multicastDemand", "attribute", "tag", "physicalTopology",
    "demandSet", "demandEntry", "layerDefault",
)  # fmt: skip
_OPTICAL = re.compile(r"wdm|optic|physical|fib(er|re)|\bots\b", re.IGNORECASE)
_PACKET = re.compile(r"\bip\b|mpls|ethernet", re.IGNORECASE)


def read_net2plan(root: Element) -> Draft:
    draft = Draft("Net2Plan", root.get("name", ""))
    layers = root.findall("layer")
    virtual = _read_nodes(draft, root, by_id=root.get("version", "1") != "1" or bool(layers))
    if layers:
        fibres, packets = _choose_layers(root, layers, draft)
        links, demands = fibres.findall("link"), packets.findall("demand")
        unit = stated_unit(packets.get("demandTrafficUnitsName", "").strip(), draft.notes)
        if multicast := len(packets.findall("multicastDemand")):
            draft.notes.warn(f"Left out {count_text(multicast, 'multicast demand')}.")
    else:
        links, demands, unit = list(root.iter("link")), list(root.iter("demandEntry")), None
    for number, link in enumerate(links, 1):
        where = f"link {number}"
        a, b = link.get("originNodeId", ""), link.get("destinationNodeId", "")
        length = link.get("lengthInKm", link.get("linkLengthInKm"))
        if a not in virtual and b not in virtual:
            km = number_of(length, "the length", where) if length else None
            draft.add_span(Span(a, b, km, where))
    if draft.spans and not any(span.km for span in draft.spans):  # 0 is Net2Plan's default
        draft.spans = [span._replace(km=None) for span in draft.spans]
    parents = [root, *layers, *root.iterfind("physicalTopology"), *root.iterfind("demandSet")]
    name_unused_elements(parents, _READ, draft.notes)
    if links:
        draft.notes.remark("The links' capacities and the nodes' populations were not used.")
    anycast = 0
    for number, demand in enumerate(demands, 1):
        where = f"demand {number}"
        source, target = demand.get("ingressNodeId", ""), demand.get("egressNodeId", "")
        offered = demand.get("offeredTraffic", demand.get("offeredTrafficInErlangs"))
        if source in virtual or target in virtual:
            anycast += 1
        else:
            amount = number_of(offered, "the offered traffic", where)
            draft.add_traffic(Traffic(source, target, amount, where, unit))
    if anycast:
        draft.notes.warn(f"Left out {count_text(anycast, 'anycast demand')} with no fixed ends.")
    return draft


def _read_nodes(draft: Draft, root: Element, *, by_id: bool) -> dict[str, str]:
    """Add the sites, and return the virtual nodes, which are none."""
    virtual = {}
    for index, node in enumerate(root.findall("node") if by_id else root.iter("node")):
        key = node.get("id", "") if by_id else str(index)
        name, where = node.get("name", "").strip(), f"node {index + 1}"
        if any("INDICATIONVIRTUAL" in tag.get("value", "") for tag in node.iterfind("tag")) or (
            name.startswith(("ANYCASTORIGIN", "ANYCASTDESTINATION"))
        ):
            virtual[key] = name.rstrip(",")
        else:
            position = position_of_pair(node.get("xCoord"), node.get("yCoord"), where)
            draft.add_site(Site(key, name, position, Frame.LIKELY_DEGREES, where))
    if virtual:
        draft.notes.remark(
            f"Virtual nodes are not sites, and were left out: {some(virtual.values())}."
        )
    draft.anonymous = all(re.fullmatch(r"(Node[ -]?\d+)?", site.label) for site in draft.sites)
    return virtual


def _choose_layers(root: Element, layers: list[Element], draft: Draft) -> tuple[Element, Element]:
    """The layer of fibres and the layer of traffic. Between them lie lightpaths."""
    couplings = [child for child in root if child.tag.startswith("layerCoupling")]

    def coupled(layer: Element, side: str, item: str) -> bool:
        if any(f"{side}LayerId" in tie.attrib for tie in couplings):  # version 2 names the layers
            return any(tie.get(f"{side}LayerId") == layer.get("id") for tie in couplings)
        ids = {tie.get(f"{side}Layer{item.title()}Id") for tie in couplings}
        return any(child.get("id") in ids for child in layer.iterfind(item))

    def fitness(layer: Element, side: str, item: str, name: re.Pattern[str]) -> tuple[bool, ...]:
        named = bool(name.search(layer.get("name", "")))
        return layer.find(item) is not None, not coupled(layer, side, item), named

    fibres = max(layers, key=lambda layer: fitness(layer, "upper", "link", _OPTICAL))
    packets = max(layers, key=lambda layer: fitness(layer, "lower", "demand", _PACKET))
    if len(layers) > 1:
        first, second = (shown(layer.get("name") or layer.get("id")) for layer in (fibres, packets))
        draft.notes.warn(
            f"Of {len(layers)} layers, the links come from {first} and the demands from {second}."
        )
    return fibres, packets
