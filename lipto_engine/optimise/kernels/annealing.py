"""The search's outer loop: moves, with rebalancing and attempts at a valid plan between them."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.balancing import overflow, read_inbox, rebalance, repair
from lipto_engine.optimise.kernels.capacities import step_near
from lipto_engine.optimise.kernels.moves import try_move
from lipto_engine.optimise.kernels.paths import update_distances
from lipto_engine.optimise.kernels.undo_log import finish, resize
from lipto_engine.optimise.native.search_state import ActiveArc, SearchControl, SearchState


@kernel
def load_flows(state: SearchState) -> None:
    """Take the flows in ``inbox``, and give each arc the capacity step that holds its load."""
    control: SearchControl = state.control[0]
    read_inbox(state)
    for index in range(control.arcs_used):
        arc: ActiveArc = state.arcs[index]
        load = max(arc.load, state.arcs[arc.twin].load) - control.slack_gbps
        capacity, power = step_near(state.steps, arc.kind, max(load, 1e-300), 1)
        resize(state, index, capacity, power)
    finish(state, True)
    update_distances(state)


@kernel
def anneal(state: SearchState) -> None:
    """Work up to ``work_limit``, or until the state is a valid plan of under ``best_power``."""
    control: SearchControl = state.control[0]
    control.valid = False
    while control.work < control.work_limit and not control.valid:
        began = control.work
        promising = control.power < control.best_power and not control.unrouted
        if began >= control.next_rerouting:
            rebalance(state)
            control.next_rerouting = began + int((control.work - began) / control.rerouting_share)
            control.repair_due = True
        elif promising and control.repair_due and began >= control.next_repair:
            control.repair_due = False
            if overflow(state) <= control.repair_below:
                repair(state)
            control.next_repair = began + 6 * (control.work - began)
        elif control.stale and began >= control.next_distances:
            update_distances(state)
        else:
            try_move(state)
