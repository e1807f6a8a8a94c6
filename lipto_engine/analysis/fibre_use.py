"""How much of its limited spectrum each link has left."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

from lipto_engine.model import Link, Plan, Project
from lipto_engine.model.power import stretches
from lipto_engine.model.wording import count_text, names_text
from lipto_engine.network.fibre_counts import limited_links, slots_per_fibre

NEARLY_FULL = 0.9


@dataclass(frozen=True, slots=True)
class FibreUse:
    """A link with a count of fibres, of at least one.

    Attributes:
        limit: the slots of all its fibres in one direction.
        slots: those in use from ``a`` to ``b``, and back.
        widest_gap: the most adjacent slots that are free, in the direction that has fewer.
        full: not even the narrowest rate fits in that gap.
    """

    link: Link
    limit: int
    slots: tuple[int, int]
    widest_gap: int
    full: bool

    @property
    def share(self) -> float:
        """Of the busier direction."""
        return max(self.slots) / self.limit

    @property
    def percent_text(self) -> str:
        """Rounded down, so that 100% is every slot."""
        return f"{100 * max(self.slots) // self.limit}%"

    def __str__(self) -> str:
        return f"{self.link.a} – {self.link.b} {self.percent_text}"


def fibre_use(project: Project, plan: Plan) -> list[FibreUse]:
    """For a valid plan, the fullest link first. It is empty if no link has a count of fibres."""
    links, grid = [link for link in limited_links(project) if link.fibres], slots_per_fibre(project)
    if not (links and grid):
        return []
    widths = {rate.name: rate.slots for rate in project.rates}
    slots: Counter[tuple[str, str]] = Counter()
    # For each direction, by how much the number of users changes at each slot.
    steps: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)
    for path in plan.lightpaths:
        width = widths[path.rate]
        for number, stretch in enumerate(stretches(path.route, path.regenerators)):
            for way in pairwise(stretch):
                slots[way] += path.count * width
                for firsts in path.first_slots:
                    steps[way][firsts[number]] += 1
                    steps[way][firsts[number] + width] -= 1
    narrowest, uses = min(widths.values(), default=1), []
    for link in links:
        there, back, fibres = (link.a, link.b), (link.b, link.a), link.fibres or 0
        gap = min(_widest_gap(steps[way], fibres, grid) for way in (there, back))
        uses.append(
            FibreUse(link, fibres * grid, (slots[there], slots[back]), gap, gap < narrowest)
        )
    return sorted(uses, key=lambda use: (not use.full, -use.share))


def _widest_gap(steps: Counter[int], fibres: int, grid: int) -> int:
    widest = gap = users = 0
    for slot, next_slot in pairwise(sorted({1, grid + 1, *steps})):
        users += steps[slot]
        gap = gap + next_slot - slot if users < fibres else 0
        widest = max(widest, gap)
    return widest


def fibre_use_text(uses: list[FibreUse]) -> str:
    """Such as "2 of 26 links are full: A – B and C – D", or else the fullest link."""
    if not uses:
        return ""
    if not (full := [f"{use.link.a} – {use.link.b}" for use in uses if use.full]):
        link = uses[0].link
        return f"No link is full; the fullest is {link.a} – {link.b}, at {uses[0].percent_text}"
    verb = "is" if len(full) == 1 else "are"
    return f"{len(full):,} of {count_text(len(uses), 'link')} {verb} full: {names_text(full)}"
