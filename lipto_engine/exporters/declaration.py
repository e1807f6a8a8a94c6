"""What an export format declares, and what it is given to write."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Literal

from lipto_engine.analysis.findings import Findings
from lipto_engine.errors import InputError
from lipto_engine.exporters.image import ImageOptions
from lipto_engine.model import Plan, Project
from lipto_engine.storage.atomic import atomic_write

if TYPE_CHECKING:
    from lipto_engine.exporters.fonts import FontChoice

IMAGE_FLAGS = ("map_only", "view", "width", "height", "dpi", "dark")
REPORT_FLAGS = ("view", "sections", "full_tables", "all_cuts", "baselines", "work_order")

Group = Literal["report", "image", "network", "tables"]


@dataclass(frozen=True, slots=True)
class ExportOptions:
    """Each format takes the options that bear on it.

    Attributes:
        image: how the map is drawn. A report sets its size itself.
        map_only: a PDF holds the map, not the report.
        sections: of a report, by their keys in ``report.sections.SECTIONS``; None is the default.
        full_tables: a report prints every row, where it would print only the leading ones.
        table: for CSV, a name in ``tables.catalogue``. By default that is the lightpaths, or the
            links if there is no plan.
        logical: GraphML holds the lightpaths between routers, not the links.
        bypass: for the integer programme. By default, as in the plan.
        all_cuts: reroute every failure, however long that takes.
        work_order: a report, workbook or CSV file holds what to change in the installed network.
    """

    image: ImageOptions = field(default_factory=ImageOptions)
    map_only: bool = False
    sections: tuple[str, ...] | None = None
    full_tables: bool = False
    table: str | None = None
    logical: bool = False
    bypass: bool | None = None
    all_cuts: bool = False
    work_order: bool = False


@dataclass(frozen=True, slots=True)
class ExportRequest:
    """``findings`` are those of a checked plan, or None if there is no plan."""

    project: Project
    findings: Findings | None
    path: Path
    options: ExportOptions

    @property
    def plan(self) -> Plan | None:
        return self.findings.plan if self.findings else None

    def results(self, wanted: str) -> Findings:
        if self.findings is None:
            raise InputError(
                f"there is no plan, so there is no {wanted}", "Solve the project first"
            )
        return self.findings

    @contextmanager
    def output(self) -> Iterator[BinaryIO]:
        """The disk is touched last, so that a cancelled export leaves no draft behind."""
        content = io.BytesIO()
        yield content
        with atomic_write(self.path) as stream:
            stream.write(content.getbuffer())

    def fonts(self) -> "FontChoice":
        from lipto_engine.exporters.fonts import choose_fonts

        project = self.project
        texts = [project.name, *(node.name for node in project.nodes)]
        texts += [rate.name for rate in project.rates] + [each.name for each in project.periods]
        texts += {risk for link in project.links for risk in link.risks}
        return choose_fonts([*texts, project.energy.currency if project.energy else ""])


@dataclass(frozen=True, slots=True)
class MenuEntry:
    """A line of the window's Export menu. ``what`` ends the name that the file is offered."""

    text: str  # with & before its access key
    what: str
    tip: str
    group: Group = "network"
    icon: str = "file"
    shortcut: str | None = None
    needs_plan: bool = False
    options: ExportOptions = field(default_factory=ExportOptions)


@dataclass(frozen=True, slots=True)
class ExportFormat:
    """All that the command, its help and the window know of a format.

    Attributes:
        holds: a few words for the help.
        write: writes the file and returns any warnings. It imports heavy libraries itself.
        flags: the options of ``lipto export`` that bear on it; any other is refused.
        menu: by default, one entry made from ``name`` and ``holds``.
        without_plan: what it holds if there is no plan; empty if a plan makes no difference.
        check: raises ``InputError`` for a project that it cannot hold, before a file is chosen.
        beside: the further files that it writes beside the one named.
    """

    suffix: str
    name: str
    holds: str
    write: Callable[[ExportRequest], list[str]]
    flags: tuple[str, ...] = ()
    menu: tuple[MenuEntry, ...] | None = None
    without_plan: str = "the network and its inputs"
    check: Callable[[Project], object] = lambda project: None
    beside: Callable[[Path], list[Path]] = lambda path: []

    @property
    def entries(self) -> tuple[MenuEntry, ...]:
        if self.menu is not None:
            return self.menu
        return (MenuEntry(f"{self.name}…", "network", self.holds[:1].upper() + self.holds[1:]),)
