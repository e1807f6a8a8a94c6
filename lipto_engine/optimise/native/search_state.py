"""The search's memory: the active arcs and the flows on them. Kernels take it whole."""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Single, Struct, Unsigned


class ActiveArc(Struct):
    """An arc that is lit, or on trial. With two-way demands, one record serves both directions."""

    load: float
    capacity: float
    price: float  # of each Gb/s that it carries
    stiffness: float  # what each Gb/s over capacity adds to the price
    km: float
    power: float
    loss: float  # what dropping it cost at the last try
    old_load: float  # the old_ fields undo a move
    old_capacity: float
    old_price: float
    old_stiffness: float
    old_km: float
    old_power: float
    stamp: int  # the last move that touched it
    tail: Index
    head: Index
    kind: Index  # its row of capacity steps
    twin: Index  # the arc that shares its capacity, or itself
    place: Index  # among its tail's outgoing arcs
    back_place: Index  # and among its head's, with two-way demands
    first_hop: Index
    hop_count: Index
    failed_shifts: Index  # in this move


class PathShare(Struct):
    """A share of a demand on one path. With no hops it is unrouted, and pays a penalty."""

    gbps: float
    old_gbps: float
    stamp: int
    demand: Index
    hops: Index
    next: Index  # flow of the same demand, or unused flow


class Hop(Struct):
    """Hop k of flow f is number f × max_hops + k. The hops on an arc form a linked list."""

    arc: Index
    next: Index
    previous: Index


class RoutedDemand(Struct):
    gbps: float
    waiting: float  # the Gb/s that a move has taken off its paths
    max_km: float
    penalty: float  # for each unrouted Gb/s; it rises for as long as there are any
    least_penalty: float
    price: Single  # of its path, at the last update of the distances
    weight: Single  # in choosing new arcs
    score: Single  # scratch
    source: Index
    target: Index
    first_flow: Index
    unrouted: Index  # its flow with no hops, or -1
    group: Index  # its plane of `SearchState.allowed`
    pathless: Flag  # it is waiting, and no path within its limits is left


class SearchNode(Struct):
    cost: float
    key: float  # the cost, plus an estimate of the way ahead
    stamp: int  # the last path search that reached it
    via: Index  # the arc by which it was reached or, under limits, its last label
    depth: Index
    degree: Index
    open: Index  # entry k of the open list is kept in record k, and likewise of the path
    path: Index


class PathLabel(Struct):
    """One way to a node, in the search for a path within limits on hops and delay."""

    cost: float
    key: float
    km: float
    node: Index
    arc: Index
    depth: Index
    parent: Index
    sibling: Index  # the label before it at the same node
    open: Index  # entry k of the open list is kept in record k


class SearchControl(Struct):
    # The problem.
    twins: Flag  # each arc shares its capacity with one in the other direction
    two_way: Flag  # each arc carries traffic in both directions
    limited: Flag  # paths have limits on their hops, km or arcs
    may_strand: Flag  # a demand with no path is penalised, rather than failing the move
    max_hops: Index
    unit_price: float  # the mean power per Gb/s
    slack_gbps: float  # the overload that still counts as fitting
    # Set by the schedule; `AnnealingParameters` explains most.
    temperature: float
    arc_reward: float
    softness: float
    hop_price: float
    split_price: float  # what it is worth to have one flow fewer
    overflow_price: float
    price_rate: float
    rerouting_share: float
    noise: float
    random_share: float
    repair_below: float
    shifts_per_move: Index
    patience: Index
    tournament: Index
    margin: float  # the share of each arc's capacity that is priced as if it were missing
    single_step_share: float  # of moves that change a capacity by one step, not one lightpath
    penalty_growth: float  # of an unrouted demand's penalty, at each update of the prices
    best_power: float  # `anneal` returns with the first valid state under this
    forbid_saving: Flag  # no move may lower the power
    keep_partial_repair: Flag
    work_limit: int
    # Kept by the kernels.
    random: Unsigned
    work: int
    power: float
    change: float  # what the move in hand has added to the objective
    price_level: float  # the arcs' worth at their prices, as a share of their power
    move: int
    path_search: int
    moves_tried: int
    moves_kept: int
    next_distances: int  # in units of work, like the next two
    next_rerouting: int
    next_repair: int
    free_flow: Index
    arcs_used: Index
    free_arcs: Index  # this and the next four are the lengths of rows of `SearchState.lists`
    touched_arcs: Index
    touched_flows: Index
    waiting: Index
    opened: Index
    unrouted: Index  # how many demands have a flow with no hops
    stale: Flag  # capacities changed since the distances were updated
    repair_due: Flag  # the state changed since a repair was tried
    valid: Flag


# The moves, in the order of `SearchState.shares`:
#   DROP      darken a>b                      JOIN      a>b and b>c become a>c
#   ADD       light a>b                       SPLIT     a>b becomes a>c and c>b
#   TURN      a>b becomes a>c, or c>b         SLIDE     a>b becomes c>d, where prices are high
#   EXCHANGE  a>b and c>d become a>d and c>b  RELOCATE  JOIN, then SPLIT another arc at b
DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE, RELOCATE = range(8)

# Rows of `SearchState.lists`.
TOUCHED_ARCS, TOUCHED_FLOWS, WAITING, OPENED, FREE_ARCS, CANDIDATES = range(6)


class SearchState(NamedTuple):
    control: Annotated[Array, SearchControl.dtype, 1]  # of one record
    arcs: Annotated[Array, ActiveArc.dtype, 1]
    flows: Annotated[Array, PathShare.dtype, 1]
    hops: Annotated[Array, Hop.dtype, 1]
    demands: Annotated[Array, RoutedDemand.dtype, 1]
    nodes: Annotated[Array, SearchNode.dtype, 1]
    labels: Annotated[Array, PathLabel.dtype, 1]
    grid: Annotated[Array, "i4", 3]  # [plane, node, node]
    table: Annotated[Array, "f4", 3]  # [plane, node, node]
    km: Annotated[Array, "f8", 3]  # [plane, node, node]; only where paths are limited
    allowed: Annotated[Array, "?", 3]  # [group, tail, head]; empty if every arc is allowed
    steps: Annotated[Array, "f8", 3]  # `CapacitySteps.table`
    lists: Annotated[Array, "i4", 2]
    inbox: Annotated[Array, "f8", 1]  # the first flows: demand, Gb/s, hops, then the routers
    shares: Annotated[Array, "f8", 1]  # how often each move is tried


# Planes of `SearchState.grid`: each node's outgoing arcs; each pair's arc and kind, or -1.
OUT, ARC_AT, KIND_AT = range(3)
# Planes of `SearchState.table`: the cheapest price from a node and to it, at the last update; each
# arc's least power per Gb/s; scratch space; and, where paths are limited, the fewest hops.
FROM, TO, PER_GBPS, GAIN, HOPS_FROM, HOPS_TO = range(6)
# Planes of `SearchState.km`: each arc's length; the least over any arcs from a node, and to it.
ARC_KM, KM_FROM, KM_TO = range(3)
