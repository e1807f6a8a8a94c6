"""The memory of the search over single lightpaths, each with its route.

Normal running has a ``SearchState``, with its flows and prices, and so has each failure in which
traffic is rerouted. This holds the lightpaths, from which all their capacities follow.
"""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.fibre_state import FibreLink, FibreNode, RateFigures
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Struct


class LightpathGroup(Struct):
    """``count`` lightpaths of one rate on one route, with their twins if duplex. 0 is unused."""

    count: float
    old_count: float  # before the move in hand
    kept: float  # so many must stay
    installed: float  # so many exist, lit or not; the record is theirs for good
    before: float  # so many are lit in the period before this one
    after: float  # and in the period after
    power: float  # of one, in one direction
    km: float
    loss: float  # what dropping one cost at the last try
    tail: Index
    head: Index
    rate: Index
    links: Index  # how many of its row of `routes` are in use
    objector: Index  # the scenario that last ended a move against it
    standby: Flag


class ScenarioEntry(Struct):
    address: int  # of its `SearchState`
    share: float  # 1 ÷ the links that it takes down
    worth: float  # how likely it is to guide a move
    gain: float  # scratch: what a Gb/s between two routers would save here
    estimate: float  # of what the move in hand changes here, on the low side
    urgency: float  # the most urgent scenario judges a move first
    work: int  # of its own search, as far as that is counted in the whole
    judged: Flag


class LightpathControl(Struct):
    duplex: Flag
    limits_delay: Flag
    first_bypassed: Index
    slots_per_fibre: float
    bulk_gbps: float
    spare_share: float  # under spare protection, the share of a pair's load that must survive
    limits_slots: Flag
    only_installed: Flag
    premium: float  # on the power of a lightpath that is not installed
    switching_price: float  # of a lightpath that is lit in only one of two periods in a row
    slot_stiffness: float  # what each slot too many adds to a link's price
    slot_overflow_price: float  # on top of that
    slot_price_rate: float
    crowding: float  # what the move in hand has added to the links' penalties
    surplus_slots: float  # over all links
    temperature: float
    best_power: float  # `anneal_lightpaths` returns with the first valid state under this
    rerouting_share: float
    optimism: float  # the share of a new lightpath's worth at today's prices that it may realise
    forbid_saving: Flag
    work_limit: int
    work: int
    power: float  # with premiums and switching; in one direction, if the demands are two-way
    lit: float  # how many lightpaths
    change: float  # what the move in hand has added to the power
    next_rerouting: int
    next_repair: int
    moves_tried: int
    moves_kept: int
    paths_used: Index
    changed: Index  # the length of `LightpathState.changed`
    rebalanced: Index  # the scenario whose turn it was last
    overloaded: Index  # the scenario that last failed its repair
    repair_due: Flag
    valid: Flag


# The moves, besides those of the plain search: the same pair on another route, or at another rate.
REROUTE, RERATE = 8, 9


class LightpathState(NamedTuple):
    control: Annotated[Array, LightpathControl.dtype, 1]
    scenarios: Annotated[Array, ScenarioEntry.dtype, 1]  # normal running first
    paths: Annotated[Array, LightpathGroup.dtype, 1]
    routes: Annotated[Array, "i4", 2]  # [path, place]: links
    hit: Annotated[Array, "?", 2]  # [path, 1 + failure]
    fatal: Annotated[Array, "?", 3]  # [tail, head, 1 + failure]: no route survives; only for spare
    changed: Annotated[Array, "i4", 1]  # the paths whose counts the move in hand has changed
    sharing: Annotated[Array, "i4", 2]  # [place in `changed`]: its pair's paths, ending in -1
    rates: Annotated[Array, RateFigures.dtype, 1]
    links: Annotated[Array, FibreLink.dtype, 1]
    link_failures: Annotated[Array, "i4", 1]
    sites: Annotated[Array, FibreNode.dtype, 1]
    traffic: Annotated[Array, "f8", 3]  # [out | in, router, scenario]
    shortfall: Annotated[Array, "f8", 1]  # [1 + failure]: scratch
    shares: Annotated[Array, "f8", 1]  # how often each move is tried
