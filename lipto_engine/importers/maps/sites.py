"""A map's sites: which of its points they are, and what each is called."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Frame, Site
from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.maps.nearness import Surface
from lipto_engine.importers.names import NameIndex, name_key
from lipto_engine.importers.rules import rules_in, taken_text
from lipto_engine.importers.summary import some
from lipto_engine.model import Node
from lipto_engine.model.limits import MAX_COUNTS
from lipto_engine.model.wording import count_text
from lipto_engine.network.geography import Position, position_of

_SAME_SITE_KM = 0.1
_OTHER_IDS = ("node_id", "nodeid", "site_id", "siteid", "pop_id")
_PLANT = re.compile(
    r"\b(man ?holes?|hand ?holes?|poles?|splices?|closures?|joints?|markers?|chambers?|slack"
    r"|postes?|emendas?|empalmes?|tiang|muffen?)\b",
    re.IGNORECASE,
)


class KnownNodes(NamedTuple):
    """The project's nodes so far, and a search of them by name or by an earlier file's id."""

    nodes: Mapping[str, Node]
    find: Callable[[str], str | None]


class Sites:
    """The project's nodes and the map's sites. Links refer to each by its key.

    Attributes:
        positions: by key, of those that have one.
        names: by key.
    """

    def __init__(self, draft: Draft, known: KnownNodes, planar: bool) -> None:
        self._draft, self._known, self._surface = draft, known, Surface(planar)
        self._frame = Frame.KM if planar else Frame.DEGREES
        self.names = {name: name for name in known.nodes}
        places = ((name, position_of(node, not planar)) for name, node in known.nodes.items())
        self.positions = {name: place for name, place in places if place}
        self._known_at = {_rounded(place): name for name, place in self.positions.items()}
        self._taken = set(map(name_key, known.nodes))
        self._counts: Counter[str] = Counter()
        self._by_id: dict[tuple[str, str], str] = {}
        self._by_other_id: dict[str, str] = {}
        self._by_name = NameIndex()
        self._keys: dict[str, str] = {}  # by name

    def read(self, features: Sequence[Feature]) -> None:
        notes = self._draft.notes
        plant = [feature for feature in features if _is_plant(feature)]
        if len(plant) < len(features) and plant:
            features = [feature for feature in features if not _is_plant(feature)]
            notes.warn(
                f"Left out {count_text(len(plant), 'point')} whose folder or type says that they"
                f" are poles, manholes or splices, and not sites: {some(f.label for f in plant)}."
            )
        unique: dict[object, tuple[Feature, Position | None]] = {}
        firsts: dict[str, Position] = {}
        twice: dict[str, None] = {}
        clashes: dict[str, None] = {}
        for feature in features:
            places: Sequence[Position | None] = feature.points
            for place in places or [None]:
                by_id = feature.is_site and feature.text("id")
                if not by_id and place and feature.name and not self._draft.verbatim:
                    first = firsts.setdefault(feature.name, place)
                    if place != first and self._surface.km(first, place) < _SAME_SITE_KM:
                        place, twice[feature.name] = first, None
                same = _identity(feature) if by_id else (feature.name, place)
                kept, _ = unique.setdefault(same, (feature, place))
                if feature.name and kept.name not in ("", feature.name):
                    clashes[f"{feature.name} as {kept.name}"] = None
        if clashes:
            notes.warn(f"Points that share an id were taken as one site: {some(clashes)}.")
        if twice:
            notes.remark(f"Points of one name that lie close together are one site: {some(twice)}.")
        if len(unique) > MAX_COUNTS["nodes"]:
            folders = Counter(feature.folder for feature in features if feature.folder)
            largest = some(f"{name} ({count:,})" for name, count in folders.most_common())
            raise InputError(
                f"the map has {len(unique):,} points, and the limit is {MAX_COUNTS['nodes']:,}",
                "Remove the points that are no sites"
                + (f"; most are in {largest}" * bool(largest)),
            )
        repeats = Counter(feature.name for feature, _ in unique.values())
        renamed = []
        for feature, place in unique.values():
            name = self._add(feature, place, repeated=repeats[feature.name] > 1)
            renamed += [name] * (feature.name not in ("", name))
        if renamed:
            notes.warn(f"Repeated names were numbered to make them unique: {some(renamed)}.")
        if not self._draft.verbatim and any(site.rules for site in self._draft.sites):
            notes.warn(taken_text("The attribute 'router'", "nodes", "router"))

    def find(self, feature: Feature, typed: str) -> str | None:
        """The key of the site that a line names as its end."""
        # Beside a "node_id", an "id" is only the number of the row.
        if key := self._by_other_id.get(typed.strip()):
            return key
        if key := self._by_id.get((feature.text("network"), typed.strip())):
            return key
        name = self._by_name.find(typed)
        return self._keys[name] if name else self._known.find(typed)

    def add_named(self, name: str, place: Position | None, where: str) -> str:
        """A site that only a line tells of."""
        return self._new(name, name, Site("", position=place, where=where))

    def add_unnamed(self, noun: str, place: Position, name: str = "") -> str:
        if not name or name_key(name) in self._taken:
            name = self._numbered(noun)
        return self._new(name, name, Site("", position=place))

    def _add(self, feature: Feature, place: Position | None, *, repeated: bool) -> str:
        identity, label = _identity(feature), feature.name
        there = self._known_at.get(_rounded(place), "") if place else ""
        if there and there.startswith(label) and (repeated or not label):
            self._by_id[identity] = there  # it came with the map's file of nodes
            return label
        name = label or identity[1] or self._numbered("Site")
        if name in self._keys or (repeated and name_key(name) in self._taken):
            self._counts[name] = self._counts[name] or 1
            name = self._numbered(name)
        rules = rules_in(feature.attributes, "nodes") or None
        site = Site("", position=place, where=feature.where, rules=rules)
        key = self._new(identity[1] or name, name, site)
        self._by_id.setdefault(identity, key)
        for other in () if feature.is_site else filter(None, map(feature.text, _OTHER_IDS)):
            self._by_other_id.setdefault(other, key)
        return name

    def _new(self, key: str, name: str, site: Site) -> str:
        if site.position and (existing := self._known.find(name)):
            self.positions.pop(existing, None)  # it moves here
        while key in self.names and not (key == name and name in self._known.nodes):
            key += "'"
        self._draft.add_site(site._replace(key=key, label=name, frame=self._frame))
        self.names[key], self._keys[name] = name, key
        self._by_name.add(name)
        self._taken.add(name_key(name))
        if site.position:
            self.positions[key] = site.position
        return key

    def _numbered(self, stem: str) -> str:
        while True:
            self._counts[stem] += 1
            if name_key(name := f"{stem} {self._counts[stem]}") not in self._taken:
                return name


def _identity(feature: Feature) -> tuple[str, str]:
    """An id is unique only within its network."""
    return feature.text("network"), feature.text("id")


def _rounded(place: Position) -> Position:
    return round(place[0], 5), round(place[1], 5)


def _is_plant(feature: Feature) -> bool:
    said = feature.folder.rpartition("/")[2], feature.text("type"), feature.text("layer")
    return not feature.is_site and bool(_PLANT.search(" ".join(said).replace("_", " ")))
