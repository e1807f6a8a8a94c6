"""Slots of spectrum for each lightpath, the same along each stretch between regenerators.

A wavelength is one slot of the grid, and a wide rate takes several adjacent ones.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from lipto_engine.analysis.power import Pair, breakdown
from lipto_engine.errors import InputError
from lipto_engine.model import Equipment, Lightpath, Plan, Project
from lipto_engine.model.limits import shown
from lipto_engine.model.power import fibre_power, stretches
from lipto_engine.model.wording import count_text, power_text

MAX_GRID = 1_000
NO_GRID = "the project has no wavelength grid"

Taken = dict[int, int]  # how many lightpaths use each slot, in rising order


@dataclass(frozen=True, slots=True)
class LinkFibres:
    """One direction of a link: the fibres that the power model counts, and those assigned."""

    lightpaths: int
    slots: int
    counted: int
    assigned: int

    @property
    def extra(self) -> int:
        return self.assigned - self.counted

    @property
    def least_wavelengths(self) -> int:
        return -(-self.slots // self.assigned)


@dataclass(frozen=True, slots=True)
class Assignment:
    """Slots are numbered from 1 to ``used``.

    Attributes:
        slots: for each entry of the plan and each of its stretches, the slots that it takes.
        extra_power: what amplifiers on the fibres beyond those counted would draw.
        planned: the slots are the plan's own ``first_slots``.
    """

    grid: int
    slots: tuple[tuple[Taken, ...], ...]
    links: dict[Pair, LinkFibres]
    extra_power: float = 0
    planned: bool = False

    @property
    def used(self) -> int:
        return max((max(taken) for entry in self.slots for taken in entry), default=0)

    @property
    def least(self) -> int:
        """No assignment on the same fibres uses fewer wavelengths."""
        return max((link.least_wavelengths for link in self.links.values()), default=0)

    @property
    def short_links(self) -> list[Pair]:
        return [way for way, link in self.links.items() if link.extra]

    def along(self, plan: Plan, index: int) -> Iterator[tuple[Pair, Taken]]:
        """Each link of an entry's route, with the slots that the entry takes there."""
        for stretch, taken in zip(
            _stretches(plan.lightpaths[index]), self.slots[index], strict=True
        ):
            yield from ((way, taken) for way in pairwise(stretch))

    def entries_on(self, plan: Plan, way: Pair, slot: int | None = None) -> list[int]:
        """The places in ``plan`` of the lightpaths on one direction of a link, or on one slot."""
        return [
            index
            for index, path in enumerate(plan.lightpaths)
            if way[0] in path.route
            for crossed, taken in self.along(plan, index)
            if crossed == way and (slot is None or slot in taken)
        ]

    def sentences(self, power_unit: str) -> list[str]:
        """The number used beside its bound, and whether the counted fibres are enough."""
        if not self.links:
            return ["The plan has no lightpaths."]
        (a, b), link = max(self.links.items(), key=lambda item: item[1].least_wavelengths)
        outcome = "no fewer will do" if self.used == self.least else f"{self.least:,} is the bound"
        wide = any(each.slots > each.lightpaths for each in self.links.values())
        load = count_text(link.lightpaths, "lightpath") + f" in {link.slots:,} slots" * wide
        usage = (
            f"{'Slots' if wide else 'Wavelengths'} used: {self.used:,} of {self.grid:,}."
            f" The busiest link, {a} → {b}, has {load} on {count_text(link.assigned, 'fibre')},"
            f" so {outcome}."
        )
        usage += " The plan itself gives each lightpath its place." * self.planned
        if not (short := self.short_links):
            return [usage, "They fit on the fibres that the power model counts."]
        extra = sum(each.extra for each in self.links.values())
        places = ", ".join(f"{a} → {b}" for a, b in short[:8])
        places += f" and {len(short) - 8:,} more" if len(short) > 8 else ""
        shortage = (
            f"To keep each lightpath on one wavelength, this assignment lights"
            f" {count_text(extra, 'fibre')} more than the power model counts: on {places}."
        )
        if self.extra_power:
            shortage += f" The amplifiers there add {power_text(self.extra_power, power_unit)}."
        return [usage, shortage]


def grid_size(project: Project) -> int | None:
    """The wavelengths of a fibre. Without it, none are assigned."""
    return project.equipment.wavelengths_per_fibre if project.equipment else None


def with_grid(project: Project, grid: int | None) -> Project:
    equipment = replace(project.equipment or Equipment(), wavelengths_per_fibre=grid)
    return replace(project, equipment=None if equipment == Equipment() else equipment)


def grid_binds(project: Project) -> bool:
    """Whether plans depend on the grid, through amplifiers or a limit on a link's fibres."""
    amplified = project.equipment and project.equipment.amplifier_power
    return bool(amplified) or any(link.fibres is not None for link in project.links)


def assign_wavelengths(project: Project, plan: Plan) -> Assignment:
    """The plan's own slots, where the project limits fibres. Otherwise they are searched for.

    The search lights as few further fibres as it can, then uses as few slots. Duplex twins get the
    same slots. The result is the same on every run.

    Raises:
        InputError: the project sets no grid, a rate is wider than it, or ``MAX_GRID`` is passed.
    """
    equipment, grid = project.equipment, grid_size(project)
    if equipment is None or grid is None:
        raise InputError(NO_GRID, "Set the wavelengths per fibre")
    if not plan.lightpaths:
        return Assignment(grid, (), {})
    figures, lengths = breakdown(project, plan), project.link_lengths()
    for use in figures.by_rate.values():
        if use.lightpaths and use.rate.slots > grid:
            raise InputError(
                f"rate {shown(use.rate.name)} takes {use.rate.slots:,} slots of a grid of {grid:,}",
                "Set more wavelengths per fibre",
            )
    # The checker vouches for first_slots only where some link limits its fibres.
    planned = any(link.fibres is not None for link in project.links)
    firsts = list(map(_own_slots, plan.lightpaths)) if planned else _searched(project, plan, grid)
    slots = tuple(
        tuple(_widened(starts, use.rate.slots) for starts in entry)
        for entry, use in zip(firsts, figures.lightpaths, strict=True)
    )
    found = Assignment(grid, slots, {}, planned=planned)
    users: dict[Pair, Counter[int]] = defaultdict(Counter)
    for index in range(len(slots)):
        for way, taken in found.along(plan, index):
            users[way].update(taken)
    links = {
        way: LinkFibres(
            load.lightpaths, load.slots, load.fibres, max(load.fibres, *users[way].values())
        )
        for way, load in figures.links.items()
    }
    extra = sum(link.extra * fibre_power(equipment, lengths[way]) for way, link in links.items())
    return replace(found, links=links, extra_power=extra)


def _stretches(path: Lightpath) -> list[tuple[str, ...]]:
    return list(map(tuple, stretches(path.route, path.regenerators)))


def _own_slots(path: Lightpath) -> list[Taken]:
    return [Counter(firsts) for firsts in zip(*path.first_slots, strict=True)]


def _widened(starts: Mapping[int, int], width: int) -> Taken:
    taken: Counter[int] = Counter()
    for first, count in starts.items():
        taken.update(dict.fromkeys(range(first, first + width), count))
    return dict(sorted(taken.items()))


def _searched(project: Project, plan: Plan, grid: int) -> list[list[Taken]]:
    """For each entry and stretch, how many of its lightpaths start at each slot."""
    from lipto_engine.optimise.spectrum.colouring import Colouring

    def shared(nodes: tuple[str, ...]) -> tuple[str, ...]:
        return min(nodes, nodes[::-1]) if project.duplex else nodes

    equipment, lengths = project.equipment or Equipment(), project.link_lengths()
    loads = breakdown(project, plan).links
    ways = [way for way in loads if shared(way) == way]
    number = {tuple(way): index for index, way in enumerate(ways)}
    widths = {rate.name: rate.slots for rate in project.rates}
    groups: Counter[tuple[tuple[str, ...], str]] = Counter()
    for path in plan.lightpaths:
        for stretch in _stretches(path):
            if shared(stretch) == stretch:
                groups[stretch, path.rate] += path.count
    if grid > MAX_GRID and max(load.slots for load in loads.values()) > MAX_GRID:
        raise InputError(
            f"a link would carry over {MAX_GRID:,} wavelengths on a fibre, which is the limit",
            f"Set at most {MAX_GRID:,} wavelengths per fibre",
        )
    # First fit never looks past the slots that one route meets, and gaps too narrow for it.
    met = max(
        widths[rate] * sum(loads[way].slots for way in pairwise(route)) for route, rate in groups
    )
    colouring = Colouring(
        [[number[shared(way)] for way in pairwise(route)] for route, _ in groups],
        list(groups.values()),
        [widths[rate] for _, rate in groups],
        [loads[way].fibres for way in ways],
        min(grid, met, 4 * MAX_GRID),
    )
    colouring.fit([1 + equipment.amplifiers_per_fibre(lengths[way]) for way in ways])
    lit = colouring.fibres.tolist()
    colouring.narrow(max(-(-loads[way].slots // n) for way, n in zip(ways, lit, strict=True)))
    held = dict(zip(groups, colouring.without_gaps(), strict=True))
    stock: dict[tuple[tuple[str, ...], str], list[int]] = {}

    def deal(stretch: tuple[str, ...], path: Lightpath) -> Taken:
        """An entry's part of its group's slots; several entries may share a stretch."""
        left = stock.setdefault((stretch, path.rate), held[shared(stretch), path.rate].tolist())
        taken, wanted = {}, path.count
        for index, count in enumerate(left):
            if count and wanted:
                taken[index + 1] = share = min(count, wanted)
                left[index] -= share
                wanted -= share
        return taken

    # Dealt in an order that a twin shares, so that the two get the same slots.
    paths = plan.lightpaths
    order = sorted(
        range(len(paths)), key=lambda n: (shared(paths[n].route), sorted(paths[n].regenerators))
    )
    dealt = {n: [deal(stretch, paths[n]) for stretch in _stretches(paths[n])] for n in order}
    return [dealt[n] for n in range(len(paths))]


def wavelengths_text(taken: Taken) -> str:
    """Such as "1–3, 7, 9–12 ×2", the last being two lightpaths on each, in separate fibres."""
    runs: list[list[int]] = []
    for wavelength, count in taken.items():
        if runs and runs[-1][1:] == [wavelength - 1, count]:
            runs[-1][1] = wavelength
        else:
            runs.append([wavelength, wavelength, count])
    return ", ".join(
        f"{first}{f'–{last}' if last > first else ''}{f' ×{count}' if count > 1 else ''}"
        for first, last, count in runs
    )
