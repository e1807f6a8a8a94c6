"""The figures, lists and links that the descriptions of different things share."""

from collections.abc import Sequence

from lipto_engine.analysis.inspection import Inspection
from lipto_engine.drawing.palette import rate_colours
from lipto_engine.model import Demand, LineRate, Link
from lipto_engine.model.wording import count_text, number_text, power_text
from lipto_gui.document import Selection
from lipto_gui.inspector.markup import Description, Markup, coloured, join, muted
from lipto_gui.look.theme import theme

LISTED = 30  # a longer list ends with how many more there are


class Phrases(Description):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self._project = inspection.project
        self._plan = inspection.plan
        self._colours = rate_colours(self._project.rates, theme.dark)

    def _totals(self, nodes: int, links: Sequence[Link], demands: Sequence[Demand]) -> None:
        lines = (
            (nodes, "node", ""),
            (len(links), "link", km_text(sum(link.km for link in links))),
            (len(demands), "demand", gbps_text(sum(demand.gbps for demand in demands))),
        )
        self.rows((count_text(count, noun), total) for count, noun, total in lines if count)

    def _solved(self, to_see: str) -> bool:
        if not self._plan:
            self.note(f"Solve to see {to_see}.")
        return self._plan is not None

    def _fill(self, label: str, carried: float, capacity: float, colour: str = "") -> None:
        share = carried / capacity
        value = f"{number_text(carried)} of {gbps_text(capacity)} ({share:.0%})"
        self.gauge(label, value, share, colour or theme.colours.accent)

    def _lightpath_list(self, indices: Sequence[int]) -> None:
        if indices and self._plan:
            self.heading("Lightpaths")
            paths = self._plan.lightpaths
            self.rows(
                (
                    self._lightpath_link(ends_text(paths[index].route), index),
                    self._rates_of([index]),
                )
                for index in indices[:LISTED]
            )
            self._rest(indices)

    def _rest(self, items: Sequence[object]) -> None:
        if len(items) > LISTED:
            self.note(f"and {len(items) - LISTED:,} more")

    def _rates_of(self, indices: Sequence[int]) -> Markup:
        paths = [self._plan.lightpaths[index] for index in indices] if self._plan else []
        dots = (join(self._dot(p.rate, p.count), muted(" standby" * p.standby)) for p in paths)
        return join(*dots, separator="<br>")

    def _dot(self, rate: str, count: int = 1) -> Markup:
        text = f"\N{NO-BREAK SPACE}{count:,} × {rate}" if count > 1 else f"\N{NO-BREAK SPACE}{rate}"
        return join(coloured("●", self._colours[rate]), text)

    def _power(self, power: float) -> str:
        return power_text(power, self._project.power_unit)

    def _node_link(self, name: str) -> Markup:
        nodes = self._project.nodes
        return self.link(
            name, lambda: Selection(nodes=frozenset(n.id for n in nodes if n.name == name))
        )

    def _fibre_link(self, link: Link) -> Markup:
        return self.link(f"{link.a} – {link.b}", lambda: Selection(links=frozenset({link.id})))

    def _risk_link(self, name: str) -> Markup:
        links = self._project.links
        return self.link(
            name, lambda: Selection(links=frozenset(k.id for k in links if name in k.risks))
        )

    def _demand_link(self, source: str, target: str) -> Markup:
        def of_pair() -> Selection:
            demands = self._project.demands
            ids = (d.id for d in demands if (d.source, d.target) == (source, target))
            return Selection(demands=frozenset(ids))

        return self.link(f"{source} → {target}", of_pair)

    def _lightpath_link(self, text: str, *indices: int) -> Markup:
        return self.link(text, lambda: Selection(lightpaths=frozenset(indices)))


def ends_text(route: Sequence[str]) -> str:
    return f"{route[0]} → {route[-1]}"


def km_text(km: float) -> str:
    return f"{number_text(km, 1)} km"


def ms_text(ms: float) -> str:
    return f"{number_text(ms)} ms"


def gbps_text(gbps: float) -> str:
    return f"{number_text(gbps)} Gb/s"


def reach_text(rate: LineRate) -> str:
    return "unlimited reach" if rate.reach_km is None else f"up to {km_text(rate.reach_km)}"
