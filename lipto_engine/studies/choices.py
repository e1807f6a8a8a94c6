"""Filling in a sweep's settings: their defaults, and values as people type them."""

import math
import re

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.model.limits import require_number, shown
from lipto_engine.model.rule_edits import with_rules
from lipto_engine.network import traffic
from lipto_engine.network.installed import install
from lipto_engine.studies.sweep import MAX_RUNS, RATE_PARAMETERS, RULE_PARAMETERS, with_rule
from lipto_engine.studies.variants import Variant, find_rate

DEFAULT_VARIANTS = (Variant("pruning"), Variant("auto"))
DEFAULT_STEPS = (1, 1.5, 2, 3, 4, 6, 8)  # of growth, where each keeps the lightpaths of the last
DEFAULT_TIME_LIMIT = 2.0  # shorter than a single solve's, as a sweep has many

_RULE_VALUES: dict[str, tuple[float, ...]] = {  # the first of each puts the rule in use
    "max_fill": (0.5, 0.6, 0.7, 0.8, 0.9, 1),
    "max_hops": (1, 2, 3, 4, 5),
    "max_extra_ms": (0, 1, 2, 3, 5, 10),
}

# A comma that may be a decimal mark or group thousands: 0,5 or 1,600 or 1,250.5 or 0,2:1:0,2.
_ONE_NUMBER_OR_MORE = re.compile(r"\d+,\d+|\d{1,3},\d{3}\.\d+|.*,0\d.*|.*:.*,.*|.*,.*:.*")


def swept_project(project: Project, parameter: str, stepwise: bool = False) -> Project:
    """The project with the rules that a method must honour to take part in this sweep."""
    if stepwise and project.rules.installed == "ignore":
        return with_rules(install(project, ()), installed="keep")
    if parameter not in RULE_PARAMETERS:
        return project
    return with_rule(project, parameter, _RULE_VALUES[parameter][0])


def default_pairs(project: Project) -> int:
    """As many as have traffic now; with none, 40 as in the paper's larger network."""
    return len(project.traffic()) or min(
        40, max(1, traffic.pair_count(traffic.router_names(project)))
    )


def default_values(project: Project, parameter: str, rate: str | None) -> tuple[float, ...]:
    """The paper's α, a rule's usual range, or from half of the project's own value up."""
    if parameter == "alpha":
        return (0.2, 0.4, 0.6, 0.8, 1) if len(project.rates) < 2 else (1, 2, 3, 4, 5)
    if parameter in RULE_PARAMETERS:
        own_value = getattr(project.rules, parameter)
        return tuple(sorted({*_RULE_VALUES[parameter], own_value} - {None}))
    if parameter not in RATE_PARAMETERS or rate is None:
        return (0.5, 1, 1.5, 2, 2.5, 3)
    line_rate = find_rate(project, rate)
    own = line_rate.power or 1
    if parameter == "reach":
        own = line_rate.reach_km or 2 * max((link.km for link in project.links), default=0) or 1000
    return tuple(float(f"{own * share:.4g}") for share in (0.5, 0.75, 1, 1.25, 1.5))


def default_runs(parameter: str) -> int:
    """The paper's five for random demands. Otherwise only the seed of ``auto`` would differ."""
    return 5 if parameter == "alpha" else 1


def spaced_values(first: float, last: float, step: float) -> tuple[float, ...]:
    """From ``first`` in steps up to ``last``, free of the noise of binary fractions."""
    require_number("the first value", first)
    require_number("the last value", last, first)
    require_number("the step", step, above=True)
    steps = (last - first) / step + 1e-9
    if steps >= MAX_RUNS:
        raise InputError(f"the range has over {MAX_RUNS:,} values", "Use a larger step")
    return tuple(float(f"{first + n * step:.12g}") for n in range(math.floor(steps) + 1))


def parse_values(text: str) -> tuple[float, ...]:
    """Read numbers and ``FIRST:LAST:STEP`` ranges, between spaces, semicolons or commas."""
    values: list[float] = []
    for word in text.replace(";", " ").split():
        if _ONE_NUMBER_OR_MORE.fullmatch(word := word.strip(",")):
            raise InputError(
                f"{shown(word)} could be one number or a list",
                "Put spaces between values, and write a number as 1250.5",
            )
        for item in filter(None, word.split(",")):
            values.extend(_parse_item(item))
    return tuple(values)


def _parse_item(text: str) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, text.split(":")))
    except ValueError:
        numbers = ()
    if len(numbers) not in (1, 3):
        raise InputError(
            f"{shown(text)} is neither a number nor a range",
            "Write numbers as 0.5, and a range as FIRST:LAST:STEP",
        )
    return numbers if len(numbers) == 1 else spaced_values(*numbers)
