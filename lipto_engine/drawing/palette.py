"""The colours of the map and the charts, as "#rrggbb", on a light and on a dark ground."""

from collections.abc import Sequence
from dataclasses import dataclass

from lipto_engine.model import LineRate

# Okabe and Ito's set, which people with any common colour blindness can tell apart.
_LIGHT_SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#5d5d5d")
_DARK_SERIES = ("#56b4e9", "#f0ab1e", "#1fb88a", "#e08fbd", "#f0e442", "#f07430", "#c4c4c4")


@dataclass(frozen=True, slots=True)
class Palette:
    dark: bool
    paper: str  # the grid's ground, and plates behind text
    sea: str
    land: str
    coast: str
    border: str
    grid: str
    ink: str
    muted: str
    fibre: str
    bed: str  # a link under its lanes
    stale: str  # a plan that is out of date
    accent: str
    danger: str
    risk: str  # the links of a shared risk
    fills: tuple[str, ...]  # a pair's fill during a failure, by class; none is like ``danger``
    ramp: tuple[str, ...]  # from little to much, steadily farther from the ground in lightness


LIGHT = Palette(
    dark=False,
    paper="#ffffff",
    sea="#e6eef5",
    land="#fbfbf8",
    coast="#c3d0dc",
    border="#d9dad6",
    grid="#e9ecf0",
    ink="#1d2530",
    muted="#5f6b7a",
    fibre="#98a3b0",
    bed="#e4e8ed",
    stale="#bcc3cc",
    accent="#2563eb",
    danger="#d1242f",
    risk="#b8480b",
    fills=("#6cc5b0", "#2a7fc4", "#4b1d8b", "#f0a000"),
    ramp=("#f3cf6b", "#ee9a4a", "#d65f4f", "#9c3367", "#4b1d6b"),
)
DARK = Palette(
    dark=True,
    paper="#1a1e25",
    sea="#12171e",
    land="#21262e",
    coast="#36404d",
    border="#363d48",
    grid="#262c35",
    ink="#e7ebf0",
    muted="#9aa5b4",
    fibre="#667282",
    bed="#303843",
    stale="#535d6b",
    accent="#6ea8ff",
    danger="#ff6b6b",
    risk="#ffa657",
    fills=("#2f8f7c", "#56a4f0", "#d9c2ff", "#ffd23f"),
    ramp=("#5a4a9c", "#a04c93", "#de6371", "#f79b55", "#fbe27a"),
)


def palette(dark: bool = False) -> Palette:
    return DARK if dark else LIGHT


def series_colour(index: int, dark: bool = False) -> str:
    """The colour of a chart's nth series. Past the seventh they come round in other shades."""
    series = _DARK_SERIES if dark else _LIGHT_SERIES
    lap, place = divmod(index, len(series))
    shade = "#000000" if lap % 2 else "#ffffff"
    return mix(series[place], shade, min(0.6, 0.3 * ((lap + 1) // 2)))


def rate_colours(rates: Sequence[LineRate], dark: bool = False) -> dict[str, str]:
    """A colour for each rate's name, by its place in the project's list."""
    return {rate.name: series_colour(index, dark) for index, rate in enumerate(rates)}


def ramp_colour(share: float, dark: bool = False) -> str:
    """The colour for a quantity that is ``share`` (0 to 1) of the largest."""
    ramp = palette(dark).ramp
    place = min(max(share, 0), 1) * (len(ramp) - 1)
    step = min(int(place), len(ramp) - 2)
    return mix(ramp[step], ramp[step + 1], place - step)


def mix(colour: str, other: str, share: float) -> str:
    """``colour`` with ``share`` of ``other`` stirred in."""
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in channels).hex()


def ink_on(colour: str) -> str:
    """Near black or white, whichever reads better on ``colour``."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#14181f" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"
