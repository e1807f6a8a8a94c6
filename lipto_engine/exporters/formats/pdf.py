"""The report as a PDF, or the map alone."""

from dataclasses import replace

from lipto_engine.exporters.declaration import REPORT_FLAGS, ExportFormat, ExportRequest, MenuEntry
from lipto_engine.exporters.formats.png import write_map
from lipto_engine.exporters.image import ImageOptions, image_bytes


def _write(request: ExportRequest) -> list[str]:
    if request.options.map_only:
        return write_map(request)
    from lipto_engine.exporters.report.building import build_report
    from lipto_engine.exporters.report.pdf import write_pdf

    def draw_map(look: ImageOptions, width_mm: float, height_mm: float) -> bytes:
        look = replace(look, width_mm=width_mm, height_mm=height_mm, dpi=300)
        return image_bytes(request.project, request.plan, "png", look)[0]

    report, fonts = (
        build_report(request.project, request.findings, request.options),
        request.fonts(),
    )
    with request.output() as stream:
        write_pdf(report, draw_map, fonts.families, stream)
    return fonts.warnings


_ENTRY = MenuEntry(
    "&Report as PDF…",
    "report",
    "A summary page, then the sections that you choose",
    "report",
    "file-text",
    "Ctrl+E",
)
FORMAT = ExportFormat(".pdf", "PDF", "the report", _write, (*REPORT_FLAGS, "map_only"), (_ENTRY,))
