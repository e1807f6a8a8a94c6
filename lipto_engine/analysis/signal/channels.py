"""The optical channel that stands for a line rate."""

from typing import NamedTuple

from lipto_engine.errors import InputError
from lipto_engine.model import LineRate
from lipto_engine.model.limits import shown

SPACING_LIMITS_GHZ = (12.5, 400)
_BAUD_PER_GHZ = 0.8  # as in OpenZR+: 60 GBd on 75 GHz


class Channel(NamedTuple):
    gbaud: float
    spacing_ghz: float


def channel_of(rate: LineRate) -> Channel:
    """From the rate's ``spacing_ghz``; without that, what is usual at its speed."""
    if (spacing := rate.spacing_ghz) is None:
        if rate.gbps <= 100:
            return Channel(32, 50)
        spacing = 75 if rate.gbps <= 400 else 150
    low, high = SPACING_LIMITS_GHZ
    if not low <= spacing <= high:
        raise InputError(
            f"spacing_ghz of rate {shown(rate.name)} is {spacing:g}",
            f"For GNPy, give a spacing from {low:g} to {high:g} GHz",
        )
    return Channel(_BAUD_PER_GHZ * spacing, spacing)
