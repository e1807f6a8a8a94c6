"""The plan format. Reading checks a plan's shape; ``check`` says whether it is valid."""

import os
import sys
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import Flow, Lightpath, Plan
from lipto_engine.model.limits import require_choice, require_number, require_text, shown
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.reading import read_own_json

FORMAT, VERSION = "lipto-plan", 1


def load_plan(path: str | os.PathLike[str]) -> Plan:
    """Read a plan file, or the plan saved in a project file.

    Raises:
        InputError: the file holds no plan, or a broken one.
    """
    try:
        data = read_own_json(path)
        if isinstance(data, dict) and data.get("format") != FORMAT and data.get("plan"):
            data = data["plan"]
        return plan_from_json(data)
    except InputError as error:
        raise error.located(path) from None


def save_plan(plan: Plan, path: str | os.PathLike[str]) -> None:
    """Write a plan to a file of its own. A failed save leaves the old file whole."""
    write_text(path, plan_text(plan))


def plan_text(plan: Plan) -> str:
    return records.layout(plan_to_json(plan)) + "\n"


def plan_to_json(plan: Plan) -> records.Json:
    return {"format": FORMAT, "version": VERSION} | records.to_json(plan)


def plan_from_json(data: Any) -> Plan:
    data = records.without_header(data, FORMAT, VERSION, "Give a plan that `lipto solve` wrote")
    plan = records.from_json(
        Plan,
        {"method": "unknown"} | data,
        lightpaths=records.list_from_json(data, "lightpaths", _lightpath),
        flows=records.list_from_json(data, "flows", _flow),
        seed=data.get("seed"),
    )
    for key in ("power", "lower_bound", "seconds"):
        _require_finite(key, getattr(plan, key))
    if plan.seed is not None:
        _require_finite("seed", plan.seed)
    require_text("method", plan.method)
    require_text("status", plan.status)
    require_choice("bypass", plan.bypass, (True, False))
    return plan


def _lightpath(data: Any) -> Lightpath:
    path = records.from_json(Lightpath, data, route=_names(data, "route"))
    require_text("rate", path.rate)
    _require_finite("count", path.count)
    return path


def _flow(data: Any) -> Flow:
    flow = records.from_json(Flow, data, routers=_names(data, "routers"))
    _require_finite("gbps", flow.gbps)
    return flow


def _names(data: Any, key: str) -> tuple[str, ...]:
    records.require_object(data)
    names = records.require_list(data, key)
    for name in names:
        require_text(f'a node in "{key}"', name)
    return tuple(names)


def _require_finite(what: str, value: Any) -> None:
    # Totals may pass the limit on a project's numbers, and a wrong sign is for `check` to report.
    if type(value) in (int, float) and not abs(value) < 1e100:
        raise InputError(f"{what} is {shown(value)}", "Give a finite number")
    require_number(what, value, -sys.float_info.max, sys.float_info.max)
