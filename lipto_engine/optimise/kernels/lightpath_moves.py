"""The moves of the lightpath search. Every scenario must agree to one, by rerouting around it."""

import math

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.choosing import exchange_partner, partner_for
from lipto_engine.optimise.kernels.lit_paths import (
    add_count,
    apply_capacities,
    change_count,
    directions,
    gbps_during,
    joins,
    list_sharing,
    scenario,
    spare_gbps,
)
from lipto_engine.optimise.kernels.moves import needy_node
from lipto_engine.optimise.kernels.new_paths import (
    find_shortfall,
    light_path,
    pair_price,
    sleeping_path,
    wake,
)
from lipto_engine.optimise.kernels.paths import update_distances
from lipto_engine.optimise.kernels.random_numbers import below, draw, uniform
from lipto_engine.optimise.kernels.rerouting import (
    attract_both_ways,
    mark_pathless,
    place_waiting,
    relieve,
)
from lipto_engine.optimise.kernels.undo_log import finish
from lipto_engine.optimise.native.lightpath_state import (
    RERATE,
    REROUTE,
    LightpathControl,
    LightpathGroup,
    LightpathState,
    ScenarioEntry,
)
from lipto_engine.optimise.native.search_state import (
    ADD,
    ARC_AT,
    DROP,
    EXCHANGE,
    JOIN,
    OPENED,
    SLIDE,
    SPLIT,
)


@kernel
def count_work(state: LightpathState, number: int) -> None:
    entry: ScenarioEntry = state.scenarios[number]
    work = scenario(state, number).control[0].work
    state.control[0].work += work - entry.work
    entry.work = work


@kernel
def _lit_path(state: LightpathState) -> int:
    while True:
        index = below(scenario(state, 0).control[0], state.control[0].paths_used)
        if state.paths[index].count + state.paths[index].old_count > 0:
            return index


@kernel
def _weak_path(state: LightpathState) -> int:
    """A lit path, likelier one that is worth little; and one that may go, if such are not rare."""
    random = scenario(state, 0).control[0]
    best, wanted = _lit_path(state), 1 + below(random, random.tournament)
    wanted -= state.paths[best].count > state.paths[best].kept
    for _ in range(60):
        if not wanted:
            break
        index = _lit_path(state)
        path, rival = state.paths[index], state.paths[best]
        if path.count > path.kept:
            wanted -= 1
            best = index if path.loss < rival.loss or rival.count <= rival.kept else best
    return best


@kernel
def _path_at(state: LightpathState, node: int, other: int, inward: int) -> int:
    """A random lit path out of or into a node; with ``other`` at its far end, unless that is -1."""
    found, seen = -1, 0
    for index in range(state.control[0].paths_used):
        path: LightpathGroup = state.paths[index]
        far = path.tail ^ path.head ^ node if other < 0 else other
        tail, head = (far, node) if inward else (node, far)
        if path.count > path.kept and joins(state, path, tail, head):
            seen += 1
            found = index if below(scenario(state, 0).control[0], seen) == 0 else found
    state.control[0].work += state.control[0].paths_used // 4
    return found


@kernel
def _guide(state: LightpathState) -> int:
    """A scenario whose prices choose the new pair: likelier one that is short of capacity."""
    total = 0.0
    for number in range(len(state.scenarios)):
        total += state.scenarios[number].worth
    left = total * (1.25 * uniform(scenario(state, 0).control[0]) - 0.25)
    for number in range(len(state.scenarios)):
        left -= state.scenarios[number].worth
        if left <= 0:
            return number
    return 0


@kernel
def _light(
    state: LightpathState, node: int, far: int, inward: int, rate: int, count: float
) -> bool:
    """Under spare protection, light as many as it takes for the pair to gain anything."""
    tail, head = (far, node) if inward else (node, far)
    if not state.control[0].spare_share or min(tail, head) < 0:
        return light_path(state, tail, head, rate, count, -1)
    before = spare_gbps(state, tail, head)
    for _ in range(3):
        if not light_path(state, tail, head, rate, count, -1):
            return False
        if spare_gbps(state, tail, head) > before:
            return True
    return False


@kernel
def _darken(state: LightpathState, index: int, count: float) -> bool:
    if index >= 0:
        change_count(state, index, -min(count, state.paths[index].count - state.paths[index].kept))
    return index >= 0


@kernel
def _give_up(state: LightpathState, index: int, count: float) -> bool:
    """Under spare protection, also darken those of the pair that this leaves of no use."""
    if not _darken(state, index, count):
        return False
    tail, head = int(state.paths[index].tail), int(state.paths[index].head)
    left = spare_gbps(state, tail, head) if state.control[0].spare_share else 0.0
    for _ in range(2 if state.control[0].spare_share else 0):
        other = _path_at(state, tail, head, 0)
        if other >= 0:
            gone = min(count, state.paths[other].count - state.paths[other].kept)
            change_count(state, other, -gone)
            if spare_gbps(state, tail, head) < left:
                change_count(state, other, gone)
    return True


@kernel
def _propose(state: LightpathState, move: int, index: int, guide: int) -> bool:
    """Change the lightpaths for one move, starting from a lit one."""
    search, random = scenario(state, guide), scenario(state, 0).control[0]
    path: LightpathGroup = state.paths[index]
    count, rate = 1.0 + below(random, int(path.count) // 4), int(path.rate)
    if move in (REROUTE, RERATE):
        _darken(state, index, count)
    elif move != ADD:
        _give_up(state, index, count)
    if move == DROP:
        return True
    if move == RERATE or uniform(random) < 0.25:
        rate = below(random, len(state.rates))
    if move in (REROUTE, RERATE):
        return light_path(state, path.tail, path.head, rate, count, index if move == RERATE else -1)
    inward = below(random, 2)
    node, left = (int(path.head), int(path.tail)) if inward else (int(path.tail), int(path.head))
    if move == JOIN:
        onward = _path_at(state, left, -1, inward)
        if not _give_up(state, onward, count):
            return False
        far = state.paths[onward].tail ^ state.paths[onward].head ^ left
        return _light(state, node, far, inward, rate, count)
    control: LightpathControl = state.control[0]
    if (control.only_installed or control.premium) and move != EXCHANGE and below(random, 2):
        # Few pairs have a lightpath asleep, so any of them is worth a try.
        near = -1 if move in (ADD, SLIDE) else node
        woken = sleeping_path(state, -1 if inward else near, near if inward else -1)
        return wake(state, woken, count)
    list_sharing(state)
    state.scenarios[guide].judged = True
    if not apply_capacities(state, guide):
        return False
    if move in (ADD, SLIDE):
        lit = search.control[0].arcs_used > search.control[0].free_arcs
        node, left = needy_node(search, inward) if lit else node, -1
    if search.control[0].limited:
        mark_pathless(search)
    partner = partner_for(search, node, inward, left)
    if partner < 0:
        return False
    if move == EXCHANGE:
        far = exchange_partner(search, node, left, partner, inward)
        if far < 0 or not _give_up(state, _path_at(state, partner, far, 1 - inward), count):
            return False
        if not _light(state, far, left, inward, rate, count):
            return False
    if move == SPLIT and not _light(state, partner, left, inward, rate, count):
        return False
    return _light(state, node, partner, inward, rate, count)


@kernel
def _estimate(state: LightpathState) -> float:
    """Guess each scenario's verdict from its prices, and how much it matters. Returns their sum."""
    control: LightpathControl = state.control[0]
    unit_price, total = scenario(state, 0).control[0].unit_price, 0.0
    for number in range(len(state.scenarios)):
        state.scenarios[number].estimate = state.scenarios[number].urgency = 0.0
    for place in range(control.changed):
        index = state.changed[place]
        path: LightpathGroup = state.paths[index]
        added = path.count - path.old_count
        for number in range(len(state.scenarios)):
            entry: ScenarioEntry = state.scenarios[number]
            gbps = added * gbps_during(state, index, number)
            if control.spare_share:  # a pair's capacity is not their sum, so only routing can tell
                entry.estimate -= 1e3 * path.power * (added > 0)
                total -= 1e3 * path.power * (added > 0)
            elif gbps:
                search = scenario(state, number)
                if gbps > 0:
                    price = control.optimism * pair_price(state, number, path.tail, path.head)
                    if search.control[0].unrouted:  # only routing can tell what it is worth
                        price += 3 * path.power * directions(state) * added / gbps
                else:
                    arc = search.arcs[search.grid[ARC_AT, path.tail, path.head]]
                    price = control.optimism * arc.price * directions(state)
                    entry.urgency += 0.01 * unit_price * arc.load
                entry.estimate -= gbps * price
                entry.urgency += abs(gbps) * price + 1e-30
                total -= gbps * price
        for inward in range(2 if added < 0 else 0):
            find_shortfall(state, path.head if inward else path.tail, inward)
            for number in range(len(state.scenarios)):
                if state.shortfall[number] > 0 and gbps_during(state, index, number):
                    state.scenarios[number].urgency += unit_price * state.shortfall[number]
        if added < 0 and state.scenarios[path.objector].urgency:
            state.scenarios[path.objector].urgency += 0.3 * path.power
    state.scenarios[0].urgency += 0.2 * unit_price * control.bulk_gbps
    control.work += 3 * control.changed * len(state.scenarios)
    return total


@kernel
def _judge(state: LightpathState, index: int, threshold: float) -> float:
    """Reroute in one scenario after another, while the move may yet pass. Returns its cost."""
    control: LightpathControl = state.control[0]
    list_sharing(state)
    change, rest = control.change + control.crowding, _estimate(state)
    while change + rest < threshold:
        number, most = -1, 0.0
        for other in range(len(state.scenarios)):
            if state.scenarios[other].urgency > most:
                number, most = other, state.scenarios[other].urgency
        control.work += len(state.scenarios) // 8
        if number < 0:
            break
        entry: ScenarioEntry = state.scenarios[number]
        search, rest = scenario(state, number), rest - entry.estimate
        entry.urgency, entry.judged = 0.0, True
        if not place_waiting(search, apply_capacities(state, number)):
            return math.inf
        for place in range(search.control[0].opened):
            attract_both_ways(search, search.lists[OPENED, place])
        relieve(search, threshold - change - rest, 0.02 * control.temperature)
        change += search.control[0].change
        state.paths[index].objector = number if change + rest >= threshold else 0
    return change + rest


@kernel
def try_lightpath_move(state: LightpathState) -> None:
    """Try one move, and keep it by the rule of simulated annealing."""
    control: LightpathControl = state.control[0]
    random = scenario(state, 0).control[0]
    move = draw(random, state.shares)
    threshold = -control.temperature * math.log(1 - uniform(random))
    index = _weak_path(state)
    move = move if state.paths[index].count > state.paths[index].kept else ADD
    surplus = control.surplus_slots
    keep = _propose(state, move, index, _guide(state))
    # Every move starts from a lit path, so one must stay.
    added = 0.0
    for place in range(control.changed):
        added += (
            state.paths[state.changed[place]].count - state.paths[state.changed[place]].old_count
        )
    saves = control.change < 0 and not (control.surplus_slots < surplus)
    if keep and control.lit + added > 0 and not (control.forbid_saving and saves):
        cost = _judge(state, index, threshold)
        keep = cost < threshold
        if move == DROP:
            state.paths[index].loss = min(cost, 10 * state.paths[index].power)
    else:
        keep = False
    for number in range(len(state.scenarios)):
        if state.scenarios[number].judged:
            search = scenario(state, number)
            place_waiting(search, keep)
            finish(search, keep)
            if keep and search.control[0].work >= search.control[0].next_distances:
                update_distances(search)
            state.scenarios[number].judged = False
            count_work(state, number)
    for place in range(control.changed):
        path: LightpathGroup = state.paths[state.changed[place]]
        if not keep:
            add_count(state, state.changed[place], path.old_count - path.count)
        path.old_count = 0.0
    control.power += control.change if keep else 0.0
    control.lit += added if keep else 0.0
    control.changed, control.change, control.crowding = 0, 0.0, 0.0
    control.repair_due |= keep
    control.moves_tried += 1
    control.moves_kept += keep
    control.work += 30
