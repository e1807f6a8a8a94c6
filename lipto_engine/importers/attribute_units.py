"""Units that a graph or a map states in an attribute of their own, beside the figure."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from lipto_engine.importers.tables.headers import Role, heading_of
from lipto_engine.importers.units import Quantity, Unit, find_unit

_WORDS = frozenset(("unit", "units", "uom"))
_ROLES: dict[Quantity, Role] = {"length": "km", "traffic": "gbps"}


def unit_beside(attributes: Mapping[str, Any], quantity: Quantity) -> Unit | None:
    """As in "length_unit": "m", in "unit": "m", or in "units": {"length": "m"}."""
    for name in _names(tuple(attributes), quantity):
        value = attributes[name]
        if isinstance(value, dict):
            fitting = (v for key, v in value.items() if heading_of(key).fit(_ROLES[quantity]) > 1)
            value = next(fitting, None)
        text = value.strip() if isinstance(value, str) else ""
        is_metres = text == "m" and quantity != "length"  # which would pass for Mb/s
        if not is_metres and (unit := find_unit(text[:40], quantity)):
            return unit
    return None


@lru_cache(maxsize=64)
def _names(names: tuple[str, ...], quantity: Quantity) -> list[str]:
    """Those that say of what come first. The unit of another figure is none."""
    found = []
    for name in names:
        words = heading_of(name).words
        rest = " ".join(word for word in words if word not in _WORDS)
        if _WORDS.intersection(words) and (not rest or heading_of(rest).fit(_ROLES[quantity])):
            found.append((not rest, name))
    return [name for _, name in sorted(found)]


def figure_and_unit(value: Any, quantity: Quantity) -> tuple[Any, Unit | None]:
    """The two parts of {"value": 90, "unit": "km"}. Anything else is a figure as it stands."""
    if isinstance(value, dict) and "value" in value and (unit := unit_beside(value, quantity)):
        return value["value"], unit
    return value, None
