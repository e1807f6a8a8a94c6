"""The memory of the two Lagrangian bounds."""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.fibre_state import FibreLink, FibreNode, RateFigures
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Struct


class DirectDemand(Struct):
    """A demand, with the arc that joins its ends."""

    gbps: float
    per_gbps: float  # the arc's least power for each Gb/s
    price: float  # that the arc charges all traffic
    slope: float  # how fast the demand's surcharge falls as that price rises
    direction: float  # of the next change of price
    source: Index
    target: Index
    kind: Index  # the arc's row of capacity steps; -1 if there is no such arc


class DirectControl(Struct):
    value: float
    step: float


class DirectState(NamedTuple):
    control: Annotated[Array, DirectControl.dtype, 1]
    demands: Annotated[Array, DirectDemand.dtype, 1]
    table: Annotated[Array, "f8", 3]  # [plane, node, node]
    steps: Annotated[Array, "f8", 3]  # `CapacitySteps.table`
    worth: Annotated[Array, "f8", 1]  # [demand]: what it pays for each Gb/s


# Planes of `DirectState.table`.
PRICE, DISTANCE, DISTANCE_TO, LOAD = range(4)


class PricedArc(Struct):
    floor: float  # it lists only the demands that earn more than this for each Gb/s
    km: float
    kept_gbps: float  # of installed lightpaths that must stay, and so are already paid for
    most_gbps: float
    tail: Index
    head: Index
    kind: Index


class Earner(Struct):
    earning: float  # for each Gb/s
    demand: Index


class PricedCut(Struct):
    """A cut-set inequality in the objective. Its pairs are ``members[start:end]``."""

    least: float
    best: float  # its multiplier at the best prices
    trial: float  # and at those on trial
    missing: float
    average: float
    start: Index
    end: Index
    failure: Index  # only lightpaths that survive this scenario count; -1 for all


class RouteLabel(Struct):
    """One way to a node of the fibre network."""

    cost: float
    key: float
    stretch_km: float  # since the last regenerator
    link: Index
    parent: Index
    sibling: Index  # the label before it at the same node
    open: Index  # entry k of the open list is kept in record k


class VolumeControl(Struct):
    layers: Index  # prices for each node and demand: one for each hop after which it is reached
    places: Index  # that an arc can have in a path; 1 if hops are not counted
    limited: Flag
    two_way: Flag
    by_rate: Flag  # mix each pair's rates here, rather than take the power in `steps`
    cut_count: Index
    cut_weight: float  # of a cut's steps, against those of the node prices
    failure_weight: float  # and of a failure's prices
    first_bypassed: Index
    overpaid: Flag  # the trial pays some lightpath more than it draws, so it proves nothing
    most_lightpaths: float  # so many of any one rate satisfy every cut that they cross
    offset: float  # what the bound holds besides, whatever the prices
    step: float
    blend: float  # the most that a trial counts in the running averages
    iterations: Index  # of one call
    misses: Index  # trials since the last that was better
    patience: Index  # so many shrink the step
    started: Flag
    best: float
    work: int


class VolumeState(NamedTuple):
    control: Annotated[Array, VolumeControl.dtype, 1]
    arcs: Annotated[Array, PricedArc.dtype, 2]  # [pair, side]; twins share their lightpaths
    ends: Annotated[Array, "i4", 2]  # [source | target, demand]
    size: Annotated[Array, "f8", 1]  # [demand]
    demands: Annotated[Array, "f4", 2]  # [column, demand]
    table: Annotated[Array, "f4", 3]  # [plane, layer × routers + router, demand]
    km: Annotated[Array, "f4", 4]  # [BEFORE | AFTER, place, router, demand]; only if limited
    earners: Annotated[Array, Earner.dtype, 2]  # [side, rank]
    flags: Annotated[Array, "?", 1]  # [demand]: scratch, padded to whole words
    flag_words: Annotated[Array, "i8", 1]  # the same memory
    listed: Annotated[Array, "i4", 2]  # scratch, for ranking the earners
    listed_earning: Annotated[Array, "f4", 1]  # likewise, with a vector to spare
    marginal: Annotated[Array, "f4", 3]  # [pair, side, rate]: what a lightpath's last Gb/s earned
    steps: Annotated[Array, "f8", 3]  # `CapacitySteps.table`
    gbps: Annotated[Array, "f8", 1]  # [rate]
    below: Annotated[Array, "i4", 2]  # [step, rate]: the step that is left without one lightpath
    mix: Annotated[Array, "f8", 2]  # [least power | its last rate, step]
    rates: Annotated[Array, "f8", 3]  # [plane, pair, rate]
    cuts: Annotated[Array, PricedCut.dtype, 1]
    coefficients: Annotated[Array, "f8", 2]  # [cut, rate]
    members: Annotated[Array, "i4", 1]
    # The rest is empty, unless traffic is rerouted during failures.
    wanted: Annotated[Array, "f8", 2]  # [scenario, demand]: Gb/s
    prices: Annotated[Array, "f4", 4]  # [plane as of `table`, pair, side, scenario]
    flat_prices: Annotated[Array, "f4", 2]  # the same memory, with each plane in one row
    alive: Annotated[Array, "?", 2]  # [pair, scenario]: some route could survive
    share: Annotated[
        Array, "f8", 1
    ]  # [scenario]: how much of its loss each of its links stands for
    failure_rates: Annotated[Array, "f8", 4]  # [PAID | SURVIVING | MEAN, pair, rate, scenario]
    routes: Annotated[Array, "i4", 3]  # [pair, rate]: how many links, then the links
    figures: Annotated[Array, RateFigures.dtype, 1]
    links: Annotated[Array, FibreLink.dtype, 1]
    link_failures: Annotated[Array, "i4", 1]
    sites: Annotated[Array, FibreNode.dtype, 1]
    fibre_km: Annotated[Array, "f8", 2]  # [node, node]: the least
    labels: Annotated[Array, RouteLabel.dtype, 1]
    tolls: Annotated[Array, "f8", 1]  # [scenario]: scratch
    distance: Annotated[Array, "f4", 2]  # [router, router]: scratch, with a spare row
    onward: Annotated[Array, "i4", 3]  # [arc's number | next router, router, router]


VECTOR = 32  # demands; a loop over whole vectors has no slow remainder
# Columns of `VolumeState.demands`: the size again, the weight of its steps, and what it earns on
# each side of the pair in hand.
SIZE, WEIGHT, EARNING = range(3)
# Planes of `VolumeState.table`: the best prices and those on trial; the flow that is missing at
# each node under the trial, and its running average.
BEST, TRIAL, MISSING, AVERAGE = range(4)
# Planes of `VolumeState.km`: the least km up to a hop, and the least after it less the limit.
BEFORE, AFTER = range(2)
# Planes of `VolumeState.rates`: a lightpath's power; that less what the cuts pay it; how many the
# trial lights, and their running average.
DRAWN, NET, LIT, MEAN_LIT = range(4)
# Planes of `VolumeState.failure_rates`: what a failure's cuts pay a lightpath that survives it; how
# many of the trial's do, and their running average.
PAID, SURVIVING, MEAN_SURVIVING = range(3)
