"""The service that a valid plan gives in normal running: fill, hops and delay.

Delay is 1 ms for 200 km. A hop counts as the longest route among its pair's lightpaths, standby
ones aside. Extra delay is what a flow takes beyond the shortest fibre route between its ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from lipto_engine.analysis.power import Pair, breakdown
from lipto_engine.model import Flow, Plan, Project
from lipto_engine.model.rules import KM_PER_MS

if TYPE_CHECKING:
    import numpy as np


class PairLoad(NamedTuple):
    """The traffic from one router to the next, and the capacity of their lightpaths."""

    source: str
    target: str
    gbps: float
    capacity_gbps: float

    @property
    def fill(self) -> float:
        return min(1.0, self.gbps / self.capacity_gbps)


@dataclass(frozen=True, slots=True)
class FlowDelay:
    """``index`` is the flow's place in the plan."""

    index: int
    flow: Flow
    ms: float

    @property
    def hops(self) -> int:
        return len(self.flow.routers) - 1

    @property
    def ends(self) -> Pair:
        return self.flow.routers[0], self.flow.routers[-1]

    @property
    def km(self) -> float:
        return self.ms * KM_PER_MS


class Service:
    """Each figure is worked out when first asked for. An extreme is None if there is no traffic."""

    def __init__(self, project: Project, plan: Plan) -> None:
        self._project, self._plan = project, plan

    @cached_property
    def pairs(self) -> list[PairLoad]:
        """Every pair of routers with a working lightpath, the fullest first."""
        sums: dict[Pair, list[float]] = {}
        for use in breakdown(self._project, self._plan).lightpaths:
            if not use.path.standby:
                pair = sums.setdefault((use.path.route[0], use.path.route[-1]), [0, 0])
                pair[0] += use.carried_gbps
                pair[1] += use.capacity_gbps
        loads = (PairLoad(*ends, *pair) for ends, pair in sums.items())
        return sorted(loads, key=lambda load: (-round(load.fill, 9), -load.gbps))

    @property
    def fullest_pair(self) -> PairLoad | None:
        return self.pairs[0] if self._plan.flows else None

    @cached_property
    def most_hops(self) -> FlowDelay | None:
        """Of the flows that ride most lightpaths, the slowest."""
        ranks = zip((len(flow.routers) for flow in self._plan.flows), self.delays_ms, strict=True)
        return self._greatest(list(ranks))

    @cached_property
    def longest_delay(self) -> FlowDelay | None:
        return self._greatest(self.delays_ms)

    @cached_property
    def most_extra_delay(self) -> FlowDelay | None:
        return self._greatest(self.extra_ms)

    def flows(self) -> Iterator[FlowDelay]:
        return map(FlowDelay, range(len(self.delays_ms)), self._plan.flows, self.delays_ms)

    def lightpaths_of(self, routers: tuple[str, ...]) -> frozenset[int]:
        """The places in the plan of the working lightpaths along a flow, or of one pair."""
        hops = set(pairwise(routers))
        return frozenset(
            index
            for index, path in enumerate(self._plan.lightpaths)
            if (path.route[0], path.route[-1]) in hops and not path.standby
        )

    @cached_property
    def delays_ms(self) -> list[float]:
        """Of each flow, in the plan's order."""
        import numpy as np  # not before the window shows

        from lipto_engine.analysis.walks import Walks

        numbers = self._numbers
        longest: dict[int, float] = {}
        for use in breakdown(self._project, self._plan).lightpaths:
            if not use.path.standby:
                pair = numbers[use.path.route[0]] * len(numbers) + numbers[use.path.route[-1]]
                longest[pair] = max(use.km, longest.get(pair, 0))
        flows = Walks([flow.routers for flow in self._plan.flows], numbers)
        km = flows.sum_by_walk(np.array([longest[pair] for pair in flows.pairs.tolist()], float))
        return (km / KM_PER_MS).tolist()

    @cached_property
    def extra_ms(self) -> list[float]:
        """Of each flow, in the plan's order."""
        if not self._plan.flows:
            return []
        extra = self.delays_ms - self._shortest_km() / KM_PER_MS
        return extra.clip(0).round(12).tolist()

    def _shortest_km(self) -> "np.ndarray":
        import numpy as np
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        numbers, lengths = self._numbers, self._project.link_lengths()
        ends = np.array([(numbers[a], numbers[b]) for a, b in lengths], np.int32)
        km = np.array(list(lengths.values()), float)
        fibres = csr_array((km, tuple(ends.T)), shape=(len(numbers), len(numbers)))
        pairs = np.array(
            [(numbers[f.routers[0]], numbers[f.routers[-1]]) for f in self._plan.flows]
        )
        sources, row = np.unique(pairs[:, 0], return_inverse=True)
        return dijkstra(fibres, indices=sources)[row, pairs[:, 1]]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {node.name: number for number, node in enumerate(self._project.nodes)}

    def _greatest(self, ranks: list) -> FlowDelay | None:
        if not ranks:
            return None
        index = ranks.index(max(ranks))
        return FlowDelay(index, self._plan.flows[index], self.delays_ms[index])
