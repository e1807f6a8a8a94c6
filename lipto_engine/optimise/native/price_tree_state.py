"""The memory of the branch and bound on node prices. One thread has one such state."""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Struct


class BranchControl(Struct):
    cutoff: float  # a branch whose bound is above this holds no better plan
    bound: float  # of the branch in hand
    spread: float  # likewise
    stall: float  # a climb ends when a window closes less than this share of what is left
    cut_weight: float  # of a cut's steps, against those of the node prices
    blend: float  # the most that a trial counts in the running averages
    work: int
    window: Index  # trials
    patience: Index  # misses in a row before the stride shrinks
    set_count: Index  # in the pool
    priced_count: Index  # of the cuts that this branch prices
    two_way: Flag


class StepPair(Struct):
    """An arc, or twins. Its steps are ``steps[start:end]``, in rising order."""

    tail: Index
    head: Index
    start: Index
    end: Index
    chosen: Index  # by the last trial


class PricedStep(Struct):
    gbps: float
    power: float
    net: float  # no more than its power less its earnings, at the last full trial
    kind: Index  # splits of one kind are expected to gain alike


class Threshold(Struct):
    """Where the demands that earn most fill a step, on one side."""

    part: float  # of each demand that earns just `level`, which fits too
    level: Index  # the bits of an earning in single precision; they order as the numbers do


class PoolSet(Struct):
    """A set of routers: the pairs ``members[start:end]`` leave it, and it has these cuts."""

    start: Index
    end: Index
    first_cut: Index
    end_cut: Index


class PoolCut(Struct):
    least: float
    pool_set: Index


class BranchState(NamedTuple):
    control: Annotated[Array, BranchControl.dtype, 1]
    pairs: Annotated[Array, StepPair.dtype, 1]
    steps: Annotated[Array, PricedStep.dtype, 1]
    counts: Annotated[Array, "f8", 2]  # [step, rate]: its lightpaths
    gbps: Annotated[Array, "f8", 1]  # [rate]
    thresholds: Annotated[Array, Threshold.dtype, 2]  # [step, side]
    ends: Annotated[Array, "i4", 2]  # [source | target, demand]
    size: Annotated[Array, "f4", 1]  # [demand], padded with zeros to whole vectors
    weight: Annotated[Array, "f4", 1]  # [router × demand], of each price's steps
    earning: Annotated[Array, "f4", 2]  # [side, demand], and a last row of scratch
    earning_bits: Annotated[Array, "i4", 2]  # the same memory
    trial: Annotated[Array, "f4", 3]  # [PRICE | MISSING, router, demand]
    flat_trial: Annotated[Array, "f4", 2]  # the same memory, with each plane in one row
    rates: Annotated[Array, "f8", 3]  # [DRAWN | PAID | LIT, pair, rate]
    cut_trial: Annotated[Array, "f8", 2]  # [PRICE | MISSING, place]
    # The branch in hand. All but `live` only speed its climb up.
    live: Annotated[Array, "?", 1]  # [step]: its pair may still take it
    best: Annotated[Array, "f4", 2]  # [PRICE | MISSING on average, router × demand]
    cut_best: Annotated[Array, "f4", 2]  # [PRICE | MISSING on average | CUT, place]
    taken: Annotated[Array, "f4", 1]  # [step]: how often of late
    # Shared by all threads.
    sets: Annotated[Array, PoolSet.dtype, 1]
    members: Annotated[Array, "i4", 1]
    cuts: Annotated[Array, PoolCut.dtype, 1]
    coefficients: Annotated[Array, "f8", 2]  # [cut, rate]
    gains: Annotated[Array, "f8", 3]  # [sum | tries, side, step and then kind], of splits so far
    # Scratch.
    broken: Annotated[Array, "f8", 2]  # [by how much | which cut, set]
    is_priced: Annotated[Array, "?", 1]  # [cut]
    crossing: Annotated[Array, "f8", 1]  # [rate]
    scores: Annotated[Array, "f8", 2]  # [score | share above, step]


PRICE, MISSING, CUT = range(3)
DRAWN, PAID, LIT = range(3)
