"""The charts of a sweep and of a comparison. The window and the exported files share them."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lipto_engine.drawing.palette import palette, series_colour
from lipto_engine.model.wording import count_text, number_text, unit_text
from lipto_engine.studies.compare import Row
from lipto_engine.studies.outcomes import STATUS_TEXTS
from lipto_engine.studies.statistics import CONFIDENCE, Results
from lipto_engine.studies.steps import first_shortage
from lipto_engine.studies.variants import Variant

MEASURES = {
    "power": "Power",
    "lightpaths": "Lightpaths",
    "gap_percent": "Certified gap (%)",
    "mean_hops": "Mean hops of a lightpath",
    "seconds": "Time (s)",
}

_MARKERS = "osD^vPX"
_MAX_TICKED_VALUES = 11


def draw_sweep(
    figure: Figure, results: Results, measure: str = "power", *, dark: bool = False
) -> None:
    """Fill an empty figure with the means of one measure; for power, with each search's bound."""
    axes = figure.add_subplot()
    plot_means(axes, results, measure, dark=dark)
    bounded = [v for v in results.sweep.variants if v.searches] if measure == "power" else []
    for variant in bounded:
        label = f"bound from {variant.label}" if len(bounded) == 1 else "_nolegend_"
        plot_bound(axes, results, variant, label, dark=dark)
    if len(bounded) > 1:
        axes.plot([], [], "--", color=palette(dark).muted, lw=1.2, label="each one's bound")
    _mark_no_plan(axes, results, dark)
    if results.sweep.stepwise and (shortage := first_shortage(results)):
        label = "runs out" if shortage[1].proven else "seems to run out"
        axes.axvline(shortage[0].value, color=palette(dark).danger, ls=":", lw=1.4, label=label)
    finish_sweep(figure, results, results.sweep.project.name, dark=dark)


def plot_means(
    axes: Axes,
    results: Results,
    measure: str,
    labels: Mapping[Variant, str] | None = None,
    *,
    dark: bool,
) -> None:
    """A line for each variant. A hollow marker is the mean of only some of a point's runs."""
    sweep = results.sweep
    dress(axes, dark)
    for index, variant in enumerate(sweep.variants):
        found = [results.mean(variant, value, measure) for value in sweep.values]
        places = _places(results, index)
        colour, marker = series_colour(index, dark), _MARKERS[index % len(_MARKERS)]
        means = [each.mean if each else math.nan for each in found]
        margins = [each.margin if each and each.margin else math.nan for each in found]
        label = (labels or {}).get(variant, variant.label)
        if all(results.count("refused", variant, value) for value in sweep.values):
            label += " (refused)"
        axes.plot(places, means, marker=marker, color=colour, lw=1.7, ms=5, label=label, zorder=3)
        if not all(map(math.isnan, margins)):
            axes.errorbar(places, means, margins, fmt="none", color=colour, lw=1, capsize=2.5)
        short = [i for i, each in enumerate(found) if each and each.count < sweep.runs]
        hollow = [places[i] for i in short], [means[i] for i in short]
        axes.plot(*hollow, marker, color=colour, mfc=palette(dark).paper, ms=5, zorder=4)
    unit = f" ({unit_text(sweep.project.power_unit)})" if measure == "power" else ""
    axes.set_ylabel(MEASURES[measure] + unit)
    first, last = sweep.values[0], sweep.values[-1]
    room = (last - first) * 0.05 or max(first, 1) * 0.1
    axes.set_xlim(first - room, last + room)
    if len(sweep.values) <= _MAX_TICKED_VALUES and _least_step(sweep.values) >= room * 1.5:
        axes.set_xticks(sweep.values)


def plot_bound(axes: Axes, results: Results, variant: Variant, label: str, *, dark: bool) -> None:
    index = results.sweep.variants.index(variant)
    found = [results.mean(variant, value, "lower_bound") for value in results.sweep.values]
    means = [each.mean if each else math.nan for each in found]
    colour = series_colour(index, dark)
    axes.plot(_places(results, index), means, "_--", label=label, color=colour, lw=1.2)


def finish_sweep(figure: Figure, results: Results, title: str, *, dark: bool) -> None:
    """Add the title, the note on the statistics, the legend of the top axes and the x label."""
    colours, top = palette(dark), figure.axes[0]
    figure.set_facecolor(colours.paper)
    top.set_ylim(0, _height(top, growing=len(results.outcomes) < results.sweep.run_count))
    figure.axes[-1].set_xlabel(results.sweep.axis_label, parse_math=False)
    add_title(top, title, _note(results), dark=dark)
    handles, labels = top.get_legend_handles_labels()
    labels = [clipped(label, 44) for label in labels]
    characters = figure.get_figwidth() * 14.5
    columns = max(1, min(len(labels), int(characters // (max(map(len, labels)) + 7))))
    if sum(len(label) + 7 for label in labels) <= characters:
        columns = len(labels)
    columns = math.ceil(len(labels) / math.ceil(len(labels) / columns))  # even out the rows
    legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns,
                           frameon=False, fontsize=9, labelcolor=colours.ink)  # fmt: skip
    for text in legend.get_texts():
        text.set_parse_math(False)


def draw_comparison(
    figure: Figure, rows: Sequence[Row], power_unit: str, *, dark: bool = False
) -> None:
    """Fill an empty figure with a bar for each variant, solid as far as its bound."""
    colours = palette(dark)
    figure.set_facecolor(colours.paper)
    axes = figure.add_subplot()
    dress(axes, dark)
    colour = series_colour(0, dark)
    powers = [row.outcome.power or 0 for row in rows]
    places = range(len(rows))
    bars = axes.barh(places, powers, 0.62, color=colour, alpha=0.35, label="power")
    bounds = [row.outcome.lower_bound or 0 for row in rows]
    axes.barh(places, bounds, 0.62, color=colour, label="its proven lower bound")
    texts = [
        number_text(row.plan.power) if row.plan else STATUS_TEXTS[row.outcome.status]
        for row in rows
    ]
    axes.bar_label(bars, texts, padding=4, color=colours.ink, fontsize=9)
    labels = [_clipped_inside(row.label, 40) for row in rows]
    axes.set_yticks(places, labels, parse_math=False, color=colours.ink)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.set_xlim(0, (max(powers) or 1) * 1.12)
    axes.set_xlabel(f"Power ({unit_text(power_unit)})")
    axes.tick_params(axis="y", length=0)
    axes.grid(False, axis="y")
    axes.grid(True, axis="x", color=colours.grid)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize=9,
                borderaxespad=0, labelcolor=colours.ink)  # fmt: skip


def add_title(axes: Axes, title: str, note: str, *, dark: bool) -> None:
    colours = palette(dark)
    axes.set_title(clipped(title, 70), loc="left", pad=21, color=colours.ink, fontsize=11,
                   fontweight="bold", parse_math=False)  # fmt: skip
    axes.annotate(note, (0, 1), (0, 7), xycoords="axes fraction", fontsize=8.5,
                  textcoords="offset points", color=colours.muted).set_in_layout(False)  # fmt: skip


def dress(axes: Axes, dark: bool) -> None:
    colours = palette(dark)
    axes.set_facecolor(colours.paper)
    axes.set_axisbelow(True)
    axes.grid(axis="y", color=colours.grid)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(colours.fibre)
    axes.tick_params(color=colours.fibre, labelcolor=colours.muted, labelsize=9)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set(color=colours.ink, fontsize=9.5)
        axis.set_major_formatter(lambda value, _: number_text(round(value, 9), 3))


def _mark_no_plan(axes: Axes, results: Results, dark: bool) -> None:
    """A cross on the axis, in the variant's colour, at each value that it cannot meet."""
    sweep, marked = results.sweep, 0
    for index, variant in enumerate(sweep.variants):
        unmet = [v for v in sweep.values if results.missing_text(variant, v) == "no plan"]
        if unmet:
            heights, colour = [0.04 * marked] * len(unmet), series_colour(index, dark)
            axes.plot(unmet, heights, "x", color=colour, mew=1.6, ms=7, scaley=False, zorder=4,
                      transform=axes.get_xaxis_transform(), clip_on=False)  # fmt: skip
            marked += 1
    if marked:
        axes.plot([], [], "x", color=palette(dark).muted, mew=1.6, ms=7, label="no plan")


def _height(axes: Axes, *, growing: bool) -> float:
    """While runs arrive, the wide intervals of the first few must not flatten the curves."""
    curves = (line for line in axes.lines if line.get_linestyle() == "-")
    means = [y for line in curves for y in np.asarray(line.get_ydata()) if y > 0]
    if not means:
        return 1
    height = axes.get_ylim()[1] * 1.04
    return min(height, 1.4 * max(means)) if growing else height


def _places(results: Results, index: int) -> list[float]:
    """Where a variant's points go: a hair apart from the others', if intervals would overlap."""
    sweep = results.sweep
    span = sweep.values[-1] - sweep.values[0] or max(sweep.values[0], 1)
    shift = min(span * 0.008, _least_step(sweep.values) / (3 * len(sweep.variants)))
    shift *= (index - (len(sweep.variants) - 1) / 2) * (sweep.runs > 1)
    return [value + shift for value in sweep.values]


def _least_step(values: Sequence[float]) -> float:
    return min((b - a for a, b in pairwise(values)), default=math.inf)


def _note(results: Results) -> str:
    runs = results.sweep.runs
    note = "One run at each point"
    if runs > 1:
        note = f"Means of {count_text(runs, 'run')}, with {CONFIDENCE:.0%} confidence intervals"
    left_out = results.left_out_text()
    if results.sweep.stepwise and results.sweep.project.rules.installed != "only":
        note += "; each step keeps the lightpaths of the last"
    elif left_out:
        note += f"; {left_out}"
    if runs > 1 and (left_out or len(results.outcomes) < results.sweep.run_count):
        note += "; hollow: fewer runs"
    return note


def _clipped_inside(text: str, length: int) -> str:
    """Rows may differ at either end: in a file's name, or in the variant."""
    text = " ".join(text.split())
    return text if len(text) <= length else f"{text[: length // 2]}…{text[1 - length // 2 :]}"


def clipped(text: str, length: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else f"{text[: length - 1]}…"
