"""The totals that a plan's power can take, so that a bound may be rounded up to the next."""

import math
from fractions import Fraction

from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.optimise.problem.arrays import Network

_GUARD = 0.2 * POWER_TOLERANCE  # more than the float error of a bound, less than "optimal" allows
_MOST_LISTED = 2000  # in steps; above this, every multiple of the step is taken as possible


class Totals:
    """Every total is a sum of ``parts`` steps. With power per km there is no step, and it is 0."""

    def __init__(self, network: Network) -> None:
        equipment = network.equipment
        powers = [rate.power for rate in network.rates]
        powers += [equipment.switch_power, equipment.amplifier_power]
        twins = 2 if network.duplex else 1
        exact = [twins * Fraction(f"{power:.12g}") for power in powers if power]
        self.step = 0.0
        self._parts: set[int] = set()
        if exact and not any(rate.power_per_km for rate in network.rates):
            scale = math.lcm(*(power.denominator for power in exact))
            step = Fraction(math.gcd(*(int(power * scale) for power in exact)), scale)
            self.step = float(step)
            self._parts = {int(power / step) for power in exact}
        self._possible = [True]

    def round_up(self, bound: float) -> float:
        """The least total that ``bound`` leaves possible, allowing for its float error."""
        if self.step <= _GUARD * bound or bound <= 0:
            return max(0.0, bound)
        steps = math.ceil(bound * (1 - _GUARD) / self.step - 1e-5)
        while not self._is_possible(steps):
            steps += 1
        return float(f"{steps * self.step:.13g}")

    def cutoff(self, power: float) -> float:
        """If no plan draws this much or less, then none beats ``power``."""
        if self.step <= _GUARD * power:
            return power * (1 - _GUARD)
        steps = round(power / self.step) - 1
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


def proves(bound: float, power: float) -> bool:
    """Whether a bound reaches a power, within half of the contract's tolerance."""
    return bound >= power * (1 - 0.5 * POWER_TOLERANCE)
