"""Work on all flows at fixed capacities: rerouting, updating prices, and repairing overloads."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.overload import marginal_price, starting_prices
from lipto_engine.optimise.kernels.paths import update_distances
from lipto_engine.optimise.kernels.random_numbers import uniform
from lipto_engine.optimise.kernels.rerouting import join_flows, shift
from lipto_engine.optimise.kernels.undo_log import activate, change_flow, finish, flow_on_path
from lipto_engine.optimise.native.records import GBPS
from lipto_engine.optimise.native.search_state import (
    ActiveArc,
    RoutedDemand,
    SearchControl,
    SearchState,
)


@kernel
def read_inbox(state: SearchState) -> None:
    """Put the first flows on their arcs, as part of the move in hand."""
    at = 0
    while at < len(state.inbox):
        demand, gbps, hops = int(state.inbox[at]), state.inbox[at + 1], int(state.inbox[at + 2])
        for step in range(hops):
            tail, head = int(state.inbox[at + 3 + step]), int(state.inbox[at + 4 + step])
            state.nodes[step].path = activate(state, tail, head)
        change_flow(state, flow_on_path(state, demand, hops), gbps)
        at += 4 + hops


@kernel
def _reroute_all(state: SearchState) -> None:
    """Let every flow look for a cheaper path."""
    for index in range(len(state.demands)):
        flow = state.demands[index].first_flow
        while flow >= 0:
            following = state.flows[flow].next
            share = uniform(state.control[0])
            if shift(state, flow, state.flows[flow].gbps * share * share):
                finish(state, True)
            flow = following
        while state.control[0].split_price and join_flows(state, state.demands[index]):
            finish(state, True)


@kernel
def _update_prices(state: SearchState) -> None:
    """The multiplier step: raise the price of overloaded arcs, and lower that of slack ones."""
    control: SearchControl = state.control[0]
    worth = power = 0.0
    for index in range(control.arcs_used):
        arc: ActiveArc = state.arcs[index]
        if arc.capacity > 0:
            bulk_gbps = state.steps[arc.kind, -1, GBPS]
            arc.stiffness = starting_prices(control, bulk_gbps, arc.capacity, arc.power)[1]
            wanted = marginal_price(control, arc) - control.hop_price
            arc.price += control.price_rate * (wanted - arc.price)
            worth += arc.price * arc.capacity
            power += arc.power
    control.power = power
    control.price_level = min(1.0, worth / max(power, 1e-200))
    control.work += 3 * control.arcs_used
    for index in range(len(state.demands) if control.may_strand else 0):
        demand: RoutedDemand = state.demands[index]
        if demand.unrouted >= 0:
            grown = demand.penalty * (1 + control.penalty_growth)
            demand.penalty = min(grown, 1e4 * demand.least_penalty)
        else:
            eased = demand.penalty * (1 - 0.02 * control.penalty_growth)
            demand.penalty = max(eased, demand.least_penalty)


@kernel
def rebalance(state: SearchState) -> None:
    if state.control[0].stale:
        update_distances(state)
    _reroute_all(state)
    _update_prices(state)
    update_distances(state)


@kernel
def overflow(state: SearchState) -> float:
    """The load over capacity, as a share of all capacity."""
    control: SearchControl = state.control[0]
    over, capacity = 0.0, 1e-300
    for index in range(control.arcs_used):
        arc: ActiveArc = state.arcs[index]
        over += max(0.0, arc.load - arc.capacity - control.slack_gbps)
        capacity += arc.capacity
    control.work += control.arcs_used // 2
    return over / capacity


@kernel
def repair(state: SearchState) -> None:
    """Push all overflow onto spare capacity, however long the way. Undone if some is left over."""
    control: SearchControl = state.control[0]
    usual = control.overflow_price, control.margin, control.patience
    control.overflow_price, control.margin = 30 * control.unit_price, 0.0
    control.patience = min(len(state.nodes), 80) * (1 + control.limited)
    for _ in range(8):
        stuck, moved, hopeless = 0, False, False
        for index in range(control.arcs_used):
            arc: ActiveArc = state.arcs[index]
            hop = arc.first_hop
            while hop >= 0 and arc.load - arc.capacity > control.slack_gbps:
                moved |= shift(state, hop // control.max_hops, arc.load - arc.capacity)
                hop = state.hops[hop].next
            stuck += arc.load - arc.capacity > control.slack_gbps
            out_of_work = control.work > control.work_limit
            hopeless = out_of_work if control.keep_partial_repair else stuck > 2
            if hopeless:
                break
        if hopeless or not stuck or not moved:
            break
    control.valid = overflow(state) == 0 and not control.unrouted
    control.overflow_price, control.margin, control.patience = usual
    finish(state, control.valid or control.keep_partial_repair)
