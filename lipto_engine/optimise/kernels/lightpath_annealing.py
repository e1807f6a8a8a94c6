"""The lightpath search's outer loop."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.balancing import overflow, read_inbox, rebalance, repair
from lipto_engine.optimise.kernels.crowding import update_slot_prices
from lipto_engine.optimise.kernels.lightpath_moves import count_work, try_lightpath_move
from lipto_engine.optimise.kernels.lit_paths import (
    add_count,
    apply_capacities,
    list_sharing,
    scenario,
)
from lipto_engine.optimise.kernels.new_paths import mark_hits
from lipto_engine.optimise.kernels.paths import update_distances
from lipto_engine.optimise.kernels.undo_log import finish
from lipto_engine.optimise.native.lightpath_state import LightpathControl, LightpathState


@kernel
def load_lightpaths(state: LightpathState) -> None:
    """Light the paths by their ``old_count``, and put each scenario's first flows on them."""
    control: LightpathControl = state.control[0]
    for index in range(control.paths_used):
        mark_hits(state, index)
        control.power += add_count(state, index, state.paths[index].old_count)
        control.lit += state.paths[index].old_count
        state.paths[index].old_count = 0.0
    control.changed, control.crowding = 1, 0.0
    for index in range(control.paths_used):
        state.changed[0] = index
        list_sharing(state)
        for number in range(len(state.scenarios)):
            apply_capacities(state, number)
            finish(scenario(state, number), True)
    control.changed = 0
    for number in range(len(state.scenarios)):
        read_inbox(scenario(state, number))
        finish(scenario(state, number), True)
        update_distances(scenario(state, number))


@kernel
def _rebalance_next(state: LightpathState) -> None:
    control: LightpathControl = state.control[0]
    control.rebalanced = number = (control.rebalanced + 1) % len(state.scenarios)
    search = scenario(state, number)
    rebalance(search)
    own = search.control[0]
    worth = own.price_level + 0.3 * (own.unrouted > 0) + 10 * overflow(search)
    state.scenarios[number].worth = worth
    count_work(state, number)
    update_slot_prices(state, control.slot_price_rate)


@kernel
def _repair_all(state: LightpathState) -> bool:
    """Begins with the scenario that failed last, as it is the likeliest to fail again."""
    control: LightpathControl = state.control[0]
    for pressing in range(2):
        for step in range(len(state.scenarios)):
            number = (control.overloaded + step) % len(state.scenarios)
            search = scenario(state, number)
            own, over = search.control[0], overflow(search)
            fits = not own.unrouted and over <= own.repair_below
            if fits and pressing and over > 0:
                repair(search)
                fits = own.valid
            count_work(state, number)
            if not fits:
                control.overloaded = number
                return False
    return True


@kernel
def anneal_lightpaths(state: LightpathState) -> None:
    """Work up to ``work_limit``, or until the state is a valid plan of under ``best_power``."""
    control: LightpathControl = state.control[0]
    control.valid = False
    while control.work < control.work_limit and not control.valid:
        began = control.work
        promising = control.power < control.best_power and control.repair_due
        promising &= control.surplus_slots == 0
        if began >= control.next_rerouting:
            _rebalance_next(state)
            control.next_rerouting = began + int((control.work - began) / control.rerouting_share)
            control.repair_due |= control.rebalanced == control.overloaded
        elif promising and began >= control.next_repair:
            control.repair_due = False
            control.valid = _repair_all(state)
            control.next_repair = began + 6 * (control.work - began)
        else:
            try_lightpath_move(state)
