"""Where a map's lines meet its sites and each other, by their geometry alone.

A *place* is a site, or a point at which lines end. Sites come first in the list of places.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lipto_engine.importers.maps.nearness import Floats, PointIndex, Surface, Touch
from lipto_engine.network.geography import Position

_SHARE_OF_MAP = 0.005  # how far off a line's end may be drawn, of the map's extent
_REACHES_KM = (0.02, 5)
_CLOSE = 0.1  # the share of that reach within which a line passes through a site
_SHARE_OF_LINE, _FARTHEST_KM = 0.1, 25  # for an end that would otherwise lead nowhere


class Stretch(NamedTuple):
    """The part of a line between two places: ``km`` along it, and ``gaps`` from it to them."""

    a: int
    b: int
    line: int
    km: float
    gaps: float


class Join(NamedTuple):
    gap: float
    line: int
    place: int


@dataclass(slots=True)
class Joined:
    """``ends`` were joined to sites, ``passes`` split a line at one, and ``bridges`` join lines."""

    places: list[Position]
    reach: float
    stretches: list[Stretch] = field(default_factory=list)
    ends: list[Join] = field(default_factory=list)
    passes: list[Join] = field(default_factory=list)
    bridges: list[Join] = field(default_factory=list)


def join_lines(
    sites: Sequence[Position],
    lines: Sequence[Floats],
    surface: Surface,
    reach: float | None = None,
    linked: Collection[int] = (),
) -> Joined:
    """``reach`` is the widest gap to close; None suits the map. ``linked`` sites have a fibre."""
    return _Joiner(sites, lines, surface, reach).run(linked)


class _Sets:
    """Disjoint sets of places. The least of a set stands for it, so a site always does."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def find(self, place: int) -> int:
        while (parent := self._parents.get(place, place)) != place:
            self._parents[place] = self._parents.get(parent, parent)
            place = parent
        return place

    def unite(self, first: int, second: int) -> None:
        low, high = sorted((self.find(first), self.find(second)))
        self._parents[high] = low


class _Joiner:
    def __init__(
        self,
        sites: Sequence[Position],
        lines: Sequence[Floats],
        surface: Surface,
        reach: float | None,
    ) -> None:
        self._sites, self._lines, self._surface = len(sites), lines, surface
        self._lengths = [float(surface.along(line)[-1]) for line in lines]
        numbers: dict[Position, int] = {}
        tips = [(float(line[end, 0]), float(line[end, 1])) for line in lines for end in (0, -1)]
        places = [numbers.setdefault(tip, len(sites) + len(numbers)) for tip in tips]
        self._ends = list(zip(places[::2], places[1::2], strict=True))
        self._places = [*sites, *numbers]
        self._lines_at: dict[int, list[int]] = defaultdict(list)
        for index, place in enumerate(places):
            self._lines_at[place].append(index // 2)
        self._given = reach is not None
        self._reach = max(1e-6, reach) if reach is not None else self._usual_reach()
        self._site_index = PointIndex(sites, surface)
        self._same = _Sets()
        self._stops: dict[int, list[tuple[float, int, float]]] = defaultdict(list)
        self._joined = Joined(self._places, self._reach)

    def run(self, linked: Collection[int]) -> Joined:
        self._join_ends_to_sites()
        self._join_ends_to_lines()
        self._join_far_ends()
        self._split_at_sites(linked)
        self._cut_into_stretches()
        return self._joined

    def _usual_reach(self) -> float:
        points = np.array(self._places, float)
        far = points[self._surface.km(points[0], points).argmax()]
        reach = _SHARE_OF_MAP * float(self._surface.km(far, points).max())
        return float(f"{min(max(reach, _REACHES_KM[0]), _REACHES_KM[1]):.2g}")

    def _is_site(self, place: int) -> bool:
        return self._same.find(place) < self._sites

    def _other_end(self, place: int) -> int:
        return sum(self._ends[self._lines_at[place][0]]) - place

    def _loose(self) -> list[int]:
        """The ends that meet nothing yet."""
        sizes = Counter(self._same.find(place) for place in self._lines_at)
        stops = {place for stops in self._stops.values() for _, place, _ in stops}
        return [
            place
            for place, lines in self._lines_at.items()
            if len(lines) == 1 == sizes[place] and place not in stops
        ]

    def _to_site(self, place: int, site: int, gap: float) -> None:
        self._same.unite(place, site)
        self._joined.ends += [Join(gap, line, site) for line in self._lines_at[place]]

    def _join_ends_to_sites(self) -> None:
        """A lone end goes to the nearest site. Where lines meet, only if that is the site's own."""
        near = [
            (*found, place)
            for place in self._lines_at
            if (found := next(self._site_index.near(self._places[place], self._reach), None))
        ]
        reached = set()
        for gap, site, place in sorted(near):
            lines, close = self._lines_at[place], gap <= _CLOSE * self._reach
            is_spur = (
                self._same.find(self._other_end(place)) == site
                and self._lengths[lines[0]] < 3 * self._reach
            )
            if close or site not in reached or (len(lines) == 1 and not is_spur):
                self._to_site(place, site, gap)
                reached.add(site)

    def _join_ends_to_lines(self) -> None:
        """An end that is at no site joins the nearest other end, or the side of a line."""
        pieces = _Sets()
        for first, second in self._ends:
            pieces.unite(self._same.find(first), self._same.find(second))
        loose = self._loose()
        free = (place for place in self._lines_at if not self._is_site(place))
        joints = [place for place in free if len(self._lines_at[place]) > 1]
        # Lines that meet lead somewhere already, so they join another only where they lie on it.
        for places, reach in ((loose, self._reach), (joints, _CLOSE * _CLOSE * self._reach)):
            index = PointIndex([self._places[place] for place in places], self._surface)
            touches = index.touches(self._lines, reach)
            met: set[int] = set()
            for number in sorted(touches):
                place = places[number]
                if place not in met and (touch := self._best_touch(place, touches[number], pieces)):
                    met.add(self._meet(place, touch, reach))

    def _best_touch(self, place: int, touches: list[Touch], pieces: _Sets) -> Touch | None:
        """The nearest line, but not one that a short line has only just left."""
        own = self._lines_at[place]
        piece, longest = pieces.find(place), max(self._lengths[line] for line in own)
        for touch in touches:
            ends = [*map(self._same.find, self._ends[touch.line])]
            apart = pieces.find(ends[0]) != piece
            if self._same.find(place) not in ends and (apart or touch.gap < longest / 4):
                return touch
        return None

    def _meet(self, place: int, touch: Touch, reach: float) -> int:
        """Join ``place`` to a line: at its end if that is near, or at an earlier branch there."""
        gap, line, along = touch
        self._joined.bridges.append(Join(gap, self._lines_at[place][0], place))
        first, last = self._ends[line]
        stops = [(0, first), (self._lengths[line], last), *(s[:2] for s in self._stops[line])]
        distance, other = min((abs(at - along), stop) for at, stop in stops)
        is_open = len(self._lines_at[other]) == 1 and other in (first, last)
        near = min(reach, self._lengths[line] / 4) if is_open else max(gap, _CLOSE * reach)
        if distance <= near and not (self._is_site(place) and self._is_site(other)):
            self._same.unite(place, other)
            return other
        self._stops[line].append((along, place, gap))
        return place

    def _join_far_ends(self) -> None:
        for place in () if self._given else self._loose():
            reach = min(_FARTHEST_KM, _SHARE_OF_LINE * self._lengths[self._lines_at[place][0]])
            gap, site = next(self._site_index.near(self._places[place], reach), (0, -1))
            if site >= 0 and site != self._same.find(self._other_end(place)):
                self._to_site(place, site, gap)

    def _split_at_sites(self, linked: Collection[int]) -> None:
        """A site that a line passes closely is on it. One with no other may be further off."""
        reached = {*linked, *(join.place for join in self._joined.ends)}
        for site, touches in self._site_index.touches(self._lines, self._reach).items():
            most = _CLOSE * self._reach + (0 if site in reached else touches[0].gap)
            for gap, line, along in touches:
                if gap <= most and site not in map(self._same.find, self._ends[line]):
                    self._stops[line].append((along, site, gap))
                    self._joined.passes.append(Join(gap, line, site))

    def _cut_into_stretches(self) -> None:
        for line, ends in enumerate(self._ends):
            first, last = map(self._same.find, ends)
            gaps = [
                float(self._surface.km(self._places[end], self._places[root])) if end != root else 0
                for end, root in zip(ends, (first, last), strict=True)
            ]
            inner = [(along, self._same.find(p), gap) for along, p, gap in self._stops[line]]
            stops = [(0.0, first, gaps[0]), *sorted(inner), (self._lengths[line], last, gaps[1])]
            self._joined.stretches += [
                Stretch(a, b, line, end - start, gap_a + gap_b)
                for (start, a, gap_a), (end, b, gap_b) in pairwise(stops)
            ]
