"""The settings of the annealing, which depend on how many arcs a plan lights."""

import math
from collections import defaultdict
from dataclasses import astuple, dataclass, replace

import numpy as np

from lipto_engine.optimise.native.search_state import SearchControl


@dataclass(frozen=True)
class AnnealingParameters:
    hot: float  # the temperature at the start of a cycle, in lightpaths' power
    cold: float  # and at its end
    soft: float  # the overload, as a share of a lightpath, that doubles an arc's price at the start
    stiff: float  # and at the end
    closing: float  # the last share of a cycle, which is spent on getting rid of overflow
    overflow_price: float  # on top of the rising one, in the mean power per Gb/s
    hop_price: float  # likewise; it makes the search prefer plans with room to spare
    noise: float  # how far a new arc's score may be marked down at random
    random_share: float  # the share of new arcs that are chosen with no score at all
    repair_below: float  # the share of overflow under which a valid plan is tried for
    price_rate: float  # how far an update moves each price towards what its load asks
    rerouting_share: float  # of the work, for rerouting all flows and updating prices
    shifts_per_move: float  # flows that a move may reroute to relieve what it overloaded
    patience: float  # nodes that a search for a cheaper path may visit
    tournament: float  # at most how many arcs compete to be the one that a move darkens


# With few arcs each lightpath matters, so capacity is nearly hard and the moves are wild.
FEW_ARCS = AnnealingParameters(
    hot=0.08,
    cold=0.03,
    soft=0.15,
    stiff=0.02,
    closing=0.05,
    overflow_price=0.6,
    hop_price=0.2,
    noise=0.7,
    random_share=0.3,
    repair_below=0.03,
    price_rate=0.25,
    rerouting_share=0.13,
    shifts_per_move=20,
    patience=10,
    tournament=3,
)
# With many, spare capacity can be traded across the network, and prices do that trading.
MANY_ARCS = AnnealingParameters(
    hot=0.05,
    cold=0.01,
    soft=1.1,
    stiff=0.05,
    closing=0.15,
    overflow_price=0,
    hop_price=0.06,
    noise=0.6,
    random_share=0.05,
    repair_below=0.01,
    price_rate=0.12,
    rerouting_share=0.08,
    shifts_per_move=14,
    patience=6,
    tournament=8,
)
_FEW, _MANY = 30, 130
# Factors for where flows take many hops, as without bypass. A change there reaches further.
_LONG_PATHS = {
    "patience": 5,
    "shifts_per_move": 3,
    "soft": 0.4,
    "cold": 0.6,
    "closing": 1.8,
    "random_share": 1.8,
    "price_rate": 0.7,
    "rerouting_share": 0.7,
}
_LONG_HOPS = 2.2, 3.0
# And for where most traffic has a lightpath of its own, so that little of it can be traded.
_DIRECT = {"soft": 0.5, "stiff": 0.5, "hop_price": 1.5}
_DIRECT_HOPS = 1.27, 1.4
# Factors for a cycle with few moves for each arc. Capacity stays soft, and prices do more.
_HURRIED = {
    "hot": 0.3,
    "cold": 0.3,
    "stiff": 12,
    "hop_price": 3.5,
    "price_rate": 4,
    "rerouting_share": 3,
}
_HURRIED_MOVES = 6, 60
# With few arcs no one set suits all networks, so these get a random factor of up to so much.
_VARIED = {"overflow_price": 0.15, "shifts_per_move": 3, "patience": 2, "repair_below": 3}

# The shares of DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE and RELOCATE.
MOVE_SHARES = (0.2, 0.16, 0.32, 0.1, 0.08, 0.04, 0.08, 0.02)
GROWING_SHARES = (0.03, 0.6, 0.22, 0.04, 0.03, 0.04, 0.03, 0.01)  # while capacity is short
ONLY_DROPS = (1, 0, 0, 0, 0, 0, 0, 0)


def parameters_for(arcs: float) -> AnnealingParameters:
    pairs = zip(astuple(FEW_ARCS), astuple(MANY_ARCS), strict=True)
    return AnnealingParameters(*(few + _many(arcs) * (most - few) for few, most in pairs))


def varied_parameters(
    arcs: float, hops: float, moves: float, random: np.random.Generator
) -> AnnealingParameters:
    """For one cycle of so many ``moves`` for each arc. ``hops`` is that of the mean Gb/s."""
    arcs *= random.uniform(0.6, 1.6)
    usual, many = parameters_for(arcs), _many(arcs)
    long = float(np.interp(hops, _LONG_HOPS, (0, 1)))
    hurry = many * float(np.interp(math.log(moves), np.log(_HURRIED_MOVES), (1, 0)))
    direct = many * float(np.interp(hops, _DIRECT_HOPS, (1, 0)))
    factors: dict[str, float] = defaultdict(lambda: 1)
    for table, degree in (_LONG_PATHS, long * (1 - hurry)), (_DIRECT, direct), (_HURRIED, hurry):
        for name, factor in table.items():
            factors[name] *= factor**degree
    for name, spread in _VARIED.items():
        factors[name] *= spread ** (random.random() * (1 - many))
    return replace(usual, **{name: getattr(usual, name) * by for name, by in factors.items()})


def _many(arcs: float) -> float:
    return min(1, max(0, math.log(arcs / _FEW) / math.log(_MANY / _FEW)))


def adopt(control: SearchControl, parameters: AnnealingParameters, cooled: float) -> None:
    """Set a search's controls for a point in the cooling, from 0 to 1."""
    p, price = parameters, control.unit_price
    control.temperature = p.hot + (p.cold - p.hot) * cooled
    control.softness = p.soft * (p.stiff / p.soft) ** cooled
    control.overflow_price, control.hop_price = p.overflow_price * price, p.hop_price * price
    control.noise, control.random_share = p.noise, p.random_share
    control.repair_below, control.price_rate = p.repair_below, p.price_rate
    control.rerouting_share, control.shifts_per_move = p.rerouting_share, int(p.shifts_per_move)
    control.patience, control.tournament = int(p.patience), int(p.tournament)
    control.forbid_saving, control.margin, control.single_step_share = False, 0, 0.15
    control.penalty_growth = 0.05
