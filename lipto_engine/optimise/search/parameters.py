"""The settings of the annealing, which depend on how many arcs a plan lights."""

import math
from dataclasses import astuple, dataclass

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
    price_rate=0.22,
    rerouting_share=0.15,
    shifts_per_move=14,
    patience=6,
    tournament=8,
)
_FEW, _MANY = 30, 130

# The shares of DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE and RELOCATE.
MOVE_SHARES = (0.2, 0.16, 0.32, 0.1, 0.08, 0.04, 0.08, 0.02)
GROWING_SHARES = (0.03, 0.6, 0.22, 0.04, 0.03, 0.04, 0.03, 0.01)  # while capacity is short
ONLY_DROPS = (1, 0, 0, 0, 0, 0, 0, 0)


def parameters_for(arcs: float) -> AnnealingParameters:
    many = min(1, max(0, math.log(arcs / _FEW) / math.log(_MANY / _FEW)))
    pairs = zip(astuple(FEW_ARCS), astuple(MANY_ARCS), strict=True)
    return AnnealingParameters(*(few + many * (most - few) for few, most in pairs))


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
