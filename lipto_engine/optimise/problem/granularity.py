"""The totals that a plan's power can take, so that a bound may be rounded up to the next."""

import math
from fractions import Fraction

from lipto_engine.model import power
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.optimise.problem.network import Network

_GUARD = 0.2 * POWER_TOLERANCE  # more than the float error of a bound, less than "optimal" allows
_MOST_LISTED = 2000  # in steps; above this, every multiple of the step is taken as possible


class Granularity:
    """Every total is a multiple of ``step``. That is 0 if power depends on the km."""

    def __init__(self, network: Network) -> None:
        powers, continuous = [network.equipment.amplifier_power], False
        for rate in network.rates:
            each = power.unit_powers(rate, network.equipment)
            for drawn, counted in zip(each, power.COUNTED, strict=True):
                powers += [drawn] * counted
                continuous |= bool(drawn) and not counted
        twins = 2 if network.duplex else 1
        exact = [twins * Fraction(f"{drawn:.12g}") for drawn in powers if drawn]
        self.step = 0.0
        self._parts: set[int] = set()
        if exact and not continuous:
            scale = math.lcm(*(drawn.denominator for drawn in exact))
            step = Fraction(math.gcd(*(int(drawn * scale) for drawn in exact)), scale)
            self.step = float(step)
            self._parts = {int(drawn / step) for drawn in exact}
        self._possible = [True]

    def round_up(self, bound: float) -> float:
        """The least total that ``bound`` leaves possible, allowing for its float error."""
        if self.step <= _GUARD * bound or not bound > 0:
            return bound if bound > 0 else 0.0
        steps = math.ceil(bound * (1 - _GUARD) / self.step - 1e-5)
        while not self._is_possible(steps):
            steps += 1
        return float(f"{steps * self.step:.13g}")

    def cutoff(self, total: float) -> float:
        """If no plan draws this much or less, then none beats ``total``."""
        if self.step <= _GUARD * total:
            return total * (1 - _GUARD)
        steps = round(total / self.step) - 1
        while steps > 0 and not self._is_possible(steps):
            steps -= 1
        return (steps + 0.01) * self.step

    def _is_possible(self, steps: int) -> bool:
        if steps > _MOST_LISTED:
            return True
        while (total := len(self._possible)) <= steps:
            self._possible.append(
                any(part <= total and self._possible[total - part] for part in self._parts)
            )
        return self._possible[steps]


def proves(bound: float, total: float) -> bool:
    """Whether a bound reaches a plan's power, within half of the contract's tolerance."""
    return bound >= total * (1 - 0.5 * POWER_TOLERANCE)
