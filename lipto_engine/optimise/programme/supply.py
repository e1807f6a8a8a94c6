"""The rows for a limited supply: installed lightpaths, and slots on few fibres.

If ``elastic``, a variable lets each limit be exceeded, so that the programme always has a solution.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from lipto_engine.model.power import stretches
from lipto_engine.optimise.problem.network import Option, Pair
from lipto_engine.optimise.programme.lightpaths import Programme

MOST_LACKING = 1000
_MOST_SLOT_TERMS = 400_000


class TooLargeError(Exception):
    """A programme that gives each lightpath its slots would be too large."""


def limit_installed(programme: Programme, *, elastic: bool = False) -> list[tuple[Pair, Any]]:
    """Returns the variables for the lightpaths that each pair lacks."""
    installed, lacking = programme.problem.network.installed, []
    alike: dict[Option, list[Any]] = defaultdict(list)
    for lit, column in zip(programme.lit, programme.columns, strict=True):
        alike[column.option.working()].append(lit)
    for option, count in installed.kept.items():
        programme.at_least(((lit, 1) for lit in alike[option]), count)
    for number, (option, own) in enumerate(alike.items() if installed.use == "only" else ()):
        terms = [(lit, -1) for lit in own]
        if elastic:
            lacking.append(
                (option.ends, programme.variable(f"m_{number}", MOST_LACKING, whole=True))
            )
            terms.append((lacking[-1][1], 1))
        programme.at_least(terms, -installed.counts.get(option, 0))
    return lacking


def limit_slots(
    programme: Programme, *, assigned: bool, elastic: bool = False
) -> list[tuple[Pair, Any]]:
    """Count each link's slots, or also give each lightpath its own on each stretch.

    Returns the variables for the fibres that each link lacks.

    Raises:
        TooLargeError: the slots are too many to assign. They have been counted.
    """
    network = programme.problem.network
    if network.fibres is None:
        return []
    grid, fibres = network.grid, network.fibres
    # Stretches that cross the same limited links at the same width compete alike.
    alike: dict[tuple[tuple[Pair, ...], int], list[tuple[Any, float]]] = defaultdict(list)
    crossing: dict[Pair, list[tuple[Any, float]]] = defaultdict(list)
    for lit, column in zip(programme.lit, programme.columns, strict=True):
        width = network.rates[column.option.rate].slots
        for stretch in stretches(column.option.route, column.option.regenerators):
            if links := tuple(link for link in pairwise(stretch) if fibres[link] < float("inf")):
                alike[links, width].append((lit, -1))
            for link in links:
                crossing[link].append((lit, -width))
    more: dict[Pair, list[Any]] = defaultdict(list)
    for (a, b), terms in crossing.items():
        more[a, b] += (
            [programme.variable(f"e_{a}_{b}", MOST_LACKING, whole=True)] if elastic else []
        )
        programme.at_least([*terms, *((each, grid) for each in more[a, b])], -grid * fibres[a, b])
    if assigned:
        if grid * sum(len(links) * width for links, width in alike) > _MOST_SLOT_TERMS:
            raise TooLargeError
        users: dict[tuple[Pair, int], list[tuple[Any, float]]] = defaultdict(list)
        for number, ((links, width), terms) in enumerate(alike.items()):
            most = min(fibres[link] for link in links) + MOST_LACKING * elastic
            firsts = [
                programme.variable(f"z_{number}_{s + 1}", most, whole=True)
                for s in range(grid - width + 1)
            ]
            programme.at_least([*terms, *((each, 1) for each in firsts)], 0)
            for first, each in enumerate(firsts):
                for link in links:
                    for slot in range(first, first + width):
                        users[link, slot].append((each, -1))
        for (link, _), terms in users.items():
            programme.at_least([*terms, *((each, 1) for each in more[link])], -fibres[link])
    return [((a, b), each) for (a, b), own in more.items() for each in own]
