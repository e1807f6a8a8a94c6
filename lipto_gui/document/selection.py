"""What is selected, in the map and the tables alike."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Selection:
    """Items by their ids; lightpaths by their place in the current plan, or the installed list."""

    nodes: frozenset[int] = frozenset()
    links: frozenset[int] = frozenset()
    demands: frozenset[int] = frozenset()
    rates: frozenset[int] = frozenset()
    lightpaths: frozenset[int] = frozenset()
    installed: frozenset[int] = frozenset()

    def __bool__(self) -> bool:
        items = self.nodes or self.links or self.demands or self.rates
        return bool(items or self.lightpaths or self.installed)
