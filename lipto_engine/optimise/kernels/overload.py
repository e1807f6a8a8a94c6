"""The overload penalty. The search minimises power plus this: an augmented Lagrangian."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native.search_state import ActiveArc, SearchControl


@kernel
def penalty_for(control: SearchControl, excess: float, price: float, stiffness: float) -> float:
    """The charge for a load ``excess`` over capacity; a credit if that is below 0."""
    marginal = price + stiffness * excess
    if marginal <= 0:
        return -0.5 * price * price / stiffness
    return 0.5 * (price + marginal) * excess + control.overflow_price * max(excess, 0.0)


@kernel
def penalty(control: SearchControl, arc: ActiveArc, extra: float) -> float:
    """An arc's penalty, with ``extra`` Gb/s more on it."""
    excess = arc.load + extra - arc.capacity * (1 - control.margin)
    return penalty_for(control, excess, arc.price, arc.stiffness)


@kernel
def marginal_price(control: SearchControl, arc: ActiveArc) -> float:
    excess = arc.load - arc.capacity * (1 - control.margin)
    return max(0.0, arc.price + arc.stiffness * excess) + control.hop_price


@kernel
def starting_prices(
    control: SearchControl, bulk_gbps: float, capacity: float, power: float
) -> tuple[float, float]:
    """The price and stiffness that an arc starts with at a new capacity."""
    if capacity <= 0:
        return 0.0, 1.0
    per_gbps = max(power / capacity, 0.05 * control.unit_price)
    return control.price_level * per_gbps, per_gbps / (control.softness * min(capacity, bulk_gbps))
