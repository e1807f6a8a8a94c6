"""Which keys belong to which version of the files, and which version a record needs."""

from collections.abc import Sequence
from dataclasses import fields

from lipto_engine.model import Demand, EnergyFactors, Lightpath, LineRate, Link, Node, Plan, Project
from lipto_engine.model.items import Record

LATEST = 2

# These change what a file means. Release 1 would ignore them, so a file that uses one is version 2,
# which it refuses. In a version 1 file, keys of these names are the user's own.
SINCE_VERSION_2: dict[type[Record], set[str]] = {
    Project: {"rules", "installed", "periods"},
    Node: {"router"},
    Link: {"fibres", "risks"},
    LineRate: {"regenerator_power", "slots"},
    Demand: {"max_ms", "protected", "by_period"},
    Lightpath: {"regenerators", "standby", "first_slots"},
    Plan: {"recovery"},
}

# Release 1 may ignore these. In a version 1 file, a value that does not fit is the user's own, as
# it is in any file under "outdated_plan" and a plan's "baselines".
ADDED_TO_VERSION_1: dict[type[Record], set[str]] = {
    Project: {"positions_locked"},
    LineRate: {"required_osnr_db", "spacing_ghz"},
    EnergyFactors: {"router_power", "cooling_factor"},
}


def version_for(*lists: Sequence[Record]) -> int:
    """The lowest version that can hold these lists, each of one kind of record."""
    for items in filter(None, lists):
        kind = type(items[0])
        for field in fields(kind):
            if field.name in SINCE_VERSION_2.get(kind, ()) and any(
                getattr(item, field.name) != field.default for item in items
            ):
                return 2
    return 1


def project_version(project: Project) -> int:
    """A stored plan has a version of its own, and does not raise the project's."""
    return version_for([project], project.rates, project.nodes, project.links, project.demands)


def plan_version(plan: Plan) -> int:
    return version_for([plan], plan.lightpaths)
