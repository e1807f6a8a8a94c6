"""One wavelength for each lightpath along its whole route, with no clash on a fibre."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from lipto_engine.analysis.power import Pair, hop_counts
from lipto_engine.errors import InputError
from lipto_engine.model import Equipment, Lightpath, Plan, Project
from lipto_engine.model.wording import count_text, power_text

MAX_GRID = 1_000
NO_GRID = "the project has no wavelength grid"


@dataclass(frozen=True, slots=True)
class HopFibres:
    """One direction of a link: the fibres that the power model counts, and those assigned."""

    lightpaths: int
    counted: int
    assigned: int

    @property
    def least_wavelengths(self) -> int:
        return -(-self.lightpaths // self.assigned)


@dataclass(frozen=True, slots=True)
class Assignment:
    """Wavelengths are numbered from 1 to ``used``.

    Attributes:
        wavelengths: for each entry of the plan, how many of its lightpaths take each wavelength.
        extra_power: what amplifiers on the fibres beyond those counted would draw.
    """

    grid: int
    wavelengths: tuple[dict[int, int], ...]
    hops: dict[Pair, HopFibres]
    extra_power: float = 0

    @property
    def used(self) -> int:
        return max((max(taken) for taken in self.wavelengths), default=0)

    @property
    def least(self) -> int:
        """No assignment on the same fibres uses fewer wavelengths."""
        return max((hop.least_wavelengths for hop in self.hops.values()), default=0)

    @property
    def short_hops(self) -> list[Pair]:
        return [pair for pair, hop in self.hops.items() if hop.assigned > hop.counted]

    def entries_on(self, plan: Plan, hop: Pair, wavelength: int | None = None) -> list[int]:
        """The places in ``plan`` of the lightpaths on a hop, or on one wavelength of it."""
        return [
            index
            for index, path in enumerate(plan.lightpaths)
            if wavelength is None or wavelength in self.wavelengths[index]
            if hop[0] in path.route and hop in pairwise(path.route)
        ]

    def sentences(self, power_unit: str) -> list[str]:
        """The number used beside its bound, and whether the counted fibres are enough."""
        if not self.hops:
            return ["The plan has no lightpaths."]
        (a, b), hop = max(self.hops.items(), key=lambda item: item[1].least_wavelengths)
        outcome = "no fewer will do" if self.used == self.least else f"{self.least:,} is the bound"
        usage = (
            f"Wavelengths used: {self.used:,} of {self.grid:,}. The busiest link, {a} → {b}, has"
            f" {count_text(hop.lightpaths, 'lightpath')} on {count_text(hop.assigned, 'fibre')},"
            f" so {outcome}."
        )
        if not (short := self.short_hops):
            return [usage, "They fit on the fibres that the power model counts."]
        extra = sum(hop.assigned - hop.counted for hop in self.hops.values())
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


def assign_wavelengths(project: Project, plan: Plan) -> Assignment:
    """Assign on as few further fibres as the search finds, then on as few wavelengths.

    Duplex twins get the same wavelength. The result is the same on every run.

    Raises:
        InputError: the project sets no grid size, or the plan needs over ``MAX_GRID`` wavelengths.
    """
    from lipto_engine.analysis.colouring import Colouring

    equipment, grid = project.equipment, grid_size(project)
    if equipment is None or grid is None:
        raise InputError(NO_GRID, "Set the wavelengths per fibre")
    if not plan.lightpaths:
        return Assignment(grid, (), {})

    def shared(nodes: tuple[str, ...]) -> tuple[str, ...]:
        return min(nodes, nodes[::-1]) if project.duplex else nodes

    loads, lengths = hop_counts(plan), project.link_lengths()
    hops = [hop for hop in loads if shared(hop) == hop]
    number = {tuple(hop): index for index, hop in enumerate(hops)}
    groups: Counter[tuple[tuple[str, ...], str]] = Counter()
    for path in plan.lightpaths:
        if shared(path.route) == path.route:
            groups[path.route, path.rate] += path.count
    # First fit never looks past the number of lightpaths that one route meets.
    width = min(grid, max(sum(loads[hop] for hop in pairwise(route)) for route, _ in groups))
    if grid > MAX_GRID and max(loads.values()) > MAX_GRID:
        raise InputError(
            f"a link would carry over {MAX_GRID:,} wavelengths on a fibre, which is the limit",
            f"Set at most {MAX_GRID:,} wavelengths per fibre",
        )
    colouring = Colouring(
        [[number[shared(hop)] for hop in pairwise(route)] for route, _ in groups],
        list(groups.values()),
        [equipment.fibres(loads[hop]) for hop in hops],
        width if grid <= MAX_GRID else min(width, 4 * MAX_GRID),
    )
    colouring.fit([1 + equipment.amplifiers_per_fibre(lengths[hop]) for hop in hops])
    fibres = {
        hop: HopFibres(load, equipment.fibres(load), int(colouring.fibres[number[shared(hop)]]))
        for hop, load in loads.items()
    }
    colouring.narrow(max(hop.least_wavelengths for hop in fibres.values()))

    held = dict(zip(groups, colouring.held[:, colouring.held.any(axis=0)], strict=True))
    stock: dict[tuple[tuple[str, ...], str], list[int]] = {}

    def deal(path: Lightpath) -> dict[int, int]:
        """An entry's part of its group's wavelengths; a plan may list one route twice."""
        left = stock.setdefault(
            (path.route, path.rate), held[shared(path.route), path.rate].tolist()
        )
        taken, wanted = {}, path.count
        for index, count in enumerate(left):
            if count and wanted:
                taken[index + 1] = share = min(count, wanted)
                left[index] -= share
                wanted -= share
        return taken

    amplifiers = sum(
        (hop.assigned - hop.counted) * equipment.amplifiers_per_fibre(lengths[pair])
        for pair, hop in fibres.items()
    )
    return Assignment(
        grid, tuple(map(deal, plan.lightpaths)), fibres, amplifiers * equipment.amplifier_power
    )


def wavelengths_text(taken: dict[int, int]) -> str:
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
