"""A sweep from start to end: its runs, then the files that it leaves for its reader."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from lipto_engine.exporters.cells import write_csv
from lipto_engine.exporters.image import FORMATS
from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.running import Tally, run_sweeps
from lipto_engine.studies.sheets import mean_rows, run_rows
from lipto_engine.studies.statistics import Results
from lipto_engine.studies.steps import growth_table
from lipto_engine.studies.sweep import Sweep
from lipto_engine.studies.workers import Workers


def sweep_into(
    path: Path,
    sweep: Sweep,
    workers: Workers | None = None,
    *,
    progress: Callable[[Tally], None] = lambda tally: None,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[Results, list[str]]:
    """Start or resume a sweep, and return its results and any warnings.

    Stopped or not, its tables and chart show all that is finished.
    """
    folder = SweepFolder.prepare(path, sweep)
    run_sweeps([folder], workers, progress=progress, stop=stop)
    write_csv(path / "runs.csv", run_rows(folder.results))
    write_csv(path / "means.csv", mean_rows(folder.results))
    if sweep.stepwise:
        write_csv(path / "steps.csv", growth_table(folder.results).sheet_rows())

    from lipto_engine.studies.chart_files import save_chart
    from lipto_engine.studies.charts import draw_sweep

    files = (path / f"chart.{kind}" for kind in FORMATS)
    return folder.results, save_chart(partial(draw_sweep, results=folder.results), *files)
