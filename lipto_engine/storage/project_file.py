"""The ``.lipto`` project format."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, EnergyFactors, Equipment, LineRate, Link, Node, Project
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.items import Item
from lipto_engine.model.limits import require_count
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.plan_file import plan_from_json, plan_to_json
from lipto_engine.storage.reading import read_own_json

FORMAT, VERSION = "lipto-project", 1

_LISTS: dict[str, type[Item]] = {"rates": LineRate, "nodes": Node, "links": Link, "demands": Demand}
_OBJECTS = {
    "equipment": partial(records.from_json, Equipment),
    "energy": partial(records.from_json, EnergyFactors),
    "plan": plan_from_json,
}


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
    """Write a ``.lipto`` file, with the project's plan if that is valid for it.

    Raises:
        LiptoError: the file cannot be written. The old file is left whole.
    """
    write_text(path, project_text(project))


def project_text(project: Project) -> str:
    document = {"format": FORMAT, "version": VERSION} | records.to_json(replace(project, plan=None))
    if plan := usable_plan(project, project.plan):
        document["plan"] = plan_to_json(plan)
    return records.layout(document) + "\n"


def project_from_json(data: Any) -> Project:
    remedy = "Give a .lipto project, or convert this file with `lipto import`"
    data = records.without_header(data, FORMAT, VERSION, remedy)
    for key in _LISTS:
        require_count(key, len(records.require_list(data, key)))
    parsed: dict[str, Any] = {
        key: records.list_from_json(data, key, partial(records.from_json, kind))
        for key, kind in _LISTS.items()
    }
    for key, build in _OBJECTS.items():
        try:
            parsed[key] = None if data.get(key) is None else build(data[key])  # type: ignore[operator]
        except InputError as error:
            place = f"{key}, {error.item}" if error.item else key
            raise InputError(error.cause, error.remedy, item=place) from None
    return records.from_json(Project, data, **parsed)
