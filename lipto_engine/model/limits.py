"""The limits and tolerances of a project, and the checks on a single value."""

import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lipto_engine.errors import InputError

MAX_FILE_BYTES = 100_000_000
MAX_SCHEDULE_BYTES = 500_000_000  # it holds a plan for each period
MAX_NESTING = 64
MAX_NUMBER = 1e9
MIN_DIVISOR = 1e-9  # dividing by less would overflow a count
MAX_COUNTS = {"nodes": 2_000, "links": 20_000, "demands": 250_000, "rates": 32, "periods": 2_016}
MAX_PERIOD_VALUES = 5_000_000  # in all the demands' by_period lists together

GBPS_TOLERANCE = 1e-4
KM_TOLERANCE = 1e-6
POWER_TOLERANCE = 1e-6  # relative


def shown(value: object) -> str:
    """A value as a message quotes it: short, however large it is."""
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:57] + "...")
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    return reprlib.repr(value)


def require_number(
    what: str, value: object, low: float = 0, high: float = MAX_NUMBER, *, above: bool = False
) -> None:
    """Accept a number from ``low`` to ``high``; with ``above``, not ``low`` itself."""
    if type(value) not in (float, int) and (
        isinstance(value, bool) or not isinstance(value, numbers.Real)
    ):
        raise InputError(f"{what} is {shown(value)}, not a number", "Give a plain number")
    number: float = value  # type: ignore[assignment]
    if not (low < number <= high or (number == low and not above)):
        start = f"above {low:,.0f}, up" if above else f"from {low:,.0f}"
        raise InputError(f"{what} is {shown(value)}", f"Give a number {start} to {high:,.0f}")
    if above and 0 < number < MIN_DIVISOR:
        raise InputError(f"{what} is {shown(value)}", f"Give at least {MIN_DIVISOR:.9f}")


def require_whole(what: str, value: object, low: int = 0, high: float = MAX_NUMBER) -> None:
    require_number(what, value, low, high)
    if value != math.floor(value):  # type: ignore[call-overload]
        raise InputError(f"{what} is {shown(value)}", "Give a whole number")


def require_sequence(what: str, value: object) -> tuple[Any, ...]:
    """The items of a list, or of whatever a program passes for one."""
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{what} is {shown(value)}, not a list", "Put it in [ ]")
    return tuple(value)


def require_text(what: str, value: object) -> None:
    if not isinstance(value, str):
        raise InputError(f"{what} is {shown(value)}, not text", "Put it in double quotes")


def require_name(what: str, value: object) -> None:
    require_text(what, value)
    if not str(value).strip():
        raise InputError(f"{what} is empty", "Give a name")


def require_choice(what: str, value: object, choices: Sequence[object]) -> None:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        allowed = " or ".join(shown(choice) for choice in choices if choice is not None)
        raise InputError(f"{what} is {shown(value)}", f"Use {allowed}")


def require_count(kind: str, count: int) -> None:
    """Refuse more nodes, links, demands, rates or periods than the stated limit."""
    if count > MAX_COUNTS[kind]:
        raise InputError(
            f"there are {count:,} {kind}, and the limit is {MAX_COUNTS[kind]:,}",
            f"Merge or remove some {kind}",
        )


def require_period_values(count: int) -> None:
    if count > MAX_PERIOD_VALUES:
        raise InputError(
            f"the demands have {count:,} values by period, and the limit is {MAX_PERIOD_VALUES:,}",
            "Merge some periods, or remove some demands",
        )
