"""The units in which files state traffic, length and power, and their many spellings."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

Quantity = Literal["traffic", "length", "power"]


@dataclass(frozen=True, slots=True)
class Unit:
    name: str
    quantity: Quantity
    size: float  # in Gb/s, km or W

    def convert(self, value: float) -> float:
        """``value`` in Gb/s, km or W, without the noise that a product of floats ends in."""
        return value if self.size == 1 else float(f"{value * self.size:.15g}")


def _bits(letter: str, word: str) -> str:
    return rf"(?:{letter}|{word})(?:b|bits?)(?:ps|/?s|(?:/|per)sec(?:ond)?)?"


_SPELLINGS = {
    Unit("Gb/s", "traffic", 1): _bits("g", "giga") + "|g|gbe?|ge|гбит/с",
    Unit("Mb/s", "traffic", 1e-3): _bits("m", "mega") + "|m|мбит/с",
    Unit("Tb/s", "traffic", 1e3): _bits("t", "tera") + "|t|тбит/с",
    Unit("kb/s", "traffic", 1e-6): _bits("k", "kilo"),
    Unit("b/s", "traffic", 1e-9): "bps|b/s|bits?(?:/s|/sec|persec)",
    Unit("km", "length", 1): "kms?|kilomet(?:er|re)s?|км|公里",
    Unit("m", "length", 1e-3): "m|met(?:er|re)s?",
    Unit("miles", "length", 1.609344): "mi|miles?",
    Unit("feet", "length", 0.0003048): "ft|feet",
    Unit("W", "power", 1): "w|watts?",
    Unit("kW", "power", 1e3): "kw|kilowatts?",
    Unit("mW", "power", 1e-3): "mw|milliwatts?",  # no transponder draws megawatts
}
UNITS = {unit.name: unit for unit in _SPELLINGS}

_BYTES = re.compile(r"([kMGT])(?:B/s|[Bb]ytes?/s)")


@lru_cache(maxsize=1024)
def find_unit(text: str, quantity: Quantity | None = None) -> Unit | None:
    """The unit that ``text`` spells, such as "Mbit/s" or "MBITPERSEC"; None if it is none."""
    if quantity in ("traffic", None) and (found := _BYTES.fullmatch(text)):
        return Unit(f"{found[1]}B/s (bytes)", "traffic", 8 * UNITS[f"{found[1]}b/s"].size)
    plain = re.sub(r"[\s_.()\[\]]", "", text.casefold())
    fitting = [
        unit
        for unit, spelling in _SPELLINGS.items()
        if quantity in (unit.quantity, None) and re.fullmatch(spelling, plain)
    ]
    return fitting[-1] if fitting else None  # a lone "m" is metres, unless traffic is asked for


def units_of(quantity: Quantity) -> list[Unit]:
    """The usual one comes first."""
    return [unit for unit in UNITS.values() if unit.quantity == quantity]
