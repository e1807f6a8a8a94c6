"""The least that amplifiers draw, by dual ascent (Wong, 1984).

Some lit fibre must leave each set of nodes that holds a source but not its target. Each such set is
charged what is left of the cheapest fibre out of it, and then grows along the paid-off fibres.
"""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.native.fibre_state import FibreLink
from lipto_engine.optimise.native.lit_fibre_state import (
    DARK,
    DONE,
    GROWING,
    LIT,
    WAITING,
    LitFibreControl,
    LitFibreState,
)


@kernel
def _gather(state: LitFibreState, side: int, node: int) -> int:
    """List and mark all that a node reaches at no cost, or with ``side`` 1, all that reach it."""
    state.members[0], state.inside[node] = node, True
    count, done = 1, 0
    while done < count:
        site = state.sites[state.members[done]]
        for number in range(site.first_link, site.end_link):
            link: FibreLink = state.links[number]
            if state.left[link.back if side else number] <= 0 and not state.inside[link.head]:
                state.members[count], state.inside[link.head] = link.head, True
                count += 1
        done += 1
    state.control[0].work += 2 + 2 * count
    return count


@kernel
def _charge(state: LitFibreState, side: int, count: int, twins: bool) -> float:
    """Take the least that is left of any fibre out of the set from all of them."""
    least = FAR
    for paying in range(2):
        for member in range(count):
            site = state.sites[state.members[member]]
            for number in range(site.first_link, site.end_link):
                link: FibreLink = state.links[number]
                fibre = link.back if side else number
                if not state.inside[link.head] and state.left[fibre] < FAR:
                    if not paying:
                        least = min(least, state.left[fibre])
                        continue
                    state.left[fibre] -= least
                    if twins:
                        state.left[state.links[fibre].back] -= least
    return least


@kernel
def _grow(state: LitFibreState, side: int, node: int, rooted: bool, yields: bool) -> float:
    """Charge one node's set, if a fibre must leave it. It ``yields`` to a smaller one within."""
    count = _gather(state, side, node)
    partners, has_root, has_other = 0, False, False
    for place in range(count):
        member = state.members[place]
        partners += state.wanted[member, node] if side else state.wanted[node, member]
        has_root |= state.is_root[member]
        has_other |= place > 0 and state.moats[side, member] == GROWING
    charge = 0.0
    if has_root if rooted else partners == state.partners[side, node]:
        state.moats[side, node] = DONE
    elif has_other and yields:
        state.moats[side, node] = DONE if rooted else WAITING
    else:
        charge = _charge(state, side, count, state.control[0].duplex and not rooted)
    for place in range(count):
        state.inside[state.members[place]] = False
    return charge


@kernel
def _ascend(state: LitFibreState, rooted: bool) -> float:
    """What the undecided fibres add. FAR or more if the dark ones cut a demand off.

    Taken without their directions, lit links join each node that has traffic to a root. They hold
    a forest that points to the roots, so with ``rooted`` each direction can pay in full. That gives
    a minimum spanning tree, if the demands tie all nodes together.
    """
    control: LitFibreControl = state.control[0]
    for number in range(len(state.links)):
        own = state.choice[number]
        other = state.choice[state.links[number].back] if rooted else own
        drawn = FAR if own == DARK and other == DARK else state.links[number].fibre_power
        state.left[number] = 0.0 if LIT in (own, other) else drawn
    for node in range(len(state.sites)):
        sends, receives = state.partners[0, node] > 0, state.partners[1, node] > 0
        state.moats[0, node] = GROWING if sends or (rooted and receives) else DONE
        state.moats[1, node] = GROWING if receives and not rooted else DONE
    total, limit = 0.0, control.work + control.most_work
    for stage in (GROWING, WAITING):
        busy = True
        while busy and total < FAR:
            busy = False
            for side in range(2):
                for node in range(len(state.sites)):
                    if state.moats[side, node] == stage and control.work < limit:
                        total += _grow(state, side, node, rooted, stage == GROWING)
                        busy = True
    return total * (1 + control.duplex)


@kernel
def least_amplifiers(state: LitFibreState) -> float:
    lit = 0.0
    for number in range(len(state.links)):
        lit += state.links[number].fibre_power * (state.choice[number] == LIT)
    return (lit + max(_ascend(state, True), _ascend(state, False))) * (1 - 1e-12)


@kernel
def bound_amplifiers(state: LitFibreState) -> None:
    state.control[0].amplifiers = least_amplifiers(state)
