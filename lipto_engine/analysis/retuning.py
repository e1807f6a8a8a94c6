"""An order for an upgrade's retunings in which each finds its new slots free."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

from lipto_engine.analysis.power import carrying_links
from lipto_engine.analysis.upgrade import Batch, Upgrade
from lipto_engine.model import Lightpath, Project
from lipto_engine.network.installed import kind_of

Way = tuple[str, str]
_Cell = tuple[Way, int]  # one slot of one direction of a link


class Retuning(NamedTuple):
    """One lightpath, or one and its twin. One that is paused is dark until it resumes."""

    action: Literal["retune", "pause", "resume"]
    batches: tuple[Batch, ...]


def retuning_order(project: Project, upgrade: Upgrade) -> list[Retuning]:
    """The steps to take after switching off and before adding.

    Where lightpaths wait for each other in a circle, one of them is paused. That is not always
    the fewest pauses possible.
    """
    if not upgrade.retuned:
        return []
    links, widths = carrying_links(project), {rate.name: rate.slots for rate in project.rates}
    fibres = {way: link.fibres for way, link in links.items() if link.fibres is not None}

    def cells(*paths: Lightpath) -> list[_Cell]:
        return [
            (way, slot)
            for path in paths
            for way, first in _first_slots(path)
            if way in fibres
            for slot in range(first, first + widths[path.rate])
        ]

    moves = list(_moves(upgrade))
    old = [cells(*(replace(b.path, first_slots=b.was) for b in move)) for move in moves]
    new = [cells(*(batch.path for batch in move)) for move in moves]
    users = Counter(cells(*(batch.path for batch in upgrade.kept)))
    leaving: dict[_Cell, set[int]] = defaultdict(set)
    for number in range(len(moves)):
        users.subtract(new[number])
        users.update(old[number])
        for cell in old[number]:
            leaving[cell].add(number)
    steps: list[Retuning] = []
    ready, paused = deque(range(len(moves))), set[int]()
    waits: dict[int, _Cell] = {}
    waiting: dict[_Cell, list[int]] = defaultdict(list)

    def leave(number: int) -> None:
        for cell in old[number]:
            users[cell] -= 1
            leaving[cell].discard(number)
            ready.extend(waiting.pop(cell, ()))
        old[number] = []

    while ready or waits:
        if not ready:
            number, seen = next(iter(waits)), set[int]()
            while number not in seen:
                seen.add(number)
                number = min(leaving[waits[number]])
            steps.append(Retuning("pause", moves[number]))
            paused.add(number)
            leave(number)
            continue
        number = ready.popleft()
        waits.pop(number, None)
        taken = (
            cell
            for cell in new[number]
            if leaving[cell] and number not in leaving[cell] and users[cell] >= fibres[cell[0]]
        )
        if full := next(taken, None):
            waits[number] = full
            waiting[full].append(number)
        else:
            steps.append(Retuning("resume" if number in paused else "retune", moves[number]))
            leave(number)
            users.update(new[number])
    return steps


def _first_slots(path: Lightpath) -> Iterator[tuple[Way, int]]:
    for firsts in path.first_slots:
        stretch = 0
        for way in pairwise(path.route):
            stretch += way[0] in path.regenerators
            yield way, firsts[stretch]


def _moves(upgrade: Upgrade) -> Iterator[tuple[Batch, ...]]:
    """Each lightpath by itself, or with a twin that makes the same move."""
    singles = [
        Batch(
            replace(batch.path, count=1, first_slots=(firsts,)),
            batch.km,
            batch.power / batch.path.count,
            (was,),
        )
        for batch in upgrade.retuned
        for was, firsts in zip(batch.was, batch.path.first_slots, strict=True)
    ]
    moves: list[list[Batch]] = []
    untwinned: dict[object, list[list[Batch]]] = defaultdict(list)
    for single in singles:
        (route, *kind), was, firsts = (
            kind_of(single.path),
            single.was[0],
            single.path.first_slots[0],
        )
        if twins := untwinned[route[::-1], *kind, was[::-1], firsts[::-1]]:
            twins.pop().append(single)
        else:
            moves.append([single])
            untwinned[route, *kind, was, firsts].append(moves[-1])
    return map(tuple, moves)
