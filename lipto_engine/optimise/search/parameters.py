"""The settings of the annealing, which depend on how many arcs a plan lights."""

import math
from collections import defaultdict
from dataclasses import astuple, dataclass, replace

import numpy as np

from lipto_engine.optimise.native.search_state import ADD, DROP, SearchControl
from lipto_engine.optimise.problem.distances import Floats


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
    arc_reward: float = 0  # for each lit arc at the start of a cycle, in lightpaths' power
    dropping: float = 1  # a factor on the share of moves that only darken an arc
    adding: float = 1  # and of those that only light one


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
    hot=0.03,
    cold=0.011,
    soft=3.6,
    stiff=0.036,
    closing=0.15,
    overflow_price=0,
    hop_price=0.13,
    noise=0.6,
    random_share=0.06,
    repair_below=0.01,
    price_rate=0.1,
    rerouting_share=0.075,
    shifts_per_move=14,
    patience=6,
    tournament=8,
    dropping=1.2,
    adding=1.4,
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
# For where arcs are about as many as demands. Most demands then keep a lightpath of their own, and
# the rest wind through the room that those leave.
_FEW_DEMANDS = {
    "hot": 0.8,
    "cold": 1.2,
    "soft": 0.2,
    "stiff": 1.15,
    "hop_price": 4.6,
    "price_rate": 0.56,
    "rerouting_share": 0.62,
    "shifts_per_move": 0.72,
    "patience": 1.85,
    "dropping": 0.4,
    "adding": 1.7,
}
_DEMANDS_PER_ARC = 1.7, 2.4
# There a fast lightpath has many more places to go than the slow ones that it replaces, so heat
# alone would choose too many. A reward for each lit arc makes up for that.
_ARC_REWARD = 0.09
# Further factors for few demands on a large network, where those ways are longer.
_FAR_APART = {
    "soft": 6,
    "price_rate": 2,
    "rerouting_share": 1.7,
    "shifts_per_move": 0.8,
    "patience": 3.2,
    "dropping": 1.7,
    "adding": 1.8,
    "arc_reward": 1.5,
}
_FAR_ARCS = 220, 650
# Factors for a cycle with few moves for each arc. Capacity stays soft, and prices do more.
_HURRIED = {
    "hot": 0.5,
    "cold": 0.27,
    "soft": 0.7,
    "stiff": 16,
    "hop_price": 1.6,
    "price_rate": 4.8,
    "rerouting_share": 3.2,
}
_HURRIED_MOVES = 6, 60
# Factors for leaving a basin, where few arcs are candidates. Most moves then try to light one, and
# traffic may go the long way round to share a fast lightpath.
_OPENING = {
    "hot": 0.45,
    "hop_price": 0.12,
    "noise": 0.5,
    "random_share": 0.5,
    "price_rate": 0.45,
    "rerouting_share": 0.27,
    "shifts_per_move": 0.55,
    "patience": 0.7,
    "tournament": 0.45,
    "dropping": 0.6,
    "adding": 10,
}
# With few arcs no one set suits all networks, so these get a random factor of up to so much.
_VARIED = {"overflow_price": 0.15, "shifts_per_move": 3, "patience": 2, "repair_below": 3}
_MIXING = 0.8  # and a random reward for arcs, of up to so much, leads to other mixes of the rates

# The shares of DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE and RELOCATE.
_MOVE_SHARES = (0.2, 0.16, 0.34, 0.08, 0.08, 0.04, 0.08, 0.02)
GROWING_SHARES = (0.03, 0.6, 0.22, 0.04, 0.03, 0.04, 0.03, 0.01)  # while capacity is short
ONLY_DROPS = (1, 0, 0, 0, 0, 0, 0, 0)


def parameters_for(arcs: float) -> AnnealingParameters:
    pairs, many = zip(astuple(FEW_ARCS), astuple(MANY_ARCS), strict=True), _many(arcs)
    mixed = AnnealingParameters(*(few + many * (most - few) for few, most in pairs))
    return replace(mixed, soft=FEW_ARCS.soft * (MANY_ARCS.soft / FEW_ARCS.soft) ** many)


def varied_parameters(
    arcs: float, demands: float, hops: float, moves: float, random: np.random.Generator
) -> AnnealingParameters:
    """For one cycle of so many ``moves`` for each arc. ``hops`` is that of the mean Gb/s."""
    far = _degree(arcs, _FAR_ARCS)
    few = 1 - _degree(demands / arcs, _DEMANDS_PER_ARC)
    arcs *= random.uniform(0.6, 1.6)
    usual, many = parameters_for(arcs), _many(arcs)
    few, hurry = many * few, many * (1 - _degree(moves, _HURRIED_MOVES))
    long = _degree(hops, _LONG_HOPS) * (1 - hurry) * (1 - few * far)
    usual = replace(
        usual, arc_reward=_ARC_REWARD * few + _MIXING * (1 - many) * random.uniform(-1, 1) ** 3
    )
    factors: dict[str, float] = defaultdict(lambda: 1)
    tables = _LONG_PATHS, _FEW_DEMANDS, _FAR_APART, _HURRIED
    for table, degree in zip(tables, (long, few, few * far, hurry), strict=True):
        for name, factor in table.items():
            factors[name] *= factor**degree
    for name, spread in _VARIED.items():
        factors[name] *= spread ** (random.random() * (1 - many))
    return replace(usual, **{name: getattr(usual, name) * by for name, by in factors.items()})


def can_lean(arcs: float, demands: float) -> bool:
    """Whether plans of quite different mixes of rates may draw about the same."""
    return _many(arcs) > 0.7 and demands < 2.7 * arcs


def leaning(parameters: AnnealingParameters, lean: float) -> AnnealingParameters:
    """Above 0, towards more and slower lightpaths; below, towards fewer and faster ones."""
    return replace(
        parameters,
        hop_price=parameters.hop_price * 0.55**-lean,
        arc_reward=parameters.arc_reward + 0.2 * lean,
    )


def opened(parameters: AnnealingParameters, degree: float) -> AnnealingParameters:
    """For basin hopping, to a degree of about 1."""
    changed = {name: getattr(parameters, name) * by**degree for name, by in _OPENING.items()}
    return replace(parameters, **changed)


def move_shares(parameters: AnnealingParameters) -> Floats:
    shares = np.array(_MOVE_SHARES)
    shares[[DROP, ADD]] *= parameters.dropping, parameters.adding
    return shares / shares.sum()


def _degree(value: float, ends: tuple[float, float]) -> float:
    """From 0 at the first end to 1 at the second, on a logarithmic scale."""
    return min(1, max(0, math.log(max(value, 1e-9) / ends[0]) / math.log(ends[1] / ends[0])))


def _many(arcs: float) -> float:
    return _degree(arcs, (_FEW, _MANY))


def adopt(control: SearchControl, parameters: AnnealingParameters, cooled: float) -> None:
    """Set a search's controls for a point in the cooling, from 0 to 1."""
    p, price = parameters, control.unit_price
    control.temperature = p.hot + (p.cold - p.hot) * cooled
    control.arc_reward = p.arc_reward * (1 - cooled)
    control.softness = p.soft * (p.stiff / p.soft) ** cooled
    control.overflow_price, control.hop_price = p.overflow_price * price, p.hop_price * price
    control.noise, control.random_share = p.noise, p.random_share
    control.repair_below, control.price_rate = p.repair_below, p.price_rate
    control.rerouting_share, control.shifts_per_move = p.rerouting_share, int(p.shifts_per_move)
    control.patience, control.tournament = int(p.patience), int(p.tournament)
    control.forbid_saving, control.margin, control.single_step_share = False, 0, 0.15
    control.penalty_growth = 0.05
