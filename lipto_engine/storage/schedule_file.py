"""The schedule format. Reading checks a schedule's shape; ``check`` says whether it is valid."""

import os
from functools import partial
from typing import Any

from lipto_engine.errors import InputError, OutputError
from lipto_engine.model import Plan, Schedule
from lipto_engine.model.limits import MAX_SCHEDULE_BYTES, require_count
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.plan_file import (
    SCHEDULE_FORMAT,
    held_plan,
    lightpath_from_json,
    plan_from_json,
    plan_to_json,
    require_finite,
)
from lipto_engine.storage.reading import read_own_json
from lipto_engine.storage.versions import LATEST

FORMAT, VERSION = SCHEDULE_FORMAT, 1

_OTHER_FORMATS = {"lipto-plan": "a plan", "lipto-project": "a project"}
_REMEDY = "Give a schedule that `lipto schedule` wrote"


def load_schedule(path: str | os.PathLike[str]) -> Schedule:
    """Read a schedule file.

    Raises:
        InputError: the file holds no schedule, or a broken one.
    """
    try:
        return schedule_from_json(read_own_json(path, MAX_SCHEDULE_BYTES))
    except InputError as error:
        raise error.located(path) from None


def load_plan_or_schedule(path: str | os.PathLike[str]) -> Plan | Schedule:
    try:
        data = read_own_json(path, MAX_SCHEDULE_BYTES)
        is_schedule = isinstance(data, dict) and data.get("format") == FORMAT
        return schedule_from_json(data) if is_schedule else held_plan(data)
    except InputError as error:
        raise error.located(path) from None


def save_schedule(schedule: Schedule, path: str | os.PathLike[str]) -> None:
    """Write a schedule to a file of its own.

    Raises:
        LiptoError: the file cannot be written, or would be too large to open again. An old file
            is left whole.
    """
    text = schedule_text(schedule)
    if (size := len(text.encode(errors="replace"))) > MAX_SCHEDULE_BYTES:
        raise OutputError(
            f"{path}: the schedule takes {size / 10**6:,.0f} MB, and the limit is"
            f" {MAX_SCHEDULE_BYTES // 10**6} MB. Merge some periods."
        )
    write_text(path, text)


def schedule_text(schedule: Schedule) -> str:
    if not isinstance(schedule, Schedule):
        raise InputError("this is not a schedule", "Save a plan with save_plan")
    document = {"format": FORMAT, "version": VERSION, "mean_power": schedule.mean_power}
    document |= records.to_json(schedule, without=("plans",))
    document["plans"] = [plan_to_json(plan, LATEST) for plan in schedule.plans]
    return records.layout(document) + "\n"


def schedule_from_json(data: Any) -> Schedule:
    found = data.get("format") if isinstance(data, dict) else None
    if isinstance(found, str) and found in _OTHER_FORMATS:
        raise InputError(f"this is {_OTHER_FORMATS[found]}, not a schedule", _REMEDY)
    keys = records.without_header(data, FORMAT, VERSION, _REMEDY)
    require_count("periods", len(records.require_list(keys, "plans")))
    schedule = records.from_json(
        Schedule,
        keys,
        installed=records.list_from_json(keys, "installed", lightpath_from_json),
        plans=records.list_from_json(keys, "plans", partial(plan_from_json, file_version=LATEST)),
    )
    for key in ("mean_power", "seconds"):
        require_finite(key, getattr(schedule, key))
    return schedule
