"""The one entry point to every export."""

import os
from pathlib import Path

from lipto_engine.analysis.findings import Findings
from lipto_engine.errors import InputError
from lipto_engine.exporters.declaration import ExportFormat, ExportOptions, ExportRequest
from lipto_engine.exporters.formats import FORMATS
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.storage.atomic import require_writable


def export(
    project: Project,
    plan: Plan | None,
    path: str | os.PathLike[str],
    options: ExportOptions | None = None,
) -> list[str]:
    """Write the format that the suffix names, and return any warnings.

    The plan is checked first; an invalid one is left out, with a warning.

    Raises:
        InputError: the suffix is unknown, or the project lacks what is asked for.
        OutputError: the file cannot be written; an older one is left whole.
    """
    options, chosen = options or ExportOptions(), format_of(path)
    chosen.check(project)
    require_writable(path)
    checked, warnings = checked_plan(project, plan)
    findings = Findings(project, checked, options.all_cuts) if checked else None
    request = ExportRequest(project, findings, Path(path), options)
    if options.work_order:
        if "work_order" not in chosen.flags:
            able = [suffix for suffix, each in FORMATS.items() if "work_order" in each.flags]
            raise InputError(f"a work order cannot be {chosen.name}", f"Use {' '.join(able)}")
        request.results("work order").require_upgrade()
    return warnings + chosen.write(request)


def checked_plan(project: Project, plan: Plan | None) -> tuple[Plan | None, list[str]]:
    """The plan as far as it holds, and a warning if that is not all of it."""
    checked = usable_plan(project, plan)
    if checked is plan:
        return checked, []
    if checked:
        return checked, ["The project has changed since it was solved, so the bound is unproven."]
    return None, ["The plan is not valid for this project, and was left out. Solve it again."]


def format_of(path: str | os.PathLike[str]) -> ExportFormat:
    """The format with the longest suffix that ends the name."""
    name = Path(path).name.lower()
    if fitting := [suffix for suffix in FORMATS if name.endswith(suffix)]:
        return FORMATS[max(fitting, key=len)]
    suffix = Path(name).suffix
    cause = f"{suffix} is not a format that LIPTO exports" if suffix else "it has no suffix"
    raise InputError(cause, f"End the name in one of {' '.join(FORMATS)}", str(path))
