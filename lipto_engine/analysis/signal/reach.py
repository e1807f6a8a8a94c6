"""The reach of a rate, derived from the OSNR that it requires.

Every ROADM on the way adds noise, so the reach is found on a line of links as long as the
project's median link.
"""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from lipto_engine.analysis.signal.channels import Channel, channel_of
from lipto_engine.analysis.signal.simulator import Simulator, require_gnpy
from lipto_engine.analysis.signal.topology import span_km
from lipto_engine.errors import InputError
from lipto_engine.model import Equipment, Link, Node, Project

STEP_KM, LONGEST_KM = 10, 20_000
_LINK_LIMITS_KM = (40, 2_000)
_SHORTEST_SPAN_KM = 10
_ROUNDS = 14


@dataclass(frozen=True, slots=True)
class Reaches:
    """``km`` by the name of each rate with a required OSNR; 0 where no distance meets it."""

    km: dict[str, float]
    link_km: float
    span_km: float

    def applied(self, project: Project) -> Project:
        """A rate that meets its OSNR at no distance keeps its reach, as that is likely a slip."""
        rates = (
            replace(rate, reach_km=km) if (km := self.km.get(rate.name)) else rate
            for rate in project.rates
        )
        return replace(project, rates=tuple(rates))


def derive_reaches(project: Project) -> Reaches:
    """Each in steps of ``STEP_KM``, up to ``LONGEST_KM``, with no margin kept.

    Raises:
        InputError: GNPy is not installed, or no rate has a required OSNR.
    """
    require_gnpy()
    if all(rate.required_osnr_db is None for rate in project.rates):
        raise InputError(
            "no rate has a required OSNR to derive its reach from",
            "Give the rates required_osnr_db, from their data sheets",
        )
    low, high = _LINK_LIMITS_KM
    link_km = min(high, max(low, statistics.median([k.km for k in project.links] or [high])))
    span = max(_SHORTEST_SPAN_KM, span_km(project))

    @cache
    def noise(channel: Channel, km: float) -> float:
        """Relative to the signal. It grows about in step with the distance."""
        lengths = [link_km] * int(km // link_km) + [km % link_km] * (km % link_km > 0)
        names = [str(number) for number in range(len(lengths) + 1)]
        line = Project(
            nodes=tuple(map(Node, names)),
            links=tuple(
                Link(*ends, each) for ends, each in zip(pairwise(names), lengths, strict=True)
            ),
            equipment=Equipment(span_km=span),
        )
        return 10 ** (-Simulator(line).gsnr_db(names, channel) / 10)

    def worst_noise(channel: Channel, km: int) -> float:
        """A slightly shorter link may have one span fewer, so longer spans, and be noisier."""
        full_spans = km - km % link_km % span
        return max(noise(channel, km), noise(channel, full_spans) if full_spans else 0)

    reaches: dict[str, float] = {
        rate.name: _farthest(
            partial(worst_noise, channel_of(rate)), 10 ** (-rate.required_osnr_db / 10)
        )
        for rate in project.rates
        if rate.required_osnr_db is not None
    }
    return Reaches(reaches, link_km, span)


def _farthest(noise: Callable[[int], float], most: float) -> int:
    """The longest distance tried whose noise is within ``most``; trials follow a straight line."""
    good, bad, trial = STEP_KM, None, 50 * STEP_KM
    if noise(good) > most:
        return 0
    for _ in range(_ROUNDS):
        good, bad = (trial, bad) if noise(trial) <= most else (good, trial)
        if good == LONGEST_KM or (bad and bad - good <= max(STEP_KM, good / 100)):
            break
        near, far = (good, bad) if bad else (STEP_KM, good)
        slope = max(1e-15, (noise(far) - noise(near)) / (far - near))
        guess = STEP_KM * math.floor((good + (most - noise(good)) / slope) / STEP_KM)
        trial = min(max(guess, good + STEP_KM), bad - STEP_KM if bad else LONGEST_KM)
    return good
