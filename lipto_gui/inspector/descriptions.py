"""What the inspector says about each kind of selection."""

from collections.abc import Sequence
from itertools import pairwise

from lipto_engine.analysis.fibre_use import fibre_use
from lipto_engine.analysis.inspection import Inspection
from lipto_engine.model import Demand, LineRate, Link, Node, Project
from lipto_engine.model.rules import KM_PER_MS
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network import edits
from lipto_engine.network.fibre_counts import add_fibre, slots_per_fibre
from lipto_engine.network.risks import shared_risks
from lipto_gui.document import Selection
from lipto_gui.inspector.markup import Change, Description, coloured, join, muted, strong
from lipto_gui.inspector.phrases import (
    LISTED,
    Phrases,
    ends_text,
    gbps_text,
    km_text,
    ms_text,
    reach_text,
)
from lipto_gui.look.theme import theme

_KINDS = ("nodes", "links", "demands", "rates", "lightpaths")
_LENGTH_ORIGINS = {
    "stated": "The length was typed or read from a file, and stays as it is.",
    "positions": "The length follows the positions of the nodes.",
    "estimate": "The length is an estimate. Type the real one under Links.",
}


def describe(inspection: Inspection, selection: Selection, edited: Project) -> Description:
    """The page's edits start from ``edited``, since the inspection may be of one period of it."""
    page = _Description(inspection, edited)
    chosen = [(kind, keys) for kind in _KINDS if (keys := getattr(selection, kind))]
    if not chosen:
        page.nothing()
    elif len(chosen) > 1 or len(chosen[0][1]) > 1:
        page.several(selection)
    else:
        kind, (key,) = chosen[0]
        if kind == "lightpaths":
            page.lightpath(key)
        else:
            show = {"nodes": page.node, "links": page.fibre, "demands": page.demand}
            for item in getattr(inspection.project, kind):
                if item.id == key:
                    show.get(kind, page.rate)(item)  # type: ignore[operator]
    return page


class _Description(Phrases):
    def __init__(self, inspection: Inspection, edited: Project) -> None:
        super().__init__(inspection)
        self._edited = edited

    def nothing(self) -> None:
        project = self._project
        self.title("Project", project.name)
        self._totals(len(project.nodes), project.links, project.demands)
        self.note(
            "Select a node, link, demand or lightpath, on the map or in a table, to see more."
        )

    def several(self, selection: Selection) -> None:
        project = self._project
        count = sum(len(getattr(selection, kind)) for kind in _KINDS)
        risks = shared_risks(project) if count == len(selection.links) else {}
        same = [name for name, links in risks.items() if {k.id for k in links} == selection.links]
        self.title(
            *(("Shared risk", same[0]) if same else ("Selection", count_text(count, "item")))
        )
        self._totals(
            len(selection.nodes),
            [link for link in project.links if link.id in selection.links],
            [demand for demand in project.demands if demand.id in selection.demands],
        )
        if same:
            self.note("These links fail together.")
            self.rows(
                (self._fibre_link(link), km_text(link.km)) for link in risks[same[0]][:LISTED]
            )
        elif count == len(selection.links):
            self.note("To make these links a shared risk, right-click one of them on the map.")
        if selection.rates:
            self.text(count_text(len(selection.rates), "line rate"))
        if selection.lightpaths:
            uses = [self._inspection.use_of(index) for index in selection.lightpaths]
            lit = count_text(sum(use.path.count for use in uses), "lightpath")
            self.rows([(lit, self._power(sum(use.power for use in uses)))])
            self._lightpath_list(sorted(selection.lightpaths))

    def node(self, node: Node) -> None:
        self.title("Node" if node.router else "Optical site", node.name)
        if node.router:
            sent, received = self._inspection.traffic_at(node.name)
            self.rows([("Sends", gbps_text(sent)), ("Receives", gbps_text(received))])
        if self._plan:
            activity = self._inspection.activity_at(node.name)
            rows = [("Lightpaths that pass", f"{activity.bypassing:,}")]
            if node.router:
                rows = [
                    ("Grooms for others", gbps_text(activity.groomed_gbps)),
                    ("Lightpaths that start here", f"{activity.starting:,}"),
                    ("Lightpaths that end here", f"{activity.ending:,}"),
                    ("Lightpaths that bypass it", f"{activity.bypassing:,}"),
                ]
            if activity.regenerated:
                rows.append(("Regenerators", f"{activity.regenerated:,}"))
            self.rows([*rows, ("Power", self._power(activity.power))])
        self._router_switch(node)
        if node.router:
            self._reach_from(node)

    def _router_switch(self, node: Node) -> None:
        project, label = self._edited, "Make optical site" if node.router else "Add router"
        switch = self.link(
            "Make it an optical site" if node.router else "Give it a router",
            lambda: Change(label, edits.set_router(project, {node.id}, not node.router)),
        )
        effect = "It has no router, so no lightpath or demand ends here."
        if node.router:
            effect = "Lightpaths would only pass, or be regenerated."
            if own := sum(node.name in (d.source, d.target) for d in project.demands):
                effect += f" Its {count_text(own, 'demand')} would be removed."
        self.rows([(switch, ""), (muted(effect), "")], above=8)

    def _reach_from(self, node: Node) -> None:
        self.heading("What one lightpath reaches from here")
        others = sum(each.router for each in self._project.nodes) - 1
        noun = "node" if others == len(self._project.nodes) - 1 else "router"
        for rate, reached in self._inspection.reach_from(node.name):
            label = join(self._dot(rate.name), " ", muted(reach_text(rate)))
            count = f"{len(reached):,} of {count_text(others, noun)}"
            self.gauge(label, count, len(reached) / (others or 1), self._colours[rate.name])
            if 0 < len(reached) < others:
                names: list[str] = [self._node_link(name) for name, _ in reached[:12]]
                if len(reached) > len(names):
                    names.append(muted(f"and {len(reached) - len(names):,} more"))
                self.rows([(join(*names, separator=", "), "")])

    def fibre(self, link: Link) -> None:
        self.title("Link", f"{link.a} – {link.b}")
        able = [self._dot(rate.name) for rate in self._project.rates if rate.reaches(link.km)]
        self.rows([("Length", km_text(link.km))])
        grid = slots_per_fibre(self._project) or 0
        if link.fibres:
            self.rows([("Fibres each way", f"{link.fibres:,}, of {count_text(grid, 'slot')}")])
        elif link.fibres == 0:
            self.text(coloured("It has 0 fibres, so no lightpath may use it.", theme.colours.error))
        if link.risks:
            self.text("Shared risks: ", join(*map(self._risk_link, link.risks), separator=", "))
        if able:
            self.text("Within reach of ", join(*able, separator=" &nbsp;"))
        else:
            self.text(coloured("Beyond the reach of every rate.", theme.colours.error))
            self.note("To split it, right-click it on the map, or click it with the node tool.")
        self.note(_LENGTH_ORIGINS[link.km_from])
        if self._inspection.is_spare(link):
            self.note("It stays dark: routes take a parallel link that is no longer.")
        elif self._solved("its load"):
            uses = fibre_use(self._project, self._plan) if self._plan and link.fibres else []
            use = next((each for each in uses if each.link is link), None)
            self.heading("Load")
            for (start, end), load in self._inspection.load_on(link).items():
                lit = count_text(load.lightpaths, "lightpath") if load.lightpaths else "dark"
                self.rows([(strong(f"{start} → {end}"), lit)])
                if load.lightpaths:
                    self._fill("Traffic", load.carried_gbps, load.capacity_gbps)
                if use:
                    colour = theme.colours.error if use.full else theme.colours.accent
                    slots = f"{load.slots:,} of {use.limit:,}"
                    self.gauge("Slots in use", slots, load.slots / use.limit, colour)
                if load.amplifiers:
                    fibres = count_text(load.fibres, "lit fibre")
                    self.rows([(fibres, count_text(load.amplifiers, "amplifier"))])
            if use and use.full:
                more = Change("Add a fibre", add_fibre(self._edited, [(link.a, link.b)]))
                self.text(
                    "It is full: no rate fits any more. ", self.link(more.label, lambda: more)
                )
            elif use:
                self.rows([("Widest free gap", count_text(use.widest_gap, "slot"))], above=5)
            self._lightpath_list(self._inspection.lightpaths_on(link))

    def demand(self, demand: Demand) -> None:
        self.title("Demand", f"{demand.source} → {demand.target}")
        self.rows([("Traffic", gbps_text(demand.gbps))])
        if demand.max_ms is not None:
            self.rows([("Most delay", ms_text(demand.max_ms))])
        if not demand.protected or self._project.rules.protection != "none":
            self.rows([("During a failure", "protected" if demand.protected else "may be dropped")])
        if demand.by_period:
            least, most = number_text(min(demand.by_period)), gbps_text(max(demand.by_period))
            periods = count_text(len(demand.by_period), "period")
            self.rows([(f"Over {periods}", f"{least} to {most}")])
        if not self._solved("how it travels"):
            return
        splits = self._inspection.splits(demand)
        total = sum(split.gbps for split in splits)
        if total > demand.gbps + 1e-3:
            self.note(f"It travels with the other demands of this pair: {gbps_text(total)} in all.")
        for number, split in enumerate(splits[:LISTED], 1):
            legs = split.legs
            km = sum(max((self._inspection.use_of(n).km for n in leg), default=0) for leg in legs)
            self.heading(f"Split {number} of {len(splits)}" if len(splits) > 1 else "Not split")
            groomed = [self._node_link(name) for name in split.routers[1:-1]]
            way = join("Groomed at ", join(*groomed, separator=", ")) if groomed else "Direct"
            self.gauge(way, gbps_text(split.gbps), split.gbps / total, theme.colours.accent)
            self.rows([(count_text(len(legs), "hop"), f"{ms_text(km / KM_PER_MS)} of delay")])
            self.rows(
                (self._lightpath_link(f"{start} → {end}", *leg), self._rates_of(leg))
                for (start, end), leg in zip(pairwise(split.routers), legs, strict=True)
            )
        self._rest(splits)

    def lightpath(self, index: int) -> None:
        use = self._inspection.use_of(index)
        route, rate, count = use.path.route, use.rate, use.path.count
        self.title(count_text(count, "lightpath") if count > 1 else "Lightpath", ends_text(route))
        self.rows([("Rate", self._rates_of([index])), ("Power", self._power(use.power))])
        colour = self._colours[rate.name]
        lengths, regenerators = self._project.link_lengths(), use.path.regenerators
        stretches = [0.0]
        for a, b in pairwise(route):
            stretches[-1] += lengths[a, b]
            stretches += [0.0] * (b in regenerators)
        if regenerators:
            self.rows(
                [("Length", km_text(use.km)), ("Regenerators on each", f"{len(regenerators):,}")]
            )
        if rate.reach_km:
            span = f"{number_text(max(stretches), 1)} of {km_text(rate.reach_km)} reach"
            label = "Longest stretch" if regenerators else "Length"
            self.gauge(label, span, max(stretches) / rate.reach_km, colour)
        elif not regenerators:
            self.rows([("Length", f"{km_text(use.km)}, {reach_text(rate)}")])
        if use.path.standby:
            self.note("On standby: it draws power, but carries traffic only during a failure.")
        else:
            self._fill("Fill", use.carried_gbps, use.capacity_gbps, colour)
        if firsts := use.path.first_slots:
            slots = (" / ".join(map(str, each)) for each in firsts[:LISTED])
            self.text(f"First slot{'s' * (len(firsts) > 1)}: ", ", ".join(slots))
        self.heading("Route")
        roles = {node.name: "optical site" for node in self._project.nodes if not node.router}
        roles |= dict.fromkeys(regenerators, "regenerator") | {route[-1]: "router"}
        stops = [(join(self._node_link(route[0]), muted("  router")), "")]
        for a, b in pairwise(route):
            role = muted(f"  {roles.get(b, 'bypassed')}")
            stops.append((join(self._node_link(b), role), f"+ {km_text(lengths[a, b])}"))
        self.rows(stops)
        if not use.path.standby:
            self._riders(index, route)

    def _riders(self, index: int, route: Sequence[str]) -> None:
        riders = self._inspection.riders(index)
        self.heading(f"{count_text(len(riders), 'demand')} on it")
        self.rows((self._demand_link(*pair), gbps_text(gbps)) for pair, gbps in riders[:LISTED])
        self._rest(riders)
        if len(self._inspection.lightpaths_between(route[0], route[-1])) > 1:
            self.note("Lightpaths between the same two routers share these by their capacity.")

    def rate(self, rate: LineRate) -> None:
        self.title("Line rate", rate.name)
        crossed = sum(rate.reaches(link.km) for link in self._project.links)
        self.rows(
            [
                ("Capacity", gbps_text(rate.gbps)),
                ("Power of one lightpath", self._power(rate.power)),
                ("Power per Gb/s, when full", self._power(rate.power / rate.gbps)),
                ("Reach", "unlimited" if rate.reach_km is None else km_text(rate.reach_km)),
                ("Links within reach", f"{crossed:,} of {len(self._project.links):,}"),
            ]
        )
        if rate.regenerator_power is not None:
            self.rows([("Power of one regenerator", self._power(rate.regenerator_power))])
        if rate.slots != 1:
            self.rows([("Width", count_text(rate.slots, "slot"))])
        if rate.spacing_ghz is not None:
            self.rows([("Channel spacing", f"{number_text(rate.spacing_ghz)} GHz")])
        if rate.required_osnr_db is not None:
            self.rows([("Required OSNR", f"{number_text(rate.required_osnr_db)} dB")])
        if self._solved("how much it is used"):
            use = self._inspection.use_of_rate(rate)
            self.heading("In the plan")
            self.rows([(count_text(use.lightpaths, "lightpath"), self._power(use.power))])
            if use.lightpaths:
                capacity = use.lightpaths * rate.gbps
                self._fill("Fill", use.carried_gbps, capacity, self._colours[rate.name])
