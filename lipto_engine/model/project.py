"""A project: the fibre network, its traffic, its line rates and its last plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from lipto_engine.errors import InputError
from lipto_engine.model.installed import sound_installed
from lipto_engine.model.items import (
    Demand,
    EnergyFactors,
    Equipment,
    LineRate,
    Link,
    Node,
    Period,
    Record,
)
from lipto_engine.model.limits import (
    MAX_COUNTS,
    require_choice,
    require_count,
    require_number,
    require_period_values,
    require_text,
    shown,
)
from lipto_engine.model.names import nearest_name as nearest_name
from lipto_engine.model.names import unknown_node as unknown_node
from lipto_engine.model.plan import Lightpath, Plan
from lipto_engine.model.rules import Rule, Rules
from lipto_engine.model.wording import count_text

PowerUnit = Literal["relative", "W"]
Canvas = Literal["grid", "map"]

# Table 3 of Saengudomlert (2015), in units of one 10 Gb/s lightpath's power.
PAPER_RATES = (
    LineRate("10G", 10, 1, 1600),
    LineRate("40G", 40, 2.4, 1100),
    LineRate("100G", 100, 4, 940),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Project(Record):
    """Everything that a ``.lipto`` file holds. Change one with ``dataclasses.replace``.

    ``plan`` is whatever was stored with the project; ``fingerprint.usable_plan`` says if it holds.

    Raises:
        InputError: a name is repeated or unknown, or a value or a count is out of range.
    """

    name: str = "Untitled"
    power_unit: PowerUnit = "relative"
    duplex: bool = False
    canvas: Canvas | None = None  # decides only while no node has a position
    route_factor: float = 1  # fibre km for each km of straight line
    positions_locked: bool = False
    rules: Rules = field(default=Rules())
    equipment: Equipment | None = None
    energy: EnergyFactors | None = None
    rates: tuple[LineRate, ...] = field(default=PAPER_RATES, repr=False)
    nodes: tuple[Node, ...] = field(default=(), repr=False)
    links: tuple[Link, ...] = field(default=(), repr=False)
    demands: tuple[Demand, ...] = field(default=(), repr=False)
    installed: tuple[Lightpath, ...] = field(default=(), repr=False)
    periods: tuple[Period, ...] = field(default=(), repr=False)
    plan: Plan | None = None
    outdated_plan: Plan | None = field(default=None, repr=False)  # the last, if no longer valid

    def __post_init__(self) -> None:
        require_text("the project's name", self.name)
        require_choice("power_unit", self.power_unit, ("relative", "W"))
        require_choice("duplex", self.duplex, (True, False))
        require_choice("canvas", self.canvas, ("grid", "map", None))
        require_choice("positions_locked", self.positions_locked, (True, False))
        if not isinstance(self.rules, Rules):
            raise InputError(f"rules is {shown(self.rules)}", "Give Rules(...)")
        require_number("route_factor", self.route_factor, above=True)
        for kind in MAX_COUNTS:
            object.__setattr__(self, kind, tuple(getattr(self, kind)))
            require_count(kind, len(getattr(self, kind)))
        _unique_names("rate", self.rates)
        names = _unique_names("node", self.nodes)
        for number, link in enumerate(self.links, 1):
            if link.a not in names or link.b not in names:
                end = link.b if link.a in names else link.a
                raise unknown_node(end, names).located(item=f"link {number}")
        for number, demand in enumerate(self.demands, 1):
            if demand.source not in names or demand.target not in names:
                end = demand.target if demand.source in names else demand.source
                raise unknown_node(end, names).located(item=f"demand {number}")
        self._require_routers_at_demands()
        self._require_slots_for_fibres()
        self._require_a_value_for_each_period()
        object.__setattr__(self, "installed", sound_installed(self))

    def _require_routers_at_demands(self) -> None:
        sites = {node.name for node in self.nodes if not node.router}
        for number, demand in enumerate(self.demands if sites else (), 1):
            site = demand.source if demand.source in sites else demand.target
            if site in sites and (demand.gbps or any(demand.by_period or ())):
                raise InputError(
                    f"{_named(demand)} ends at {shown(site)}, an optical site with no router",
                    "Give the node a router, or remove its demands",
                    item=f"demand {number}",
                )

    def _require_slots_for_fibres(self) -> None:
        if self.equipment and self.equipment.wavelengths_per_fibre:
            return
        for number, link in enumerate(self.links, 1):
            if link.fibres is not None:
                raise InputError(
                    f"link {shown(link.a)} - {shown(link.b)} has a count of fibres, which needs"
                    " the equipment's wavelengths_per_fibre",
                    "Say how many slots one fibre has, or leave fibres out",
                    item=f"link {number}",
                )

    def _require_a_value_for_each_period(self) -> None:
        periods, values = len(self.periods), 0
        for number, demand in enumerate(self.demands, 1):
            if demand.by_period is not None:
                values += periods
                if len(demand.by_period) != periods:
                    raise InputError(
                        f"by_period of {_named(demand)} has"
                        f" {count_text(len(demand.by_period), 'value')},"
                        f" and the project has {count_text(periods, 'period')}",
                        "Give one value for each period, or leave by_period out",
                        item=f"demand {number}",
                    )
        require_period_values(values)

    @property
    def geographic(self) -> bool:
        """Whether the project is drawn on a map of the world, rather than on a grid in km."""
        on_map = sum(node.lon is not None for node in self.nodes)
        on_grid = sum(node.x is not None for node in self.nodes)
        return on_map >= on_grid if on_map or on_grid else self.canvas == "map"

    def rules_in_use(self) -> frozenset[Rule]:
        """The design rules that bear on this project's plans."""
        rules = self.rules
        used = {
            Rule.MAX_FILL: rules.max_fill < 1,
            Rule.MAX_HOPS: rules.max_hops is not None,
            Rule.MAX_EXTRA_MS: rules.max_extra_ms is not None,
            Rule.MAX_MS: any(demand.max_ms is not None for demand in self.demands),
            Rule.REGENERATORS: any(rate.regenerator_power is not None for rate in self.rates),
            Rule.OPTICAL_SITES: not all(node.router for node in self.nodes),
            Rule.PROTECTION: rules.protection != "none",
            Rule.FIBRES: any(link.fibres is not None for link in self.links),
            Rule.SLOTS: any(rate.slots != 1 for rate in self.rates),
            Rule.INSTALLED: rules.installed != "ignore",
        }
        return frozenset(rule for rule in Rule if used[rule])

    def traffic(self) -> dict[tuple[str, str], float]:
        """Gb/s for each ordered pair that has any."""
        totals: dict[tuple[str, str], float] = {}
        for demand in self.demands:
            if demand.gbps > 0:
                pair = demand.source, demand.target
                totals[pair] = totals.get(pair, 0) + demand.gbps
        return totals

    def link_lengths(self) -> dict[tuple[str, str], float]:
        """The km between linked nodes, both ways round. Of parallel links, the shortest."""
        lengths: dict[tuple[str, str], float] = {}
        for link in self.links:
            km = min(link.km, lengths.get((link.a, link.b), link.km))
            lengths[link.a, link.b] = lengths[link.b, link.a] = km
        return lengths


def _named(demand: Demand) -> str:
    return f"demand {shown(demand.source)} > {shown(demand.target)}"


def _unique_names(kind: str, items: Sequence[Node | LineRate]) -> set[str]:
    names: set[str] = set()
    for number, item in enumerate(items, 1):
        if item.name in names:
            raise InputError(
                f"two {kind}s are named {shown(item.name)}",
                "Give each its own name",
                item=f"{kind} {number}",
            )
        names.add(item.name)
    return names
