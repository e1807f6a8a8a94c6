"""LIPTO's engine: design IP-over-WDM networks that carry their traffic on the least power.

The public interface is what ``__all__`` lists. docs/architecture.md maps the rest.
"""

from lipto_engine.errors import InputError, LiptoError, NoPlanError, ShortageError, UnroutableError
from lipto_engine.model import (
    Demand,
    Equipment,
    Flow,
    Lightpath,
    LineRate,
    Link,
    Node,
    Period,
    Plan,
    Project,
    Rules,
    Schedule,
)
from lipto_engine.model.checker import check
from lipto_engine.optimise import Progress, schedule, solve
from lipto_engine.storage.plan_file import load_plan, save_plan
from lipto_engine.storage.project_file import load, save
from lipto_engine.storage.schedule_file import load_schedule, save_schedule
from lipto_engine.version import __version__

__all__ = [
    "Demand",
    "Equipment",
    "Flow",
    "InputError",
    "Lightpath",
    "LineRate",
    "Link",
    "LiptoError",
    "NoPlanError",
    "Node",
    "Period",
    "Plan",
    "Progress",
    "Project",
    "Rules",
    "Schedule",
    "ShortageError",
    "UnroutableError",
    "__version__",
    "check",
    "load",
    "load_plan",
    "load_schedule",
    "save",
    "save_plan",
    "save_schedule",
    "schedule",
    "solve",
]
