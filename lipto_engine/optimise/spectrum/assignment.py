"""Slots for a design's lightpaths, on the fibres that its links have."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise, product

import numpy as np

from lipto_engine.model.power import stretches
from lipto_engine.optimise.problem.design import Lightpaths, slots_in_use, working_counts
from lipto_engine.optimise.problem.network import FirstSlots, Network, Option, Pair
from lipto_engine.optimise.spectrum.colouring import Colouring

MOST_LIGHTPATHS = 200_000  # a plan lists the slots of each
_MOST_CELLS = 20_000_000  # stretches × slots
_MOVES = 1500
_FEW_NODES = 8


def overfull_links(network: Network, lightpaths: Mapping[Option, int]) -> list[Pair]:
    """Those whose fibres have fewer slots than are in use, the worst first."""
    if network.fibres is None:
        return []
    used, fibres = slots_in_use(network, lightpaths), network.fibres
    surplus = {link: slots - network.grid * fibres.item(link) for link, slots in used.items()}
    return sorted((link for link in used if surplus[link] > 0), key=lambda link: -surplus[link])


def assigned_slots(
    network: Network, lightpaths: Lightpaths
) -> tuple[dict[Option, FirstSlots] | None, list[Pair]]:
    """Each option's slots; or None, and the links where none were found.

    Installed lightpaths stay in their slots, unless others fit nowhere else.
    """
    if short := overfull_links(network, lightpaths):
        return None, short
    counts = working_counts(lightpaths)
    if counts.total() > MOST_LIGHTPATHS or not all(network.fits_grid(o.rate) for o in counts):
        return None, list(slots_in_use(network, lightpaths))
    mirrored = network.duplex and _twins_share_slots(network.installed.first_slots)
    rows, short = _coloured(network, counts, mirrored=mirrored)
    if short and mirrored and network.node_count <= _FEW_NODES:
        rows, short = _coloured(network, counts, mirrored=False)  # twins may differ in their slots
    return (None, short) if short else (dealt(rows, lightpaths), [])


def dealt(rows: Mapping[Option, FirstSlots], lightpaths: Lightpaths) -> dict[Option, FirstSlots]:
    """The slots of working options, shared out among these lightpaths."""
    left, given = dict(rows), {}
    for option, count in lightpaths.items():
        own = left[option.working()]
        given[option], left[option.working()] = own[:count], own[count:]
    return given


def _twins_share_slots(rows: Mapping[Option, FirstSlots]) -> bool:
    return all(
        sorted(row[::-1] for row in own) == sorted(rows.get(option.twin(), ()))
        for option, own in rows.items()
    )


def _coloured(
    network: Network, counts: Mapping[Option, int], *, mirrored: bool
) -> tuple[dict[Option, FirstSlots], list[Pair]]:
    """If ``mirrored``, twins share their slots, and the two directions of a link count as one."""
    assert network.fibres is not None
    if not counts:
        return {}, []
    used = slots_in_use(network, counts)
    links = [link for link in used if not mirrored or link[0] < link[1]]
    number = {link: index for index, link in enumerate(links)}
    number |= {link[::-1]: index for link, index in number.items()} if mirrored else {}
    options = sorted(o for o in counts if not mirrored or o.route[0] < o.route[-1])
    routes, owners, usual = [], [], []
    for option in options:
        parts = stretches(option.route, option.regenerators)
        listed = [
            row for row in network.installed.first_slots.get(option, ()) if len(row) == len(parts)
        ]
        for place, stretch in enumerate(parts):
            routes.append([number[link] for link in pairwise(stretch)])
            owners.append(option)
            usual.append([int(row[place]) - 1 for row in listed])
    widths = [network.rates[option.rate].slots for option in owners]
    # First fit never looks past the slots that one route meets, and gaps too narrow for it.
    met = max(widths) * max(sum(used[links[link]] for link in route) for route in routes)
    grid = min(
        network.grid, met + max((max(each) + max(widths) for each in usual if each), default=0)
    )
    grid = min(grid, _MOST_CELLS // (len(routes) + len(links)))
    if grid < max(widths):
        return {}, links
    most = [network.fibres.item(link) for link in links]
    needed = [-(-used[link] // grid) for link in links]
    users = Counter(
        (link, first + slot)
        for route, width, firsts in zip(routes, widths, usual, strict=True)
        for link, first, slot in product(route, firsts, range(width))
    )
    for (link, _), count in users.items():
        needed[link] = max(needed[link], count)
    lit = [int(min(each)) for each in zip(needed, most, strict=True)]
    colouring = Colouring(routes, [counts[option] for option in owners], widths, lit, grid, usual)
    if short := colouring.fit_within(most, _MOVES):
        return {}, [links[link] for link in short]
    columns: dict[Option, list[list[int]]] = {option: [] for option in options}
    for option, held, before in zip(owners, colouring.held, usual, strict=True):
        columns[option].append(_in_order(np.repeat(np.arange(grid), held).tolist(), before))
    rows = {option: tuple(zip(*own, strict=True)) for option, own in columns.items()}
    if mirrored:
        rows |= {option.twin(): tuple(row[::-1] for row in own) for option, own in rows.items()}
    return rows, []


def _in_order(firsts: list[int], before: Sequence[int]) -> list[int]:
    """Counted from 1. Those as before come first, so that a lightpath's stretches stay together."""
    left, ordered = Counter(firsts), []
    for first in before:
        if left[first]:
            left[first] -= 1
            ordered.append(first)
    return [first + 1 for first in (*ordered, *left.elements())]
