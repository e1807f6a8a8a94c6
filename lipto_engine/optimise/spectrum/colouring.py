"""Giving routes slots of spectrum: first fit in bulk, then a tabu search for what did not fit."""

import random
from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

MOVES = 12_000  # for a whole assignment, so that it is quick and the same on every run
MOVES_WITHOUT_GAIN = 4_000


class Colouring:
    """``counts[g]`` lightpaths follow the links ``routes[g]``, each ``widths[g]`` slots wide.

    A lightpath may change fibre at a node but not slot, so a slot can be used on link k as often as
    ``fibres[k]``. ``held[g, s]`` lightpaths of group g start at slot s. Those in ``usual`` begin
    at the slots that it lists for their group, where these are free.
    """

    def __init__(
        self,
        routes: Sequence[list[int]],
        counts: Sequence[int],
        widths: Sequence[int],
        fibres: Sequence[int],
        grid: int,
        usual: Sequence[Sequence[int]] = (),
    ) -> None:
        self.fibres = np.array(fibres, np.int64)
        self.held = np.zeros((len(routes), grid), np.int64)
        self._routes = [np.array(route) for route in routes]
        self._widths = np.array(widths)
        self._room = np.repeat(self.fibres[:, None], grid, axis=1)
        self._waiting: dict[int, int] = {}
        crossing: list[list[int]] = [[] for _ in fibres]
        for group, links in enumerate(routes):
            for link in links:
                crossing[link].append(group)
        self._crossing = [np.array(groups) for groups in crossing]
        self._random = random.Random(0)
        self._moves_left = MOVES

        load = np.array([sum(counts[g] * widths[g] for g in groups) for groups in crossing])
        crowding = np.array([(load[route] / self.fibres[route]).sum() for route in self._routes])
        left = list(counts)
        for group, firsts in enumerate(usual):
            for first in firsts:
                room = self._room[self._routes[group], first : first + widths[group]]
                if left[group] and 0 <= first <= grid - widths[group] and room.all():
                    self._shift(group, first, 1)
                    left[group] -= 1
        self._waiting.clear()
        for group, (route, width) in enumerate(zip(self._routes, widths, strict=True)):
            # Whole fibres of one route clash with nothing.
            if not grid % width and (whole := left[group] // (grid // width)):
                whole = min(whole, int(self._room[route].min()))
                self.held[group, ::width] += whole
                self._room[route] -= whole
                left[group] -= whole * (grid // width)
        for group in np.lexsort((crowding, self._widths))[::-1].tolist():
            self._place(group, left[group])

    def fit(self, fibre_cost: Sequence[float]) -> None:
        """Place every lightpath, lighting the cheapest further fibres where the search fails."""
        self._search()
        cost = np.array(fibre_cost, float)
        while self._waiting:
            group = max(self._waiting, key=lambda group: len(self._routes[group]))
            route = self._routes[group]
            full = self._room_from(group) == 0
            self._light(route[full[:, (cost[route] @ full).argmin()]])

    def fit_within(self, most_fibres: Sequence[float], moves: int) -> list[int]:
        """Place every lightpath on at most so many fibres. Returns the links of any left over."""
        most = np.array(most_fibres)
        while len(spare := [link for link in self._wanted() if self.fibres[link] < most[link]]):
            self._light(np.array(spare))
        if self._waiting:
            every = np.minimum(most, self.fibres + 2).astype(np.int64)
            self._room += (every - self.fibres)[:, None]
            self.fibres, self._moves_left = every, moves
            self._search()
        return self._wanted()

    def _wanted(self) -> list[int]:
        """The links of the waiting lightpaths, those with the least room first."""
        links = {link for group in self._waiting for link in self._routes[group].tolist()}
        return sorted(links, key=lambda link: self._room[link].sum())

    def _light(self, links: np.ndarray) -> None:
        self.fibres[links] += 1
        self._room[links] += 1
        for group in list(self._waiting):
            self._place(group, self._waiting.pop(group))

    def narrow(self, least: int) -> None:
        """Give up the highest slots for as long as their lightpaths fit on the others."""
        grid = int(np.flatnonzero((self._room < self.fibres[:, None]).any(axis=0))[-1]) + 1
        self.held, self._room = self.held[:, :grid], self._room[:, :grid]
        while (grid := self.held.shape[1]) > max(
            least, self._widths.max()
        ) and self._moves_left > 0:
            held, room = self.held.copy(), self._room.copy()
            last = grid - self._widths
            for group in np.flatnonzero(held[np.arange(len(held)), last]).tolist():
                self._shift(group, last[group], -int(held[group, last[group]]))
            self.held, self._room = self.held[:, :-1].copy(), self._room[:, :-1].copy()
            for group in list(self._waiting):
                self._place(group, self._waiting.pop(group))
            self._moves_left -= 1
            self._search()
            if self._waiting:
                self.held, self._room, self._waiting = held, room, {}
                return

    def without_gaps(self) -> np.ndarray:
        """``held``, with the slots that nothing uses closed up."""
        return self.held[:, (self._room < self.fibres[:, None]).any(axis=0)]

    def _room_from(self, group: int) -> np.ndarray:
        """For each link of a group's route and each first slot, how many more of it fit."""
        room, width = self._room[self._routes[group]], self._widths[group]
        return room if width == 1 else sliding_window_view(room, width, axis=1).min(axis=2)

    def _place(self, group: int, count: int) -> None:
        """First fit. What does not fit waits."""
        route, width = self._routes[group], self._widths[group]
        free = self._room[route].min(axis=0)
        if width == 1:
            taken = np.clip(count - (free.cumsum() - free), 0, free)
            self.held[group] += taken
            self._room[route] -= taken
            count -= int(taken.sum())
        else:
            for first in np.flatnonzero(self._room_from(group).min(axis=0)).tolist():
                if fitting := min(count, int(free[first : first + width].min())):
                    free[first : first + width] -= fitting
                    self.held[group, first] += fitting
                    self._room[route, first : first + width] -= fitting
                    count -= fitting
        if count:
            self._waiting[group] = self._waiting.get(group, 0) + count

    def _search(self) -> None:
        """Force waiting lightpaths in, pushing others out; end in the state with fewest waiting."""
        banned_until = np.zeros(self.held.shape, np.int32)
        noise = np.random.default_rng(0).random((61, self.held.shape[1]))
        fewest, gained_at, move = sum(self._waiting.values()), 0, 0
        best = self.held.copy(), self._room.copy(), dict(self._waiting)
        while self._waiting and self._moves_left > 0 and move - gained_at < MOVES_WITHOUT_GAIN:
            move += 1
            self._moves_left -= 1
            group = self._random.choice(list(self._waiting))
            route = self._routes[group]
            clashes = (self._room_from(group) == 0).sum(axis=0)
            banned = (banned_until[group, : len(clashes)] > move) & (clashes > 0)
            jitter = noise[move % len(noise), : len(clashes)]
            first = int((clashes + banned * len(route) + jitter).argmin())
            for link, slot in product(route.tolist(), range(first, first + self._widths[group])):
                if self._room[link, slot] == 0:
                    other, start = self._holder(link, slot)
                    self._shift(other, start, -1)
                    banned_until[other, start] = move + self._random.randint(5, 25)
            self._shift(group, first, 1)
            if (waiting := sum(self._waiting.values())) < fewest:
                fewest, gained_at = waiting, move
                best = self.held.copy(), self._room.copy(), dict(self._waiting)
        self.held, self._room, self._waiting = best
        for group in list(self._waiting):
            self._place(group, self._waiting.pop(group))

    def _holder(self, link: int, slot: int) -> tuple[int, int]:
        """The group and first slot of one of the lightpaths that use a slot, at random."""
        groups = self._crossing[link]
        widths = self._widths[groups]
        holders = [
            (group, slot - back)
            for back in range(min(slot + 1, widths.max()))
            for group in groups[(self.held[groups, slot - back] > 0) & (widths > back)].tolist()
        ]
        return self._random.choice(holders)

    def _shift(self, group: int, first: int, count: int) -> None:
        self.held[group, first] += count
        self._room[self._routes[group], first : first + self._widths[group]] -= count
        if left := self._waiting.pop(group, 0) - count:
            self._waiting[group] = left
