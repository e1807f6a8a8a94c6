"""Converting a project and its plan between relative power and watts."""

from dataclasses import replace

from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.project import PowerUnit


def scaled(value: float, factor: float) -> float:
    """Twelve digits drop the noise of binary fractions: 1.1 × 3 is 3.3."""
    return value if factor == 1 else float(f"{value * factor:.12g}")


def converted(project: Project, unit: PowerUnit, factor: float) -> Project:
    """The project in ``unit``, with every power of its rates and equipment times ``factor``."""
    rates = tuple(
        replace(
            rate,
            power=scaled(rate.power, factor),
            power_per_km=scaled(rate.power_per_km, factor),
            regenerator_power=rate.regenerator_power and scaled(rate.regenerator_power, factor),
        )
        for rate in project.rates
    )
    equipment = project.equipment and replace(
        project.equipment,
        switch_power=scaled(project.equipment.switch_power, factor),
        amplifier_power=scaled(project.equipment.amplifier_power, factor),
    )
    if (energy := project.energy) and energy.router_power:
        energy = replace(energy, router_power=scaled(energy.router_power, factor))
    return replace(project, power_unit=unit, rates=rates, equipment=equipment, energy=energy)


def converted_plan(plan: Plan, project: Project, factor: float) -> Plan:
    """The plan for the ``converted`` project. All powers scale alike, so its bound still holds."""
    return replace(
        plan,
        power=scaled(plan.power, factor),
        lower_bound=scaled(plan.lower_bound, factor),
        fingerprint=plan.fingerprint and fingerprint(project),
        baselines=tuple(
            replace(
                each, power=scaled(each.power, factor), lower_bound=scaled(each.lower_bound, factor)
            )
            for each in plan.baselines
        ),
    )
