"""The folders of the window's sweeps. Each is named after its subject, so it is found again."""

from contextlib import suppress
from pathlib import Path

from lipto_engine.errors import LiptoError
from lipto_engine.model import Project
from lipto_engine.runtime.folders import data_folder
from lipto_engine.studies.folder import SETTINGS, SweepFolder
from lipto_engine.studies.sweep import Sweep, project_key


def cached_sweep_path(sweep: Sweep) -> Path:
    name = f"{project_key(sweep.project)}-{sweep.parameter}-{sweep.subject}"
    return data_folder() / "sweeps" / name


def latest_sweep(project: Project) -> SweepFolder | None:
    """The sweep of this project that was last started, finished or not."""
    with suppress(OSError, LiptoError):
        found = data_folder().glob(f"sweeps/{project_key(project)}-*/{SETTINGS}")
        if latest := max(found, key=lambda path: path.stat().st_mtime_ns, default=None):
            return SweepFolder.open(latest.parent)
    return None
