"""Joining drafts to a project: matching their names, and filling in what they lack."""

import unicodedata
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.importers.demands import demands_of, one_way_only
from lipto_engine.importers.draft import Draft, Site, Span, too_many
from lipto_engine.importers.links import measure_links, two_way_spans
from lipto_engine.importers.names import NameIndex, in_number_order
from lipto_engine.importers.options import Kind, Options
from lipto_engine.importers.places import node_at, settle_positions
from lipto_engine.importers.summary import Imported, Notes, some
from lipto_engine.model import Link, Node, Project
from lipto_engine.model.limits import MAX_COUNTS, require_number, shown
from lipto_engine.model.wording import count_text


class Assembly:
    """A project in the making. Lengths wait for ``finish``, as a later file may place the nodes."""

    def __init__(self, base: Project | None, options: Options) -> None:
        self.notes = Notes()
        self.sources: list[str] = []
        self._options = options
        self._base = base or Project()
        self._own_rates = base is not None
        self.nodes = {node.name: node for node in self._base.nodes}
        self._index = NameIndex(self.nodes)
        self._links = list(self._base.links)
        self._demands = list(self._base.demands)
        self._unmeasured: set[int] = set()  # places in the list of links
        self._drawn: set[str] = set()
        self._new: list[str] = []
        self._unit_assumed = self._one_way = False

    def clear(self, kind: Kind) -> None:
        """Forget the project's own links, demands or rates."""
        if kind == "links":
            self._links = []
        elif kind == "demands":
            self._demands = []
        elif kind == "rates":
            self._own_rates = False

    def add(self, draft: Draft, spans: Sequence[Span] = (), *, may_add_nodes: bool = False) -> None:
        """Take in a draft. Once there are nodes, an unknown name is an error unless it may be new.

        ``spans`` from other sheets of its file help to tell the scale of its coordinates.
        """
        had_nodes = bool(self.nodes)
        if draft.closed:
            _require_known_keys(draft)
        for span in draft.spans:
            try:
                require_number("the length in km", span.km or 0)
            except InputError as error:
                raise error.located(item=span.where) from None
        if draft.anonymous and had_nodes:
            names = self._match_by_order(draft)
        else:
            names = self._add_sites(draft, draft.spans or spans)
        may_add = may_add_nodes or self._options.add_nodes or not had_nodes
        self._match_ends(draft, names, may_add=may_add, expected=not had_nodes)
        self._add_links(draft, names)
        self._add_demands(draft, names)
        self._add_rates(draft)

    def finish(self, name: str | None = None) -> Imported:
        base, notes = self._base, self.notes
        links = measure_links(
            self._links, sorted(self._unmeasured), self.nodes, self._drawn, base.route_factor, notes
        )
        linked = {end for link in links for end in (link.a, link.b)}
        if self._new and not links:
            notes.warn("There are no links yet. Draw or import them before solving.")
        elif alone := [new for new in self._new if new not in linked]:
            notes.warn(f"No link reaches {count_text(len(alone), 'node')}: {some(alone)}.")
        unplaced = [new for new in self._new if self.nodes[new] == Node(new)]
        if unplaced and len(unplaced) < len(self.nodes):
            notes.remark(f"With no coordinates, and so laid out for display: {some(unplaced)}.")
        elif unplaced:
            notes.remark("No node has coordinates, so the network is laid out for display.")
        if not self._own_rates:
            notes.remark("No line rates are given, so the project has 10G, 40G and 100G.")
        project = replace(
            base,
            name=name or base.name,
            nodes=tuple(self.nodes.values()),
            links=tuple(links),
            demands=tuple(self._demands),
        )
        return Imported(project, tuple(self.sources), notes, self._unit_assumed, self._one_way)

    def _add_node(self, node: Node) -> None:
        if len(self.nodes) >= MAX_COUNTS["nodes"]:
            raise too_many("nodes")
        self.nodes[node.name] = node
        self._index.add(node.name)
        self._new.append(node.name)

    def _add_sites(self, draft: Draft, spans: Sequence[Span]) -> dict[str, str]:
        """Add or move the draft's nodes, and give the name for each of its keys."""
        sites, is_drawing = settle_positions(draft, spans)
        before = NameIndex(self.nodes)
        names, moved = {}, set()
        for site, label in zip(sites, _unique_labels(sites, draft.notes), strict=True):
            try:
                name = before.find(label) or before.find(site.key)
                node = node_at(name or label, site)
                if name is None:
                    self._add_node(node)
                elif site.position:
                    old = self.nodes[name]
                    self.nodes[name] = replace(node, id=old.id, extra=old.extra)
                    moved |= {name} if self.nodes[name] != old else set()
            except InputError as error:
                raise error.located(item=site.where) from None
            names[site.key] = node.name
            if is_drawing:
                self._drawn.add(node.name)
            elif site.position:
                self._drawn.discard(node.name)
        if not draft.closed:
            for key, name in names.items():
                self._index.add_alias(key, name)
        if moved:
            draft.notes.remark(f"Gave a new position to {count_text(len(moved), 'existing node')}.")
            self._unmeasured |= {
                index
                for index, link in enumerate(self._links)
                if link.km_from != "stated" and moved & {link.a, link.b}
            }
        return names

    def _match_by_order(self, draft: Draft) -> dict[str, str]:
        names = in_number_order(self.nodes)
        if len(names) != len(draft.sites):
            raise InputError(
                f"it has {len(draft.sites):,} nodes without names, and the network has"
                f" {len(names):,} nodes",
                "Name its rows and columns, or give one for each node",
            )
        draft.notes.warn(f"Its nodes have no names, so they were matched by order: {some(names)}.")
        return {site.key: name for site, name in zip(draft.sites, names, strict=True)}

    def _match_ends(
        self, draft: Draft, names: dict[str, str], *, may_add: bool, expected: bool
    ) -> None:
        """Extend ``names`` to every end of a link or a demand."""
        first_seen: dict[str, str] = {}
        for first, second, _, where, _ in (*draft.spans, *draft.traffic):
            if first not in first_seen or second not in first_seen:
                first_seen.setdefault(first, where)
                first_seen.setdefault(second, where)
        listed = dict.fromkeys([*draft.named, *first_seen] if may_add else first_seen)
        ends = [end for end in listed if end not in names]
        added, respelt = [], []
        for end in in_number_order(ends) if may_add else ends:
            try:
                name = self._index.find(end)
                if name is None and not may_add:
                    raise self._index.unknown(end)
                if name is None:
                    name = unicodedata.normalize("NFC", end)
                    self._add_node(Node(name))
                    added.append(name)
                elif name in added and name != unicodedata.normalize("NFC", end):
                    respelt.append(f"{shown(end)} as {shown(name)}")
            except InputError as error:
                raise error.located(item=first_seen.get(end, "")) from None
            names[end] = name
        if added and not expected:
            draft.notes.warn(f"Added {count_text(len(added), 'new node')}: {some(added)}.")
        if respelt:
            draft.notes.warn(f"Names that differ in case or spacing are one node: {some(respelt)}.")

    def _add_links(self, draft: Draft, names: dict[str, str]) -> None:
        spans = [span._replace(a=names[span.a], b=names[span.b]) for span in draft.spans]
        existing = {frozenset((link.a, link.b)) for link in self._links}
        lacking: dict[frozenset[str], deque[int]] = defaultdict(deque)
        for index, link in enumerate(self._links):
            if link.km_from != "stated":
                lacking[frozenset((link.a, link.b))].append(index)
        filled, doubled = 0, []
        for span in two_way_spans(spans, draft.one_way_links, draft.notes):
            pair = frozenset(span[:2])
            if span.km is not None and lacking.get(pair):
                index = lacking[pair].popleft()
                self._links[index] = replace(self._links[index], km=span.km, km_from=span.km_from)
                self._unmeasured.discard(index)
                filled += 1
                continue
            if pair in existing:
                doubled.append(f"{span.a} - {span.b}")
            self._append_link(span)
        if filled:
            draft.notes.remark(f"Gave a stated length to {count_text(filled, 'existing link')}.")
        if doubled:
            draft.notes.warn(f"Added beside links that were already there: {some(doubled)}.")

    def _append_link(self, span: Span) -> None:
        if len(self._links) >= MAX_COUNTS["links"]:
            raise too_many("links")
        if span.km is None:
            self._unmeasured.add(len(self._links))
        origin = "estimate" if span.km is None else span.km_from
        self._links.append(Link(span.a, span.b, span.km or 0, origin))

    def _add_demands(self, draft: Draft, names: dict[str, str]) -> None:
        demands = demands_of(draft, names, self._options.traffic_unit)
        if not demands:
            return
        had = {(demand.source, demand.target) for demand in self._demands}
        if again := had and sum((demand.source, demand.target) in had for demand in demands):
            draft.notes.warn(f"Added to the traffic of {count_text(again, 'pair')} that had some.")
        self._demands += demands
        self._unit_assumed = not self._options.traffic_unit and not any(
            traffic.unit for traffic in draft.traffic
        )
        self._one_way = one_way_only(self._demands)
        if self._one_way:
            draft.notes.warn(
                "Each pair's demand is listed one way only, and no return traffic was added."
                " Mirror the demands if traffic flows both ways."
            )

    def _add_rates(self, draft: Draft) -> None:
        if not draft.rates:
            return
        base = self._base
        unit = draft.power_unit or base.power_unit
        kept = {rate.name: rate for rate in base.rates if self._own_rates}
        if kept and unit != base.power_unit:
            draft.notes.warn(f"Rates in another unit of power were removed: {some(kept)}.")
            kept = {}
        if unit != base.power_unit and base.equipment:
            draft.notes.warn("The unit of power has changed. Check the equipment's power.")
        if not draft.power_unit:
            taken = "watts" if unit == "W" else "relative, not as watts"
            draft.notes.warn(f"No unit of power is stated, so it was taken as {taken}.")
        index, updated = NameIndex(kept), []
        for rate in draft.rates:
            if name := index.find(rate.name):
                kept[name] = replace(rate, name=name, id=kept[name].id, extra=kept[name].extra)
                updated.append(name)
            else:
                kept[rate.name] = rate
        if updated:
            draft.notes.remark(f"Updated the rates of the same names: {some(updated)}.")
        self._base = replace(base, rates=tuple(kept.values()), power_unit=unit)
        self._own_rates = True


def _require_known_keys(draft: Draft) -> None:
    keys: set[str] = set()
    for site in draft.sites:
        if site.key in keys or not site.key:
            cause = f"two nodes have the id {shown(site.key)}" if site.key else "a node has no id"
            raise InputError(cause, "Give each node its own id", item=site.where)
        keys.add(site.key)
    for first, second, _, where, _ in (*draft.spans, *draft.traffic):
        if first not in keys or second not in keys:
            end = second if first in keys else first
            error = NameIndex(keys).unknown(end)
            cause = f"no node has the id {shown(end)}" if end else "an end is missing"
            raise InputError(cause, error.remedy, item=where)


def _unique_labels(sites: list[Site], notes: Notes) -> list[str]:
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
