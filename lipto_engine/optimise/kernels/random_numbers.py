"""Random numbers that repeat exactly from a seed."""

from typing import Any

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native.search_state import SearchControl


@kernel
def uniform(control: SearchControl) -> float:
    """A number in [0, 1), from a 64-bit linear congruential generator."""
    control.random = control.random * np.uint64(6364136223846793005) + np.uint64(1)
    return float(np.int64(control.random >> np.uint64(11))) * 2.0**-53


@kernel
def below(control: SearchControl, count: int) -> int:
    return int(uniform(control) * count)


@kernel
def draw(control: SearchControl, shares: Any) -> int:
    """An index, each as likely as its share. The shares add up to 1."""
    index, left = 0, uniform(control)
    while index + 1 < len(shares) and left > shares[index]:
        left -= shares[index]
        index += 1
    return index
