"""The whole network's power, and a year of running it where power is in watts."""

from dataclasses import dataclass

from lipto_engine.model import EnergyFactors, Plan, Project
from lipto_engine.model.wording import count_text, number_text, power_text

HOURS_A_YEAR = 365 * 24


@dataclass(frozen=True, slots=True)
class Year:
    """Cost and CO₂ are None unless the project sets their factors."""

    kwh: float
    cost: float | None
    co2_kg: float | None


def whole_power(project: Project, power: float) -> float:
    """A plan's ``power`` with the routers' fixed power, and then the cooling of both."""
    factors = project.energy or EnergyFactors()
    return (power + _routers(project) * (factors.router_power or 0)) * (factors.cooling_factor or 1)


def share_of_whole(project: Project, power: float, baseline: float) -> float:
    """What drawing ``power`` in place of ``baseline`` saves, as a share of the whole."""
    whole = whole_power(project, baseline)
    return 1 - whole_power(project, power) / whole if whole else 0


def overheads_text(project: Project) -> str:
    """What ``whole_power`` adds; empty if nothing."""
    factors, parts = project.energy or EnergyFactors(), []
    if factors.router_power:
        each = power_text(factors.router_power, project.power_unit)
        parts.append(f"{count_text(_routers(project), 'router')} at {each}")
    if (cooling := factors.cooling_factor or 1) > 1:
        parts.append(f"cooling at ×{number_text(cooling, 3)}")
    return " and ".join(parts)


def _routers(project: Project) -> int:
    return sum(node.router for node in project.nodes)


def yearly(project: Project, plan: Plan) -> Year | None:
    return year_of(project, plan.power)


def year_of(project: Project, power: float) -> Year | None:
    """A year of the whole network, while its plans draw a mean of ``power``."""
    if project.power_unit != "W":
        return None
    factors = project.energy or EnergyFactors()
    kwh = whole_power(project, power) / 1000 * HOURS_A_YEAR
    price, co2 = factors.price_per_kwh, factors.co2_kg_per_kwh
    return Year(kwh, None if price is None else kwh * price, None if co2 is None else kwh * co2)
