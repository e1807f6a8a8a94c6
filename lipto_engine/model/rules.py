"""The design rules of a project. With none of them, the problem is the paper's."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, get_args

from lipto_engine.errors import InputError
from lipto_engine.model.items import Record
from lipto_engine.model.limits import require_choice, require_number, shown

KM_PER_MS = 200

Protection = Literal["none", "reroute", "spare"]
InstalledUse = Literal["ignore", "keep", "only"]


class Rule(Enum):
    """A restriction or a freedom that a method must know of. The value is its name for users."""

    MAX_FILL = "the fill limit (max_fill)"
    MAX_HOPS = "the hop limit (max_hops)"
    MAX_EXTRA_MS = "the limit on extra delay (max_extra_ms)"
    MAX_MS = "a demand's delay limit (max_ms)"
    REGENERATORS = "regenerators (regenerator_power)"
    OPTICAL_SITES = "optical sites (router)"
    PROTECTION = "protection"
    FIBRES = "a link's fibre count (fibres)"
    SLOTS = "a rate's width (slots)"
    INSTALLED = "installed lightpaths (installed)"


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules(Record):
    """The rules that hold for a whole project. Fill, hops and delay bind in normal running."""

    max_fill: float = 1  # the share of a node pair's capacity that its traffic may take
    max_hops: int | None = None  # the most lightpaths that a flow may ride
    max_extra_ms: float | None = None  # over the delay of the shortest fibre route
    protection: Protection = "none"
    node_failures: bool = False
    installed: InstalledUse = "ignore"

    def __post_init__(self) -> None:
        if type(self.max_fill) in (int, float) and 1 < self.max_fill <= 100:
            remedy = "It is a share of the capacity, above 0 and up to 1"
            if self.max_fill >= 2:
                remedy = f"Did you mean {self.max_fill / 100:g}? {remedy}"
            raise InputError(f"max_fill is {shown(self.max_fill)}", remedy)
        require_number("max_fill", self.max_fill, 0, 1, above=True)
        if self.max_hops is not None:
            self._keep_whole("max_hops", "max_hops", 1)
        if self.max_extra_ms is not None:
            require_number("max_extra_ms", self.max_extra_ms)
        require_choice("protection", self.protection, get_args(Protection))
        require_choice("node_failures", self.node_failures, (True, False))
        require_choice("installed", self.installed, get_args(InstalledUse))
        if self.node_failures and self.protection != "reroute":
            raise InputError(
                f"node_failures needs protection 'reroute', not {shown(self.protection)}",
                "Choose that protection, or turn node_failures off",
            )
