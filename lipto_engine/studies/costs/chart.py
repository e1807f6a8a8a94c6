"""The chart of what each rule costs, and of the power with each kind of protection."""

import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lipto_engine.drawing.palette import mix, palette, series_colour
from lipto_engine.model.wording import number_text
from lipto_engine.studies.charts import add_title, dress
from lipto_engine.studies.costs.rule_sets import ALL_LIMITS, CostStudy
from lipto_engine.studies.costs.solving import CostRow
from lipto_engine.studies.costs.wording import CostTexts

_BAR_HEIGHT = 0.62
_LEAST_ROWS = 4  # so that one or two bars do not grow into slabs
_ORANGE, _GREEN = 1, 2


def draw_costs(
    figure: Figure, study: CostStudy, rows: Sequence[CostRow], *, dark: bool = False
) -> None:
    """Fill an empty figure with a bar for each row, and a line over the range that is proven."""
    texts, colours = CostTexts(study, rows), palette(dark)
    figure.set_facecolor(colours.paper)
    axes = figure.add_subplot()
    dress(axes, dark)
    shown = rows[1:] if texts.lifts else rows
    draw = _draw_rule if texts.lifts else _draw_protection
    figures = [draw(axes, place, row, texts, dark) for place, row in enumerate(shown)]

    places = range(len(shown))
    axes.set_yticks(places, [textwrap.fill(row.label, 28) for row in shown], color=colours.ink)
    spare = max(0, _LEAST_ROWS - len(shown)) / 2
    axes.set_ylim(len(shown) - 0.4 + spare, -0.6 - spare)
    right = axes.secondary_yaxis("right")
    right.set_yticks(places, figures, color=colours.ink, fontsize=9.5)
    right.spines["right"].set_visible(False)
    for side in (axes, right):
        side.tick_params(axis="y", length=0, pad=8, labelsize=9.5)
        for row, label in zip(shown, side.get_yticklabels(), strict=True):
            label.set_fontweight("bold" if row.key == ALL_LIMITS else "normal")

    ends = [x for line in axes.collections for x in line.get_datalim(axes.transData).intervalx]
    ends += [bar.get_x() + bar.get_width() for bars in axes.containers for bar in bars]
    low, high = min([0, *ends]), max([0, *ends])
    room = (high - low) * 0.03
    if room:  # the right of 0 always has space for a row's words
        axes.set_xlim(low - room * (low < 0), max(high + room, -low / 2))
    else:
        axes.set_xlim(0, 1)
        axes.set_xticks([0])
    axes.xaxis.set_major_formatter(lambda x, _: number_text(round(x, 9), 3).replace("-", "−"))
    axes.axvline(0, color=colours.fibre, lw=1, zorder=2)
    axes.spines["left"].set_visible(False)
    axes.grid(False, axis="y")
    axes.grid(True, axis="x", color=colours.grid)
    if texts.lifts:
        axes.set_xlabel(f"Power with the rule, less power without it ({texts.unit})")
        note = "Bars: by the best plans found. Lines: the true cost is proven to lie within."
    else:
        axes.set_xlabel(f"Power ({texts.unit})")
        note = "Bars: the best plans found. Lines: the least power is proven to lie within."
    add_title(axes, texts.headline(), note, dark=dark)


def _draw_rule(axes: Axes, place: int, row: CostRow, texts: CostTexts, dark: bool) -> str:
    if not (cost := row.cost):
        _say(axes, place, texts.missing(row), dark)
        return ""
    series = _GREEN if cost.found < 0 else _ORANGE if row.key == ALL_LIMITS else 0
    axes.barh(place, cost.found, _BAR_HEIGHT, color=_bar_colour(series, dark))
    _draw_range(axes, place, cost.least, cost.most, dark)
    return texts.cost(cost)


def _draw_protection(axes: Axes, place: int, row: CostRow, texts: CostTexts, dark: bool) -> str:
    """The part of a bar that an unprotected plan would draw too is grey."""
    if not (plan := row.plan):
        _say(axes, place, texts.missing(row), dark)
        return ""
    axes.barh(place, plan.power, _BAR_HEIGHT, color=_bar_colour(0, dark))
    if unprotected := texts.rows[0].plan:
        axes.barh(place, unprotected.power, _BAR_HEIGHT, color=palette(dark).stale)
    _draw_range(axes, place, plan.lower_bound, plan.power, dark)
    share = texts.share(row.cost) if row.cost else ""
    return texts.power(plan.power) + f" ({share})" * bool(share)


def _draw_range(axes: Axes, place: int, least: float, most: float, dark: bool) -> None:
    ink = palette(dark).ink
    axes.hlines(place, least, most, color=ink, lw=1.1, zorder=3)
    axes.plot([least, most], [place] * 2, "|", color=ink, ms=7, mew=1.1, zorder=3, clip_on=False)


def _bar_colour(series: int, dark: bool) -> str:
    """Toned toward the ground, so that the range shows on it."""
    return mix(series_colour(series, dark), palette(dark).paper, 0.3)


def _say(axes: Axes, place: int, text: str, dark: bool) -> None:
    axes.annotate(text, (0, place), (6, 0), textcoords="offset points", va="center", fontsize=9,
                  color=palette(dark).muted, style="italic").set_in_layout(False)  # fmt: skip
