"""The parts of a project. Each checks its own values, so an invalid one cannot exist."""

import itertools
import math
import os
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from lipto_engine.errors import InputError
from lipto_engine.model.limits import (
    KM_TOLERANCE,
    MAX_NUMBER,
    require_choice,
    require_name,
    require_number,
    require_sequence,
    require_text,
    require_whole,
    shown,
)

LengthOrigin = Literal["stated", "positions", "estimate"]

# The random start keeps ids apart when items made in a child process come back to the window.
_ids = itertools.count(int.from_bytes(os.urandom(4)) << 30)


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """Something saved as a JSON object. ``extra`` keeps the keys that LIPTO does not know."""

    extra: Mapping[str, Any] | None = field(default=None, repr=False, hash=False)

    def _keep_whole(self, key: str, what: str, low: int) -> None:
        """Require a whole number, and hold it as an int even if it came as 2.0."""
        require_whole(what, getattr(self, key), low)
        object.__setattr__(self, key, int(getattr(self, key)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Item(Record):
    """A row of a project. Its ``id`` outlives edits and renames, and is not saved."""

    id: int = field(default_factory=_ids.__next__, repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Node(Item):
    """A site, at ``x, y`` (km, y upward), at ``lon, lat`` (degrees), or with no position."""

    name: str
    x: float | None = None
    y: float | None = None
    lon: float | None = None
    lat: float | None = None
    _: KW_ONLY
    router: bool = True  # False: an optical site, where no lightpath or demand ends

    def __post_init__(self) -> None:
        require_name("the name of a node", self.name)
        if self.router is not True:
            require_choice(f"router of node {shown(self.name)}", self.router, (True, False))
        for axis, partner, bound in (
            ("x", "y", MAX_NUMBER),
            ("y", "x", MAX_NUMBER),
            ("lon", "lat", 360),
            ("lat", "lon", 90),
        ):
            if (value := getattr(self, axis)) is None:
                continue
            require_number(f"{axis} of node {shown(self.name)}", value, -bound, bound)
            if getattr(self, partner) is None:
                raise InputError(
                    f"node {shown(self.name)} has {axis} but no {partner}", "Give both or neither"
                )


@dataclass(frozen=True, slots=True)
class Link(Item):
    """A fibre link, usable in both directions.

    ``km_from`` says where its length came from: "stated" lengths never change by themselves,
    "positions" follow the nodes, and an "estimate" stands in where there were no positions.
    """

    a: str
    b: str
    km: float
    km_from: LengthOrigin = "stated"
    _: KW_ONLY
    fibres: int | None = None  # the most in each direction; None is unlimited
    risks: tuple[str, ...] = ()  # names of shared risks

    def __post_init__(self) -> None:
        _require_two_ends("link", self.a, self.b)
        try:
            require_number("km", self.km)
            require_choice("km_from", self.km_from, ("stated", "positions", "estimate"))
            if self.fibres is not None:
                self._keep_whole("fibres", "fibres", 0)
            risks = require_sequence("risks", self.risks)
            for risk in risks:
                require_name("the name of a risk", risk)
            object.__setattr__(self, "risks", tuple(dict.fromkeys(risks)))
        except InputError as error:
            raise _about(f"link {shown(self.a)} - {shown(self.b)}", error) from None


@dataclass(frozen=True, slots=True)
class Demand(Item):
    """Traffic in one direction. Demands of the same pair add up."""

    source: str
    target: str
    gbps: float
    _: KW_ONLY
    max_ms: float | None = None
    protected: bool = True  # False: it may be dropped during a failure
    by_period: tuple[float, ...] | None = None  # Gb/s; None is ``gbps`` in every period

    def __post_init__(self) -> None:
        _require_two_ends("demand", self.source, self.target)
        try:
            require_number("gbps", self.gbps)
            if self.max_ms is not None:
                require_number("max_ms", self.max_ms)
            if self.protected is not True:
                require_choice("protected", self.protected, (True, False))
            if self.by_period is not None:
                object.__setattr__(self, "by_period", _traffic_by_period(self.by_period))
        except InputError as error:
            raise _about(f"demand {shown(self.source)} > {shown(self.target)}", error) from None


@dataclass(frozen=True, slots=True)
class LineRate(Item):
    """A kind of lightpath. ``power`` is for one direction, both ends included."""

    name: str
    gbps: float
    power: float
    reach_km: float | None = None  # None is unlimited
    power_per_km: float = 0
    _: KW_ONLY
    regenerator_power: float | None = None  # in one direction; None: the rate has none
    slots: int = 1
    required_osnr_db: float | None = None  # in 0.1 nm; for the signal check alone
    spacing_ghz: float | None = None  # likewise

    def __post_init__(self) -> None:
        require_name("the name of a rate", self.name)
        of_rate = f"of rate {shown(self.name)}"
        require_number(f"gbps {of_rate}", self.gbps, above=True)
        require_number(f"power {of_rate}", self.power)
        require_number(f"power_per_km {of_rate}", self.power_per_km)
        if self.reach_km is not None:
            require_number(f"reach_km {of_rate}", self.reach_km)
        if self.regenerator_power is not None:
            require_number(f"regenerator_power {of_rate}", self.regenerator_power)
        self._keep_whole("slots", f"slots {of_rate}", 1)
        if self.required_osnr_db is not None:
            require_number(f"required_osnr_db {of_rate}", self.required_osnr_db, -100, 100)
        if self.spacing_ghz is not None:
            require_number(f"spacing_ghz {of_rate}", self.spacing_ghz, above=True)

    def reaches(self, km: float) -> bool:
        return self.reach_km is None or km <= self.reach_km + KM_TOLERANCE


@dataclass(frozen=True, slots=True)
class Equipment(Record):
    """Power beyond the lightpaths' own: optical switches, and amplifiers on lit fibres."""

    switch_power: float = 0
    amplifier_power: float = 0
    span_km: float | None = None
    wavelengths_per_fibre: int | None = None

    def __post_init__(self) -> None:
        require_number("switch_power", self.switch_power)
        require_number("amplifier_power", self.amplifier_power)
        if self.span_km is not None:
            require_number("span_km", self.span_km, above=True)
        if self.wavelengths_per_fibre is not None:
            self._keep_whole("wavelengths_per_fibre", "wavelengths_per_fibre", 1)
        if self.amplifier_power and None in (self.span_km, self.wavelengths_per_fibre):
            raise InputError(
                "amplifier_power needs span_km and wavelengths_per_fibre",
                "Give both, or leave amplifier_power out",
            )

    def amplifiers_per_fibre(self, km: float) -> int:
        """One after each span and one at the start; none where no span length is set."""
        return math.ceil(km / self.span_km - 1e-9) + 1 if self.span_km else 0

    def fibres(self, lightpaths: int) -> int:
        """How many fibres one direction of a link lights to carry so many lightpaths."""
        if self.wavelengths_per_fibre is None:
            return min(lightpaths, 1)
        return -(-lightpaths // self.wavelengths_per_fibre)


@dataclass(frozen=True, slots=True)
class EnergyFactors(Record):
    """For the reports alone: what a kWh costs and emits, and the power that no plan changes."""

    price_per_kwh: float | None = None
    currency: str = ""
    co2_kg_per_kwh: float | None = None
    _: KW_ONLY
    router_power: float | None = None  # fixed, of each router, in the project's power unit
    cooling_factor: float | None = None  # the whole power over the equipment's, as a site's PUE

    def __post_init__(self) -> None:
        require_text("currency", self.currency)
        for key in ("price_per_kwh", "co2_kg_per_kwh", "router_power"):
            if (value := getattr(self, key)) is not None:
                require_number(key, value)
        if self.cooling_factor is not None:
            require_number("cooling_factor", self.cooling_factor, 1, 10)


@dataclass(frozen=True, slots=True)
class Period(Record):
    """A part of the day, or of any other cycle of traffic."""

    name: str
    hours: float

    def __post_init__(self) -> None:
        require_name("the name of a period", self.name)
        require_number(f"hours of period {shown(self.name)}", self.hours, above=True)


def _traffic_by_period(given: object) -> tuple[float, ...]:
    values = require_sequence("by_period", given)
    # A project may hold millions of these, so each is looked at only if the list is in doubt.
    plain = values and set(map(type, values)) <= {int, float}
    if not (plain and min(values) >= 0 and max(values) <= MAX_NUMBER and sum(values) >= 0):
        for number, gbps in enumerate(values, 1):
            require_number(f"value {number} of by_period", gbps)
    return values


def _require_two_ends(kind: str, first: object, second: object) -> None:
    require_name(f"an end of a {kind}", first)
    require_name(f"an end of a {kind}", second)
    if first == second:
        raise InputError(
            f"a {kind} goes from {shown(first)} to itself", "Remove it, or change one end"
        )


def _about(subject: str, error: InputError) -> InputError:
    return InputError(f"for {subject}, {error.cause}", error.remedy)
