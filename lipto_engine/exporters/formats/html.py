"""The report as one HTML file."""

from dataclasses import replace

from lipto_engine.exporters.declaration import REPORT_FLAGS, ExportFormat, ExportRequest, MenuEntry
from lipto_engine.exporters.image import ImageOptions, image_bytes


def _write(request: ExportRequest) -> list[str]:
    from lipto_engine.exporters.report.building import build_report
    from lipto_engine.exporters.report.html import write_html

    def draw_map(look: ImageOptions) -> bytes:
        look = replace(look, width_mm=220, height_mm=150)
        return image_bytes(request.project, request.plan, "svg", look)[0]

    report = build_report(request.project, request.findings, request.options)
    with request.output() as stream:
        write_html(report, draw_map, stream)
    return request.fonts().warnings  # the map's names are outlines


_ENTRY = MenuEntry("Report as &HTML…", "report", "One file for a browser", "report", "file-code")
FORMAT = ExportFormat(".html", "HTML", "the report, for a browser", _write, REPORT_FLAGS, (_ENTRY,))
