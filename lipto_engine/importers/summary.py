"""What an import found, and all that it had to assume."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from lipto_engine.importers.options import KINDS
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text, number_text

_MOST_LEFT_OUT = 40
_NOT_USED = "that were not used"


@dataclass(slots=True)
class Notes:
    """``warnings`` are guesses that may be wrong; ``remarks`` are what the file's rules imply."""

    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def leave_out(self, what: str, names: Iterable[object], *, matters: bool = True) -> None:
        """Name the parts of a file that were not used. Figures and whole tables matter."""
        if listed := some(dict.fromkeys(names), _MOST_LEFT_OUT):
            (self.warn if matters else self.remark)(f"{what} {_NOT_USED}: {listed}.")

    def put_guesses_first(self) -> None:
        self.warnings.sort(key=lambda text: _NOT_USED in text)

    def take(self, other: "Notes", prefix: str = "") -> None:
        for text in other.warnings:
            self.warn(prefix + text)
        for text in other.remarks:
            self.remark(prefix + text)


@dataclass(frozen=True, slots=True)
class Imported:
    """The project, the files that it came from with their formats, and the notes on them."""

    project: Project
    sources: tuple[str, ...]
    notes: Notes
    traffic_unit_assumed: bool = False
    one_way_traffic: bool = False
    from_map: bool = False  # so it could also be joined to another project's sites
    join_km: float | None = None  # the distance within which a map's lines were joined


def contents_text(project: Project) -> str:
    """For example "3 nodes, 2 links (120 km), 1 demand (10 Gb/s) and 3 rates"."""
    km = sum(link.km for link in project.links)
    gbps = sum(demand.gbps for demand in project.demands)
    links = count_text(len(project.links), "link") + (f" ({number_text(km)} km)" if km else "")
    demands = count_text(len(project.demands), "demand")
    demands += f" ({number_text(gbps)} Gb/s)" if gbps else ""
    nodes, rates = count_text(len(project.nodes), "node"), count_text(len(project.rates), "rate")
    if project.periods:
        demands += f" in {count_text(len(project.periods), 'period')}"
    if count := sum(path.count for path in project.installed):
        demands += f", {count_text(count, 'installed lightpath')}"
    return f"{nodes}, {links}, {demands} and {rates}"


def change_text(before: Project, after: Project) -> str:
    """For example "2 new nodes; links changed, 12 in all"."""
    parts = []
    for kind in KINDS:
        old, new = getattr(before, kind), getattr(after, kind)
        if len(new) > len(old) and new[: len(old)] == old:
            parts.append(count_text(len(new) - len(old), f"new {kind[:-1]}"))
        elif new != old:
            parts.append(f"{kind} changed, {len(new):,} in all")
    if after.installed != before.installed:
        parts.append(count_text(sum(path.count for path in after.installed), "installed lightpath"))
    if after.periods != before.periods:
        parts.append(count_text(len(after.periods), "period"))
    return "; ".join(parts) or "nothing new"


def some(items: Iterable[object], most: int = 4) -> str:
    """The first few of a list that may be long."""
    rest = iter(items)
    first = ", ".join(_clipped(str(item)) for item in islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{first} and {more:,} more" if more else first


def rows_text(numbers: Sequence[int]) -> str:
    """For example "row 8" or "rows 8, 9"."""
    return f"{'row' if len(numbers) == 1 else 'rows'} {some(numbers)}"


def _clipped(text: str) -> str:
    text = text if len(text) <= 120 else text[:117] + "..."
    return text if text.isprintable() else repr(text)
