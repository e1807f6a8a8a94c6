"""The plan format. Reading checks a plan's shape; ``check`` says whether it is valid."""

import os
import sys
from functools import partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import Baseline, Failure, Flow, Lightpath, Plan, Recovery, Schedule
from lipto_engine.model.limits import (
    MAX_NUMBER,
    require_choice,
    require_number,
    require_text,
    require_whole,
    shown,
)
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.reading import read_own_json
from lipto_engine.storage.versions import LATEST, plan_version

FORMAT, VERSION = "lipto-plan", LATEST
SCHEDULE_FORMAT = "lipto-schedule"


def load_plan(path: str | os.PathLike[str]) -> Plan:
    """Read a plan file, or the plan saved in a project file.

    Raises:
        InputError: the file holds no plan, or a broken one.
    """
    try:
        return held_plan(read_own_json(path))
    except InputError as error:
        raise error.located(path) from None


def held_plan(data: Any) -> Plan:
    """The plan that a file holds, alone or in a project."""
    if isinstance(data, dict) and data.get("format") == SCHEDULE_FORMAT:
        raise InputError(
            "this is a schedule, not a plan",
            "Give a plan that `lipto solve` wrote; `lipto export --schedule` takes a schedule",
        )
    if isinstance(data, dict) and data.get("format") != FORMAT and data.get("plan"):
        return plan_from_json(data["plan"], LATEST if data.get("version") == LATEST else 1)
    return plan_from_json(data)


def save_plan(plan: Plan, path: str | os.PathLike[str]) -> None:
    """Write a plan to a file of its own. A failed save leaves the old file whole."""
    write_text(path, plan_text(plan))


def plan_text(plan: Plan) -> str:
    if isinstance(plan, Schedule):
        raise InputError("this is a schedule, not a plan", "Save it with save_schedule")
    return records.layout(plan_to_json(plan)) + "\n"


def plan_to_json(plan: Plan, file_version: int = 1) -> records.Json:
    """A plan's keys. ``file_version`` is that of the project or schedule that holds it."""
    version = plan_version(plan)
    data = {"format": FORMAT, "version": version}
    data |= records.to_json(plan, max(version, file_version), without=("baselines",))
    if plan.baselines:
        # Release 1 keeps keys that it does not know when it gives a plan a new fingerprint, so
        # each baseline says for itself which problem it belongs to.
        stamp = {"fingerprint": plan.fingerprint}
        records.put(data, "baselines", [records.to_json(each) | stamp for each in plan.baselines])
    return data


def plan_from_json(data: Any, file_version: int = 1) -> Plan:
    keys = records.without_header(data, FORMAT, VERSION, "Give a plan that `lipto solve` wrote")
    version = max(int(data["version"]), file_version)
    recovers = version > 1 and keys.get("recovery") is not None
    plan = records.from_json(
        Plan,
        {"method": "unknown"} | keys,
        version,
        lightpaths=records.list_from_json(
            keys, "lightpaths", partial(lightpath_from_json, version=version)
        ),
        flows=records.list_from_json(keys, "flows", _flow),
        recovery=records.list_from_json(keys, "recovery", _recovery) if recovers else (),
        baselines=_baselines(keys),
        seed=keys.get("seed"),
    )
    for key in ("power", "lower_bound", "seconds"):
        require_finite(key, getattr(plan, key))
    if plan.seed is not None:
        require_finite("seed", plan.seed)
    require_text("method", plan.method)
    require_text("status", plan.status)
    require_choice("bypass", plan.bypass, (True, False))
    return plan


def lightpath_from_json(data: Any, version: int = LATEST) -> Lightpath:
    parsed: records.Json = {"route": _names(data, "route")}
    if version > 1 and data.get("regenerators") is not None:
        parsed["regenerators"] = _names(data, "regenerators")
    if version > 1 and data.get("first_slots") is not None:
        parsed["first_slots"] = tuple(map(_first_slots, records.require_list(data, "first_slots")))
    path = records.from_json(Lightpath, data, version, **parsed)
    require_text("rate", path.rate)
    require_finite("count", path.count)
    require_choice("standby", path.standby, (True, False))
    return path


def _first_slots(data: Any) -> tuple[int, ...]:
    if not isinstance(data, list):
        raise InputError(
            f'"first_slots" holds {shown(data)}, not a list',
            "Give a list for each lightpath, with a slot for each stretch, such as [[1], [3]]",
        )
    for slot in data:
        require_whole("a first slot", slot, -int(MAX_NUMBER))  # `check` reports one off the grid
    return tuple(map(int, data))


def _flow(data: Any) -> Flow:
    routers = _names(data, "routers")
    if len(data) == 2 and type(gbps := data.get("gbps")) in (int, float) and 0 < gbps < 1e100:
        return Flow(routers, gbps)  # the usual case, of which a protected plan has thousands
    flow = records.from_json(Flow, data, routers=routers)
    require_finite("gbps", flow.gbps)
    return flow


def _recovery(data: Any) -> Recovery:
    records.require_object(data)
    flows = records.list_from_json(data, "flows", _flow)
    return records.from_json(Recovery, data, failure=_failure(data.get("failure")), flows=flows)


def _failure(data: Any) -> Failure:
    if isinstance(data, dict) and len(data) == 1:
        match data:
            case {"link": [str(a), str(b)]}:
                return Failure("link", tuple(sorted((a, b))))
            case {"risk": str(name)}:
                return Failure("risk", (name,))
            case {"node": str(name)}:
                return Failure("node", (name,))
    raise InputError(
        f'"failure" is {shown(data)}', 'Write {"link": [a, b]}, {"risk": name} or {"node": name}'
    )


def _baselines(plan: records.Json) -> Any:
    """Those of the plan's own problem. Anything else under this key is the user's."""
    try:
        stamped = records.list_from_json(plan, "baselines", _baseline)
    except InputError:
        return records.USERS_OWN
    stamps = (data["fingerprint"] for data in plan["baselines"])
    pairs = zip(stamped, stamps, strict=True)
    return tuple(baseline for baseline, stamp in pairs if stamp == plan.get("fingerprint"))


def _baseline(data: Any) -> Baseline:
    records.require_object(data)
    if "fingerprint" not in data:
        raise InputError('"fingerprint" is missing')
    baseline = records.from_json(Baseline, {k: v for k, v in data.items() if k != "fingerprint"})
    require_choice("kind", baseline.kind, ("no bypass", "pruning"))
    require_finite("power", baseline.power)
    require_finite("lower_bound", baseline.lower_bound)
    return baseline


def _names(data: Any, key: str) -> tuple[str, ...]:
    records.require_object(data)
    names = records.require_list(data, key)
    for name in names:
        if not isinstance(name, str):
            require_text(f'a node in "{key}"', name)
    return tuple(names)


def require_finite(what: str, value: Any) -> None:
    # Totals may pass the limit on a project's numbers, and a wrong sign is for `check` to report.
    if type(value) in (int, float) and not abs(value) < 1e100:
        raise InputError(f"{what} is {shown(value)}", "Give a finite number")
    require_number(what, value, -sys.float_info.max, sys.float_info.max)
