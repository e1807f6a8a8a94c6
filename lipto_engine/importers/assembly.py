"""Joining drafts to a project: matching their names, and filling in what they lack."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.importers import plausibility
from lipto_engine.importers.demands import demands_of, one_way_only
from lipto_engine.importers.draft import Draft, Span, require_known_keys, too_many, unique_labels
from lipto_engine.importers.link_list import LinkList
from lipto_engine.importers.links import measure_links, two_way_spans
from lipto_engine.importers.names import NameIndex, in_number_order
from lipto_engine.importers.options import Kind, Options
from lipto_engine.importers.places import node_at, settle_positions
from lipto_engine.importers.rates import merged_rates
from lipto_engine.importers.rules import settle_fibres, with_wavelengths
from lipto_engine.importers.summary import Imported, Notes, some
from lipto_engine.importers.units import UNITS
from lipto_engine.model import Demand, LineRate, Node, Period, Project
from lipto_engine.model.limits import MAX_COUNTS, require_number, shown
from lipto_engine.model.wording import count_text
from lipto_engine.network.installed import revise
from lipto_engine.network.installing import installed_count


class Assembly:
    """A project in the making. Lengths wait for ``finish``, as a later file may place the nodes."""

    def __init__(self, base: Project | None, options: Options) -> None:
        self.notes = Notes()
        self.sources: list[str] = []
        self._options = options
        self._base = base or Project()
        self._rates = base.rates if base else None  # None: the paper's
        self._power_unit = self._base.power_unit
        self._equipment = self._base.equipment
        self.nodes = {node.name: node for node in self._base.nodes}
        self._index = NameIndex(self.nodes)
        self._folded = NameIndex()
        self._links = LinkList(self._base.links)
        self._demands = list(self._base.demands)
        self._periods = self._base.periods
        self._drawn: set[str] = set()
        self._new: list[str] = []
        self._new_demands: list[Demand] = []
        self._new_rates: list[LineRate] = []
        self._unit_assumed = self._one_way = False
        self._join_km: float | None = None
        if options.wavelengths:
            self._equipment = with_wavelengths(self._equipment, options.wavelengths)

    def find(self, typed: str) -> str | None:
        """The node of that name, or of that id in an earlier table."""
        return self._index.find(typed)

    def clear(self, kind: Kind) -> None:
        """Forget the project's own links, demands, rates or shared risks."""
        if kind == "links":
            self._links = LinkList()
        elif kind == "demands":
            self._demands = []
        elif kind == "rates":
            self._rates = None
        elif kind == "risks":
            self._links.clear_risks()

    def add(self, draft: Draft, spans: Sequence[Span] = (), *, may_add_nodes: bool = False) -> None:
        """Take in a draft. Once there are nodes, an unknown name is an error unless it may be new.

        ``spans`` from other sheets of its file help to tell the scale of its coordinates.
        """
        for span in draft.spans:
            try:
                require_number("the length in km", span.km or 0)
            except InputError as error:
                raise error.located(item=span.where) from None
        names = self.add_nodes(draft, spans, may_add_nodes=may_add_nodes)
        self._join_km = draft.join_km or self._join_km
        self._add_links(draft, names)
        self._add_demands(draft, names)
        if draft.rates:
            self._rates, unit = merged_rates(draft, self._rates or (), self._power_unit)
            if unit != self._power_unit and self._base.equipment:
                draft.notes.warn("The unit of power has changed. Check the equipment's power.")
            self._power_unit = unit
            self._new_rates += draft.rates

    def add_nodes(
        self, draft: Draft, spans: Sequence[Span] = (), *, may_add_nodes: bool = False
    ) -> dict[str, str]:
        """Take in a draft's nodes alone, and give the node for each name or key that it uses."""
        had_nodes = bool(self.nodes)
        if draft.closed:
            require_known_keys(draft)
        if draft.by_place and had_nodes:
            names = self._match_by_place(draft)
        elif draft.anonymous and had_nodes:
            names = self._match_by_order(draft)
        else:
            names = self._add_sites(draft, draft.spans or spans)
        for name in draft.folded:
            self._folded.add(name)
        may_add = may_add_nodes or self._options.add_nodes or not had_nodes
        self._match_ends(draft, names, may_add=may_add, expected=not had_nodes)
        return names

    @property
    def has_links(self) -> bool:
        return bool(self._links.links)

    @property
    def periods(self) -> Sequence[Period]:
        return self._periods

    @property
    def demands(self) -> Sequence[Demand]:
        return self._demands

    def set_periods(self, periods: Sequence[Period], demands: Sequence[Demand]) -> None:
        self._periods, self._demands = tuple(periods), list(demands)
        self._new_demands, self._one_way = self._demands, False

    def finish(self, name: str | None = None) -> Imported:
        base, notes = self._base, self.notes
        unmeasured = sorted(self._links.unmeasured)
        links = measure_links(
            self._links.links, unmeasured, self.nodes, self._drawn, base.route_factor, notes
        )
        project = revise(
            base,
            name=name or base.name,
            power_unit=self._power_unit,
            equipment=self._equipment,
            rates=base.rates if self._rates is None else self._rates,
            nodes=tuple(self.nodes.values()),
            links=tuple(links),
            demands=tuple(self._demands),
            periods=self._periods,
        )
        if lost := installed_count(base) - installed_count(project):
            notes.warn(
                f"{count_text(lost, 'installed lightpath')} went with the old links or rates."
            )
        self._check(project)
        notes.put_guesses_first()
        open_questions = self._unit_assumed, self._one_way
        return Imported(project, tuple(self.sources), notes, *open_questions, join_km=self._join_km)

    def _check(self, project: Project) -> None:
        """Say what the new parts lack, and which of their figures are hard to believe."""
        links, notes = project.links, self.notes
        stated = [links[n] for n in sorted(self._links.stated) if links[n].km_from == "stated"]
        plausibility.check_positions((self.nodes[new] for new in self._new), notes)
        plausibility.check_lengths(stated, self.nodes, self._drawn, notes)
        plausibility.check_traffic(self._new_demands, project.rates, notes)
        plausibility.check_rates(self._new_rates, notes)
        if self._links.stated or self._links.unmeasured:
            plausibility.check_connected(project, notes)
        linked = {end for link in links for end in (link.a, link.b)}
        if self._new and not links:
            notes.warn("There are no links yet. Draw or import them before solving.")
        elif alone := [new for new in self._new if new not in linked]:
            notes.warn(f"No link reaches {count_text(len(alone), 'node')}: {some(alone)}.")
        new = (self.nodes[name] for name in self._new)
        unplaced = [node.name for node in new if node.x is None and node.lon is None]
        if unplaced and len(unplaced) < len(self.nodes):
            notes.remark(f"With no coordinates, and so laid out for display: {some(unplaced)}.")
        elif unplaced:
            notes.remark("No node has coordinates, so the network is laid out for display.")
        if self._rates is None:
            notes.remark("No line rates are given, so the project has 10G, 40G and 100G.")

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
        for site, label in zip(sites, unique_labels(sites, draft.notes), strict=True):
            try:
                name = before.find(label) or before.find(site.key)
                node = node_at(name or label, site)
                if name is None:
                    self._add_node(node)
                else:
                    old = placed = self.nodes[name]
                    if site.position:
                        placed = replace(old, x=node.x, y=node.y, lon=node.lon, lat=node.lat)
                    self.nodes[name] = replace(placed, **site.rules or {})
                    moved |= {name} if placed != old else set()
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
        for alias, key in draft.aliases.items():
            if key in names:
                self._index.add_alias(alias, names[key])
        if moved:
            draft.notes.remark(f"Gave a new position to {count_text(len(moved), 'existing node')}.")
            self._links.follow(moved)
        return names

    def _match_by_place(self, draft: Draft) -> dict[str, str]:
        names = {str(place): name for place, name in enumerate(self.nodes)}
        for *ends, where in draft.ends():
            if beyond := [end for end in ends if end not in names]:
                raise InputError(
                    f"it counts nodes from 0, and {shown(beyond[0])} is none of the network's"
                    f" {len(names):,}",
                    "Give the network that this file belongs to",
                    item=where,
                )
        draft.notes.remark(f"Nodes are counted in the network's order: 0 is {names['0']}.")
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
        for first, second, where in draft.ends():
            if first not in first_seen or second not in first_seen:
                first_seen.setdefault(first, where)
                first_seen.setdefault(second, where)
        listed = dict.fromkeys([*draft.named, *first_seen] if may_add else first_seen)
        ends = [end for end in listed if end not in names]
        added, respelt = [], []
        for end in in_number_order(ends) if may_add else ends:
            try:
                name = self._index.find(end)
                if name is None and self._folded.find(end):
                    raise InputError(
                        f"{shown(end)} is an amplifier or splice site, which became part of a link",
                        "Make its type ROADM in GNPy's file, or remove the row",
                    )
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
        ratio = plausibility.length_ratio(spans, self.nodes) if draft.length_unit_assumed else None
        if ratio and plausibility.METRE_RATIOS[0] <= ratio <= plausibility.METRE_RATIOS[1]:
            spans = [span._replace(km=span.km and UNITS["m"].convert(span.km)) for span in spans]
            draft.notes.warn(
                "The lengths state no unit, and are about 1,000 times the distances between the"
                " nodes, so they were taken as metres."
            )
        elif draft.length_unit_assumed:
            say = draft.notes.remark if 0.9 <= (ratio or 0) <= 3 else draft.notes.warn
            say("No unit of length is stated, so it was taken as km.")
        spans, self._equipment = settle_fibres(spans, draft, self._equipment)
        self._links.add(two_way_spans(spans, draft.one_way_links, draft.notes), draft.notes)
        risks = [entry._replace(a=names[entry.a], b=names[entry.b]) for entry in draft.risks]
        self._links.add_risks(risks, draft.notes)

    def _add_demands(self, draft: Draft, names: dict[str, str]) -> None:
        demands = demands_of(draft, names, self._options.traffic_unit)
        if not demands:
            return
        had = {(demand.source, demand.target) for demand in self._demands}
        if again := had and sum((demand.source, demand.target) in had for demand in demands):
            draft.notes.warn(f"Added to the traffic of {count_text(again, 'pair')} that had some.")
        count = next((len(demand.by_period) for demand in demands if demand.by_period), 0)
        if count and not self._periods:
            self._periods = tuple(Period(str(n + 1), 24 / count) for n in range(count))
            draft.notes.warn(
                f"Its {count:,} periods are equal parts of a day, unless --periods gives a table"
                " of their names and hours."
            )
        self._demands += demands
        self._new_demands += demands
        self._unit_assumed = not self._options.traffic_unit and not any(
            traffic.unit for traffic in draft.traffic
        )
        self._one_way = one_way_only(self._demands)
        if self._one_way:
            draft.notes.warn(
                "Each pair's demand is listed one way only, and no return traffic was added."
                " Mirror the demands if traffic flows both ways."
            )
