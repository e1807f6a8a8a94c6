"""What a lightpath pays for slots on links with few fibres: an augmented Lagrangian again."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native.fibre_state import FibreLink
from lipto_engine.optimise.native.lightpath_state import LightpathControl, LightpathState


@kernel
def _penalty(control: LightpathControl, link: FibreLink, slots: float) -> float:
    excess = slots - link.most_slots
    marginal = link.price + control.slot_stiffness * excess
    if marginal <= 0:
        return -0.5 * link.price * link.price / control.slot_stiffness
    return 0.5 * (link.price + marginal) * excess + control.slot_overflow_price * max(excess, 0.0)


@kernel
def crowding(control: LightpathControl, link: FibreLink, slots: float) -> float:
    """What so many more slots add to a link's penalty."""
    if not control.limits_slots:
        return 0.0
    return _penalty(control, link, link.slots + slots) - _penalty(control, link, link.slots)


@kernel
def slot_price(state: LightpathState, index: int) -> float:
    """Of one slot, all along a path's route."""
    price = 0.0
    for place in range(state.paths[index].links if state.control[0].limits_slots else 0):
        price += state.links[state.routes[index, place]].price
    return price


@kernel
def update_slot_prices(state: LightpathState, rate: float) -> None:
    control: LightpathControl = state.control[0]
    for index in range(len(state.links) if control.limits_slots else 0):
        link: FibreLink = state.links[index]
        wanted = max(0.0, link.price + control.slot_stiffness * (link.slots - link.most_slots))
        link.price += rate * (wanted - link.price)
