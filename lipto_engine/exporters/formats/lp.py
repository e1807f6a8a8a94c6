"""The integer programme, for another solver."""

from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry
from lipto_engine.storage.atomic import write_text


def _write(request: ExportRequest) -> list[str]:
    from lipto_engine.optimise.programme import lp_text

    bypass = request.options.bypass
    if bypass is None:
        bypass = request.plan.bypass if request.plan else True
    write_text(request.path, lp_text(request.project, bypass=bypass))
    return []


_ENTRY = MenuEntry("Integer Progra&mme as LP…", "programme", "For another solver", icon="sigma")
FORMAT = ExportFormat(
    ".lp", "LP", "the integer programme", _write, ("no_bypass",), (_ENTRY,), without_plan=""
)
