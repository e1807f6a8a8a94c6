"""The one entry point to every export. Each format's libraries load when it is written."""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.savings import Baselines
from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import write_csv
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.storage.atomic import atomic_write, require_writable, write_text

if TYPE_CHECKING:
    from lipto_engine.exporters.fonts import FontChoice
    from lipto_engine.exporters.image import ImageOptions


@dataclass(frozen=True, slots=True)
class ExportOptions:
    """Each format takes the options that bear on it.

    Attributes:
        image: how the map is drawn. A report sets its size itself.
        map_only: a PDF holds the map, not the report.
        table: for CSV, one of ``catalogue.RESULTS`` or ``inputs.INPUTS``. By default that is the
            lightpaths, or the links if there is no plan.
        logical: GraphML holds the lightpaths between routers, not the links.
        bypass: for the integer programme. By default, as in the plan.
        baselines: those already solved, so that a report repeats their figures.
        all_cuts: reroute every fibre cut, however long that takes.
    """

    image: "ImageOptions | None" = None
    map_only: bool = False
    table: str | None = None
    logical: bool = False
    bypass: bool | None = None
    baselines: Baselines | None = None
    all_cuts: bool = False


@dataclass(frozen=True, slots=True)
class _Request:
    project: Project
    findings: Findings | None
    path: Path
    options: ExportOptions

    @property
    def plan(self) -> Plan | None:
        return self.findings.plan if self.findings else None

    @property
    def saving_warnings(self) -> list[str]:
        return self.findings.saving_warnings if self.findings else []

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
        names = [*(node.name for node in project.nodes), *(rate.name for rate in project.rates)]
        return choose_fonts(
            [project.name, *names, project.energy.currency if project.energy else ""]
        )

    @property
    def image(self) -> "ImageOptions":
        from lipto_engine.exporters.image import ImageOptions

        return self.options.image or ImageOptions()


def export(
    project: Project,
    plan: Plan | None,
    path: str | os.PathLike[str],
    options: ExportOptions | None = None,
) -> list[str]:
    """Write the format that the suffix names, and return any warnings.

    The plan is checked first; an invalid one is left out, with a warning.

    Raises:
        InputError: the suffix is unknown, or what is asked for needs a plan.
        OutputError: the file cannot be written; an older one is left whole.
    """
    options = options or ExportOptions()
    write = FORMATS[known_suffix(path)]
    require_writable(path)
    checked, warnings = checked_plan(project, plan)
    findings = Findings(project, checked, options.baselines, options.all_cuts) if checked else None
    return warnings + write(_Request(project, findings, Path(path), options))


def checked_plan(project: Project, plan: Plan | None) -> tuple[Plan | None, list[str]]:
    """The plan as far as it holds, and a warning if that is not all of it."""
    checked = usable_plan(project, plan)
    if checked is plan:
        return checked, []
    if checked:
        return checked, ["The project has changed since it was solved, so the bound is unproven."]
    return None, ["The plan is not valid for this project, and was left out. Solve it again."]


def known_suffix(path: str | os.PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in FORMATS:
        cause = f"{suffix} is not a format that LIPTO exports" if suffix else "it has no suffix"
        raise InputError(cause, f"End the name in one of {' '.join(FORMATS)}", str(path))
    return suffix


def _image(request: _Request) -> list[str]:
    from lipto_engine.exporters.image import export_image

    return export_image(request.project, request.plan, request.path, request.image)


def _pdf(request: _Request) -> list[str]:
    if request.options.map_only:
        return _image(request)
    from lipto_engine.exporters.image import image_bytes
    from lipto_engine.exporters.report.model import build_report
    from lipto_engine.exporters.report.pdf import write_pdf

    project, fonts = request.project, request.fonts()

    def draw_map(width_mm: float, height_mm: float) -> bytes:
        size = replace(request.image, width_mm=width_mm, height_mm=height_mm, dpi=300)
        return image_bytes(project, request.plan, "png", replace(size, title=False, dark=False))[0]

    report = build_report(project, request.findings)
    with request.output() as stream:
        write_pdf(report, draw_map, fonts.families, stream)
    return fonts.warnings + request.saving_warnings


def _html(request: _Request) -> list[str]:
    from lipto_engine.exporters.image import image_bytes
    from lipto_engine.exporters.report.html import write_html
    from lipto_engine.exporters.report.model import build_report

    look = replace(request.image, width_mm=220, height_mm=150, title=False, dark=False)
    picture, _ = image_bytes(request.project, request.plan, "svg", look)
    report = build_report(request.project, request.findings)
    with request.output() as stream:
        write_html(report, picture, stream)
    return request.fonts().warnings + request.saving_warnings  # the map's names are outlines


def _xlsx(request: _Request) -> list[str]:
    from lipto_engine.exporters.tables.catalogue import RESULTS
    from lipto_engine.exporters.tables.inputs import INPUTS, input_table, settings_table
    from lipto_engine.exporters.workbook import write_workbook

    project, findings = request.project, request.findings
    tables = [table for build in RESULTS.values() if findings and (table := build(findings))]
    tables += [*(input_table(project, name) for name in INPUTS), settings_table(project)]
    with request.output() as stream:
        warnings = write_workbook(tables, project.name, stream)
    if findings and findings.assignment is None:
        warnings += findings.wavelength_sentences
    if findings and any(cut.rerouted_gbps is None for cut in findings.cuts):
        warnings.append("Rerouting was worked out only for the fibre cuts that hit most traffic.")
    return warnings


def _csv(request: _Request) -> list[str]:
    from lipto_engine.exporters.tables.catalogue import RESULTS
    from lipto_engine.exporters.tables.inputs import INPUTS, input_table

    name = request.options.table or ("lightpaths" if request.findings else "links")
    if name in INPUTS:
        write_csv(request.path, input_table(request.project, name).sheet_rows())
        return []
    findings = replace(request.results(f"table of {name}"), all_cuts=True)
    if name == "wavelengths":
        findings.require_assignment()
    table = RESULTS[name](findings)
    assert table
    write_csv(request.path, table.sheet_rows())
    return []


def _graphml(request: _Request) -> list[str]:
    from lipto_engine.exporters.graphml import logical_edges, physical_edges, write_graphml

    if request.options.logical:
        edges = logical_edges(request.results("logical topology"))
    else:
        edges = physical_edges(request.project, request.findings)
    with request.output() as stream:
        return write_graphml(request.project, request.findings, edges, stream)


def _lp(request: _Request) -> list[str]:
    from lipto_engine.optimise.programme import lp_text

    bypass = request.options.bypass
    if bypass is None:
        bypass = request.plan.bypass if request.plan else True
    write_text(request.path, lp_text(request.project, bypass=bypass))
    return []


FORMATS: dict[str, Callable[[_Request], list[str]]] = {
    ".png": _image,
    ".svg": _image,
    ".pdf": _pdf,
    ".html": _html,
    ".xlsx": _xlsx,
    ".csv": _csv,
    ".graphml": _graphml,
    ".lp": _lp,
}
