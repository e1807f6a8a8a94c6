"""The rules that are numbers: what each is called, what it means, and how its text is read."""

from collections.abc import Callable
from dataclasses import dataclass

from lipto_engine.errors import InputError
from lipto_engine.model import Rules
from lipto_engine.model.limits import MAX_NUMBER
from lipto_engine.model.rule_edits import fill_of_percent, percent_of_fill
from lipto_engine.model.wording import number_text
from lipto_gui.look.forms import read_number

_OR_EMPTY = "or leave it empty for no limit"


@dataclass(frozen=True, slots=True)
class Limit:
    """``key`` is a field of ``Rules``. ``read`` raises ``InputError``."""

    key: str
    label: str
    unit: str
    meaning: str
    shown: Callable[[Rules], float | None]
    read: Callable[[str], float | None]


def _number(text: str, *units: str) -> float | None:
    bare = text.strip().casefold()
    for unit in units:
        bare = bare.removesuffix(unit)
    return None if bare in ("", "none", "no limit") else read_number(bare)


def _read_fill(text: str) -> float:
    percent = _number(text, "%")
    if percent is not None and 0 < percent <= 1 and "%" not in text:  # a share, as in the file
        raise InputError(
            f"{percent:g}% would leave the lightpaths almost empty",
            f"Type {number_text(100 * percent)} for {number_text(100 * percent)}%,"
            f" or {percent:g}% if you mean it",
        )
    return fill_of_percent(percent)


def _read_hops(text: str) -> float | None:
    hops = _number(text, "hops", "hop")
    if hops is not None and not (1 <= hops <= MAX_NUMBER and hops == int(hops)):
        raise InputError(
            f"a flow cannot ride {hops:g} lightpaths", f"Give a whole number from 1, {_OR_EMPTY}"
        )
    return hops


def _read_extra_delay(text: str) -> float | None:
    ms = _number(text, "ms")
    if ms is not None and ms < 0:
        raise InputError(
            "no flow is faster than the shortest route", f"Give 0 or more, {_OR_EMPTY}"
        )
    return ms


LIMITS = (
    Limit(
        "max_fill",
        "Fill",
        "%",
        "The most that traffic may take of the capacity between two routers. The rest is headroom.",
        lambda rules: percent_of_fill(rules.max_fill),
        _read_fill,
    ),
    Limit(
        "max_hops",
        "Hops",
        "",
        "The most lightpaths that a flow may ride. With 1, no router handles passing traffic.",
        lambda rules: rules.max_hops,
        _read_hops,
    ),
    Limit(
        "max_extra_ms",
        "Extra delay",
        "ms",
        "The most that a detour may add to the shortest fibre route's delay. 1 ms is 200 km.",
        lambda rules: rules.max_extra_ms,
        _read_extra_delay,
    ),
)
