"""Setting a project's design rules, one at a time or as a preset."""

from dataclasses import replace
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model.project import Project
from lipto_engine.model.wording import number_text

_OPERATOR = {"duplex": True, "max_fill": 0.8, "max_hops": 3, "max_extra_ms": 3}
_NONE = {
    "duplex": False,
    "max_fill": 1,
    "max_hops": None,
    "max_extra_ms": None,
    "protection": "none",
    "installed": "ignore",
}


def with_rules(project: Project, **changes: Any) -> Project:
    """Change ``duplex`` or any field of ``Rules``. Node failures go when rerouting does."""
    duplex = changes.pop("duplex", project.duplex)
    if changes.get("protection", "reroute") != "reroute":
        changes.setdefault("node_failures", False)
    rules = replace(project.rules, **changes)
    if (duplex, rules) == (project.duplex, project.rules):
        return project
    return replace(project, duplex=duplex, rules=rules)


def with_operator_rules(project: Project) -> Project:
    """What operators commonly ask for: duplex, 80% fill, 3 hops and 3 ms of extra delay."""
    return with_rules(project, **_OPERATOR)


def has_operator_rules(project: Project) -> bool:
    return project.duplex and with_operator_rules(project) is project


def without_rules(project: Project) -> Project:
    """Lift the rules that hold for the whole project. The items' own fields stay."""
    return with_rules(project, **_NONE)


def fill_of_percent(percent: float | None) -> float:
    """``max_fill`` for a percentage, or for no limit."""
    if percent is None:
        return 1
    if not 0 < percent <= 100:
        raise InputError(
            f"a fill of {number_text(percent)}% is not possible",
            "Give more than 0 and up to 100, or leave it empty for no limit",
        )
    return 1 if percent == 100 else float(f"{percent / 100:.12g}")


def percent_of_fill(max_fill: float) -> float | None:
    return None if max_fill == 1 else float(f"{100 * max_fill:.12g}")
