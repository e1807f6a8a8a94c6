"""Finding cheap paths over the lit arcs. Each search leaves its path in ``nodes.path``."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR, floyd_warshall
from lipto_engine.optimise.kernels.overload import marginal_price, penalty
from lipto_engine.optimise.kernels.undo_log import far_end, path_price
from lipto_engine.optimise.native.search_state import (
    ARC_AT,
    FROM,
    GAIN,
    HOPS_FROM,
    HOPS_TO,
    KM_TO,
    OPENED,
    OUT,
    TO,
    ActiveArc,
    PathLabel,
    RoutedDemand,
    SearchControl,
    SearchState,
)

_TRUST = 0.94  # in the last distances, as a lower bound on the price of the way ahead


@kernel
def _fill_distances(state: SearchState, plane: int, mirror: int, ceiling: float) -> None:
    """All-pairs prices or hops in ``plane``, and their transpose in ``mirror``."""
    control: SearchControl = state.control[0]
    table, count = state.table, len(state.nodes)
    for tail in range(count):
        for head in range(count):
            table[plane, tail, head] = FAR
        table[plane, tail, tail] = 0
        for place in range(state.nodes[tail].degree):
            arc: ActiveArc = state.arcs[state.grid[OUT, tail, place]]
            weight = marginal_price(control, arc) if plane == FROM else 1.0
            table[plane, tail, far_end(arc, tail)] = weight
    floyd_warshall(table[plane], table[GAIN, 0], 0)
    for tail in range(count):
        for head in range(count):
            least = min(table[plane, tail, head], ceiling)
            table[mirror, head, tail] = table[plane, tail, head] = least


@kernel
def update_distances(state: SearchState) -> None:
    """Price every pair of nodes. Until the next update this steers the search, stale or not."""
    control: SearchControl = state.control[0]
    count = len(state.nodes)
    work = count**3 // 40 + 2 * count**2
    _fill_distances(state, FROM, TO, 1e3 * control.unit_price * count)
    if control.limited:
        _fill_distances(state, HOPS_FROM, HOPS_TO, float(count))
        work = 2 * work + 3 * len(state.demands)
    for index in range(len(state.demands)):
        demand: RoutedDemand = state.demands[index]
        demand.price = state.table[FROM, demand.source, demand.target]
        flow = demand.first_flow if control.limited else -1
        while flow >= 0:  # its limits may keep it off the cheapest path
            price = path_price(state, flow)
            for hop in range(state.flows[flow].hops):
                arc = state.arcs[state.hops[flow * control.max_hops + hop].arc]
                price += marginal_price(control, arc) - control.hop_price
            demand.price = max(demand.price, price)
            flow = state.flows[flow].next
    control.work += work
    control.next_distances, control.stale = control.work + 6 * work, False


@kernel
def _price_ahead(state: SearchState, node: int, target: int) -> float:
    """By the last distances, and the arcs that are newer than those."""
    control: SearchControl = state.control[0]
    to = state.table[TO]
    ahead = to[target, node]
    for entry in range(control.opened):
        new: ActiveArc = state.arcs[state.lists[OPENED, entry]]
        ahead = min(ahead, to[new.tail, node] + to[target, new.head])
        if control.two_way:
            ahead = min(ahead, to[new.head, node] + to[target, new.tail])
    return _TRUST * ahead


@kernel
def _find_free_path(state: SearchState, source: int, target: int, gbps: float, limit: float) -> int:
    control: SearchControl = state.control[0]
    nodes = state.nodes
    start = nodes[source]
    start.stamp, start.cost, start.depth = control.path_search, 0.0, 0
    nodes[0].open, start.key, waiting = source, 0.0, 1
    nodes[target].depth, per_gbps = 0, 1 / gbps
    patience = control.patience
    while waiting and (patience or (limit == FAR and not nodes[target].depth)):
        patience = max(0, patience - 1)
        pick, least = 0, FAR
        for place in range(waiting):
            if nodes[nodes[place].open].key < least:
                pick, least = place, nodes[nodes[place].open].key
        if least >= limit:
            break
        tail = nodes[pick].open
        waiting -= 1
        nodes[pick].open = nodes[waiting].open
        here = nodes[tail]
        here.key = -1.0
        control.work += 4 + waiting // 3 + 2 * here.degree
        for place in range(here.degree if here.depth < control.max_hops else 0):
            index = state.grid[OUT, tail, place]
            arc: ActiveArc = state.arcs[index]
            added = (penalty(control, arc, gbps) - penalty(control, arc, 0.0)) * per_gbps
            cost = here.cost + added + control.hop_price
            if cost >= limit or arc.capacity == 0:
                continue
            head = far_end(arc, tail)
            there = nodes[head]
            seen = there.stamp == control.path_search
            if seen and (there.key < 0 or cost >= there.cost):
                continue
            key = cost + _price_ahead(state, head, target)
            if key >= limit:
                continue
            there.stamp, there.cost, there.key = control.path_search, cost, key
            there.via, there.depth = index, here.depth + 1
            if head == target:
                limit = cost
            elif not seen:
                nodes[waiting].open = head
                waiting += 1
    hops = nodes[target].depth
    for step in range(hops - 1, -1, -1):
        nodes[step].path = nodes[target].via
        target = far_end(state.arcs[nodes[target].via], target)
    return hops


@kernel
def _is_dominated(state: SearchState, node: int, cost: float, km: float, depth: int) -> bool:
    there = state.nodes[node]
    if there.stamp != state.control[0].path_search:
        there.stamp, there.via = state.control[0].path_search, -1
    index = there.via
    while index >= 0:
        label: PathLabel = state.labels[index]
        if label.cost <= cost and label.km <= km and label.depth <= depth:
            return True
        index = label.sibling
    return False


@kernel
def _find_limited_path(state: SearchState, demand: RoutedDemand, gbps: float, limit: float) -> int:
    """A node may have several labels: a dearer way to it can be shorter, or have fewer hops."""
    control: SearchControl = state.control[0]
    labels, target, per_gbps = state.labels, int(demand.target), 1 / gbps
    start: PathLabel = labels[0]
    start.cost = start.key = start.km = 0.0
    start.node, start.depth, start.sibling, start.open = demand.source, 0, -1, 0
    state.nodes[demand.source].stamp, state.nodes[demand.source].via = control.path_search, 0
    used, waiting, found, patience = 1, 1, 0, control.patience
    while waiting and (patience or (limit == FAR and not found)):
        patience = max(0, patience - 1)
        pick, least = 0, FAR
        for place in range(waiting):
            if labels[labels[place].open].key < least:
                pick, least = place, labels[labels[place].open].key
        if least >= limit:
            break
        parent = labels[pick].open
        waiting -= 1
        labels[pick].open = labels[waiting].open
        here: PathLabel = labels[parent]
        tail, depth = here.node, here.depth + 1
        last = depth == control.max_hops
        choices = 1 if last else state.nodes[tail].degree
        control.work += 4 + waiting // 3 + 2 * choices
        for place in range(choices):
            index = state.grid[ARC_AT, tail, target] if last else state.grid[OUT, tail, place]
            if index < 0 or used == len(labels):
                continue
            arc: ActiveArc = state.arcs[index]
            head, km = far_end(arc, tail), here.km + arc.km
            one_left = depth + 1 == control.max_hops and head != target
            if one_left and state.grid[ARC_AT, head, target] < 0:
                continue
            if arc.capacity == 0 or km + state.km[KM_TO, target, head] > demand.max_km:
                continue
            if len(state.allowed) and not state.allowed[demand.group, tail, head]:
                continue
            added = (penalty(control, arc, gbps) - penalty(control, arc, 0.0)) * per_gbps
            cost = here.cost + added + control.hop_price
            key = cost + _price_ahead(state, head, target)
            if key >= limit or (head != target and _is_dominated(state, head, cost, km, depth)):
                continue
            label: PathLabel = labels[used]
            label.cost, label.key, label.km = cost, key, km
            label.node, label.arc, label.depth, label.parent = head, index, depth, parent
            if head == target:
                limit, found = cost, used
            else:
                label.sibling, state.nodes[head].via = state.nodes[head].via, used
                labels[waiting].open = used
                waiting += 1
            used += 1
            control.work += 2
    hops = labels[found].depth
    for step in range(hops - 1, -1, -1):
        state.nodes[step].path = labels[found].arc
        found = labels[found].parent
    return hops


@kernel
def find_path(state: SearchState, demand: RoutedDemand, gbps: float, limit: float) -> int:
    """A* for the cheapest way to add ``gbps``, under ``limit`` for each. Returns hops, or 0."""
    state.control[0].path_search += 1
    if state.control[0].limited:
        return _find_limited_path(state, demand, gbps, limit)
    return _find_free_path(state, demand.source, demand.target, gbps, limit)
