"""The ``.lipto`` project format."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import (
    Demand,
    EnergyFactors,
    Equipment,
    LineRate,
    Link,
    Node,
    Period,
    Project,
    Rules,
)
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.items import Record
from lipto_engine.model.limits import MAX_FILE_BYTES, require_count, require_period_values
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.plan_file import (
    SCHEDULE_FORMAT,
    lightpath_from_json,
    plan_from_json,
    plan_to_json,
)
from lipto_engine.storage.reading import read_own_json
from lipto_engine.storage.versions import LATEST, project_version

FORMAT, VERSION = "lipto-project", LATEST

_LISTS = {"rates": LineRate, "nodes": Node, "links": Link, "demands": Demand}


def load(path: str | os.PathLike[str]) -> Project:
    """Read a ``.lipto`` file, in UTF-8 or UTF-16. A stored plan is read but not checked.

    Raises:
        InputError: names the file, the item, the cause and the remedy.
    """
    try:
        return project_from_json(read_own_json(path))
    except InputError as error:
        raise error.located(path) from None


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a ``.lipto`` file, with the project's plan.

    A plan that is not valid for the project is kept as its ``outdated_plan``.

    Raises:
        LiptoError: the file cannot be written. The old file is left whole.
    """
    write_text(path, project_text(project))


def project_text(project: Project) -> str:
    version = project_version(project)
    document = {"format": FORMAT, "version": version}
    document |= records.to_json(project, version, without=("plan", "outdated_plan"))
    if plan := usable_plan(project, project.plan):
        document["plan"] = plan_to_json(plan, version)
    elif outdated := project.plan or project.outdated_plan:
        with_outdated = dict(document)
        records.put(with_outdated, "outdated_plan", plan_to_json(outdated, version))
        text = records.layout(with_outdated) + "\n"
        if len(text.encode(errors="replace")) <= MAX_FILE_BYTES:  # or it could not be opened again
            return text
    return records.layout(document) + "\n"


def project_from_json(data: Any) -> Project:
    if isinstance(data, dict) and data.get("format") == SCHEDULE_FORMAT:
        raise InputError("this is a schedule, not a project", "Give the .lipto file that it is for")
    remedy = "Give a .lipto project, or convert this file with `lipto import`"
    keys = records.without_header(data, FORMAT, VERSION, remedy)
    version = int(data["version"])
    lists: dict[str, type[Record]] = dict(_LISTS)
    objects: dict[str, Callable[[Any], Any]] = {
        "equipment": partial(records.from_json, Equipment),
        "energy": partial(_item, EnergyFactors, version),
        "plan": partial(plan_from_json, file_version=version),
    }
    parsed: dict[str, Any] = {}
    if version > 1:
        objects["rules"] = partial(records.from_json, Rules)
        if keys.get("periods") is not None:
            lists["periods"] = Period
    for key in lists:
        require_count(key, len(records.require_list(keys, key)))
    if version > 1:
        require_period_values(_count_period_values(keys["demands"]))
        if keys.get("installed") is not None:
            parsed["installed"] = records.list_from_json(keys, "installed", lightpath_from_json)
    for key, kind in lists.items():
        parsed[key] = records.list_from_json(keys, key, partial(_item, kind, version))
    for key, build in objects.items():
        if keys.get(key) is not None:
            try:
                parsed[key] = build(keys[key])
            except InputError as error:
                raise records.within(key, error) from None
    try:
        parsed["outdated_plan"] = plan_from_json(keys.get("outdated_plan"), version)
    except InputError:
        parsed["outdated_plan"] = records.USERS_OWN
    return records.from_json(Project, keys, version, **parsed)


def _item(kind: type[Record], version: int, data: Any) -> Record:
    return records.from_json(kind, data, version)


def _count_period_values(demands: list[Any]) -> int:
    lists = (demand.get("by_period") for demand in demands if isinstance(demand, dict))
    return sum(len(values) for values in lists if isinstance(values, list))
