"""A schedule as the window holds it, and the work on it that runs in a child process.

A long schedule has millions of flows. They stay packed, and the window unpacks one period's.
"""

import os
import pickle
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from lipto_engine import optimise
from lipto_engine.analysis.timetable import Timetable, timetable_of
from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project, Schedule
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import Renaming
from lipto_engine.model.schedule_fit import carried_schedule, with_proven_bounds
from lipto_engine.model.wording import count_text
from lipto_engine.storage.schedule_file import load_schedule, save_schedule


@dataclass(frozen=True, slots=True)
class PackedSchedule:
    timetable: Timetable
    head: Schedule  # without its plans
    plans: tuple[bytes, ...] = field(repr=False)

    def plan(self, period: int) -> Plan:
        plan: Plan = pickle.loads(zlib.decompress(self.plans[period]))
        return plan


def pack(project: Project, schedule: Schedule) -> PackedSchedule:
    plans = tuple(zlib.compress(pickle.dumps(plan), 1) for plan in schedule.plans)
    return PackedSchedule(timetable_of(project, schedule), replace(schedule, plans=()), plans)


def schedule_packed(
    project: Project,
    stop: Callable[[], bool],
    progress: Callable[[optimise.Progress], None],
    **options: Any,
) -> PackedSchedule:
    return pack(project, optimise.schedule(project, stop=stop, progress=progress, **options))


def open_packed(project: Project, path: str | os.PathLike[str]) -> PackedSchedule:
    """Read a schedule, and refuse one that is not valid for ``project``."""
    schedule = load_schedule(path)
    if faults := check(project, schedule):
        raise InputError(
            f"the schedule does not fit this project, with {count_text(len(faults), 'fault')}."
            f" {faults[0].removesuffix('.')}",
            "Open the project that it was made for, or schedule again",
            str(path),
        )
    return pack(project, with_proven_bounds(project, schedule))


def save_packed(
    packed: PackedSchedule, project: Project, names: Renaming, path: str | os.PathLike[str]
) -> list[str]:
    """Write a packed schedule under the names and hours of ``project``. It has no warnings."""
    schedule = replace(packed.head, plans=tuple(map(packed.plan, range(len(packed.plans)))))
    save_schedule(carried_schedule(schedule, project, names), path)
    return []
