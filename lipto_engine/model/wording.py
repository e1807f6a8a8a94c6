"""Numbers in words, the same in the window, on the command line and in the reports."""

import math
from collections.abc import Sequence

from lipto_engine.model.plan import Plan


def number_text(value: float, decimals: int = 2) -> str:
    """12,345.6: grouped and without trailing zeros. A small value keeps three digits."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def unit_text(power_unit: str) -> str:
    return "W" if power_unit == "W" else "units"


def power_text(power: float, power_unit: str) -> str:
    unit = "unit" if power == 1 and power_unit != "W" else unit_text(power_unit)
    return f"{number_text(power)} {unit}"


def count_text(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def names_text(names: Sequence[str], most: int = 4) -> str:
    """Such as "A, B and C", or "A, B, C and 5 more"."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def slots_text(first_slots: Sequence[Sequence[int]]) -> str:
    """Such as "1 > 7; 13 > 13": two lightpaths, each with its first slot on two stretches."""
    return "; ".join(" > ".join(map(str, firsts)) for firsts in first_slots)


def proof_text(plan: Plan) -> str:
    """What is known of the optimum: the most that could still be saved, (power − bound) / power."""
    if plan.status == "optimal":
        return "proven optimal" if plan.bound_is_proven else "stated to be optimal, not proven"
    if plan.lower_bound <= 0 < plan.power:
        return "no bound on the optimum is proven"
    text = f"at most {gap_text(plan.gap)} could still be saved"
    return text if plan.bound_is_proven else f"{text} (stated, not proven)"


def gap_text(gap: float) -> str:
    """A gap as a percentage. It is rounded up, so that "at most" stays true."""
    return f"{number_text(max(1, math.ceil(gap * 1000 - 1e-9)) / 10, 1)}%"
