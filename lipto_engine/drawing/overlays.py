"""What an analysis or a study can lay over the map."""

from collections import Counter
from dataclasses import dataclass

from lipto_engine.model import Lightpath, Plan


@dataclass(frozen=True, slots=True)
class FailureOverlay:
    """A cut link, and the places in the plan of the lightpaths that go down with it."""

    link_id: int
    down: tuple[int, ...]
    note: str = ""


@dataclass(frozen=True, slots=True)
class Difference:
    """Two plans of one network."""

    before: Plan
    after: Plan
    title: str = ""

    def changes(self) -> tuple[list[Lightpath], list[Lightpath], list[Lightpath]]:
        """The lightpaths added, removed and kept. One on another route is another lightpath."""
        before, after = _tally(self.before), _tally(self.after)
        added, removed, kept = (
            [Lightpath(route, rate, count) for (route, rate), count in tally.items()]
            for tally in (after - before, before - after, before & after)
        )
        return added, removed, kept


Overlay = FailureOverlay | Difference


def _tally(plan: Plan) -> Counter[tuple[tuple[str, ...], str]]:
    tally: Counter[tuple[tuple[str, ...], str]] = Counter()
    for path in plan.lightpaths:
        tally[path.route, path.rate] += path.count
    return tally
