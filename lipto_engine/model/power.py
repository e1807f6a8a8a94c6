"""What a lightpath draws and what it uses. All figures of power derive from this file.

Only the checker keeps its own copy, so that it can catch a mistake here.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from lipto_engine.model.items import Equipment, LineRate

Place = TypeVar("Place")  # a node, by name or by number


class Parts(NamedTuple):
    """A figure for each part of a lightpath that draws power. Each may be an array of figures."""

    transceivers: Any
    km: Any
    switches: Any
    regenerators: Any


# The parts that come in whole numbers. If only these draw power, totals lie on a grid.
COUNTED = Parts(transceivers=True, km=False, switches=True, regenerators=True)


def unit_powers(rate: LineRate, equipment: Equipment) -> Parts:
    """The power of one of each part."""
    return Parts(rate.power, rate.power_per_km, equipment.switch_power, rate.regenerator_power or 0)


def quantities(km: Any, links: Any, regenerators: Any = 0) -> Parts:
    """How many of each part a lightpath has. It is switched at every node, its ends included."""
    return Parts(1, km, links + 1, regenerators)


def part_powers(rate: LineRate, equipment: Equipment, used: Parts) -> Parts:
    each = unit_powers(rate, equipment)
    return Parts(*(power * count for power, count in zip(each, used, strict=True)))


def lightpath_power(rate: LineRate, equipment: Equipment, used: Parts) -> Any:
    """One lightpath in one direction. Amplifiers belong to the fibres that it lights."""
    return sum(part_powers(rate, equipment, used))


def link_power(rate: LineRate, equipment: Equipment, km: Any) -> Any:
    """What one more link of this length adds to a lightpath."""
    return lightpath_power(rate, equipment, Parts(0, km, 1, 0))


def fibre_power(equipment: Equipment, km: float) -> float:
    """The amplifiers of one lit fibre. ``Equipment.fibres`` says how many a link's slots light."""
    return equipment.amplifiers_per_fibre(km) * equipment.amplifier_power


def stretches(route: Sequence[Place], regenerators: Sequence[Place]) -> list[Sequence[Place]]:
    """A route, cut at its regenerators. Each stretch must be within the rate's reach."""
    ends = [0, *sorted(map(route.index, regenerators)), len(route) - 1]
    return [route[first : last + 1] for first, last in pairwise(ends)]
