"""A project's fibre network in GNPy's JSON form. This needs no GNPy.

Each node is a ROADM with a transceiver, and each direction of a link a chain of equal spans of
standard fibre. GNPy's own design then places and sets the amplifiers.
"""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from lipto_engine.analysis.power import carrying_links
from lipto_engine.errors import InputError
from lipto_engine.model import Link, Node, Project
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text, number_text

USUAL_SPAN_KM = 80
LONGEST_SPAN_KM = 140  # from 150 km, GNPy splits a fibre and renames its parts
SHORTEST_FIBRE_KM = 0.001
MAX_SPANS = 500  # of one link: 40,000 km at the usual span
LOSS_DB_PER_KM = 0.2

Json = dict[str, Any]

# GNPy's reader refuses control characters and those beyond 16 bits, and drops its own namespace.
_UNFIT = re.compile(
    r"[\0-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe-\U0010ffff]|(?<=gnpy-network-topology):"
)


def span_km(project: Project) -> float:
    stated = project.equipment.span_km if project.equipment else None
    return min(stated or USUAL_SPAN_KM, LONGEST_SPAN_KM)


class Topology:
    """Of parallel links, it has only the one that routes take.

    Raises:
        InputError: a link would have more than ``MAX_SPANS`` spans.
    """

    def __init__(self, project: Project) -> None:
        self._project, self._span_km = project, span_km(project)
        self._links = carrying_links(project)
        self._numbers = {way: number for number, way in enumerate(self._links, 1)}
        self._labels = _labels([node.name for node in project.nodes])
        for link in self._links.values():
            if self._spans(link) > MAX_SPANS:
                raise InputError(
                    f"link {shown(link.a)} - {shown(link.b)} is {number_text(link.km)} km long,"
                    f" which is over {MAX_SPANS} spans of {number_text(self._span_km)} km",
                    "For GNPy, correct its length or set a longer span",
                )

    @property
    def warnings(self) -> list[str]:
        warnings = []
        if changed := [name for name, label in self._labels.items() if label != name]:
            label = self._labels[changed[0]]
            warnings.append(f"GNPy cannot read the name {shown(changed[0])}; it became {label!r}.")
        if dark := len(self._project.links) - len(self._links) // 2:
            warnings.append(f"Left out {count_text(dark, 'parallel link')} that no route takes.")
        return warnings

    def roadm(self, node: str) -> str:
        return f"roadm {self._labels[node]}"

    def transceiver(self, node: str) -> str:
        return f"trx {self._labels[node]}"

    def fibre(self, a: str, b: str, span: int = 1) -> str:
        """The number keeps it unique, whatever the nodes are called."""
        return f"fiber {self._numbers[a, b]}.{span} ({self._labels[a]} → {self._labels[b]})"

    def landmarks(self, route: Sequence[str]) -> Iterator[str]:
        """The ROADMs of a route, and the first fibre of each link, which leave GNPy no choice."""
        for a, b in pairwise(route):
            yield from (self.roadm(a), self.fibre(a, b))
        yield self.roadm(route[-1])

    def as_json(self) -> Json:
        elements: list[Json] = []
        joined: list[tuple[str, str]] = []
        for node in self._project.nodes:
            ends = self.transceiver(node.name), self.roadm(node.name)
            for uid, kind in zip(ends, ("Transceiver", "Roadm"), strict=True):
                elements.append({"uid": uid, "type": kind, "metadata": self._metadata(node)})
            joined += [ends, ends[::-1]]
        for (a, b), link in self._links.items():
            fibres = [self.fibre(a, b, span + 1) for span in range(self._spans(link))]
            # The schema allows six decimals; the last span takes what rounding leaves.
            km = round(link.km / len(fibres), 6)
            lengths = [*[km] * (len(fibres) - 1), round(link.km - km * (len(fibres) - 1), 6)]
            elements += map(_fibre, fibres, lengths)
            joined += pairwise([self.roadm(a), *fibres, self.roadm(b)])
        return {
            "network_name": _UNFIT.sub(" ", self._project.name),
            "elements": elements,
            "connections": [{"from_node": start, "to_node": end} for start, end in joined],
        }

    def _spans(self, link: Link) -> int:
        return max(1, math.ceil(link.km / self._span_km - 1e-9))

    def _metadata(self, node: Node) -> Json:
        """To GNPy, 0, 0 is no position."""
        place = {"latitude": round(node.lat or 0.0, 6), "longitude": round(node.lon or 0.0, 6)}
        return {"location": {"city": self._labels[node.name], "region": "", **place}}


def _fibre(uid: str, km: float) -> Json:
    length = {"length": float(max(km, SHORTEST_FIBRE_KM)), "length_units": "km"}
    params = length | {"loss_coef": LOSS_DB_PER_KM}
    return {"uid": uid, "type": "Fiber", "type_variety": "SSMF", "params": params}


def _labels(names: Sequence[str]) -> dict[str, str]:
    """Each name as GNPy can read it, and still unique."""
    labels, taken = {}, set(names)
    for name in names:
        label = _UNFIT.sub("_", name)
        while label != name and label in taken:
            label += "_"
        taken.add(label)
        labels[name] = label
    return labels
