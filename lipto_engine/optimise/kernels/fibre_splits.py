"""What lightpaths draw once some links are dark, and which link to decide next."""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR, floyd_warshall
from lipto_engine.optimise.kernels.lit_fibres import least_amplifiers
from lipto_engine.optimise.native.fibre_state import FibreLink, RateFigures
from lipto_engine.optimise.native.lit_fibre_state import (
    DARK,
    KM,
    LINKS,
    LIT,
    UNDECIDED,
    LitFibreControl,
    LitFibreState,
)

_LEAST_GAIN, _MOST_GAIN = 0.15, 3.0  # that count in a split's score, in a typical link's power


@kernel
def _measure_routes(state: LitFibreState, plane: int) -> None:
    least, count = state.routes[plane], len(state.sites)
    for tail in range(count):
        for head in range(count):
            least[tail, head] = FAR
        least[tail, tail] = 0.0
    for number in range(len(state.links)):
        link: FibreLink = state.links[number]
        if state.choice[number] != DARK:
            least[link.tail, link.head] = link.km * (1 - 1e-12) if plane == KM else 1.0
    floyd_warshall(least, state.onward, state.control[0].first_bypassed)
    state.control[0].work += count**3 // 30


@kernel
def _relax(state: LitFibreState) -> float:
    """Each lightpath draws at least what the least km and the fewest links would ask."""
    per_gbps, count = state.per_gbps, len(state.per_gbps)
    _measure_routes(state, KM)
    for tail in range(count):
        for head in range(count):
            per_gbps[tail, head] = FAR
        per_gbps[tail, tail] = 0.0
    for arc in range(state.ends.shape[1]):
        tail, head = state.ends[0, arc], state.ends[1, arc]
        km, nodes = state.routes[KM, tail, head], state.routes[LINKS, tail, head] + 1
        for number in range(len(state.figures)):
            rate: RateFigures = state.figures[number]
            drawn = FAR
            if km <= min(rate.reach_km, 0.5 * FAR) or (rate.regenerates and km < FAR):
                drawn = rate.transceivers + rate.km * km + rate.switches * nodes
                if km > rate.reach_km:
                    drawn += rate.regenerators * (np.ceil(km / rate.reach_km) - 1)
                drawn = max(drawn * (1 - 1e-12), state.power[0, arc, number])
            state.power[1, arc, number] = drawn
            if drawn < FAR:
                per_gbps[tail, head] = min(per_gbps[tail, head], drawn / rate.normal_gbps)
    floyd_warshall(per_gbps, state.onward[:count], 0)
    state.control[0].work += count**3 // 30 + state.power[1].size // 2
    total = 0.0
    for source in range(count):
        for target in range(count):
            if state.traffic[source, target] and per_gbps[source, target] >= FAR:
                return FAR
            total += state.traffic[source, target] * per_gbps[source, target]
    return total


@kernel
def relax_on_fibres(state: LitFibreState) -> None:
    _measure_routes(state, LINKS)
    state.control[0].relaxation = _relax(state)


@kernel
def _choose(state: LitFibreState, number: int, choice: int) -> None:
    state.choice[number] = choice
    if state.control[0].duplex:
        state.choice[state.links[number].back] = choice


@kernel
def choose_split(state: LitFibreState) -> None:
    """The link for which both choices cost most, going by the relaxation."""
    control: LitFibreControl = state.control[0]
    relax_on_fibres(state)
    amplifiers, most = least_amplifiers(state), 0.0
    control.split = -1
    for number in range(len(state.links)):
        link: FibreLink = state.links[number]
        if state.choice[number] != UNDECIDED or (control.duplex and link.tail > link.head):
            continue
        _choose(state, number, LIT)
        gain = max(0.0, least_amplifiers(state) - amplifiers) / control.typical
        score = min(gain, _MOST_GAIN) + _LEAST_GAIN
        if score * (_MOST_GAIN + _LEAST_GAIN) > most:
            _choose(state, number, DARK)
            gain = least_amplifiers(state) - amplifiers
            if gain < FAR / 2:
                gain += _relax(state) - control.relaxation
            score *= min(max(0.0, gain) / control.typical, _MOST_GAIN) + _LEAST_GAIN
            if score > most:
                control.split, most = number, score
        _choose(state, number, UNDECIDED)
