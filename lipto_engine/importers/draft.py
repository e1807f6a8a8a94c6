"""What one file says, before it is checked and joined to a project."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import chain
from typing import Any, NamedTuple

from lipto_engine.errors import InputError
from lipto_engine.importers.limits import too_large
from lipto_engine.importers.names import NameIndex
from lipto_engine.importers.numbers import is_blank, parse_number
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.units import Quantity, Unit, find_unit
from lipto_engine.model import LineRate, Node
from lipto_engine.model.items import LengthOrigin
from lipto_engine.model.limits import MAX_COUNTS, MAX_PERIOD_VALUES, shown
from lipto_engine.model.project import PowerUnit
from lipto_engine.network.geography import Position, position_of
from lipto_engine.storage.records import require_list, require_object

RuleValues = Mapping[str, Any]  # an item's design rules, by the names of its fields in the model


class Frame(Enum):
    """What a file's coordinates are."""

    DEGREES = auto()
    KM = auto()
    LIKELY_DEGREES = auto()  # formats whose "longitude" often holds a drawing position
    DRAWING = auto()  # at an unknown scale
    SCREEN = auto()  # a drawing whose y runs downward


class Site(NamedTuple):
    key: str  # how the file's links and demands refer to it
    label: str = ""
    position: Position | None = None
    frame: Frame = Frame.DEGREES
    where: str = ""
    rules: RuleValues | None = None

    @staticmethod
    def of(node: Node) -> "Site":
        grid = position_of(node, False)
        position, frame = grid or position_of(node, True), Frame.KM if grid else Frame.DEGREES
        return Site(node.name, "", position, frame, rules={"router": node.router})


class Span(NamedTuple):
    a: str
    b: str
    km: float | None
    where: str
    km_from: LengthOrigin = "stated"
    rules: RuleValues | None = None
    one_way: bool = False  # even where the file's other links are two-way


class Traffic(NamedTuple):
    source: str
    target: str
    amount: float
    where: str
    unit: Unit | None = None
    rules: RuleValues | None = None
    period: str = ""  # a pair's traffic in different periods does not add up


@dataclass(slots=True)
class Draft:
    """A file's items. Each has a ``where``, its row or place, for messages.

    Attributes:
        closed: links and demands may refer only to ``sites``, by their exact keys.
        one_way_links: an opposite pair of spans is one link.
        verbatim: demands stay as listed, repeats and zeros included, as LIPTO exported them.
        units_certain: the traffic's units stand beside its numbers, or the format fixes them.
        named: nodes that a matrix lists, even if nothing reaches them.
        anonymous: the sites have no real names, so they match a network's nodes by order.
        by_place: the ends are places in the network's list of nodes, counted from 0.
        length_unit_assumed: nothing says that the lengths are in km.
        risks: links that exist already, each with the ``risks`` to add to it.
        rate_fields: what the file states of its rates. A rate that exists keeps the rest.
        folded: amplifier sites that have become part of a link.
        aliases: other names by which a later file may call a site, each with the site's key.
        hours: how long its traffic lasts, if it is a measurement that says so.
        wavelengths: the slots of one fibre, if it says.
        join_km: the distance within which a map's lines were joined, if any were.
    """

    format: str
    name: str = ""
    sites: list[Site] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    traffic: list[Traffic] = field(default_factory=list)
    rates: list[LineRate] = field(default_factory=list)
    named: list[str] = field(default_factory=list)
    power_unit: PowerUnit | None = None
    closed: bool = True
    one_way_links: bool = True
    verbatim: bool = False
    units_certain: bool = False
    anonymous: bool = False
    by_place: bool = False
    length_unit_assumed: bool = False
    risks: list[Span] = field(default_factory=list)
    rate_fields: frozenset[str] | None = None
    folded: list[str] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)
    hours: float | None = None
    wavelengths: int | None = None
    join_km: float | None = None
    notes: Notes = field(default_factory=Notes)

    def add_site(self, site: Site) -> None:
        self.sites.append(site)
        if len(self.sites) > MAX_COUNTS["nodes"]:
            raise too_many("nodes")

    def add_span(self, span: Span) -> None:
        self.spans.append(span)
        if len(self.spans) > 2 * MAX_COUNTS["links"]:  # each may be listed both ways
            raise too_many("links")

    def add_traffic(self, traffic: Traffic) -> None:
        self.traffic.append(traffic)
        if len(self.traffic) > 4 * MAX_COUNTS["demands"]:  # repeats of a pair will add up
            if not traffic.period:
                raise too_many("demands")
            if len(self.traffic) > MAX_PERIOD_VALUES:
                raise too_large(MAX_PERIOD_VALUES, "values by period")

    def ends(self) -> Iterator[tuple[str, str, str]]:
        """The two ends and the place of everything that names nodes."""
        for item in chain(self.spans, self.risks, self.traffic):
            yield item[0], item[1], item[3]


def too_many(kind: str) -> InputError:
    limit = f"{MAX_COUNTS[kind]:,}"
    return InputError(f"there are more {kind} than the limit of {limit}", f"Remove some {kind}")


def number_of(value: Any, what: str, where: str, quantity: Quantity | None = None) -> float:
    """A finite number from a program's file, which may have written it as text."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        try:
            number = parse_number(value, quantity) if isinstance(value, str) else math.nan
        except InputError as error:
            raise InputError(f"{what}: {error.cause}", error.remedy, item=where) from None
    if not math.isfinite(number):
        raise InputError(f"{what} is {shown(value)}", "Give a number", item=where)
    return number


def position_of_pair(first: Any, second: Any, where: str) -> Position | None:
    """None where a coordinate is missing, or is the NaN that some writers put for that."""
    if any(
        is_blank(text) or text == "nan" for text in map(str.casefold, map(str, (first, second)))
    ):
        return None
    return number_of(first, "a coordinate", where), number_of(second, "a coordinate", where)


def key_of(value: Any) -> str:
    """An id as text, the same whether it was written 7, 7.0 or "7"."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)


def stated_unit(text: str, notes: Notes) -> Unit | None:
    """The unit that a file names for its traffic, if it is one of bits a second."""
    unit = find_unit(text, "traffic")
    if text and not unit:
        notes.warn(f"The traffic's unit, {shown(text)}, is no bit rate that LIPTO knows.")
    return unit


def objects(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """A JSON list whose items must all be objects."""
    items = require_list(data, key)
    for number, item in enumerate(items, 1):
        try:
            require_object(item)
        except InputError as error:
            raise error.located(item=f'item {number} of "{key}"') from None
    return items


def require_known_keys(draft: Draft) -> None:
    keys: set[str] = set()
    for site in draft.sites:
        if site.key in keys or not site.key:
            cause = f"two nodes have the id {shown(site.key)}" if site.key else "a node has no id"
            raise InputError(cause, "Give each node its own id", item=site.where)
        keys.add(site.key)
    for first, second, where in draft.ends():
        if first not in keys or second not in keys:
            end = second if first in keys else first
            error = NameIndex(keys).unknown(end)
            cause = f"no node has the id {shown(end)}" if end else "an end is missing"
            raise InputError(cause, error.remedy, item=where)


def unique_labels(sites: list[Site], notes: Notes) -> list[str]:
    labels = [site.label if site.label.strip() else site.key for site in sites]
    taken = set(labels)
    counts: dict[str, int] = {}
    renamed = []
    for index, label in enumerate(labels):
        if label in counts:
            while labels[index] in taken:
                counts[label] += 1
                labels[index] = f"{label} {counts[label]}"
            taken.add(labels[index])
            renamed.append(labels[index])
        counts.setdefault(label, 1)
    if renamed:
        notes.warn(f"Repeated names were numbered to make them unique: {some(renamed)}.")
    return labels


def lowered(attributes: Any) -> dict[str, Any]:
    """An object's values by their names in lower case. Anything else has none."""
    items = attributes.items() if isinstance(attributes, dict) else ()
    return {str(name).strip().casefold(): value for name, value in items}
