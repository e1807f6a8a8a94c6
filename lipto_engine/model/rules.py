"""The design rules of a project. With none of them, the problem is the paper's."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

from lipto_engine.model.items import Record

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
